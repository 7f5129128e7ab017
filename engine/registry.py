"""All declared lines and rules, checked against one another, with the order of the steps worked out."""

import pkgutil
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from functools import cache
from graphlib import CycleError, TopologicalSorter
from importlib import import_module
from typing import Any, TypeVar

from tallywatt.engine.lines import Family, LineKind
from tallywatt.engine.steps import PoolStep, ResourceRule, Rule, Undeclared
from tallywatt.engine.units import RESOURCE_STEP, Board, Unit
from tallywatt.events.base import RESOURCE_SHELF, BookKey

Named = TypeVar("Named", Family, LineKind, PoolStep, ResourceRule, Board[Any])


class Registry:
    def __init__(self, rules: Iterable[Rule], package: str = "") -> None:
        rules = list(rules)
        self.package = package
        self.resource_rules = list(_by_name(rule for rule in rules if isinstance(rule, ResourceRule)).values())
        self.pool_steps = _by_name(rule for rule in rules if isinstance(rule, PoolStep))
        self.lines = _by_name(line for rule in rules for line in rule.enters)
        self.families = _by_name(line.family for line in self.lines.values())
        _by_name(board for rule in rules for board in rule.posts | rule.reads)
        self.sources = {name: self._sources(step) for name, step in self.pool_steps.items()}
        self._stages = _stages(self.sources)
        self.switches = sorted({family.switch for family in self.families.values()} - {""})
        self._serves = {rule: served for rule in rules if "" not in (served := self._switches_served(rule))}

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process finds the same rules by importing them."""
        return rules_in, (self.package,)

    def units_opened_by(self, book: BookKey) -> Iterator[Unit]:
        if RESOURCE_SHELF.holds(book) and book.period:
            yield Unit(RESOURCE_STEP, book.subject, book.period)
        for name, step in self.pool_steps.items():
            for period in step.opens(book):
                yield Unit(name, "", period.name)

    def settling_order(self, unit: Unit) -> tuple[int, str, Unit]:
        """By stage, then by period. No step reads from another of its own stage."""
        return self._stages[unit.step], unit.period, unit

    def runs(self, rule: Rule, switched_on: Iterable[str]) -> bool:
        """Whether any family that needs the rule is on."""
        return rule not in self._serves or not self._serves[rule].isdisjoint(switched_on)

    def unknown_line(self, name: str) -> str | None:
        """If `name` is neither a line nor a family, words that say so and offer the nearest."""
        if name in self.lines or name in self.families:
            return None
        spelled = name.strip().lower()
        without_family = [line.name for line in self.lines.values() if line.suffix == spelled]
        if nearest := without_family or get_close_matches(spelled, [*self.families, *self.lines]):
            return f"there is no line {name!r}; the nearest are {', '.join(nearest)}"
        return f"there is no line {name!r}; the families of lines are {', '.join(self.families)}"

    def _switches_served(self, rule: Rule) -> set[str]:
        """That of its lines or, if it only posts, those of its readers. "" stands for a family that is always on."""
        if own := {line.family.switch for line in rule.enters}:
            if len(own) > 1:
                raise Undeclared(f"{rule.name} enters lines of families that are not switched on together")
            return own
        readers = [step for step in self.pool_steps.values() if step is not rule and step.reads & rule.posts]
        return {switch for step in readers for switch in self._switches_served(step)} or {""}

    def _sources(self, step: PoolStep) -> set[str]:
        """The other steps whose postings it reads."""
        found = set()
        for board in step.reads:
            posters = {name for name, other in self.pool_steps.items() if board in other.posts}
            posters.update(RESOURCE_STEP for rule in self.resource_rules if board in rule.posts)
            if not posters:
                raise Undeclared(f"{step.name} reads the board {board.name}, to which no rule posts")
            found |= posters
        return found - {step.name}


@cache
def rules_in(package: str) -> Registry:
    """The rules that the modules of a package declare, so that a new family needs no list to be added to."""
    names = [module.name for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}.")]
    found = [value for name in names for value in list(vars(import_module(name)).values()) if isinstance(value, Rule)]
    return Registry(found, package)


def _by_name(declared: Iterable[Named]) -> dict[str, Named]:
    found: dict[str, Named] = {}
    for one in declared:
        if found.setdefault(one.name, one) is not one:
            raise Undeclared(f"two declarations have the name {one.name}")
    return dict(sorted(found.items()))


def _stages(sources: Mapping[str, set[str]]) -> dict[str, int]:
    """Resources are stage 0, and each pool step is one past the latest that it reads from."""
    try:
        order = list(TopologicalSorter(sources).static_order())
    except CycleError as error:
        raise Undeclared(f"these steps read from one another in a cycle: {' → '.join(error.args[1])}") from None
    stages = {RESOURCE_STEP: 0}
    for name in order:
        if name != RESOURCE_STEP:
            stages[name] = 1 + max((stages[source] for source in sources[name]), default=0)
    return stages
