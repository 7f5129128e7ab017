"""Audits and testing: III.F.1(f)."""

from typing import Literal

from tallywatt.events.catalog.operations import AuditKind


def bars_dispatch_credits(kind: AuditKind) -> bool:
    """III.F.1(f)(i)-(vi): no dispatch, lost opportunity or rapid response credit while the audit lasts."""
    return kind != "iso_initiated"


def bars_commitment_credit(
    kind: AuditKind, self_scheduled: bool
) -> Literal["audit", "self_schedule", "commitment"] | None:
    """III.F.1(f)(ii)-(vi): for how long the audit takes the commitment credit away, if at all."""
    if kind == "self_scheduled":
        return "self_schedule"
    if kind == "unannounced" or (kind == "testing" and self_scheduled):
        return "commitment"
    return "audit" if kind == "first_capability" else None
