"""Where two vehicles on two movements could touch, from lane shapes and the vehicles' sizes."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from sumo_platoon.control.network import Movement, Site
from sumo_platoon.model.vehicles import VehicleType

SAMPLING = 0.25  # m between the poses that are compared
SIDE_MARGIN = 0.1  # m added to each side of a body
RUN_UP = 20.0  # m before the line: a long turning vehicle can sweep over a neighbour's approach
RUN_OUT = 5.0  # m after the rear has left the junction
_ROAD = 45.0  # m of real lane shapes on either side of the junction

Size = tuple[float, float]
Array = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Conflict:
    """The leader goes first. Positions are those of each vehicle's front on its own movement.

    The bodies are apart if the follower is before `enter`, or the leader is past `leave`, or the
    leader's position exceeds the follower's by `lag`. A condition that cannot help is infinite.
    """

    kind: Literal["cross", "merge", "diverge", "follow"]
    enter: float
    leave: float
    lag: float


def size_class(vehicle: VehicleType) -> Size:
    """Sizes are rounded up, so that a type distribution needs only a few sets of zones."""
    return math.ceil(vehicle.length * 2 - 1e-6) / 2, math.ceil(vehicle.width * 10 - 1e-6) / 10


class Zones:
    """The conflicts of one junction, worked out when first asked for."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._bodies: dict[tuple[Movement, Size], Array] = {}
        self._conflicts: dict[tuple[Movement, Size, Movement, Size], Conflict | None] = {}

    def between(
        self, first: Movement, leader: VehicleType, second: Movement, follower: VehicleType
    ) -> Conflict | None:
        return self.between_sizes(first, size_class(leader), second, size_class(follower))

    def between_sizes(
        self, first: Movement, leader: Size, second: Movement, follower: Size
    ) -> Conflict | None:
        key = first, leader, second, follower
        if key not in self._conflicts:
            ahead, behind = _touching(
                self._poses(first, leader), leader, self._poses(second, follower), follower
            )
            # Outside the junction, vehicles on different lanes are the road's business.
            inside = (ahead > 0) & (ahead < first.length + leader[0])
            inside |= (behind > 0) & (behind < second.length + follower[0])
            ahead, behind = ahead[inside], behind[inside]
            self._conflicts[key] = _conflict(first, leader[0], second, ahead, behind)
            self._conflicts[second, follower, first, leader] = _conflict(
                second, follower[0], first, behind, ahead
            )
        return self._conflicts[key]

    def _poses(self, movement: Movement, size: Size) -> Array:
        """Rows of position, centre x and y, and heading x and y, as SUMO places a body."""
        if (movement, size) not in self._bodies:
            length = size[0]
            along, points = self._centre_line(movement)
            front = np.arange(-RUN_UP, movement.length + length + RUN_OUT, SAMPLING)
            nose, tail = (
                np.array([np.interp(at, along, points[:, axis]) for axis in (0, 1)])
                for at in (front, front - length)
            )
            heading = (nose - tail) / np.maximum(np.hypot(*(nose - tail)), 1e-9)
            self._bodies[movement, size] = np.vstack([front, nose - heading * length / 2, heading])
        return self._bodies[movement, size]

    def _centre_line(self, movement: Movement) -> tuple[Array, Array]:
        """Positions and points along a movement, continued straight on at both ends."""
        roads = self._site.roads
        before = roads.straight_on(movement.source, _ROAD, upstream=True)[::-1]
        start = -sum(map(roads.length, before))
        positions, shapes = [], []
        for lane in (*before, *movement.via, *roads.straight_on(movement.target, _ROAD)):
            shape = np.array(self._site.net.getLane(lane).getShape(), dtype=float)
            steps = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(shape, axis=0).T))])
            # A lane's stated length need not be the length of its shape.
            positions.append(start + steps * roads.length(lane) / max(steps[-1], 1e-9))
            shapes.append(shape)
            start += roads.length(lane)
        along, points = np.concatenate(positions), np.vstack(shapes)
        distinct = np.concatenate([[True], np.hypot(*np.diff(points, axis=0).T) > 1e-3])
        along, points = along[distinct], points[distinct]
        far = 100.0
        back, on = points[0] - points[1], points[-1] - points[-2]
        return np.concatenate([[along[0] - far], along, [along[-1] + far]]), np.vstack(
            [
                points[0] + back * far / np.hypot(*back),
                points,
                points[-1] + on * far / np.hypot(*on),
            ]
        )


def _touching(first: Array, size: Size, second: Array, other: Size) -> tuple[Array, Array]:
    """The pairs of positions at which two rectangles overlap, by the separating-axis test."""
    half = size[0] / 2, size[1] / 2 + SIDE_MARGIN
    rest = other[0] / 2, other[1] / 2 + SIDE_MARGIN
    dx, dy = second[1] - first[1][:, None], second[2] - first[2][:, None]
    i, j = np.nonzero(dx * dx + dy * dy < (math.hypot(*half) + math.hypot(*rest)) ** 2)
    dx, dy = dx[i, j], dy[i, j]
    (ax, ay), (bx, by) = first[3:, i], second[3:, j]
    cos, sin = np.abs(ax * bx + ay * by), np.abs(ax * by - ay * bx)
    overlap = np.ones(len(i), dtype=bool)
    for (x, y), mine, theirs in (((ax, ay), half, rest), ((bx, by), rest, half)):
        overlap &= np.abs(dx * x + dy * y) < mine[0] + theirs[0] * cos + theirs[1] * sin
        overlap &= np.abs(dy * x - dx * y) < mine[1] + theirs[0] * sin + theirs[1] * cos
    return first[0, i[overlap]], second[0, j[overlap]]


def _conflict(
    first: Movement, length: float, second: Movement, ahead: Array, behind: Array
) -> Conflict | None:
    if not len(ahead):
        return None
    enter, leave = float(behind.min()) - SAMPLING, float(ahead.max()) + SAMPLING
    lag = float((ahead - behind).max())
    if first is second:
        return Conflict("follow", -math.inf, math.inf, max(lag, length))
    if first.source == second.source:
        return Conflict("diverge", -math.inf, leave, max(lag, length))
    if first.target == second.target:
        return Conflict("merge", enter, math.inf, max(lag, length + first.length - second.length))
    return Conflict("cross", enter, leave, math.inf)
