"""III.13.7.2.2: what External Transactions delivered in a day's scarcity."""

from collections import Counter
from collections.abc import Collection

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.events.calendar import INTERVAL, Instant, hour_of
from tallywatt.events.catalog.capacity import SCARCITY_SHELF
from tallywatt.events.catalog.capacity_performance import CAPACITY_SALES_SHELF, CapacityBackedSaleDelivered
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.catalog.transactions import Scheduled, TransactionScheduled
from tallywatt.events.facts import Wanted
from tallywatt.tariff.capacity.gaps import taken_as_zero
from tallywatt.tariff.capacity.performers import asset_mappings
from tallywatt.tariff.capacity.proposals import EXPORTS_CHARGED
from tallywatt.tariff.capacity.provided import (
    CAPACITY_PROVIDED,
    TRADES_PROVIDED,
    AssetProvided,
    Provided,
    Trade,
    registration_during,
)
from tallywatt.tariff.capacity.scarcity import Scarcity, due_scarcity
from tallywatt.tariff.capacity.suppliers import REST_OF_POOL
from tallywatt.tariff.market.nodes import ExternalNodes
from tallywatt.tariff.market.registrations import registry
from tallywatt.tariff.market.transactions import Transaction, transactions


@pool_step("capacity.trades", each_day(SCARCITY_SHELF), reads=[CAPACITY_PROVIDED], posts=[TRADES_PROVIDED])
def post_trades(sheet: Sheet) -> None:
    scarcity = due_scarcity(sheet, sheet.day)
    if scarcity.intervals and (scheduled := transactions(sheet)):
        trades = _Trades(sheet, scarcity, scheduled)
        for transaction in scheduled:
            trades.post(transaction)


