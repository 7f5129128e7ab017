"""Every line and rule that the folders beside this file declare."""

from tallywatt.engine.fingerprint import fingerprint
from tallywatt.engine.registry import rules_in

RULES = rules_in("tallywatt.tariff")


def rules_fingerprint() -> str:
    return fingerprint(RULES.package)
