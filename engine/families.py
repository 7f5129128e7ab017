"""The optional families of lines: which are switched on, and how a command switches on more."""

from collections.abc import Iterable, Mapping

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.registry import Registry
from tallywatt.engine.reuse import common
from tallywatt.engine.sheet import Sheet
from tallywatt.events import limits
from tallywatt.events.catalog.families import FAMILIES, FamilySwitched
from tallywatt.events.errors import BadInput

ALL = "all"


@common
def switched_on(sheet: Sheet) -> Mapping[str, Evidence]:
    """The switches that are on, each with the event that says so."""
    implied_first = sorted(sheet.records(FamilySwitched, FAMILIES), key=lambda fact: not fact.value.implied)
    found = {}
    for family, fact in {fact.value.family: fact for fact in implied_first}.items():
        if fact.value.enabled:
            found[family] = Evidence()
            found[family].use(fact)
    return found


def switches_named(rules: Registry, names: str | Iterable[str]) -> list[str]:
    """The switches that a user means by `all`, or by families' names. One that is always on needs none."""
    switches: set[str] = set()
    for text in [names] if isinstance(names, str) else names:
        for name in text.lower().replace(",", " ").split():
            if name != ALL and name not in rules.families:
                raise BadInput(f"there is no family {name!r}; name {', '.join(rules.switches)} or {ALL}")
            switches.update(rules.switches if name == ALL else [rules.families[name].switch])
    return sorted(switches - {""})


def switching_on(rules: Registry, names: str | Iterable[str]) -> list[FamilySwitched]:
    """The events behind `--families`. They outrank any switch in the files, and a stored run keeps them."""
    return [FamilySwitched(family=name, revision=limits.REVISION) for name in switches_named(rules, names)]
