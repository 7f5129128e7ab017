"""A block of rows, read as the table that its headings fit."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import Any

from msgspec import inspect

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Row
from tallywatt.feeds.mapping import Understood
from tallywatt.feeds.table import Table
from tallywatt.feeds.tables import others
from tallywatt.feeds.tables.adjustments import OTHER_CHOICES
from tallywatt.feeds.tables.fields import choice, parse_field, parse_measure
from tallywatt.feeds.tables.fit import ALIAS, Fit, Match
from tallywatt.feeds.tables.layouts import TIME_COLUMNS
from tallywatt.feeds.tables.rows import Rows
from tallywatt.feeds.tables.words import words_of
from tallywatt.feeds.units import QUANTITIES, Unit, unit_named

_DASHES = ("-", "–", "—", "--")


class FittedTable(Table):
    """Its columns are named by `Match.name`."""

    def __init__(self, fit: Fit, elsewhere: Collection[int], understood: Understood) -> None:
        """`elsewhere` are the columns that it and the other tables on the same rows use."""
        self.fit, self.layout, self.block, self.understood = fit, fit.layout, fit.block, understood
        self.matches = dict(fit.matches)
        self.roles: dict[str, int] = {}  # The columns that say how to read a row.
        numeric = [name for name, match in self.matches.items() if match.slot.is_number]
        dated = [name for name, match in self.matches.items() if _is_dated(match)]
        header = Row(fit.block.header.number, fit.headings)
        super().__init__(fit.block.grid, header, lambda _: "", fit.block.titles.date_order(), numeric, dated)
        self.body = Rows(self, fit)
        self._names = {cells.key(theirs): ours for theirs, ours in self.grid.mapping.names.items()}
        self._explain_others({*elsewhere, *(rival.at for _, rival in fit.rivals)})
        self.columns = {cells.key(name): match.at for name, match in self.matches.items()}
        self.units = {name: self._unit(self.matches[name]) for name in numeric}
        for held, rival in fit.rivals:
            self._check_same(held, rival)
        for name, match in self.matches.items():
            if match.at >= fit.width and fit.headings[match.at] not in self.grid.mapping.values:
                value = cells.quoted(fit.given[match.at - fit.width][1])
                self.warn(f"it has no column of {name}, so {value} is taken from its title")

    def warn(self, text: str, line: int = 0) -> None:
        """Each thing is said once, at the first line that it is true of."""
        if text not in self.understood.notes:
            self.understood.notes.append(text)
            super().warn(text, line)

    def warn_of_unused(self) -> None:
        unused = [column.heading for column in self.understood.columns if not column.read_as]
        if unused := [heading for heading in unused if self.fit.ours(heading)]:
            self.warn(f"these columns are not used: {', '.join(map(cells.quoted, unused))}")

    def error(self, row: Row, cause: object, column: str | None = None) -> BadInput:
        across = self.block.across
        if across is not None and column and self.columns.get(cells.key(column), -1) in range(across, self.fit.width):
            label = cells.quoted(row.cell(across) or row.cell(0))
            return BadInput(f"{self.grid.place(row.number)}, column {label}: {cause}")
        return super().error(row, cause, column)

    def rows(self) -> Iterator[Row]:
        return iter(self.body)

    def given(self, row: Row, name: str) -> str:
        """A cell's text, where a dash is as good as nothing."""
        return "" if (text := self.text(row, name)) in _DASHES else text

    def measure(self, row: Row, name: str) -> tuple[Decimal, Unit | None]:
        """A cell's number in its field's unit, and the unit that it was written in."""
        return self.read(row, name, partial(self._measure, row, name))

    def fields(self, row: Row, matches: Collection[Match]) -> dict[str, Any]:
        """The fields in these columns. An empty cell leaves its field at the default."""
        fields: dict[str, Any] = {}
        for match in matches:
            if self.given(row, match.name) or (match.slot.required and "#" not in match.slot.name):
                self._put(row, fields, match, self._value(row, match))
        if "provisional" in self.roles and "quality" not in fields:
            text = row.cell(self.roles["provisional"])
            if others.IS_PROVISIONAL.fullmatch(text) or text.lower() in ("yes", "y", "true", "1", "x"):
                fields |= self.quality("preliminary")
        if "final" in self.roles and row.cell(self.roles["final"]).lower() in ("no", "n", "false", "f", "0"):
            fields = self.quality("preliminary") | fields
        return {name: _listed(value) for name, value in fields.items()}

    def defaults(self) -> dict[str, object]:
        """What the titles say, for rows that do not say it themselves."""
        fields: dict[str, object] = {"type": self.layout.event.type_name()}
        if "market" in self.layout.slots and (market := self.block.titles.market()) and not self.has("market"):
            fields["market"] = market
        return fields | (self.quality("preliminary") if self.block.titles.provisional() else {})

    def quality(self, word: str) -> dict[str, object]:
        """The field that makes an event preliminary or final."""
        for slot in filter(None, map(self.layout.slots.get, ("quality", "status"))):
            if isinstance(kind := slot.types[0], inspect.LiteralType):
                with suppress(BadInput):
                    return {slot.name: choice(kind.values, word)}
        if word == "preliminary" and self.layout.headings:
            self.warn(f"it is marked as preliminary, but {self.layout.name} count as they are; correct them once final")
        return {}

    def _unchecked_rows(self) -> Iterator[Row]:
        yield Row(0, [*[""] * self.fit.width, *(value for _, value in self.fit.given)])
        yield from (Row(row.number, row.cells[: self.fit.width]) for row in self.block.rows())

    def _measure(self, row: Row, name: str, text: str) -> tuple[Decimal, Unit | None]:
        slot, unit = self.matches[name].slot, self.units.get(name)
        if "unit" in self.roles and (written := row.cell(self.roles["unit"])):
            if (own := unit_named(written)) is None:
                raise BadInput(f"its unit, {cells.quoted(written)}, is not one such as MW, MWh, kW or kWh")
            if own.dimension == slot.measure or (own.dimension in QUANTITIES and slot.measure in QUANTITIES):
                unit = own
        return parse_measure(slot, text, unit, self.parse_number)

    def _value(self, row: Row, match: Match) -> object:
        name, types = match.name, OTHER_CHOICES.get((self.layout.name, match.slot.name), match.slot.types)

        def parse(text: str) -> object:
            ours = text if match.slot.is_number else self._names.get(cells.key(text), text)
            return parse_field(types, ours, lambda one: self._measure(row, name, one)[0], lambda: self.date_order(name))

        return self.read(row, name, parse)

    def _put(self, row: Row, fields: Any, match: Match, value: object) -> None:
        numbers = iter(match.numbers)
        *above, last = [next(numbers, 0) if part == "#" else part for part in match.slot.path or (match.slot.name,)]
        for part in above:
            fields = fields.setdefault(part, {}) if isinstance(fields, dict) else None
        if not isinstance(fields, dict) or last in fields:
            raise self.error(row, f"{match.slot.path[0]} is given both whole and in parts; keep one", match.name)
        fields[last] = value

    def _explain_others(self, used: Collection[int]) -> None:
        fit = self.fit
        left_out = {at for at, heading in enumerate(fit.headings) if heading and not fit.ours(heading)}
        values = self.block.values([at for at in range(fit.width) if at not in used and at not in left_out])
        for at, texts in list(values.items()):
            role = others.role_of(fit, fit.headings[at], texts)
            if role and self.roles.setdefault(role, at) == at:
                self.understood.columns[at].read_as = role
                del values[at]
                if role in self.layout.slots:
                    self.matches[role] = Match(ALIAS, self.layout.slots[role], at=at)
        present = {match.slot.path[0] for match in self.matches.values() if match.slot.path}
        for at, texts in values.items():
            if field := others.suspected(self.layout, fit.headings[at], texts, present):
                raise self.error(
                    self.header,
                    f"{cells.quoted(fit.headings[at])} may be {field}, which would be left at its default; "
                    f"rename it {field} if it is, and otherwise remove it, or leave it out in a mapping",
                )

    def _unit(self, match: Match) -> Unit | None:
        heading, slot = self.fit.headings[match.at], match.slot
        told = [text for theirs, text in self.grid.mapping.units.items() if cells.key(theirs) == cells.key(heading)]
        if told:
            if not ((unit := unit_named(told[0])) and slot.takes(unit)):
                raise BadInput(f"the mapping gives {heading!r} the unit {told[0]!r}, which is none for {slot.name}")
        else:
            units = (words_of(heading).unit, self.fit.words(match).unit, words_of(slot.name).unit)
            unit = next((one for one in units[: 3 if slot.name == "minutes" else 2] if one and slot.takes(one)), None)
            if slot.measure in (*QUANTITIES, "energy price", "capacity price") or "_fee" in slot.name:
                unit = self._titled_unit(match, unit)
        if match.at < self.fit.width and unit:
            self.understood.columns[match.at].unit = unit.name
        return unit

    def _titled_unit(self, match: Match, headed: Unit | None) -> Unit | None:
        """A title that says kW wins over a heading that says MW, which may have come with the template."""
        heading, measure = self.fit.headings[match.at], match.slot.measure
        titled = self.block.titles.units(QUANTITIES if measure in QUANTITIES else [measure], file_too=not headed)
        factors = {unit.factor for unit in titled}
        if len(factors) > 1 and not headed:
            raise self.error(self.header, f"its titles give more than one unit; add one to the heading {heading!r}")
        if len(factors) != 1 or (headed and (headed.factor != 1 or factors == {1})):
            return headed
        # Of kW and kWh, the heading's own kind of unit is meant.
        unit = max(sorted(titled), key=lambda one: headed is not None and one.dimension == headed.dimension)
        if headed:
            self.warn(f"{heading!r} is read in {unit.name}, as the title says")
        return unit

    def _check_same(self, held: Match, rival: Match) -> None:
        """Two headings for one column do no harm if their values agree, as five minutes' MW and MWh may."""
        units = [self.fit.words(match).unit for match in (held, rival)]
        for row in self.rows():
            numbers = [self.body.number(match.at, row) for match in (held, rival)]
            if units[0] != units[1] and all(units) and None not in numbers:
                factors = [one.factor if one and one.factor else Decimal(1) for one in units]
                less, more = sorted(factor * abs(n or Decimal(0)) for n, factor in zip(numbers, factors, strict=True))
                agree = any(abs(less * per - more) <= (more + 1) / 100 for per in (1, 12))
            else:
                agree = row.cell(held.at) == row.cell(rival.at)
            if not agree:
                headings = " and ".join(repr(self.fit.headings[match.at]) for match in (held, rival))
                raise self.error(row, f"{headings} are the same column, and their values differ; remove one")


def _is_dated(match: Match) -> bool:
    is_period = match.slot.name in ("month", "period", *TIME_COLUMNS)
    return is_period or isinstance(match.slot.types[0], inspect.DateType | inspect.DateTimeType)


def _listed(value: Any) -> Any:
    """The numbered parts of a field, as a list in their order."""
    if not isinstance(value, dict):
        return value
    if all(isinstance(key, int) for key in value):
        return [_listed(value[key]) for key in sorted(value)]
    return {key: _listed(inner) for key, inner in value.items()}
