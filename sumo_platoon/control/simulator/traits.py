"""What each vehicle is and can do. A user may change that at any time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from sumo_platoon.control.demand.drivers import type_name
from sumo_platoon.control.loop.state.snapshot import Body, Snapshot, Traits
from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel
from sumo_platoon.model.vehicles import VehicleType

_WEAKEST = 0.1  # m/s²; a take-over request leaves a vehicle no acceleration at all
_CENTRED = 0.02  # m


def read_traits(channel: Channel, names: Sequence[str]) -> list[Traits]:
    """Changing one vehicle gives it a type of its own, so one vehicle can speak for its type."""
    (types,) = channel.ask((get.TYPE, names))
    speakers = dict(zip(types, names, strict=True))
    columns = channel.ask(*((getter, list(speakers.values())) for getter in get.TRAITS))
    found = {
        row[0]: _traits(type_name(row[0], speakers[row[0]]), *row[1:])
        for row in zip(speakers, *columns, strict=True)
    }
    return [found[name] for name in types]


def review_traits(channel: Channel, snapshot: Snapshot, bodies: Sequence[Body]) -> None:
    names = [body.id for body in bodies]
    (factors,) = channel.ask((get.SPEED_FACTOR, names))
    for body, traits, factor in zip(bodies, read_traits(channel, names), factors, strict=True):
        traits = _roaming(traits) if body.traits.roams else traits
        if traits is not body.traits or factor != body.speed_factor:
            body.speed_factor = factor
            snapshot.revise(body, traits)


def look_across(channel: Channel, snapshot: Snapshot) -> None:
    """Where vehicles can leave the middle of their lane. A human driver may do so at any time."""
    (places,) = channel.ask((get.LATERAL, list(snapshot.bodies)))
    for body, lateral in zip(snapshot.bodies.values(), places, strict=True):
        body.lateral = lateral
        if (roams := body.human or abs(lateral) > _CENTRED) != body.traits.roams:
            (traits,) = read_traits(channel, [body.id])
            snapshot.revise(body, _roaming(traits) if roams else traits)


@lru_cache(maxsize=1 << 16)
def _roaming(traits: Traits) -> Traits:
    return replace(traits, roams=True)


@lru_cache(maxsize=1 << 16)
def _traits(name: str, *values: Any) -> Traits:
    length, accel, decel, width, emergency_decel, min_gap, tau, max_speed, vclass = values
    kind = VehicleType(name, length, max(accel, _WEAKEST), decel, width)
    return Traits(kind, max(emergency_decel, decel), min_gap, tau, max_speed, vclass)
