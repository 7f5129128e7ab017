"""A month's charges for export capacity."""

from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.catalog.capacity_months import CapacityExportCleared
from tallywatt.tariff.capacity.formulas.base import KW_PER_MW
from tallywatt.tariff.capacity.formulas.exports import export_charge
from tallywatt.tariff.capacity.suppliers import Suppliers, auction
from tallywatt.tariff.market.boards import CAPACITY_EXPORTS, CapacityExport


def enter_exports(sheet: Sheet, period: Evidence) -> None:
    month = sheet.unit.period
    for fact in sheet.records(CapacityExportCleared, ("capacity_exports", "", month)):
        supplier = sheet.get(Suppliers, month).named(fact.value.resource)
        evidence = Evidence(period, supplier.evidence)
        export = evidence.use(fact)
        interface, home = (auction(sheet, zone, month, evidence) for zone in (export.interface_zone, supplier.zone))
        charge, formula = ZERO, "A clearing price is missing"
        if interface and home:
            charge = cents(export_charge(interface.clearing_price, home.clearing_price, export.mw))
            formula = (
                f"−max(${figure(interface.clearing_price)} − ${figure(home.clearing_price)}, 0)/kW-month"
                f" × {KW_PER_MW:,} × {figure(export.mw)} MW"
            )
        working = partial(Working, f"Export through zone {export.interface_zone}", -charge, "III.13.7.1.3", formula)
        supplier.enter(sheet, "capacity.export", -charge, evidence, working)
        sheet.post(CAPACITY_EXPORTS, month, CapacityExport(export.interface_zone, charge), evidence)
