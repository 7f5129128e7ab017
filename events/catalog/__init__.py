"""Every event type: each class with a `tag` in a module of this package."""

from importlib import import_module
from pkgutil import iter_modules

from tallywatt.events.base import Event

EVENT_TYPES: tuple[type[Event], ...] = tuple(
    kind
    for module in (import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__))
    for kind in vars(module).values()
    if isinstance(kind, type) and issubclass(kind, Event) and kind.__module__ == module.__name__
    if kind.type_name() != kind.__name__  # A base class has no tag of its own, and msgspec then uses its name.
)
PUBLIC_EVENTS = frozenset(kind.type_name() for kind in EVENT_TYPES if kind.public)
