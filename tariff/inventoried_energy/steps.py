"""The inventoried energy program: the pool's LNG, then the payments, then their allocation to load."""

from tallywatt.engine.steps import Rule, Step, each_day
from tallywatt.events.base import BookKey
from tallywatt.events.catalog.inventoried_energy import ELECTIONS_SHELF, PUBLISHED_SHELF
from tallywatt.tariff.inventoried_energy.base_payment import winter_days
from tallywatt.tariff.inventoried_energy.charges import settle_charges
from tallywatt.tariff.inventoried_energy.elections import post_forward_lng
from tallywatt.tariff.inventoried_energy.inventories import post_lng
from tallywatt.tariff.inventoried_energy.payments import settle_payments

_published_days = each_day(PUBLISHED_SHELF)


def _elected_days(book: BookKey) -> list[tuple[str, str]]:
    return [("", day.name) for day in winter_days(book[1])] if book[0] == ELECTIONS_SHELF else []


def _charged_days(book: BookKey) -> list[tuple[str, str]]:
    return [*_elected_days(book), *_published_days(book)]


RESOURCE_RULES: tuple[Rule, ...] = ()
POOL_STEPS: tuple[Step, ...] = (
    Step("iep.forward_lng", 50, _elected_days, post_forward_lng),
    Step("iep.lng", 51, _elected_days, post_lng),
    Step("iep.payments", 52, _elected_days, settle_payments),
    Step("iep.charges", 53, _charged_days, settle_charges),
)
