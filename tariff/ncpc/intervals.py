"""One hour of real-time operation, as a pure function of plain inputs, so that the live stream can reuse it."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.events.calendar import INTERVAL, Instant
from tallywatt.events.catalog.instructions import Dispatch
from tallywatt.events.catalog.resources import Kind
from tallywatt.tariff.market import designations, self_schedules
from tallywatt.tariff.market.effective_offer import EffectiveOffer, Offers, effective_offer
from tallywatt.tariff.ncpc import lost_opportunity, rapid_response
from tallywatt.tariff.ncpc.apportionment import Reasons
from tallywatt.tariff.ncpc.dispatch_point import EconomicPoint, economic_point, feasible_range
from tallywatt.tariff.ncpc.formulas import commitment, dispatch
from tallywatt.tariff.ncpc.formulas.commitment import IDLE, Operation
from tallywatt.tariff.ncpc.formulas.dispatch import DispatchCredit
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.lost_opportunity import OpportunityCredit, Position, Reserve

IntervalLine: TypeAlias = Literal["dispatch", "lost_opportunity", "rapid_response"]
# One product's designations and prices, for each interval of the hour.
ReserveHour: TypeAlias = tuple[Sequence[MW | None], Sequence[Price | None]]

_ONE = Decimal(1)


class Rules(NamedTuple):
    """What holds for the resource all day."""

    kind: Kind
    floor: Price
    losses: Decimal
    dispatchable: bool = True
    to_the_letter: bool = False


class Stance(NamedTuple):
    """How the resource stood from `start` to `end`, within one hour."""

    start: Instant
    end: Instant
    offers: Offers
    committed_at: Instant | None  # None for a kind that is always on line, or with no commitment.
    period_end: Instant
    committed: bool = True
    day_ahead: bool = False  # III.F.2.2.2.8 applies.
    self_scheduled: bool = False
    reasons: Reasons = ()


class Conditions(NamedTuple):
    """What is unusual about an interval."""

    tripped: bool = False
    fee_survives_trip: bool = False
    regulating: bool = False
    postured: bool = False
    emergency: bool = False
    audited: bool = False
    no_dispatch_credits: bool = False
    no_commitment_credit: bool = False
    net_supply_mw: MW = ZERO


NORMAL = Conditions()


class Readings(NamedTuple):
    """Twelve values each, None where there is none."""

    meter: Sequence[MW | None]
    price: Sequence[Price | None]
    dispatch: Sequence[Dispatch | None]
    rapid_response: Sequence[bool]
    reserves: Sequence[ReserveHour]
    conditions: Mapping[Instant, Conditions] | None
    # For a ramp rate: the output, and any expected level, in the interval before the hour.
    previous_mw: MW | None
    expected_mw: MW | None

    def first(self, count: int) -> "Readings":
        """Cut to the hour's first intervals."""
        meter, price, dispatch, rapid_response, reserves, conditions, previous_mw, expected_mw = self
        cut = [(mw[:count], prices[:count]) for mw, prices in reserves]
        return Readings(
            meter[:count],
            price[:count],
            dispatch[:count],
            rapid_response[:count],
            cut,
            conditions,
            previous_mw,
            expected_mw,
        )


class Interval(NamedTuple):
    """An interval whose inputs are known. Money is in $/h."""

    start: Instant
    operation: Operation
    net: Dollars
    takes_start_up_fee: bool
    takes_restart_fee: bool
    reasons: Reasons
    metered_mw: MW | None = None
    price: Price | None = None
    desired_mw: MW | None = None
    point: EconomicPoint | None = None
    offer: EffectiveOffer | None = None
    dispatch: DispatchCredit | None = None
    lost_opportunity: OpportunityCredit | None = None
    rapid_response: OpportunityCredit | None = None


class SettledHour:
    __slots__ = ("expected_mw", "intervals", "needs_instruction", "needs_reserve_price", "online", "rates", "unknown")

    def __init__(self) -> None:
        self.intervals: dict[Instant, Interval] = {}
        self.rates: dict[tuple[IntervalLine, Reasons], Dollars] = {}  # Summed over the intervals.
        self.online: list[Instant] = []  # These need a reading and a price.
        self.unknown: list[Instant] = []  # Those of them that lack one, or an offer.
        self.needs_instruction: dict[IntervalLine, list[Instant]] = {}
        self.needs_reserve_price: list[Instant] = []
        self.expected_mw: MW | None = None

    def copy(self) -> "SettledHour":
        other = SettledHour()
        other.intervals, other.rates = dict(self.intervals), dict(self.rates)
        other.online, other.unknown = self.online[:], self.unknown[:]
        other.needs_instruction = {line: slots[:] for line, slots in self.needs_instruction.items()}
        other.needs_reserve_price, other.expected_mw = self.needs_reserve_price[:], self.expected_mw
        return other


