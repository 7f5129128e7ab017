"""Invented files in the layouts of ISO-NE's specifications."""

from decimal import Decimal

import pytest

from tallywatt.client import BadInput, settle
from tallywatt.client.inputs import events
from tests.support.scenarios import event

DAY = "2023-07-05"


def block(readings, more=""):
    rows = "".join(f"<energy_reading><begin>{at}:00Z</begin><mw>{mw}</mw></energy_reading>" for at, mw in readings)
    return (
        '<?xml version="1.0"?><reading_blocks xmlns="http://xmlns.iso-ne.com/metering/reading_blocks">'
        f"<reading_block><asset_id>77</asset_id>{more}{rows}</reading_block></reading_blocks>"
    )


def message(name, body):
    return (
        '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>'
        f'<{name} xmlns="http://www.markets.iso-ne.com/MUI/eMkt/Messages">{body}</{name}></s:Body></s:Envelope>'
    )


def tags(**values):
    return "".join(f"<{name}>{value}</{name}>" for name, value in values.items())


def prices(first, no_load="NoLoadStartupCostAndFuel"):
    fees = {
        f"{state}StartupCostAndFuel": tags(Cost=fee) for state, fee in (("Cold", 1000), ("Inter", 800), ("Hot", 600))
    }
    curve = f'<PricePoint price="90" MW="100"/><PricePoint price="{first}" MW="40"/>'
    return tags(PriceCurve=curve, UseOfferSlope="false", **fees, **{no_load: tags(Cost=100)})


def bid(schedule=7701):
    return message("GetScheduleBidResponse", f'<ScheduleBid day="{DAY}" ID="{schedule}">{prices(60)}</ScheduleBid>')


def detail(schedule=7701, available="true"):
    terms = tags(EcoMin=50, EcoMax=100, MarketType="Both", MinRunTime="1.00", ColdStartupTime="0.25", MaxDailyStarts=2)
    body = f'<ScheduleDetail day="{DAY}" ID="{schedule}">{terms}{tags(ScheduleAvailable=available)}</ScheduleDetail>'
    return message("GetScheduleDetailResponse", body)


def hour(inner="", attributes=""):
    return (
        f'<HourlyProfile><HourlyValues time="{DAY}T17:00:00-04:00" {attributes}>{inner}</HourlyValues></HourlyProfile>'
    )


CLEARED = hour(attributes='MW="50" price="40"')
AWARD = message(
    "GetGenByParticipantResponse",
    f'<GenByParticipant day="{DAY}" ID="77">{tags(UnitScheduleID=7701)}{CLEARED}</GenByParticipant>',
)
HOURLY = message(
    "SubmitScheduleBidHourly",
    f'<ScheduleBidHourly day="{DAY}" ID="7701">{hour(prices(50, "NoLoadCostAndFuel"))}</ScheduleBidHourly>',
)
OTHER = message("SubmitSchedule", f'<Schedule schedID="7702">{tags(UnitID=77)}</Schedule>')


@pytest.fixture
def files(tmp_path):
    def write(*texts):
        for number, text in enumerate(texts):
            (tmp_path / f"{number}.xml").write_text(text)
        return [tmp_path / f"{number}.xml" for number in range(len(texts))]

    return write


def test_a_block_gives_its_length_of_interval_and_both_hours_of_the_long_night(files):
    (hourly,) = events(files(block([("2023-11-05T05:00", "1.5"), ("2023-11-05T06:00", 2)])))
    assert (hourly.resource, hourly.minutes, hourly.mw) == ("77", 60, (Decimal("1.5"), 2))
    (fine,) = events(files(block([(f"{DAY}T18:00", 1), (f"{DAY}T18:05", 2)])))
    assert (fine.minutes, fine.start.hour) == (5, 14)
    stated = tags(asset_type_desc="Load", meter_interval_type="Five Minute")
    (load,) = events(files(block([(f"{DAY}T18:00", -3)], stated)))
    assert (load.minutes, load.mw) == (5, (3,))


@pytest.mark.parametrize(
    ("texts", "amount"),
    [
        # III.F.2.1.4: a cold start 1,000 + no-load 100 + 40 MW x $60 + 10 MW x $90 - 50 MW x $40.
        ([bid(), detail(), AWARD], 2400),
        ([AWARD, bid(), detail(), HOURLY], 2000),  # That hour's first 40 MW are $10 cheaper.
        ([bid(), bid(7702), detail(), detail(7702, "false"), OTHER, AWARD], 2400),
    ],
)
def test_an_offer_is_put_together_from_its_messages_in_any_order(files, texts, amount):
    market = [
        event("resource_registered", resource="77"),
        event("price_posted", location="4000", market="day_ahead", start="17:00", lmp=[40]),
    ]
    for ordered in (texts, texts[::-1]):
        (line,) = (one for one in settle([*market, *files(*ordered)]) if one.line == "ncpc.day_ahead")
        assert (line.amount, line.status) == (amount, "final")


def test_times_are_hours_and_an_hours_status_is_the_units(files):
    status = f'<UnitHourly day="{DAY}" ID="77">{hour(tags(ResourceStatus="MustRun", EcoMax=80))}</UnitHourly>'
    read = events(files(bid(), detail(), AWARD, message("SubmitUnitHourly", status)))
    offers = [one for one in read if one.type_name() == "offer_submitted" and one.market == "real_time"]
    assert [(one.start.hour, one.self_scheduled, one.eco_max_mw) for one in offers] == [
        (0, False, 100),
        (17, True, 80),
        (18, False, 100),
    ]
    assert (offers[0].min_run_minutes, offers[0].start_up_minutes, offers[0].max_daily_starts) == (60, 15, 2)


def test_an_ancillary_award_is_read_by_product(files):
    award = f'<UnitASByParticipant day="{DAY}" ID="77">{hour(tags(tmsrMW=5, eirMW=7))}</UnitASByParticipant>'
    read = events(files(message("GetUnitASByParticipantResponse", award)))
    assert [(one.product, one.mw) for one in read] == [("tmsr", (5,)), ("eir", (7,))]


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ([bid(), AWARD], "load it with the ScheduleDetail of 7701"),
        ([bid(), detail()], "whose schedule 7701"),
        ([HOURLY], "load it together"),
        ([bid(), bid(7702), detail(), detail(7702), OTHER, AWARD], "also has schedule 7702"),
        ([block([(f"{DAY}T18:00", "x")])], "reading_block 1, energy_reading 1, `mw`"),
        ([block([])[:-5]], "not well-formed"),
        (['<!DOCTYPE r [<!ENTITY e "1">]><reading_blocks>&e;</reading_blocks>'], "document type or an entity"),
    ],
)
def test_what_cannot_be_read_names_the_place_and_the_cause(files, texts, cause):
    with pytest.raises(BadInput, match=cause):
        list(events(files(*texts)))