class _Trades:
    def __init__(self, sheet: Sheet, scarcity: Scarcity, scheduled: Collection[Transaction]) -> None:
        self._sheet, self._scarcity, self._due = sheet, scarcity, list(scarcity.intervals)
        self._hours = sorted(set(map(hour_of, self._due)))
        self._flows = {(one.participant, one.name): self._flowed(one) for one in scheduled}
        self._uses_of_name = Counter(one.name for one in scheduled)
        self._exporting: dict[str, set[Instant]] = {}
        for (participant, _), flows in self._flows.items():
            out = (at for at, one in flows.items() if one.kind == "export" and one.mw and not one.wheel)
            self._exporting.setdefault(participant, set()).update(out)
        self._mapped = {asset: fact.value.capacity_resource for asset, fact in asset_mappings(sheet).items()}
        held = ((name, registration_during(own, self._due)) for name, own in sheet.get(registry).items())
        self._registrations = {name: fact for name, fact in held if fact}
        self._registered = {name: fact.value for name, fact in self._registrations.items()}
        self._postings = sheet.read(CAPACITY_PROVIDED, sheet.day)
        self._metered = {posting.value.asset for posting in self._postings}
        self._claimed_mw: dict[tuple[str, Instant], MW] = {}  # Of each metered import, by transactions so far.
        sales = sheet.series(CapacityBackedSaleDelivered, CAPACITY_SALES_SHELF.book("", sheet.day))
        self._backed_sales = {sale for _, sale in sales}

    def post(self, transaction: Transaction) -> None:
        flows, key, evidence = (
            self._flows[transaction.participant, transaction.name],
            self._key(transaction),
            Evidence(),
        )
        awards = [transaction.day_ahead.values[hour] for hour in self._hours if hour in transaction.day_ahead.values]
        has_resource = key in self._mapped or key in self._registered
        scored = [one for one in (*flows.values(), *awards) if one.mw and self._is_scored(key, one, evidence)]
        if key in self._metered or not (scored or has_resource):
            return
        self._cite(transaction, flows, evidence)
        delivered_mw = dict.fromkeys(self._due, ZERO)
        for at, flow in flows.items():
            if self._is_scored(key, flow, evidence):
                delivered_mw[at] = flow.mw if flow.kind == "import" else -flow.mw
        trade = None
        if not has_resource:
            first, zone = scored[0], self._zone(scored[0].location, evidence)
            trade = Trade(transaction.name, transaction.participant, first.subaccount, zone, first.kind == "export")
        counted_mw = delivered_mw
        if trade and not trade.is_export:
            counted_mw = self._beyond_resources(trade, scored[0].location, delivered_mw, evidence)
            if any(delivered_mw[at] for at in self._exporting[trade.participant]):
                evidence.notice(f"{trade.participant} also exported then, which is not netted from this import")
        intervals = {at: Provided(delivered_mw[at], mw, ZERO, mw) for at, mw in counted_mw.items()}
        self._sheet.post(TRADES_PROVIDED, self._sheet.day, AssetProvided(key, intervals, trade), evidence)

    def _flowed(self, transaction: Transaction) -> dict[Instant, Scheduled]:
        stretches = (one for hour in self._hours for one in transaction.flowed(hour, self._due[-1] + INTERVAL))
        return {at: one.schedule for one in stretches for at in one.intervals if at in self._scarcity.intervals}

    def _key(self, transaction: Transaction) -> str:
        """Its name, unless another participant's transaction has that too, or a resource that is not its own import."""
        name, namesake = transaction.name, self._registered.get(transaction.name)
        if namesake:
            is_its_own = (namesake.kind, namesake.participant) == ("import_capacity", transaction.participant)
        else:
            is_its_own = self._uses_of_name[name] == 1 and name not in self._metered
        return name if is_its_own else f"{name}\t{transaction.participant}"  # No name can hold a tab.

    def _is_scored(self, key: str, flow: Scheduled, evidence: Evidence) -> bool:
        """A wheel-through delivers nothing here. An export counts only if the system backs it, under a proposal."""
        if flow.wheel or flow.kind not in ("import", "export"):
            return False
        if flow.kind == "import" or key in self._mapped or key in self._registered:
            return flow.kind == "import"
        if flow.emergency or flow.capacity_export_region or key.partition("\t")[0] in self._backed_sales:
            return False
        return EXPORTS_CHARGED.applies(self._sheet, evidence) or EXPORTS_CHARGED.is_pending(self._sheet)

    def _cite(self, transaction: Transaction, flows: Collection[Instant], evidence: Evidence) -> None:
        wanted = Wanted(
            TransactionScheduled, transaction.name, f"real-time transaction_scheduled of {transaction.name}"
        )
        evidence.note(transaction.hourly, self._hours, wanted)
        evidence.note(transaction.five_minute, self._due, wanted)
        unscheduled = [at for at in self._due if at not in flows]
        awards = transaction.day_ahead.values
        awarded = [at for at in unscheduled if (award := awards.get(hour_of(at))) and award.mw]
        evidence.lack(transaction.five_minute, awarded, wanted)
        begun = set(map(hour_of, transaction.five_minute.values))
        if holes := [at for at in unscheduled if hour_of(at) in begun and at not in awarded]:
            evidence.notice(taken_as_zero(wanted, holes))

    def _beyond_resources(
        self, trade: Trade, node: str, delivered_mw: dict[Instant, MW], evidence: Evidence
    ) -> dict[Instant, MW]:
        """An Import Capacity Resource delivers through transactions, so its meter read may be the same energy."""
        left_mw = dict(delivered_mw)
        for name, one in self._registered.items():
            if (one.kind, one.participant) != ("import_capacity", trade.participant):
                continue
            metered_here = one.location == node and name not in self._mapped.values()
            postings = [posting for posting in self._postings if metered_here and posting.value.asset == name]
            for posting in postings:
                evidence.inherit(posting)
                for at, provided in posting.value.intervals.items():
                    claimed_mw = self._claimed_mw.get((name, at), ZERO)
                    same_mw = min(left_mw[at], provided.total_mw - claimed_mw)
                    left_mw[at], self._claimed_mw[name, at] = left_mw[at] - same_mw, claimed_mw + same_mw
            assumed = "counts only beyond the meter_read of" if postings else "is taken to deliver nothing for"
            evidence.notice(f"{trade.transaction} {assumed} {name}, since no capacity_asset_mapped joins them")
        return left_mw

    def _zone(self, node: str, evidence: Evidence) -> str:
        """That of the resources at the node, or else in the Load Zones that it is tied to. "" if it is not known."""
        registered = self._registered.values()
        regions = {tie.region for tie in self._sheet.get(ExternalNodes).ties(node, evidence)}
        at_node = {one.capacity_zone: one.resource for one in registered if one.location == node}
        nearby = at_node or {one.capacity_zone: one.resource for one in registered if one.load_zone in regions}
        in_market = {one.capacity_zone: one.resource for one in registered if self._sheet.scope == "market"}
        for witnesses in (nearby, in_market):
            if len(witnesses) == 1:
                shown = Evidence()  # The registration may be another participant's.
                evidence.cite(self._sheet.unit, [shown])
                return shown.use(self._registrations[min(witnesses.values())]).capacity_zone
        declared = [one for all_ in self._scarcity.intervals.values() for one in all_]
        if any(one.condition == "zonal" for one in declared):
            evidence.miss(Wanted(ResourceRegistered, "", f"a resource_registered at {node}, to give its Capacity Zone"))
            return ""
        flagged = {one.zone for one in declared if one.zone}
        zone = min(flagged or in_market, default=REST_OF_POOL)  # Rest-of-Pool has the lowest id.
        if flagged or in_market:
            evidence.notice(f"no registration gives the Capacity Zone of {node}, so it is taken to be in {zone}")
        return zone
