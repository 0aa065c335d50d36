"""The vehicles that the site next door is about to send. They get slots, but no booking yet."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from sumo_platoon.control.loop.schedule.requests import of_one_at
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.guesses import likely_lanes
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.model.timetable import Request

_HORIZON = 15.0  # s before it can be at our line; later slots next door are too unsure
_LIKELY = 0.5  # of the drivers from its lane


class Expected(NamedTuple):
    request: Request
    human: bool


class Expectations:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._movement = scene, cache(self._find_movement)

    def as_of(self, now: float) -> list[Expected]:
        """Soonest first."""
        found = (x for other in self._next_door for x in self._from(other, now))
        return sorted(found, key=lambda one: one.request.earliest)

    @cached_property
    def _next_door(self) -> list[Scene]:
        """Only a light has to know beforehand. A site can be its own neighbour."""
        site = self._scene.site
        scenes = dict.fromkeys(x for each in self._scene.shared.regions.values() for x in each)
        feeding = (x for x in scenes if any(y in site.entries for y in x.site.interior.exits))
        return list(feeding) if site.demand.has_humans else []

    def _from(self, other: Scene, now: float) -> Iterator[Expected]:
        scene = self._scene
        for vehicle in (*other.booked, *other.queue):
            slot, body = vehicle.slot, vehicle.body
            if slot is None or slot > now + _HORIZON or vehicle.way.path is None:
                continue
            theirs, share = _likely_way(other, vehicle)
            distance = scene.site.distances.get(theirs.target)
            here = other is not scene and body in scene.vehicles
            if distance is None or share < _LIKELY or here:
                continue
            lanes = body.itinerary.lanes if body.itinerary and not body.human else ()
            lanes = lanes[lanes.index(theirs.target) :][:6] if theirs.target in lanes else ()
            movement = self._movement(lanes or (theirs.target,), body.traits.vclass)
            time = _at(vehicle, slot, theirs.length + distance, now)
            if movement and time < now + _HORIZON:
                scene.rules.admit(body.traits)
                top = math.ceil(body.traits.max_speed)
                kind = scene.rules.kind(movement, body.traits, top, body.human)
                name = f"{body.id} again" if other is scene else body.id
                place = movement, kind, theirs.length + distance - vehicle.motion.x
                request = of_one_at(scene, vehicle, place, (time, time), known=bool(lanes))
                request = replace(request, id=name, weight=share * request.weight)
                yield Expected(request, body.human)

    def _find_movement(self, lanes: tuple[str, ...], vclass: str) -> Movement | None:
        site = self._scene.site
        onward = (*lanes[:-1], *likely_lanes(site.roads, lanes[-1], vclass, site.entries))
        first = next((pair for pair in pairwise(onward) if pair[0] in site.approaches), None)
        fitting = [x for x in site.interior.movements if x.lanes[:2] == first]
        return next((x for x in fitting if x.target in onward), next(iter(fitting), None))


def _likely_way(scene: Scene, vehicle: Vehicle) -> tuple[Movement, float]:
    """A driver who has yet to choose does as most have done from its lane."""
    own = vehicle.through.path.movement
    taken = scene.taken.get(own.source)
    if not (taken and vehicle.choices and vehicle.choices[0].group):
        return own, 1.0
    ((movement, count),) = taken.most_common(1)
    return movement, count / taken.total()


def _at(vehicle: Vehicle, slot: float, position: float, now: float) -> float:
    """When it can be so far past the line next door."""
    way, motion = vehicle.through, vehicle.motion
    speed = min(way.top, max(motion.v, way.line_speed / 2))
    time = now if motion.x > 0 else max(now, slot)
    lost = (way.top - speed) ** 2 / (2 * way.comfort.accel)
    return time + (position - max(0.0, motion.x) + lost) / way.top
