"""III.13.7.2.2(b): one participant's Import Capacity Resources, which perform together."""

from collections.abc import Iterable, Mapping

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.events.calendar import Instant
from tallywatt.tariff.capacity.performers import Performer
from tallywatt.tariff.capacity.provided import Provided


def pooled_imports(delivered: Mapping[str, Provided], obligations_mw: Mapping[str, MW]) -> dict[str, Provided]:
    """III.13.7.2.2(b): one participant's imports share their surplus or shortfall by obligation.

    One with no obligation adds its delivery and takes no share. If none has one, each keeps what it delivered.
    """
    total_obligation_mw = sum((obligations_mw[resource] for resource in delivered), ZERO)
    if not total_obligation_mw:
        return dict(delivered)
    difference_mw = sum((own.total_mw for own in delivered.values()), ZERO) - total_obligation_mw
    pooled = {}
    for resource, own in delivered.items():
        share_mw = obligations_mw[resource] + difference_mw * obligations_mw[resource] / total_obligation_mw
        pooled[resource] = Provided(own.metered_mw, share_mw, ZERO, share_mw)
    return pooled


def pool_imports(scored: Iterable[Performer], readings: dict[str, Evidence]) -> None:
    """Replace what each Import Capacity Resource provided, and what that rests on, by its share of its owner's."""
    owned: dict[str, dict[str, Performer]] = {}
    for one in scored:
        if one.kind == "import_capacity" and not one.trade:
            owned.setdefault(one.supplier.participant, {})[one.supplier.resource] = one
    for imports in owned.values():
        if len(imports) > 1 and any(one.supplier.obligation_mw > 0 for one in imports.values()):
            together = Evidence(*(readings[name] for name in imports))
            for name, shares in _shares(imports).items():
                imports[name].provided, readings[name] = shares, Evidence(together)


def _shares(imports: Mapping[str, Performer]) -> dict[str, dict[Instant, Provided]]:
    """Only those under scarcity share an interval, and one missing reading leaves it unknown for all of them."""
    obligations_mw = {name: max(one.supplier.obligation_mw, ZERO) for name, one in imports.items()}
    shares: dict[str, dict[Instant, Provided]] = {name: {} for name in imports}
    for at in sorted({at for one in imports.values() for at in one.intervals}):
        scarce = {name: one for name, one in imports.items() if at in one.intervals}
        if all(at in one.provided for one in scarce.values()):
            delivered = {name: one.provided[at] for name, one in scarce.items()}
            for name, share in pooled_imports(delivered, obligations_mw).items():
                shares[name][at] = share
    return shares
