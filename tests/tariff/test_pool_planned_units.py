from decimal import Decimal

import pytest

from tallywatt.events.calendar import month_in
from tallywatt.tariff.capacity_load.pool_planned_units import entitled_mw, entitlements

# The table's own summer and winter MW columns.
PRINTED = {
    "Danvers": ("58.26", "63.73"),
    "Georgetown": ("5.04", "5.55"),
    "Ipswich": ("2.93", "2.37"),
    "Marblehead": ("15.49", "15.64"),
    "Middleton": ("10.40", "11.07"),
    "Peabody": ("57.69", "60.26"),
    "Reading": ("82.98", "92.77"),
    "Wakefield": ("30.53", "32.64"),
    "Ashburnham": ("4.53", "5.22"),
    "Boylston": ("4.71", "5.35"),
    "Braintree": ("7.63", "7.63"),
    "Groton": ("5.81", "6.61"),
    "Hingham": ("26.40", "30.36"),
    "Holden": ("17.01", "19.33"),
    "Holyoke": ("15.34", "16.63"),
    "Hudson": ("24.05", "24.12"),
    "Hull": ("10.70", "12.28"),
    "Littleton": ("11.67", "13.63"),
    "Mansfield": ("36.93", "42.17"),
    "Middleborough": ("21.48", "24.45"),
    "North Attleborough": ("25.58", "29.49"),
    "Pascoag": ("1.33", "1.33"),
    "Paxton": ("4.82", "5.53"),
    "Shrewsbury": ("24.33", "26.23"),
    "South Hadley": ("10.89", "10.90"),
    "Sterling": ("6.60", "7.38"),
    "Taunton": ("1.25", "1.25"),
    "Templeton": ("10.67", "12.27"),
    "Vermont Public Power Supply Authority": ("6.97", "7.99"),
    "West Boylston": ("10.18", "11.69"),
    "Westfield": ("67.51", "77.27"),
}
WINTER_WITHOUT_MILLSTONE = {
    "Danvers",
    "Georgetown",
    "Ipswich",
    "Marblehead",
    "Middleton",
    "Peabody",
    "Reading",
    "Wakefield",
}


def test_every_utility_is_checked():
    assert set(entitlements().percent) == set(PRINTED)


@pytest.mark.parametrize("utility", PRINTED)
def test_summer_column(utility):
    assert round(sum(entitled_mw(utility, month_in(2021, 7)).values()), 2) == Decimal(PRINTED[utility][0])


@pytest.mark.parametrize("utility", PRINTED)
def test_winter_column_lacks_millstone_in_the_first_eight_rows(utility):
    by_unit = entitled_mw(utility, month_in(2022, 1))
    if utility in WINTER_WITHOUT_MILLSTONE:
        assert by_unit.pop("Millstone 3") > Decimal("0.2")
    assert round(sum(by_unit.values()), 2) == Decimal(PRINTED[utility][1])
