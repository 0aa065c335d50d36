"""Watching how vehicles are really driven, in the same way under every controller."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.network.roads import roads_of
from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import channel_for
from sumo_platoon.experiment.measuring.bodies import Bodies
from sumo_platoon.experiment.measuring.encroachment import NEAR_MISS, Encroachments, Pose
from sumo_platoon.experiment.measuring.ride import Ride, Rides

_SEARCH_EVERY = 2.0  # s between looks for vehicles that near a junction
_FASTEST = 1.5  # times the highest speed limit


@dataclass(slots=True)
class _Near:
    """A vehicle that is in a junction, or could be before the next search."""

    poses: Sequence[Pose] = ()  # the latest of its parts, until its rear has left the junction
    length: float = 0.0
    left_at: tuple[float, float] = (0.0, 0.0)


class Driving:
    def __init__(self, sumo: Any, net: Any, nodes: Collection[str], step: float) -> None:
        self._sumo, self._channel, roads = sumo, channel_for(sumo), roads_of(net)
        self._rides, self._encroachments = Rides(step), Encroachments()
        self._bodies, self._step, self._steps = Bodies(sumo, roads), step, 0
        self._search = self._rides.stride * max(1, round(_SEARCH_EVERY / step / self._rides.stride))
        links = [link for node in nodes for link in roads.links_at(node)]
        self._inside = {lane: edge_of(link.source) for link in links for lane in link.via}
        top = max((net.getLane(link.source).getSpeed() for link in links), default=0.0)
        reach = _FASTEST * top * self._search * step
        self._from = roads.leading_to([link.source for link in links], reach)
        self._names: Sequence[str] = ()
        self._near: dict[str, _Near] = {}
        self._numbers: dict[str, int] = {}

    def look(self, time: float) -> None:
        """After each step."""
        ask, steps = self._channel.ask, self._steps
        self._steps += 1
        sampling = not steps % self._rides.stride
        if not (sampling or self._near):
            return
        if sampling or any(ask((get.ARRIVED, None), (get.LIFTED, None))):
            (names,) = ask((get.NAMES, None))
            if names != self._names:
                before, present, self._names = set(self._names), set(names), names
                self._near = {name: one for name, one in self._near.items() if name in present}
                self._find([name for name in names if name not in before])
        if sampling:
            self._rides.add(self._names, *ask((get.SPEED, self._names)))
        if not steps % self._search:
            self._near = {name: one for name, one in self._near.items() if one.poses}
            self._find(self._names)
            self._encroachments.digest()
        self._follow(time)

    def rides(self) -> dict[str, Ride]:
        return self._rides.by_vehicle()

    def measures(self) -> dict[str, Any]:
        """Of all vehicles, as they are a matter of safety."""
        self._encroachments.digest(force=True)
        times = np.round(list(self._encroachments.by_pair.values()), 3)
        least = float(times.min()) if len(times) else None
        return {"least_pet": least, "near_misses": int((times < NEAR_MISS).sum())}

    def _find(self, names: Sequence[str]) -> None:
        (lanes,) = self._channel.ask((get.LANE, names))
        found = {
            n: lane
            for n, lane in zip(names, lanes, strict=True)
            if lane in self._from or lane in self._inside
        }
        (positions,) = self._channel.ask((get.POSITION, list(found)))
        for (name, lane), position in zip(found.items(), positions, strict=True):
            if position >= self._from.get(lane, 0.0):
                self._near.setdefault(name, _Near())

    def _follow(self, time: float) -> None:
        near, inside, names = self._near, self._inside, list(self._near)
        (lanes,) = self._channel.ask((get.LANE, names))
        seen = {}
        for name, lane in zip(names, lanes, strict=True):
            if lane in inside or near[name].poses:
                seen[name] = lane
        if not seen:
            return
        places = self._channel.ask((get.PLACE, list(seen)), (get.ANGLE, list(seen)))
        for (name, lane), (x, y), angle in zip(seen.items(), *places, strict=True):
            one = near[name]
            if lane in inside:
                one.left_at = x, y
            if not (last := one.poses):
                one.length = self._sumo.vehicle.getLength(name)
                one.poses = self._parts(name, time, self._number(f" {inside[lane]}"))
            elif math.dist(one.left_at, (x, y)) > one.length:
                one.poses = ()
            elif last[1:]:
                one.poses = self._parts(name, time, last[0].road)
            else:
                one.poses = [Pose(time, x, y, angle, *last[0][4:])]
            for number, pose in enumerate(one.poses):
                self._encroachments.add(pose, last[number] if number < len(last) else None)

    def _parts(self, name: str, time: float, road: int) -> list[Pose]:
        number, width = self._number(name), self._sumo.vehicle.getWidth(name)
        parts = self._bodies.parts(name)
        if parts[1:]:  # they shorten in a bend, and each size is worked out apart
            parts = [part._replace(length=round(part.length, 1)) for part in parts]
        return [Pose(time, x, y, angle, number, road, size, width) for x, y, angle, size in parts]

    def _number(self, name: str) -> int:
        return self._numbers.setdefault(name, len(self._numbers))
