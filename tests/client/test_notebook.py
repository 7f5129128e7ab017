"""`one_hour_run` earns 4,000 less 60 MW x the price: 1,600 at $40."""

from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

from tallywatt.client import BadInput, settle
from tests.support.market import one_hour_run, price

TIMES = pd.date_range("2023-07-05 14:00", periods=12, freq="5min", tz="America/New_York")
PRICES = {"location": [4000] * 12, "market": ["real_time"] * 12, "lmp": np.full(12, 40.1, np.float32)}


def credit(*more, **options):
    (line,) = (one for one in settle([*one_hour_run(), *more], **options) if one.line == "ncpc.commitment")
    return line.amount, line.status


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"start": TIMES, **PRICES}),
        pd.DataFrame(PRICES, index=TIMES.tz_convert("UTC")),
        pd.DataFrame({**PRICES, "location": 4000.0}, index=TIMES.tz_localize(None).rename("Interval Start")),
        pl.DataFrame({"start": list(TIMES.to_pydatetime()), **PRICES}),
    ],
    ids=["pandas", "index in UTC", "local index and float ids", "polars"],
)
def test_a_frame_is_read_like_a_table(frame):
    assert credit(frame) == (4000 - 60 * Decimal("40.1"), "final")


def test_a_gap_in_a_frame_is_missing_and_not_zero():
    assert credit(pd.DataFrame({"start": TIMES, **PRICES, "lmp": [40] * 11 + [np.nan]}))[1] == "incomplete"


@pytest.mark.parametrize("lmp", [PRICES["lmp"], pd.Series(PRICES["lmp"]), list(PRICES["lmp"]), pl.Series([40.1] * 12)])
def test_a_dict_may_hold_their_numbers_and_times(lmp):
    given = {**price(0), "lmp": lmp, "start": TIMES[0], "revision": np.int64(1), "retracted": np.False_}
    assert credit(given) == (Decimal("1594.00"), "final")


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [("lmp", [np.nan], "not a finite number"), ("start", np.datetime64("2023-07-05T14:00", "ns"), "UTC offset")],
)
def test_what_cannot_be_read_names_the_field(field, value, cause):
    with pytest.raises(BadInput, match=f"event 1: field `{field}`.*{cause}"):
        settle({**price(40), field: value})


@pytest.mark.parametrize(
    ("now", "status"),
    [("2023-07-06", "final"), (date(2023, 7, 6), "final"), ("2023-07-05T23:55-04:00", "provisional")],
)
def test_now_may_be_a_date_or_text(now, status):
    assert credit(price(40), now=now) == (1600, status)


@pytest.mark.parametrize("now", ["tomorrow", "2023-07-06 12:00", 5])
def test_a_time_that_is_none_is_refused(now):
    with pytest.raises(BadInput, match="now"):
        settle([], now=now)


def test_a_client_explains_compares_reconciles_and_supposes(embedded):
    client, day, line = embedded.client, "2023-07-05", "ncpc.commitment"
    client.publish([*one_hour_run(), price(40)])
    (explained,) = client.explain(day, resource="G1", line=line)
    assert explained["amount"] == explained["working"]["value"] == 1600
    client.store_run("first")
    client.publish(pd.DataFrame({"start": TIMES, **PRICES, "lmp": 50}), correct=True)

    def moved(differences):
        return [(one["before"], one["after"]) for one in differences if one["line"] == line]

    assert moved(client.compare("first")) == [(1600, 1000)]
    assert moved(client.what_if(price(60), period=day)) == [(1000, 400)]
    stated = pd.DataFrame({"resource": ["G1"], "line": [line], "period": [day], "amount": [1250.0]})
    (found,) = client.reconcile(stated)["discrepancies"]
    assert (found["ours"], found["reported"]) == (1000, 1250)
