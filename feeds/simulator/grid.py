"""Zones and price locations, and how losses and congestion set their prices apart."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from tallywatt.feeds.simulator.exact import dollars


@dataclass(frozen=True, eq=False)
class Zone:
    name: str
    capacity_zone: str
    load_share: float
    loss_factor: float
    north: float = 0  # Its exposure to the limit on exports from the north,
    boston: float = 0  # and to the limit on imports into the south-east.


ZONES = (
    Zone("NEMA", "SENE", 0.20, 1.012, boston=1),
    Zone("CT", "ROP", 0.24, 0.985),
    Zone("ME", "NNE", 0.09, 0.965, north=1),
    Zone("SEMA", "SENE", 0.13, 1.008, boston=0.6),
    Zone("WCMA", "ROP", 0.14, 1.0),
    Zone("NH", "NNE", 0.09, 0.995, north=0.4),
    Zone("RI", "SENE", 0.07, 0.997, boston=0.5),
    Zone("VT", "NNE", 0.04, 0.98, north=0.3),
)


class Congestion(NamedTuple):
    """The shadow prices of the two limits, in $/MWh."""

    north: float
    boston: float


@dataclass(frozen=True, eq=False, slots=True)
class Node:
    name: str
    loss_factor: float = 1
    north: float = 0
    boston: float = 0

    def price(self, energy_price: float, congestion: Congestion) -> float:
        return energy_price * self.loss_factor - self.north * congestion.north + self.boston * congestion.boston

    def posted(self, energy_price: float, congestion: Congestion, divided: bool) -> dict[str, Any]:
        """The price as fields of `price_posted`, with its components if it is to be `divided`."""
        lmp = dollars(self.price(energy_price, congestion))
        if not divided:
            return {"lmp": (lmp,)}
        congested = dollars(self.price(0, congestion))
        loss = lmp - dollars(energy_price) - congested
        return {"lmp": (lmp,), "congestion_component": (congested,), "loss_component": (loss,)}

    def energy_price(self, price: float, congestion: Congestion) -> float:
        """The system's energy price at which this node's price is `price`."""
        return (price + self.north * congestion.north - self.boston * congestion.boston) / self.loss_factor


HUB = Node("HUB")


def node_in(zone: Zone, name: str, extra_loss: float = 0) -> Node:
    return Node(name, zone.loss_factor + extra_loss, zone.north, zone.boston)


NORTH_TIE, WEST_TIE = node_in(ZONES[2], "EXT.NORTH", -0.01), node_in(ZONES[1], "EXT.WEST", -0.01)
EXTERNAL_NODES = {NORTH_TIE: ZONES[2], WEST_TIE: ZONES[1]}
