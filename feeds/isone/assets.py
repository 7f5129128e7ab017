"""What settlement reports say of their customer's assets: as events, and as a draft of the table of resources."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from tallywatt.events.calendar import eastern
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.grid import Row
from tallywatt.feeds.isone.report import Report, Section
from tallywatt.feeds.isone.stated import SUBACCOUNT, envelope

log = logging.getLogger(__name__)

_ASSET, _SHARE = "Asset ID", "Ownership Share"
# In these, an asset is the customer's own resource. In others it can be a load, or a resource that it asked for.
_OF_RESOURCES = (
    *("SD_DANCPCPYMT", "SD_RTNCPCPYMT", "SD_RTNCPCPYMTHR"),
    *("SD_DACLEARED", "SD_DAASDT", "SD_RSVASTDTL", "SR_RSVSTL2", "SD_INVENERGYDETAIL"),
)
_CLASSES = {
    "FS": {"kind": "generator", "fast_start": "yes"},
    "NFS": {"kind": "generator", "fast_start": "no"},
    "FDDG": {"kind": "dne_generator", "flexible": "yes", "fast_start": "no"},
    "NFDDG": {"kind": "dne_generator", "flexible": "no", "fast_start": "no"},
}


def no_inputs(report: Report) -> Iterable[Draft]:
    """For a report from which nothing can be settled. It is read all the same, so that a damaged one is noticed."""
    if report.sections:
        log.warning("%s: a %s report holds no input to settle from", report.grid.name, report.code)
    return ()


def percent(section: Section, row: Row) -> Decimal:
    section.require([_SHARE])
    return section.read(row, _SHARE, lambda text: section.parse_number(text.removesuffix("%")))


def ownership(report: Report) -> Iterator[Draft]:
    """The NCPC payment reports. A share changes only from one day to the next, so any row gives the day's."""
    shares: dict[tuple[str, str], tuple[Decimal, int]] = {}
    for section, row in report.rows(_ASSET, _SHARE):
        if section.text(row, _SHARE):
            subaccount = section.name(row, SUBACCOUNT) if section.text(row, SUBACCOUNT) else ""
            share, line = shares.setdefault(
                (section.name(row, _ASSET), subaccount), (percent(section, row), row.number)
            )
            if share != percent(section, row):
                raise section.error(row, f"the same asset has {share} on line {line}", _SHARE)
    day, version, customer_id, name = report.stamp
    whose = {"participant": name or customer_id, "customer_id": customer_id, "report": report.code, "version": version}
    for (asset, subaccount), (share, line) in shares.items():
        held = {"asset": asset, "subaccount": subaccount or None, "share": [share / 100] * len(day.hours)}
        fields = {"type": "asset_stated", **whose, **held, "start": eastern(day.start), **envelope(report)}
        yield Draft(report.grid.place(line), fields)


def drafted_resources(reports: Iterable[Report]) -> list[dict[str, str]]:
    """For each asset, the fields of its `resource_registered` that the reports hold. The latest report counts."""
    drafts: dict[str, dict[str, str]] = defaultdict(dict)
    for report in sorted((one for one in reports if one.code in _OF_RESOURCES), key=lambda one: one.stamp[:2]):
        day, _, customer_id, name = report.stamp
        for section, row in report.rows(_ASSET):
            if (asset := section.text(row, _ASSET).lstrip("0")) and not _is_bid(section, row):
                start = drafts[asset].get("start", day.name)
                known = {"resource": asset, "iso_asset_id": asset, "participant": name or customer_id, "start": start}
                drafts[asset] |= {field: text for field, text in (known | _described(section, row)).items() if text}
    return [drafts[asset] for asset in sorted(drafts, key=lambda asset: (len(asset), asset))]


def _is_bid(section: Section, row: Row) -> bool:
    return section.text(row, "Bid / Offer Type").upper() == "DEMAND BID"


def _described(section: Section, row: Row) -> dict[str, str]:
    flag = section.text(row, "Fast Start Generator").upper()
    described = {
        "name": section.text(row, "Asset Name"),
        "location": section.text(row, "Location ID"),
        "subaccount": section.text(row, SUBACCOUNT),
        "fast_start": {"Y": "yes", "N": "no"}.get(flag, ""),
    }
    if section.has("Amortized Interruption Cost") or section.text(row, "Asset Type").upper().startswith("DEMAND RESP"):
        return described | {"kind": "demand_response"}
    classes = (section.text(row, f"{market} NCPC Generator Credit Class") for market in ("DA", "Real-Time"))
    return described | _CLASSES.get("".join(classes).upper(), {})
