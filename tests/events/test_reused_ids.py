"""A commitment id that is used on two days is no correction."""

import pytest
from msgspec import structs

from tallywatt.events.book import Book
from tallywatt.events.corrections import revision_lift
from tallywatt.events.errors import BadInput
from tests.support.scenarios import event


def commitment(on, end="16:00"):
    return event("commitment_issued", on=on, resource="G1", commitment="c1", start="14:00", end=end)


JULY, AUGUST = commitment("2023-07-05"), commitment("2023-08-05")


def log(*events):
    return lambda key: Book(key, [one for one in events if key in one.books()])


@pytest.mark.parametrize("held", [[JULY], [JULY, AUGUST], [AUGUST, JULY]])
def test_correct_does_not_erase_the_earlier_day(held):
    with pytest.raises(BadInput, match="id c1 is used on 2023-07-05 and 2023-08-05"):
        revision_lift([AUGUST], log(*held))


def test_the_same_day_is_corrected_and_a_higher_revision_moves():
    assert revision_lift([commitment("2023-07-05", end="17:00")], log(JULY)) == 1
    assert revision_lift([structs.replace(AUGUST, revision=1)], log(JULY)) == 0
