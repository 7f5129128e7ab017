"""The public Python API. Nothing else in the package is public."""

from tallywatt.client.api import Client, Position, settle
from tallywatt.events.errors import BadInput, Unavailable

__all__ = ["BadInput", "Client", "Position", "Unavailable", "settle"]
