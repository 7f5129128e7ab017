"""Every event type. Each module of this package lists its own in `EVENTS`."""

from importlib import import_module
from pkgutil import iter_modules

from tallywatt.events.base import Event

EVENT_TYPES: tuple[type[Event], ...] = tuple(
    kind for module in iter_modules(__path__) for kind in import_module(f"{__name__}.{module.name}").EVENTS
)
PUBLIC_EVENTS = frozenset(kind.type_name() for kind in EVENT_TYPES if kind.public)
