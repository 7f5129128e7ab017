"""The inventoried energy program: the pool's LNG, then the payments, then their allocation to load."""

from tallywatt.engine.steps import each_day, pool_step
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Period
from tallywatt.events.catalog.inventoried_energy import ELECTIONS_SHELF, PUBLISHED_SHELF
from tallywatt.tariff.inventoried_energy import lines
from tallywatt.tariff.inventoried_energy.base_payment import winter_days
from tallywatt.tariff.inventoried_energy.boards import FORWARD_LNG, HELD_LNG, PAID
from tallywatt.tariff.inventoried_energy.charges import settle_charges
from tallywatt.tariff.inventoried_energy.elections import post_forward_lng
from tallywatt.tariff.inventoried_energy.inventories import post_lng
from tallywatt.tariff.inventoried_energy.payments import settle_payments
from tallywatt.tariff.market.boards import REAL_TIME_LOAD

_published_days = each_day(PUBLISHED_SHELF)


def _elected_days(book: BookKey) -> list[Period]:
    return [*winter_days(book.subject)] if ELECTIONS_SHELF.holds(book) else []


def _charged_days(book: BookKey) -> list[Period]:
    return [*_elected_days(book), *_published_days(book)]


# LEGACY: each of these belongs on its function, as a decorator.
A = pool_step("iep.forward_lng", _elected_days, posts=[FORWARD_LNG])(post_forward_lng)
B = pool_step("iep.lng", _elected_days, reads=[FORWARD_LNG], posts=[HELD_LNG])(post_lng)
C = pool_step(
    "iep.payments", _elected_days, reads=[FORWARD_LNG, HELD_LNG], posts=PAID.values(), enters=[lines.BASE, lines.SPOT]
)(settle_payments)
D = pool_step(
    "iep.charges", _charged_days, reads=[*PAID.values(), REAL_TIME_LOAD], enters=[lines.BASE_CHARGE, lines.SPOT_CHARGE]
)(settle_charges)
