"""Writes settlement reports with invented values, and settles and reconciles them."""

from pathlib import Path

from tallywatt.analysis.reconcile.compare import reconcile
from tallywatt.engine.batch import Batch
from tallywatt.feeds.files import read_events
from tallywatt.feeds.source import open_source
from tallywatt.feeds.statements import read_statements
from tallywatt.tariff.intake import check
from tallywatt.tariff.rules import RULES


def writer(tmp_path):
    def written(code, *sections, day="07/05/2023", version="12:00:00", customer=(7, "Acme Power")):
        rows = ["C,A report", f"C,{code}_{customer[0]:09}_2023070500_20231201120000.CSV", f"C,{customer[1]}"]
        rows.append(f"C,Date: {day} and Version: 12/01/2023 {version} GMT")
        for section in sections:
            rows += [f"H,{','.join(section[0])}", "H,String", *(f"D,{','.join(map(str, r.values()))}" for r in section)]
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        path.write_text("\n".join([*rows, "T"]))
        return path

    return written


def settle(*inputs):
    return Batch(RULES, [e for one in inputs for e in (read_events(one, check) if isinstance(one, Path) else [one])])


def differences(batch, path):
    with open_source(path) as source:
        return reconcile(batch, read_statements(source)).discrepancies
