"""One participant's Import Capacity Resources, which perform together."""

from collections.abc import Iterable, Mapping

from tallywatt.engine.evidence import Evidence
from tallywatt.events.calendar import Instant
from tallywatt.tariff.capacity.formulas.provided import Provided, pooled_imports
from tallywatt.tariff.capacity.performers import Performer


def pool_imports(scored: Iterable[Performer], readings: dict[str, Evidence]) -> None:
    """Replace what each import with an obligation provided, and what that rests on, by its share of its owner's."""
    owned: dict[str, dict[str, Performer]] = {}
    for one in scored:
        if one.kind == "import_capacity" and one.supplier.obligation_mw > 0:
            owned.setdefault(one.supplier.participant, {})[one.supplier.resource] = one
    for imports in owned.values():
        if len(imports) > 1:
            together = Evidence(*(readings[name] for name in imports))
            for name, shares in _shares(imports).items():
                imports[name].provided, readings[name] = shares, Evidence(together)


def _shares(imports: Mapping[str, Performer]) -> dict[str, dict[Instant, Provided]]:
    """Only those under scarcity share an interval, and one missing reading leaves it unknown for all of them."""
    obligations_mw = {name: one.supplier.obligation_mw for name, one in imports.items()}
    shares: dict[str, dict[Instant, Provided]] = {name: {} for name in imports}
    for at in sorted({at for one in imports.values() for at in one.intervals}):
        scarce = {name: one for name, one in imports.items() if at in one.intervals}
        if all(at in one.provided for one in scarce.values()):
            delivered = {name: one.provided[at] for name, one in scarce.items()}
            for name, share in pooled_imports(delivered, obligations_mw).items():
                shares[name][at] = share
    return shares