def settle_hour(
    hour: Instant, rules: Rules, stances: Sequence[Stance], readings: Readings, before: SettledHour | None = None
) -> SettledHour:
    """`before` is the result for the part of the hour that precedes these stances."""
    work = _Work(hour, rules, readings, before)
    for stance in stances:
        work.settle(stance)
    return work.result


def offer_for(stance: Stance, at: Instant, conditions: Conditions, rules: Rules) -> EffectiveOffer:
    committed_at = at if stance.committed_at is None else stance.committed_at
    offer = effective_offer(
        stance.offers, committed_at, at, stance.period_end, conditions.emergency, conditions.audited
    )
    if stance.self_scheduled or offer.terms.self_scheduled:
        offer = self_schedules.real_time(offer, rules.floor, rules.kind in designations.DARDS)
    if offer.terms.self_dispatch_mw:
        offer = self_schedules.self_dispatched(offer, offer.terms.self_dispatch_mw, rules.floor)
    return offer


class _Work:
    def __init__(self, hour: Instant, rules: Rules, readings: Readings, before: SettledHour | None) -> None:
        self.hour, self.rules, self.readings = hour, rules, readings
        self.consumes = rules.kind in designations.DARDS
        self.result = before.copy() if before else SettledHour()
        if not before:
            self.result.expected_mw = readings.expected_mw

    def settle(self, stance: Stance) -> None:
        readings, result = self.readings, self.result
        offer: EffectiveOffer | None = None
        before, offered_at = NORMAL, stance.start
        last_submitted = max((one.submitted for one in stance.offers), default=0)
        for at in range(stance.start, stance.end, INTERVAL):
            index = (at - self.hour) // INTERVAL
            conditions = readings.conditions.get(at, NORMAL) if readings.conditions else NORMAL
            if conditions.tripped:
                self._offline(stance, at, conditions.fee_survives_trip and not conditions.no_commitment_credit)
                continue
            result.online.append(at)
            metered, price = readings.meter[index], readings.price[index]
            if metered is None or price is None or not stance.offers:
                result.unknown.append(at)
                result.expected_mw = None
                continue
            if offer is None or conditions != before or last_submitted > offered_at:
                offer, before, offered_at = offer_for(stance, at, conditions, self.rules), conditions, at
            if offer.terms.available or metered > ZERO:
                result.intervals[at] = self._online(stance, at, index, conditions, offer, metered, price)
            else:
                self._offline(stance, at, False)

    def _offline(self, stance: Stance, at: Instant, takes_fee: bool) -> None:
        self.result.expected_mw = None
        self.result.intervals[at] = Interval(
            at, IDLE, ZERO, takes_fee and not stance.day_ahead, takes_fee, stance.reasons
        )

    def _online(
        self, stance: Stance, at: Instant, index: int, now: Conditions, offer: EffectiveOffer, metered: MW, price: Price
    ) -> Interval:
        rules, readings = self.rules, self.readings
        instruction = readings.dispatch[index]
        own_price = -price if self.consumes else price
        previous = readings.meter[index - 1] if index else readings.previous_mw
        given = instruction.economic_mw if instruction else None
        point = economic_point(offer, own_price, given, previous, self.result.expected_mw)
        self.result.expected_mw = point.expected_mw
        factor = loss_factor(rules.losses, metered, now.net_supply_mw) if rules.losses else _ONE
        eligible = designations.earns_dispatch_credit(rules.kind, now.regulating) and not now.no_dispatch_credits
        paid = lost = rapid = None
        # At the economic point there is nothing out of merit to pay, whatever the instruction was.
        unusual = now is not NORMAL or readings.rapid_response[index] or readings.reserves
        if metered != point.mw or unusual or given is not None:
            position = Position(offer, own_price, self._reserves(index), self.consumes, factor)
            if eligible:
                paid = self._dispatch_credit(stance, at, now, position, point, metered)
            earns = designations.earns_opportunity_credits(rules.kind, rules.dispatchable, now.postured, now.regulating)
            if earns and stance.committed and not now.no_dispatch_credits:
                lost, rapid = self._opportunity_credits(stance, at, now, position, point, metered, previous, paid)
        takes_fee = not now.no_commitment_credit and (metered >= ZERO or rules.kind != "demand_response")
        operation = IDLE
        if not now.no_commitment_credit:
            operation = self._operation(stance, offer, metered, point, price, eligible, factor)
            if paid or lost or rapid:
                excess = paid.excess_revenue if paid and not self.consumes else ZERO
                other = excess + (lost.amount if lost else ZERO) + (rapid.amount if rapid else ZERO)
                operation = commitment.with_other_credits(operation, other, self.consumes)
        net = operation.revenue - operation.energy_cost - operation.no_load_cost
        reasons = stance.reasons or (instruction.reasons if instruction else ())
        starts = takes_fee and not stance.day_ahead
        desired = instruction.mw if instruction else None
        return Interval(
            at, operation, net, starts, takes_fee, reasons, metered, price, desired, point, offer, paid, lost, rapid
        )

    def _operation(
        self,
        stance: Stance,
        offer: EffectiveOffer,
        metered: MW,
        point: EconomicPoint,
        price: Price,
        eligible: bool,
        factor: Decimal,
    ) -> Operation:
        if self.consumes:
            return commitment.storage_dard_interval(offer, metered, point, price)
        if self.rules.kind == "demand_response":
            return commitment.demand_response_interval(offer, metered, point, price, eligible, stance.day_ahead, factor)
        return commitment.generator_interval(offer, metered, point, price, eligible, stance.day_ahead)

    def _dispatch_credit(
        self, stance: Stance, at: Instant, now: Conditions, position: Position, point: EconomicPoint, metered: MW
    ) -> DispatchCredit | None:
        instruction = self.readings.dispatch[(at - self.hour) // INTERVAL]
        by_instruction = now.regulating and self.rules.kind in designations.CONTINUOUS_STORAGE
        if instruction is None:
            if metered > point.mw or by_instruction:
                self.result.needs_instruction.setdefault("dispatch", []).append(at)
            return None
        delivered = dispatch.delivered_mw(metered, instruction.mw, by_instruction)
        curve, price = position.offer.curve, position.price
        if self.consumes:
            credit = dispatch.storage_dard_credit(curve, delivered, instruction.mw, point.mw, -price)
        else:
            credit = dispatch.supply_credit(curve, delivered, instruction.mw, point.mw, price, position.factor)
        if credit:
            emergency: Reasons = ("minimum_generation_emergency",) if now.emergency and not self.consumes else ()
            self._add("dispatch", instruction.reasons or emergency or stance.reasons, credit.amount)
        return credit

    def _opportunity_credits(
        self,
        stance: Stance,
        at: Instant,
        now: Conditions,
        position: Position,
        point: EconomicPoint,
        metered: MW,
        previous: MW | None,
        paid: DispatchCredit | None,
    ) -> tuple[OpportunityCredit | None, OpportunityCredit | None]:
        index = (at - self.hour) // INTERVAL
        instruction, needs = self.readings.dispatch[index], self.result.needs_instruction
        if instruction is None:
            if now.regulating or position.energy_net(metered) < position.energy_net(point.mw):
                needs.setdefault("lost_opportunity", []).append(at)
            if self.readings.rapid_response[index]:
                needs.setdefault("rapid_response", []).append(at)
            return None, None
        desired, reasons = instruction.mw, instruction.reasons or stance.reasons
        delivered = dispatch.delivered_mw(metered, desired, now.regulating)
        lost = rapid = None
        if self.readings.rapid_response[index]:
            feasible = feasible_range(position.offer, previous)
            rapid = rapid_response.credit(position, feasible, delivered, desired, paid.amount if paid else ZERO)
            self._add("rapid_response", reasons, rapid.amount)
        if lost_opportunity.is_held_down(desired, point.mw, self.rules.to_the_letter):
            lost = lost_opportunity.credit(position, point.mw, delivered, desired, rapid.amount if rapid else ZERO)
            self._add("lost_opportunity", reasons, lost.amount)
        if (rapid or lost) and position.reserves:
            # A reserve that fits at the economic point earns the same on both sides, so its price cancels out.
            displaced = sum(reserve.mw for reserve in position.reserves) > position.reserve_room_mw(point.mw)
            if rapid or displaced:
                self.result.needs_reserve_price.append(at)
        return lost, rapid

    def _reserves(self, index: int) -> tuple[Reserve, ...]:
        if not self.readings.reserves:
            return ()
        held = (Reserve(prices[index] or ZERO, mw) for mws, prices in self.readings.reserves if (mw := mws[index]))
        return tuple(sorted(held, reverse=True))

    def _add(self, line: IntervalLine, reasons: Reasons, rate: Dollars) -> None:
        if rate:
            rates = self.result.rates
            rates[line, reasons] = rates.get((line, reasons), ZERO) + rate
