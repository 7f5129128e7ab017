"""The posturing credits."""

from tallywatt.events.calendar import instant
from tallywatt.events.catalog.operations import ResourcePostured
from tallywatt.settlement.ncpc.asset import Asset
from tallywatt.settlement.ncpc.offers import OfferBook
from tallywatt.settlement.sheet import Sheet
from tallywatt.tariff.ncpc.designations import GENERATORS


def is_limited_energy(sheet: Sheet, posturing: ResourcePostured) -> bool:
    """A generator whose offer limits its daily energy, or whose posturing says how much it had."""
    offer = sheet.shared(OfferBook).in_place("real_time", instant(posturing.start))
    limited = (
        posturing.available_mwh is not None or posturing.fuel_source or (offer and offer.terms.max_daily_energy_mwh)
    )
    return bool(limited) and sheet.shared(Asset).kind in GENERATORS
