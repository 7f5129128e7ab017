"""What an amount rests on. Its status, its missing inputs and its source events all follow from this."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from tallywatt.engine.lines import Missing, Quality, distinct
from tallywatt.engine.units import Posting, Unit
from tallywatt.events.calendar import Instant, Period, Stretch, describe, runs
from tallywatt.events.facts import Fact, Series, Wanted
from tallywatt.events.sense import nonsense

T = TypeVar("T")

_MOST_SPANS_NAMED = 3
_MOST_INPUTS_NAMED = 12
_FINAL, _PROVISIONAL = Quality("final"), Quality("provisional")
_GENERAL_NOTICES: set[str] = set()


def general_notice(text: str) -> str:
    """Declare, as a module's constant, a notice that tells nothing of any participant. Pools pass it on in full."""
    _GENERAL_NOTICES.add(text)
    return text


class Doubted(Series[T]):
    """A series of which other inputs contradict some values. `doubts` has what would replace each of those."""

    __slots__ = ("_series", "doubts")

    def __init__(self, series: Series[T], doubts: Mapping[Instant, Wanted]) -> None:
        super().__init__(series.wanted, series.step, series.values)
        self.conflicts, self.provisional = {*series.conflicts, *doubts}, series.provisional
        self._series, self.doubts = series, doubts

    def facts(self, at: Instant) -> Iterable[Fact[Any]]:
        return self._series.facts(at)


class Evidence:
    """A rule passes every input of an amount through one of these."""

    # Most evidence uses few of these, and a pass makes thousands. So each starts as an empty value that all share.
    _condensed: tuple["Evidence", ...] = ()
    _cited: tuple[tuple[Unit, Collection["Evidence"]], ...] = ()
    _missing: frozenset[Missing] = frozenset()
    _notices: frozenset[str] = frozenset()
    _provisional = False

    def __init__(self, *included: "Evidence") -> None:
        self._included = list(included)
        self._slots: list[tuple[Series[Any], Collection[Instant]]] = []
        self._records: list[Fact[Any]] = []
        self._upstream: list[Posting[Any]] = []

    def need(self, series: Series[T], slots: Collection[Instant], wanted: Wanted | None = None) -> Mapping[Instant, T]:
        """The amount needs a value in each of these intervals. `wanted` overrides the series' own name."""
        if slots:
            self.lack(series, slots, wanted)
            self.note(series, slots, wanted)
        return series.values

    def lack(self, series: Series[Any], slots: Collection[Instant], wanted: Wanted | None = None) -> None:
        """The first half of `need`, for a caller who knows which few intervals can be without a value."""
        if not all(map(series.values.__contains__, slots)):
            absent = [at for at in slots if at not in series.values]
            self._missing |= {_in_intervals(wanted or series.wanted, absent, series.step, conflict=False)}

    def note(self, series: Series[Any], slots: Collection[Instant], wanted: Wanted | None = None) -> None:
        """The amount uses these intervals where they have a value, and has a default where they have none."""
        self._slots.append((series, slots))
        if series.conflicts and (disputed := [at for at in slots if at in series.conflicts]):
            self._dispute(series, disputed, wanted or series.wanted)
        if series.provisional and not self._provisional:
            # Usually only the last intervals are provisional, so the search starts with those where it can.
            few, many = (slots, series.provisional) if isinstance(slots, (list, tuple)) else (series.provisional, slots)
            self._provisional = any(map(many.__contains__, few))

    def use(self, fact: Fact[T]) -> T:
        """The amount uses this record."""
        self._records.append(fact)
        if fact.conflict:
            self.miss(Wanted(type(fact.event), _subject(fact), fact.name), conflict=True)
        if nonsense(fact.event):
            self.miss(_sensible(fact))
        return fact.value

    def miss(self, wanted: Wanted, during: Period | Stretch | None = None, *, conflict: bool = False) -> None:
        """The amount needs this input, and it is not there or its events disagree. `during` adds no words."""
        spans = () if during is None else (during if isinstance(during, tuple) else (during.start, during.end),)
        self._missing |= {_missing(wanted, "", spans, conflict)}

    def mark_provisional(self) -> None:
        self._provisional = True

    def notice(self, text: str) -> None:
        """A caveat that the statement prints beside the amount. It leaves the status alone."""
        self._notices |= {text}

    def include(self, other: "Evidence") -> None:
        """The amount rests on all that `other` does, now or later."""
        self._included.append(other)

    def inherit(self, posting: Posting[Any]) -> None:
        """The amount uses another unit's result about the same participant."""
        self._upstream.append(posting)
        if posting.quality.missing:
            self._missing = self._missing.union(posting.quality.missing)
        if posting.quality.notices:
            self._notices = self._notices.union(posting.quality.notices)
        self._provisional |= posting.quality.status == "provisional"

    def inherit_pool(self, name: str, postings: Iterable[Posting[Any]]) -> None:
        """The amount uses a total over everyone. What others lack is counted, not named: it is their secret.

        So are their notices, unless they are `general_notice`s.
        """
        postings = list(postings)
        self._upstream.extend(postings)
        statuses = [posting.quality.status for posting in postings]
        if incomplete := statuses.count("incomplete"):
            self._missing |= {Missing(f"{name}: {incomplete} of its {len(statuses)} parts are incomplete")}
        self._provisional |= "provisional" in statuses
        if noticed := [posting.quality.notices for posting in postings if posting.quality.notices]:
            self._notices |= _GENERAL_NOTICES.intersection(text for notices in noticed for text in notices)
            if private := sum(not _GENERAL_NOTICES.issuperset(notices) for notices in noticed):
                self.notice(f"{name[:1].upper()}{name[1:]}: {private} of its {len(postings)} parts carry a notice.")

    def cite(self, unit: Unit, others: Collection["Evidence"]) -> None:
        """The amount uses what this same `unit` worked out for others.

        Their sources become indirect ones. What they lack is their secret, so the caller counts it and sets the status.
        """
        self._cited += ((unit, others),)

    def condensed(self) -> "Evidence":
        """This evidence as it stands, for a result that is kept: its status is not worked out again at each use."""
        summary = Evidence()
        summary._condensed = (self,)
        summary._missing, summary._notices, summary._provisional = self._flaws()
        return summary

    def quality(self) -> Quality:
        lacking, caveats, provisional = self._flaws()
        if not (lacking or caveats):
            return _PROVISIONAL if provisional else _FINAL
        missing, notices = list(distinct(lacking)), tuple(sorted(caveats))
        if len(missing) > _MOST_INPUTS_NAMED:
            missing[_MOST_INPUTS_NAMED:] = [Missing(f"{len(missing) - _MOST_INPUTS_NAMED} more inputs")]
        if missing:
            return Quality("incomplete", tuple(missing), notices)
        return Quality("provisional" if provisional else "final", (), notices)

    def facts(self) -> Iterator[Fact[Any]]:
        """The facts used directly, perhaps with repeats."""
        for evidence in self._closure():
            yield from evidence._records
            for series, slots in evidence._slots:
                for at in slots:
                    yield from series.facts(at)

    def upstream(self) -> Iterator[Posting[Any]]:
        for evidence in self._closure():
            yield from evidence._upstream

    def cited(self) -> Iterator[tuple[Unit, "Evidence"]]:
        for evidence in self._closure():
            for unit, others in evidence._cited:
                yield from ((unit, other) for other in others)

    def _dispute(self, series: Series[Any], slots: Iterable[Instant], wanted: Wanted) -> None:
        by_cause: dict[Wanted | None, list[Instant]] = {}
        doubts = series.doubts if isinstance(series, Doubted) else {}
        for at in slots:
            senseless = (_sensible(fact) for fact in series.facts(at) if not fact.conflict and nonsense(fact.event))
            by_cause.setdefault(next(senseless, doubts.get(at)), []).append(at)
        for cause, own in by_cause.items():
            self._missing |= {_in_intervals(cause or wanted, own, series.step, conflict=cause is None)}

    def _flaws(self) -> tuple[frozenset[Missing], frozenset[str], bool]:
        lacking, caveats, provisional = self._missing, self._notices, self._provisional
        waiting, seen = self._included[:], set()
        for evidence in waiting:
            if evidence._missing:
                lacking |= evidence._missing
            if evidence._notices:
                caveats |= evidence._notices
            if evidence._provisional:
                provisional = True
            if evidence._included and evidence not in seen:
                seen.add(evidence)
                waiting += evidence._included
        return lacking, caveats, provisional

    def _closure(self) -> list["Evidence"]:
        found, seen = [self], {self}
        for evidence in found:
            for included in (*evidence._included, *evidence._condensed):
                if included not in seen:
                    seen.add(included)
                    found.append(included)
        return found


