"""Each account's Real-Time Load Obligation, III.3.2.1(b)(i), in parts that a charge can take or leave."""

from collections.abc import Callable

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.engine.units import Board
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.stated import Measure
from tallywatt.tariff.market.delivery import RESOURCE_POSITIONS
from tallywatt.tariff.market.hours import Profile, ended_hours, scaled
from tallywatt.tariff.market.nodes import LOAD_ZONES, ExternalNodes
from tallywatt.tariff.market.owners import Owner
from tallywatt.tariff.market.position import LOAD_MEASURES, Position
from tallywatt.tariff.market.positions import SHELVES, of_accounts, of_resources
from tallywatt.tariff.market.shares import Holding


class Load(Struct, frozen=True, array_like=True):
    """One part of an account's Real-Time Load Obligation, in the hours that have ended."""

    account: Owner
    location: str
    load_zone: str  # "" at the Hub and External Nodes, and where nobody said.
    external: bool  # At an External Node.
    measure: Measure  # One of `LOAD_MEASURES`. `dard` is a DARD other than storage.
    resource: str  # The registered DARD, or "".
    label: str
    stated: bool  # A report's copy, and not the participant's own data.
    mw: dict[Instant, Profile]  # Consumption is positive.


LOAD = Board("market.load", Load)  # By day.


@pool_step("market.load", each_day(*SHELVES), reads=[RESOURCE_POSITIONS], posts=[LOAD])
def post_load(sheet: Sheet) -> None:
    ended = ended_hours(sheet)
    for position, own in (*of_resources(sheet, _is_load), *sheet.get(of_accounts)):
        if _is_load(position):
            evidence, location = Evidence(own), position.location
            load = Load(
                position.account,
                location,
                position.load_zone or (location if location in LOAD_ZONES else ""),
                position.whole == "export" or sheet.get(ExternalNodes).includes(location, evidence),
                position.measure,
                position.name if position.origin == "resource" else "",
                position.label,
                position.origin == "report",
                {hour: scaled(profile, -1) for hour, profile in position.mw.items() if hour in ended},
            )
            sheet.post(LOAD, sheet.day, load, evidence)


def _is_load(position: Position) -> bool:
    return position.measure in LOAD_MEASURES and position.market == "real_time"


def load_holdings(sheet: Sheet, counts: Callable[[Load], bool]) -> list[Holding]:
    """The parts of everyone's load that a pool is shared by. A step that asks for them reads `LOAD`."""
    return [
        Holding(load.account, load.label, load.mw, posting, load.stated)
        for posting in sheet.read(LOAD, sheet.day)
        if counts(load := posting.value)
    ]
