"""The synthetic fleet: its plants, their owners, and the price locations."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from random import Random

from tallywatt.events.base import Event
from tallywatt.events.catalog.ownership import Owner, OwnershipAssigned
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.feeds.simulator.grid import EXTERNAL_NODES, HUB, ZONES, Node, Zone, node_in
from tallywatt.feeds.simulator.technologies import ROSTER, STEAM, STORAGE_PAIRS, Technology

LOCATIONS_PER_RESOURCE = 3
SOURCE = "simulator"

_TREES = "Alder Birch Cedar Elm Hemlock Juniper Larch Maple Oak Poplar Rowan Spruce Sumac Tupelo Walnut Willow Yew"
_PLACES = "Brook Ridge Harbor Point Meadow Hill Cove Valley Neck Pond Hollow"
_SITES = [(tree, place) for tree in _TREES.split() for place in _PLACES.split()]
_OWNERS = ("granite-power", "tidewater-energy", "northwoods-generation", "lantern-renewables", "quarry-hill-power")
_RESOURCES_PER_OWNER = 80
_PARTNER, _PARTNER_SHARE = "millbrook-municipal", Decimal("0.35")  # Of every steam plant.


@dataclass(frozen=True, eq=False, slots=True)
class Plant:
    """One resource. `number` is its place in the fleet, and `markup` scales its offer prices."""

    number: int
    resource: str
    name: str
    technology: Technology
    participant: str
    zone: Zone
    node: Node
    size_mw: float
    markup: float

    @property
    def obligation_mw(self) -> float:
        return self.size_mw * self.technology.qualified


@dataclass(frozen=True)
class Fleet:
    plants: tuple[Plant, ...]
    zones: tuple[Zone, ...]
    nodes: tuple[Node, ...]
    has_ties: bool  # The smallest fleets have too few locations for External Nodes.
    firm_mw: float  # The capacity that it has sold, to which the load is scaled.


def build_fleet(resources: int, rng: Random) -> Fleet:
    zones = ZONES[: min(resources, len(ZONES))]
    sites = rng.sample(_SITES, len(_SITES))
    plants: list[Plant] = []
    for number in range(resources):
        technology = ROSTER[number % len(ROSTER)]
        if technology in STORAGE_PAIRS:
            plants.append(_consuming_side(plants[-1], technology))
        else:
            plants.append(_plant(number, technology, sites, zones, resources, rng))
    nodes = [*dict.fromkeys(plant.node for plant in plants), HUB, *(node_in(zone, zone.name) for zone in zones)]
    has_ties = all(zone in zones for zone in EXTERNAL_NODES.values())
    nodes += EXTERNAL_NODES if has_ties else ()
    for number in range(LOCATIONS_PER_RESOURCE * resources - len(nodes)):
        zone = zones[number % len(zones)]
        nodes.append(node_in(zone, f"LD.{zone.name}_{number + 1}", rng.uniform(-0.01, 0.02)))
    firm_mw = sum(plant.obligation_mw for plant in plants)
    return Fleet(tuple(plants), zones, tuple(nodes), has_ties, firm_mw)


def registrations(fleet: Fleet, start: datetime, recorded_at: datetime) -> Iterator[Event]:
    for plant in fleet.plants:
        technology, subaccount = plant.technology, "north" if plant.zone.north else "south"
        yield ResourceRegistered(
            resource=plant.resource,
            participant=plant.participant,
            kind=technology.kind,
            location=plant.node.name,
            load_zone=plant.zone.name,
            capacity_zone=plant.zone.capacity_zone,
            start=start,
            fast_start=technology.fast_start,
            min_run_minutes=technology.min_run_hours * 60,
            name=plant.name,
            iso_asset_id=str(90001 + plant.number),
            subaccount=subaccount,
            flexible=technology.fuel == "wind",
            intermittent=technology.fuel in ("wind", "sun"),
            dispatchable=len(technology.prices) > 1 or not technology.self_scheduled,
            oil_fired=technology.oil_fired,
            storage_generator=fleet.plants[plant.number - 1].resource if technology in STORAGE_PAIRS else None,
            reserve_zone=HUB.name,
            recorded_at=recorded_at,
            source=SOURCE,
        )
        if technology is STEAM:
            owners = (Owner(plant.participant, 1 - _PARTNER_SHARE, subaccount), Owner(_PARTNER, _PARTNER_SHARE))
            yield OwnershipAssigned(resource=plant.resource, start=start, owners=owners, recorded_at=recorded_at)


def _plant(
    number: int, technology: Technology, sites: list[tuple[str, str]], zones: tuple[Zone, ...], total: int, rng: Random
) -> Plant:
    lap, index = divmod(number, len(sites))
    site = " ".join(sites[index])
    name = f"{site} {technology.label} {lap + 1}"
    zone = rng.choice([zone for zone in zones if zone.north or technology.fuel != "wind"])
    node = node_in(zone, f"UN.{site.upper().replace(' ', '_')}_{lap + 1}", rng.uniform(-0.015, 0.005))
    group, owner = divmod(rng.randrange(max(len(_OWNERS), total // _RESOURCES_PER_OWNER)), len(_OWNERS))
    participant = f"{_OWNERS[owner]}-{group + 1}" if group else _OWNERS[owner]
    size_mw = round(technology.size_mw * rng.uniform(0.7, 1.3))
    return Plant(number, _slug(name), name, technology, participant, zone, node, size_mw, rng.uniform(0.85, 1.2))


def _consuming_side(generator: Plant, technology: Technology) -> Plant:
    name = generator.name.replace(generator.technology.label, technology.label)
    size_mw = round(generator.size_mw * technology.size_mw / generator.technology.size_mw)
    owner, zone, node = generator.participant, generator.zone, generator.node
    return Plant(generator.number + 1, _slug(name), name, technology, owner, zone, node, size_mw, generator.markup)


def _slug(name: str) -> str:
    return name.lower().replace(" ", "-")
