"""The two NCPC summaries as inputs: the pools' figures and the customer's quantities, and never its amounts."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from tallywatt.events.calendar import Instant, eastern
from tallywatt.events.catalog.pool_figures import DIVIDED_BY
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.grid import Row
from tallywatt.feeds.isone.report import Report, Section
from tallywatt.feeds.isone.stated import SUBACCOUNT, Quantities, envelope

log = logging.getLogger(__name__)

# For each pool, the headings of its credits, the participant's quantity, the pool's quantity and the charge.
POOLS = {
    "day_ahead_economic": (
        "Pool Asset Day-Ahead Economic NCPC Credits",
        "Participant Day-Ahead Load Obligation for Charge Allocation",
        "Pool Day-Ahead Load Obligation for Charge Allocation",
        "Participant Day-Ahead Economic NCPC Charge",
    ),
    "day_ahead_storage": (
        "Pool DARD Day-Ahead Economic NCPC Credits",
        "Participant Day-Ahead NCPC Load Obligation",
        "Pool Day-Ahead NCPC Load Obligation",
        "Participant DARD Day-Ahead Economic NCPC Charge",
    ),
    "day_ahead_second_contingency": (
        "Pool Asset Day-Ahead LSCPR NCPC Credits",
        "Participant Real-Time LSCPR NCPC Load Obligation",
        "Pool Real-Time LSCPR NCPC Load Obligation",
        "Participant Day-Ahead LSCPR NCPC Charge",
    ),
    "real_time_economic": (
        "Pool Real-Time Economic NCPC Credits",
        "Participant Real-Time Deviation",
        "Pool Real-Time Deviation",
        "Participant Real-Time Economic NCPC Charge",
    ),
    "real_time_second_contingency": (
        "Pool Real-Time LSCPR NCPC Credits",
        "Participant Real-Time LSCPR NCPC Load Obligation",
        "Pool Real-Time LSCPR NCPC Load Obligation",
        "Participant Real-Time LSCPR NCPC Charge",
    ),
    "audit": (
        "Pool Real-Time Generator Performance Audit NCPC Credits",
        "Participant Real-Time Generator Performance Audit NCPC Load Obligation",
        "Pool Real-Time Generator Performance Audit NCPC Load Obligation",
        "Participant Real-Time Generator Performance Audit NCPC Charge",
    ),
    "minimum_generation": (
        "Pool Minimum Generation Emergency NCPC Credits",
        "Participant Minimum Generation Emergency Charge Allocation MW",
        "Pool Minimum Generation Emergency Charge Allocation MW",
        "Participant Real-Time Minimum Generation Emergency NCPC Charge",
    ),
    "posturing": (
        "Pool Posturing NCPC Credits",
        "Participant Real-Time Postured NCPC Load Obligation",
        "Pool Real-Time Postured NCPC Load Obligation",
        "Participant Real-Time Posturing NCPC Charge",
    ),
    "rapid_response": (
        "Pool Rapid Response Pricing Opportunity Cost NCPC Credits",
        "Participant Rapid Response Pricing Opportunity Cost NCPC Load Obligation",
        "Pool Rapid Response Pricing Opportunity Cost Load NCPC Obligation",
        "Participant Rapid Response Pricing Opportunity Cost NCPC Charge",
    ),
    "lost_opportunity": (
        "Pool Dispatch Lost Opportunity Cost NCPC Credits",
        "Participant Dispatch Lost Opportunity Cost NCPC Load Obligation",
        "Pool Dispatch Lost Opportunity Cost Load NCPC Obligation",
        "Participant Dispatch Lost Opportunity Cost NCPC Charge",
    ),
}

_ZERO = Decimal(0)
_ROUNDING_MWH = Decimal("0.01")
_HOUR, _REGION, _NODE, _TYPE = "Trading Interval", "Reliability Region", "External Node ID", "NCPC Credit Type"
_NODE_CREDITS = "Pool Day-Ahead Economic NCPC Credits"
_AT_NODES = {"IMPORT": "Day-Ahead Load Obligation", "EXPORT": "Day-Ahead Generation Obligation"}
_DEVIATIONS = {
    "load": ("Real-Time NCPC Load Obligation Deviation",),
    "resource": ("Real-Time Generation Deviation", "Demand Reduction Deviation"),
    "increment": ("Real-Time Increment Deviation",),
    "import": ("Real-Time NCPC Import Deviation",),
}


def summary(report: Report) -> Iterator[Draft]:
    """SR_DANCPCSTLMNTSUM and SR_RTNCPCSTLMNTSUM."""
    inputs = _Inputs(report)
    # The sections by subaccount come last, so that their copy of a pool's figure stands.
    for section in sorted(report.sections, key=lambda section: section.has(SUBACCOUNT)):
        for figure, (credits, own, pool, _) in POOLS.items():
            if section.has(credits):
                inputs.read_pools(section, figure, credits, own.removeprefix("Participant "), pool)
        if section.has(_NODE, _TYPE, _NODE_CREDITS):
            inputs.read_nodes(section)
        for market in ("Day-Ahead", "Real-Time"):
            if section.has(_HOUR, "Asset ID", f"Participant {market} SCR NCPC Charge"):
                inputs.read_requests(section, f"{market.lower().replace('-', '_')}_special_constraint")
    return inputs.drafts()


class _Quantity(NamedTuple):
    section: Section
    row: Row
    at: Instant
    mwh: Decimal
    named: Mapping[str, str]


class _Inputs:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._quantities = Quantities(report, "ncpc_quantity_stated")
        self._pools: dict[tuple[object, ...], Draft] = {}
        self._rows: dict[tuple[object, ...], list[_Quantity]] = defaultdict(list)
        self._listed: set[str] = set()  # The figures of which the report has every pool.
        self._seen: dict[tuple[object, ...], int] = {}

    def read_pools(self, section: Section, figure: str, credits: str, own: str, pool: str) -> None:
        divided_by = DIVIDED_BY.get(figure, ())  # type: ignore[call-overload]
        if "hour" in divided_by and not section.has(_HOUR):
            if any(section.amount(row, credits) for row in section.data):
                name = self._report.grid.name
                log.warning("%s: its %s are for the whole day, and settling needs them by hour", name, credits)
            return
        self._listed.add(figure)
        for row in section.data:
            where = {"region": section.name(row, _REGION)} if "region" in divided_by else {}
            hour = section.trading_hour(row) if "hour" in divided_by else None
            total = _quantity(section, row, pool)
            self._add_pool(section, row, {"figure": figure, **where}, hour, section.amount(row, credits), total)
            for term, mwh in _terms(section, row, figure, _quantity(section, row, own)).items():
                # The report signs load as negative, as it does the pool's.
                signed = (-mwh if total < 0 else mwh) if total else abs(mwh)
                at = hour or self._report.day.start
                self._add(section, row, at, signed, figure=figure, term=term, **where)

    def read_nodes(self, section: Section) -> None:
        self._listed |= {f"day_ahead_{kind.lower()}" for kind in _AT_NODES}
        for row in section.data:
            if (kind := section.text(row, _TYPE).upper()) not in _AT_NODES:
                raise section.error(row, "it is neither IMPORT nor EXPORT", _TYPE)
            pool = {"figure": f"day_ahead_{kind.lower()}", "location": section.name(row, _NODE)}
            hour, total = section.trading_hour(row), _quantity(section, row, f"Pool {_AT_NODES[kind]}")
            self._add_pool(section, row, pool, hour, section.amount(row, _NODE_CREDITS), total)
            self._add(section, row, hour, abs(_quantity(section, row, _AT_NODES[kind])), **pool)

    def read_requests(self, section: Section, figure: str) -> None:
        """A row shows that the customer asked for the resource. Its cost is given only as the customer's own charge."""
        for row in section.data:
            asset = section.name(row, "Asset ID")
            self._quantities.add(section, row, section.trading_hour(row), Decimal(1), figure=figure, asset=asset)

    def drafts(self) -> Iterator[Draft]:
        yield from self._pools.values()
        for figure in sorted(self._listed):
            if (figure, None) not in self._pools:  # Every pool that the report does not list was empty.
                yield Draft(self._report.grid.name, self._pool_fields({"figure": figure, "credits": _ZERO}))
        for rows in self._rows.values():
            parts = [one for one in rows if one.section.has(SUBACCOUNT)]
            whole = sum((one.mwh for one in rows if one not in parts), _ZERO)
            # The customer's own row can be printed with fewer digits than its subaccounts'.
            exact = parts and abs(whole - sum((one.mwh for one in parts), _ZERO)) <= _ROUNDING_MWH
            for section, row, at, mwh, named in parts if exact else rows:
                self._quantities.add(section, row, at, mwh, **named)
        for place, fields in self._quantities.whole_days(zeros={}, otherwise={"figure": "audit"}):
            hourly = "hour" in DIVIDED_BY.get(fields["figure"], ())
            yield Draft(place, fields if hourly else {**fields, "mw": fields["mw"][:1]})

    def _add(self, section: Section, row: Row, at: Instant, mwh: Decimal, **named: str) -> None:
        self._rows[at, *named.values()].append(_Quantity(section, row, at, mwh, named))

    def _add_pool(
        self, section: Section, row: Row, pool: Mapping[str, str], hour: Instant | None, credits: Decimal, mwh: Decimal
    ) -> None:
        key, sizes = (*pool.values(), hour), {"credits": credits, "quantity": abs(mwh)}
        first = self._seen.setdefault((section.text(row, SUBACCOUNT), *key), row.number)
        if first != row.number:
            raise section.error(row, f"it repeats the pool of line {first}; keep one of the two")
        place, held = self._report.grid.place(row.number), self._pools.get(key)
        if held and all(abs(held.fields[name] - size) <= _ROUNDING_MWH for name, size in sizes.items()):
            return
        if held:
            log.warning("%s: the customer's section gives this pool other figures; the subaccount's are used", place)
        self._pools[key] = Draft(place, self._pool_fields({**pool, **sizes, "hour": hour and eastern(hour)}))

    def _pool_fields(self, fields: Mapping[str, object]) -> dict[str, object]:
        report = self._report
        stamp = {"period": report.day.name, "report": report.code, "version": report.stamp[1], **envelope(report)}
        return {"type": "pool_figure_stated", **stamp, **fields}


