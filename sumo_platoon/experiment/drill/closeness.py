"""How near vehicles come to one another, body to body, in m."""

import math
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from sumo_platoon.control.site.layout import Layout
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.experiment.drill.places import Lookout
from sumo_platoon.experiment.measuring.bodies import Bodies


class Body(NamedTuple):
    """A rectangle: its centre, the unit vector of its heading, and half its length and width."""

    x: float
    y: float
    dx: float
    dy: float
    along: float
    across: float

    def corners(self) -> list[tuple[float, float]]:
        x, y, dx, dy, along, across = self
        offsets = [(a, b) for a in (along, -along) for b in (across, -across)]
        return [(x + a * dx - b * dy, y + a * dy + b * dx) for a, b in offsets]


def distance(first: Body, second: Body) -> float:
    """Zero if they overlap."""
    nearest, apart = math.inf, False
    for (x, y, dx, dy, along, across), other in ((first, second), (second, first)):
        seen = [
            ((p - x) * dx + (q - y) * dy, (q - y) * dx - (p - x) * dy) for p, q in other.corners()
        ]
        for values, half in zip(zip(*seen, strict=True), (along, across), strict=True):
            apart = apart or min(values) > half or max(values) < -half
        for a, b in seen:
            nearest = min(nearest, math.hypot(max(abs(a) - along, 0), max(abs(b) - across, 0)))
    return nearest if apart else 0.0


class Closeness:
    """Vehicles side by side on their own lanes are always near, so they are left out."""

    def __init__(self, lookout: Lookout) -> None:
        self.following = math.inf  # two vehicles from one lane
        self.crossing = math.inf  # two whose paths cross or merge
        self._lookout, self._sumo, site = lookout, lookout.sumo, lookout.site
        pairs = [m[:2] for m in Layout.of(site).meetings if m.kind in ("cross", "merge")]
        self._foes = {*pairs, *((second, first) for first, second in pairs)}
        self._bodies = Bodies(self._sumo, site.roads)
        self._lanes = [*site.entries, *site.interior.exits]
        self._inside: dict[str, tuple[Movement, float]] = {}  # with the odometer once it is out

    def look_along_lanes(self) -> None:
        vehicles = self._sumo.vehicle
        for lane in self._lanes:
            names = self._sumo.lane.getLastStepVehicleIDs(lane)
            fronts = zip(names, map(vehicles.getLanePosition, names), strict=True)
            for (_, behind), (leader, ahead) in pairwise(fronts):
                gap = ahead - vehicles.getLength(leader) - behind
                self.following = min(self.following, max(gap, 0.0))

    def look_at_junction(self) -> None:
        """Compare those in the junction with one another, and with the first on each approach."""
        inside = self._track()
        if not inside:
            return
        near = [(part, name, way, True) for name, way in inside for part in self._parts(name)]
        for lane in self._lookout.site.approaches:
            for name in self._sumo.lane.getLastStepVehicleIDs(lane)[-1:]:
                for part in self._parts(name):
                    if any(self._may_be_closest(part, other) for other, *_ in near) and (
                        way := self._lookout.movement(name, lane)
                    ):
                        near.append((part, name, way, False))
        for (first, one, mine, is_inside), (second, other, theirs, _) in combinations(near, 2):
            if is_inside and one != other and self._may_be_closest(first, second):
                if mine.source == theirs.source:
                    self.following = min(self.following, distance(first, second))
                elif (mine, theirs) in self._foes:
                    self.crossing = min(self.crossing, distance(first, second))

    def _may_be_closest(self, first: Body, second: Body) -> bool:
        reach = first.along + first.across + second.along + second.across
        return math.dist(first[:2], second[:2]) - reach < max(self.following, self.crossing)

    def _track(self) -> list[tuple[str, Movement]]:
        """The vehicles with some of their body in the junction."""
        vehicles, inside, lookout = self._sumo.vehicle, self._inside, self._lookout
        on_lane = self._sumo.lane.getLastStepVehicleIDs
        for name in self._sumo.simulation.getArrivedIDList() if inside else ():
            inside.pop(name, None)
        for lane in lookout.over:
            for name in on_lane(lane):
                if name not in inside and (movement := lookout.movement(name, lane)):
                    left = movement.length - movement.starts[lane] - vehicles.getLanePosition(name)
                    inside[name] = (
                        movement,
                        vehicles.getDistance(name) + left + vehicles.getLength(name),
                    )
        for name, (_, out) in list(inside.items()):
            if not 0 <= vehicles.getDistance(name) <= out:  # it is negative during a teleport
                del inside[name]
        return [(name, movement) for name, (movement, _) in inside.items()]

    def _parts(self, name: str) -> Iterator[Body]:
        across = self._sumo.vehicle.getWidth(name) / 2
        for x, y, angle, length in self._bodies.parts(name):
            dx, dy, half = math.sin(math.radians(angle)), math.cos(math.radians(angle)), length / 2
            yield Body(x - dx * half, y - dy * half, dx, dy, half, across)
