"""What a reader needs to know first: who it is, what time it is, and where the positions are."""

from datetime import date, datetime
from decimal import Decimal

from msgspec import Struct

from tallywatt.engine.lines import Scope
from tallywatt.events.calendar import INTERVAL, Instant, Month, day_of, eastern, period_named
from tallywatt.projections.live import View
from tallywatt.web.access import TOKENS, Access
from tallywatt.web.figures.conditions import scarce_since, scarcity_on_day_of
from tallywatt.web.figures.queries import operating_day
from tallywatt.web.figures.reference import reference
from tallywatt.web.figures.tallies import marks, month_periods, month_tally
from tallywatt.web.routing import Call, Route


class Session(Struct):
    """`participants` is null if the caller sees everyone."""

    token: bool
    may_write: bool
    participants: list[str] | None


class OverviewQuery(Struct, forbid_unknown_fields=True):
    day: date | None = None


class Alarm(Struct):
    """A Capacity Scarcity Condition that holds now, or held in the interval just ended. No zones means all."""

    since: datetime
    conditions: list[str]
    capacity_zones: list[str]
    published_ratio: Decimal | None


class Overview(Struct):
    """`day` is the one asked for, else that of the log's clock, else the latest with positions.

    `nearest_day` has positions: it is `day` itself, or the latest before it, or the first after it. `accounts` lists
    each participant's subaccounts.
    """

    scope: Scope
    now: datetime | None
    today: str | None
    day: str | None
    nearest_day: str | None
    accounts: dict[str, list[str]]
    scarcity: Alarm | None


async def get_session(call: Call) -> Session:
    """Say what the caller may see and do."""
    limit = call.access.participants
    return Session(
        call.request.app[TOKENS] is not None, call.access.may_write, None if limit is None else sorted(limit)
    )


async def get_overview(call: Call, query: OverviewQuery) -> Overview:
    """The log's clock, the day to show, the participants of its month, and any scarcity condition now."""
    asked = operating_day(query.day).name if query.day else None

    def answer(view: View) -> Overview:
        now = reference(view).now
        # At midnight sharp, the day that has just ended is the one with figures.
        today = None if now is None else day_of(now - 1).name
        nearest = _nearest_day(view, call.access, asked or today or "9999")
        day = asked or today or nearest
        accounts = _accounts(view, call.access, period_named(day).month) if day else {}
        alarm = None if now is None else _alarm(view, now)
        return Overview(view.stamp.scope, None if now is None else eastern(now), today, day, nearest, accounts, alarm)

    return await call.ask(answer)


def _nearest_day(view: View, access: Access, day: str) -> str | None:
    versions = view.positions.versions()
    days = [name for name in versions if len(name) == len("2025-06-24")]
    order = [name for name in reversed(days) if name <= day] + [name for name in days if name > day]
    # A month can have lines although none of its days has.
    order += [name for name in reversed(versions) if name not in days]
    found = next((name for name in order if any(map(access.sees, marks(view, name, versions[name])))), None)
    return found and f"{found}-01"[:10]


def _accounts(view: View, access: Access, month: Month) -> dict[str, list[str]]:
    accounts: dict[str, set[str]] = {}
    for holder in month_tally(view, month, month_periods(view, month)):
        if access.sees(holder.participant):
            accounts.setdefault(holder.participant, set()).add(holder.subaccount)
    return {participant: sorted(accounts[participant] - {""}) for participant in sorted(accounts)}


def _alarm(view: View, now: Instant) -> Alarm | None:
    current = now - now % INTERVAL
    for at in (current, current - INTERVAL):
        if declared := scarcity_on_day_of(view, at).intervals.get(at):
            zones = {one.zone for one in declared}
            ratios = {one.figures.balancing_ratio for one in declared}
            return Alarm(
                eastern(scarce_since(view, at)),
                sorted({one.condition for one in declared}),
                [] if None in zones else sorted(zone for zone in zones if zone),
                ratios.pop() if len(ratios) == 1 else None,
            )
    return None


ROUTES = (Route("GET", "/api/session", get_session), Route("GET", "/api/overview", get_overview))