def _figure(section: Section, row: Row, heading: str) -> Decimal | None:
    """A section by subaccount has the customer's headings without their first word."""
    return section.figure(row, heading if section.has(heading) else f"Participant {heading}")


def _quantity(section: Section, row: Row, heading: str) -> Decimal:
    """A report from before Coordinated External Transactions has only the whole obligation."""
    spellings = (heading, heading.removesuffix(" for Charge Allocation"))
    if not any(section.has(one) or section.has(f"Participant {one}") for one in spellings):
        section.require([heading])
    return next((mwh for one in spellings if (mwh := _figure(section, row, one)) is not None), _ZERO)


def _terms(section: Section, row: Row, figure: str, whole: Decimal) -> Mapping[str, Decimal]:
    """A quantity in its parts, where the report has them, so that own data for one part replaces only that."""
    if figure == "day_ahead_economic" and (load := _figure(section, row, "Day-Ahead NCPC Load Obligation")) is not None:
        return {"load": load, "storage": whole - load}
    if figure == "real_time_economic":
        terms = {
            term: sum((_figure(section, row, heading) or _ZERO for heading in headings), _ZERO)
            for term, headings in _DEVIATIONS.items()
        }
        if abs(rest := whole - sum(terms.values())) <= _ROUNDING_MWH:
            terms[max(terms, key=terms.__getitem__)] += rest
            return terms
    return {"whole": whole}