@dataclass(frozen=True, slots=True)
class Finding(Generic[T]):
    """A value with its evidence, for an input that is kept and compared. The evidence counts only by its quality."""

    value: T
    quality: Quality
    evidence: Evidence = field(compare=False)


def _subject(fact: Fact[Any]) -> str:
    return str(next(iter(fact.event.identity()), None) or "")


def _sensible(fact: Fact[Any]) -> Wanted:
    """What would replace a fact whose value cannot be meant."""
    wanted = Wanted(type(fact.event), _subject(fact))
    return Wanted(wanted.kind, wanted.subject, f"a corrected {wanted} ({nonsense(fact.event)})")


def _missing(wanted: Wanted, when: str, spans: tuple[Stretch, ...], conflict: bool) -> Missing:
    text = f"{'conflicting ' if conflict else ''}{wanted}{when}"
    return Missing(text, wanted.kind.type_name() if wanted.kind else "", wanted.subject, spans, conflict)


def _in_intervals(wanted: Wanted, slots: Iterable[Instant], step: int, conflict: bool) -> Missing:
    spans = tuple((span.start, span.stop) for span in runs(slots, step))
    when = "".join(f", {describe(*span)}" for span in spans[:_MOST_SPANS_NAMED])
    if len(spans) > _MOST_SPANS_NAMED:
        when += f" and {len(spans) - _MOST_SPANS_NAMED} more spans"
    return _missing(wanted, when, spans, conflict)
