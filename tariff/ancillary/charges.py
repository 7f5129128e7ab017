"""Load pays for day-ahead ancillary services and forecast energy, and receives the close-outs."""

from collections.abc import Iterable

from tallywatt.engine.lines import LineKind
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.events.catalog.stated import POOL_TOTALS_SHELF, PoolTotalPublished
from tallywatt.tariff.ancillary import lines
from tallywatt.tariff.market.ancillary import FLEXIBLE_RESPONSE, PRODUCTS, has_begun
from tallywatt.tariff.market.load import LOAD, Load, load_holdings
from tallywatt.tariff.market.positions import SHELVES
from tallywatt.tariff.market.products import pooled
from tallywatt.tariff.market.shares import Pool, share_out

_CHARGES = (lines.RESPONSE_CHARGE, lines.FORECAST_CHARGE, lines.CLOSE_OUT_CREDIT)
_FORECAST_COSTS = (lines.CREDIT, lines.FORECAST_ENERGY, lines.IMPORT, lines.EXPORT)


def pays_for_ancillary_services(load: Load) -> bool:
    """The Real-Time Load Obligation, less External Nodes and Dispatchable Asset Related Demands."""
    return not load.external and load.measure not in ("dard", "storage_dard")


@pool_step("ancillary.charges", each_day(*SHELVES), reads=[LOAD, lines.AMOUNTS], enters=_CHARGES)
def charge_load(sheet: Sheet) -> None:
    if not (has_begun(sheet) or sheet.read(lines.AMOUNTS, sheet.day) or _is_published(sheet)):
        return
    load = load_holdings(sheet, pays_for_ancillary_services)

    def by_product(line: LineKind, products: Iterable[str]) -> list[Pool]:
        return [Pool(load, *pooled(sheet, lines.AMOUNTS, [line], name.__eq__), part=name) for name in products]

    share_out(sheet, lines.RESPONSE_CHARGE, *by_product(lines.CREDIT, FLEXIBLE_RESPONSE))
    share_out(sheet, lines.CLOSE_OUT_CREDIT, *by_product(lines.CLOSE_OUT, PRODUCTS))
    costs = pooled(sheet, lines.AMOUNTS, _FORECAST_COSTS, lambda product: product not in FLEXIBLE_RESPONSE)
    share_out(sheet, lines.FORECAST_CHARGE, Pool(load, *costs))


def _is_published(sheet: Sheet) -> bool:
    published = sheet.series(PoolTotalPublished, POOL_TOTALS_SHELF.book("", sheet.day))
    return any(identity[0] == line.name for identity in published for line in _CHARGES)
