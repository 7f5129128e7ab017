"""What holds a step up. Each process lists its own faults, on a lease, so that they end with it."""

import secrets
from collections.abc import Mapping, Sequence

import msgspec

from tallywatt.projections.generation import Command, Generation, pairs

LEASE_SECONDS = 10

_PROCESS = secrets.token_hex(6)
_LISTING = msgspec.msgpack.Decoder(tuple[int, dict[str, str]])  # The lease's end by Redis's clock, and the causes.


def list_faults(generation: Generation, causes: Mapping[str, str]) -> None:
    """Replace this process's causes, by step. Call again within the lease for as long as there are any."""
    key = generation.key("faults")
    _, (listings, (now, _)) = generation.read(reading_faults(generation))
    commands: list[Command] = [("HDEL", key, _PROCESS)]
    commands += [("HDEL", key, name) for name, listing in pairs(listings) if _LISTING.decode(listing)[0] < int(now)]
    if causes:
        commands.append(("HSET", key, _PROCESS, msgspec.msgpack.encode((int(now) + LEASE_SECONDS, causes))))
    generation.note(commands)


def reading_faults(generation: Generation) -> list[Command]:
    return [("HGETALL", generation.key("faults")), ("TIME",)]


def standing_faults(listings: Sequence[bytes], clock: Sequence[bytes]) -> dict[str, str]:
    """Every process's causes, by step, from the replies to `reading_faults`."""
    steps: dict[str, set[str]] = {}
    for until, causes in map(_LISTING.decode, listings[1::2]):
        if until >= int(clock[0]):
            for step, cause in causes.items():
                steps.setdefault(step, set()).add(cause)
    return {step: "; ".join(sorted(causes)) for step, causes in steps.items()}
