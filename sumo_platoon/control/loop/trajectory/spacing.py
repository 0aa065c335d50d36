"""The least post-encroachment time: a spot stays empty for that long between two bodies."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sumo_platoon.control.loop.state.rules import encroachments
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle


class Spacing(NamedTuple):
    """We may reach `enter` only so long after the other has reached `leave`."""

    other: Vehicle
    enter: float
    leave: float


def spacings(
    scene: Scene, vehicle: Vehicle, earlier: Iterable[Vehicle], now: float
) -> Iterator[Spacing]:
    """Those that have just left the site still count."""
    own, size, seen = vehicle.through.path.movement, vehicle.body.traits.size, set()
    for other in reversed([*(one for one, until in scene.just_left if until > now), *earlier]):
        # After a U-turn just beyond the site, its own tail is among the earlier ones.
        if other.way.path is None or other.body.human or other.body is vehicle.body:
            continue
        if (alike := (other.way.path.movement, other.body.traits.size)) not in seen:
            seen.add(alike)
            for conflict in scene.rules.conflicts(*alike, own, size):
                for enter, leave in encroachments(alike[0], own, conflict):
                    if vehicle.motion.x < enter:
                        yield Spacing(other, enter, leave)


def left_at(other: Vehicle, position: float, now: float) -> float:
    """When one that is past `position` got there: as planned, if that can be true."""
    history = other.account.history
    return min(history.time_at(position) if history else now, now - other.body.waited)
