"""Where a vehicle's body is.

SUMO's angle for a tram or an articulated bus or truck is that of its first part. A straight body
at that angle would swing far out of its lane in every bend.
"""

import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from sumolib.geomhelper import polyLength, positionAtShapeOffset

from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.network.roads import Roads

# SUMO's lengths in m of the first part and of each further one, by shape or by class and shape.
_JOINTED: dict[str | tuple[str, str], tuple[float, float]] = {
    "bus/flexible": (8.25, 8.25),
    "truck/semitrailer": (2.5, 13.5),
    "truck/trailer": (9.25, 6.75),
    "rail": (16.4, 24.5),
    "rail/cargo": (13.86, 13.86),
    "rail/railcar": (16.85, 16.85),
    ("tram", "rail/railcar"): (5.71, 5.71),
}


class Part(NamedTuple):
    """A straight piece of a body: its front, and its heading in SUMO's degrees."""

    x: float
    y: float
    angle: float
    length: float


class Bodies:
    def __init__(self, sumo: Any, roads: Roads) -> None:
        self._vehicles, self._types, self._roads = sumo.vehicle, sumo.vehicletype, roads
        self._joints = cache(self._joints_of_type)

    def lengths(self, name: str) -> tuple[float, ...]:
        """Of its parts on a straight road, from the front."""
        return tuple(b - a for a, b in pairwise(self._cuts(name)))

    def parts(self, name: str) -> list[Part]:
        """Their ends lie on the lanes that it has driven."""
        vehicles, cuts = self._vehicles, self._cuts(name)
        x, y = vehicles.getPosition(name)
        if len(cuts) == 2 or not vehicles.getLaneID(name):  # rigid, or parked
            angle = vehicles.getAngle(name)
            dx, dy = math.sin(math.radians(angle)), math.cos(math.radians(angle))
            return [Part(x - a * dx, y - a * dy, angle, b - a) for a, b in pairwise(cuts)]
        points = list(self._on_lanes(name, cuts))
        aside = complex(x, y) - points[0]  # under the sublane model
        return [_between(front + aside, rear + aside) for front, rear in pairwise(points)]

    def _cuts(self, name: str) -> tuple[float, ...]:
        """How far behind the front each part begins, and the last one ends."""
        length = self._vehicles.getLength(name)
        return 0.0, *self._joints(self._vehicles.getTypeID(name), length), length

    def _joints_of_type(self, kind: str, length: float) -> tuple[float, ...]:
        types = self._types
        shape = types.getShapeClass(kind)
        first, each = _JOINTED.get((types.getVehicleClass(kind), shape)) or _JOINTED.get(
            shape, (0.0, 0.0)
        )
        if given := types.getParameter(kind, "carriageLength"):
            first = each = float(given)
        first = float(types.getParameter(kind, "locomotiveLength") or first)
        if not 0 < first < length:
            return ()
        count = max(1, round((length - first) / each)) if each > 0 else 1
        return tuple(first + n * (length - first) / count for n in range(count))

    def _on_lanes(self, name: str, cuts: tuple[float, ...]) -> Iterator[complex]:
        vehicles, roads = self._vehicles, self._roads
        lane, front = vehicles.getLaneID(name), vehicles.getLanePosition(name)
        passed = list(vehicles.getRoute(name)[: vehicles.getRouteIndex(name) + (lane[0] == ":")])
        for cut in cuts:
            while front < cut and (before := self._lane_before(lane, passed)):
                lane, front = before, front + roads.length(before)
                if lane[0] != ":":
                    del passed[-1:]
            yield self._point(lane, front - cut)

    def _lane_before(self, lane: str, passed: list[str]) -> str | None:
        """None where its route began, or if it has changed to a lane that does not come from it."""
        if lane[0] == ":":
            return next(iter(self._roads.lanes_before(lane)), None)
        links = (link for link in self._roads.links_to(lane) if edge_of(link.source) in passed[-1:])
        return next(((link.source, *link.via)[-1] for link in links), None)

    def _point(self, lane: str, position: float) -> complex:
        """Before the lane's start, it goes straight on."""
        shape = self._roads.net.getLane(lane).getShape()
        if position >= 0:  # a lane's stated length need not be the length of its shape
            along = position * polyLength(shape) / self._roads.length(lane)
            return complex(*positionAtShapeOffset(shape, along))
        start, heading = complex(*shape[0]), complex(*shape[1]) - complex(*shape[0])
        return start + position * heading / (abs(heading) or 1.0)


def _between(front: complex, rear: complex) -> Part:
    along = front - rear
    return Part(
        front.real, front.imag, math.degrees(math.atan2(along.real, along.imag)), abs(along)
    )
