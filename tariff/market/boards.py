"""The boards that one family of rules posts to and another reads."""

from decimal import Decimal

from msgspec import Struct

from tallywatt.engine.lines import Part
from tallywatt.engine.units import Board
from tallywatt.events.catalog.resources import Kind


class AssetCredit(Struct, frozen=True, array_like=True):
    """One NCPC credit of a whole asset for a day, before ownership shares. Zero only while it is not final."""

    resource: str
    participant: str  # The Lead Market Participant.
    kind: Kind | None  # None, like the empty strings, while the resource is unregistered.
    location: str
    load_zone: str
    line: str
    parts: tuple[Part, ...]  # By hour and reason, in whole cents.


class TransactionCredit(Struct, frozen=True, array_like=True):
    """One NCPC credit of a transaction for a day. Zero only while it is not final."""

    location: str
    line: str
    parts: tuple[Part, ...]  # Every eligible hour, also those that earn nothing.


class RealTimeLoad(Struct, frozen=True, array_like=True):
    """One account's Real-Time Load Obligation for a day, without Storage DARDs or Coordinated External Transactions."""

    participant: str
    subaccount: str  # "" for none.
    mwh: Decimal  # Consumption is positive.


class SupplyObligation(Struct, frozen=True, array_like=True):
    """One resource's month in the Forward Capacity Market, as load's charges need it (III.13.7.5)."""

    resource: str
    participant: str
    capacity_zone: str
    auction_mw: Decimal  # From the auction and reconfiguration, without self-supply or bilaterals.
    auction_payment: Decimal  # For those MW, before Peak Energy Rent.
    peak_energy_rent: Decimal  # The deduction, as a positive number.
    self_supply_mw: Decimal
    self_supplied_for: str  # The load-serving participant, or "".


class CapacityExport(Struct, frozen=True, array_like=True):
    """III.13.7.1.3: what an exporting resource was charged, which load at the interface is credited."""

    interface_zone: str
    amount: Decimal  # Positive.


NCPC_CREDITS = Board("ncpc.credits", AssetCredit)  # By day, from the resource step.
TRANSACTION_CREDITS = Board("transactions.credits", TransactionCredit)  # By day.
REAL_TIME_LOAD = Board("ncpc_charges.real_time_load", RealTimeLoad)  # By day, with a posting for each account.
SUPPLY_OBLIGATIONS = Board("capacity.supply", SupplyObligation)  # By month.
CAPACITY_EXPORTS = Board("capacity.exports", CapacityExport)  # By month.
COVER_CHARGES = Board("capacity.cover_charges", Decimal)  # By month: each failure-to-cover charge, positive.
