"""Where two vehicles on two movements could touch, from lane shapes and the vehicles' sizes."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from sumo_platoon.control.site.sites import Movement, Site
from sumo_platoon.model.vehicles import VehicleType

SAMPLING = 0.25  # m between the poses that are compared
SIDE_MARGIN = 0.1  # m added to each side of a body
RUN_UP = 20.0  # m before the line: a long turning vehicle can sweep over a neighbour's approach
RUN_OUT = 5.0  # m after the rear has left the junction
_PAST_LINE = 3.0  # m
_COARSE = 8  # poses to one in the first, rough search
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
        self._centre_line = cache(self._trace)

    def between(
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

    def first_zone(self, source: str, size: Size, largest: Size) -> float:
        """Up to here, no vehicle from another lane can touch one that comes along `source`.

        Nobody waits past the stop line, so the search ends soon after it.
        """
        movements, first = self._site.movements, math.inf
        own = np.hstack([self._poses(m, size) for m in movements if m.source == source])
        own = own[:, own[0] < _PAST_LINE]
        own = np.unique(own.round(9), axis=1)  # before the line, all movements are the same
        reach = (math.hypot(*size) + math.hypot(*largest)) / 2 + 2 * SIDE_MARGIN
        low, high = own[1:3].min(axis=1)[:, None] - reach, own[1:3].max(axis=1)[:, None] + reach
        for other in (movement for movement in movements if movement.source != source):
            poses = self._poses(other, largest)
            poses = poses[:, ((poses[1:3] > low) & (poses[1:3] < high)).all(axis=0)]
            if poses.size:
                ahead, behind = _touching(poses, largest, own, size)
                inside = (behind > 0) | ((ahead > 0) & (ahead < other.length + largest[0]))
                first = min(first, float(behind[inside].min(initial=math.inf)) - SAMPLING)
        return first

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

    def _trace(self, movement: Movement) -> tuple[Array, Array]:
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
    """The pairs of positions at which two bodies overlap."""
    half = size[0] / 2, size[1] / 2 + SIDE_MARGIN
    rest = other[0] / 2, other[1] / 2 + SIDE_MARGIN
    # A rough search first, with every few poses and bodies grown to cover those between.
    (rough, slack), (others, more) = _thinned(first, half), _thinned(second, rest)
    slacks = slack[:, None] + more
    near = _overlap(rough[:, :, None], half, others[:, None, :], rest, slacks)
    if not near.any():
        return first[0, :0], second[0, :0]
    near = near.repeat(_COARSE, 0)[: first.shape[1]].repeat(_COARSE, 1)[:, : second.shape[1]]
    i, j = np.nonzero(near)
    overlap = _overlap(first[:, i], half, second[:, j], rest, 0.0)
    return first[0, i[overlap]], second[0, j[overlap]]


def _thinned(poses: Array, half: Size) -> tuple[Array, Array]:
    """The middle pose of each group, and how far any point of the body is from its place there."""
    count = poses.shape[1]
    starts = np.arange(0, count, _COARSE)
    middles = poses[:, np.minimum(starts + _COARSE // 2, count - 1)]
    _, dx, dy, turn_x, turn_y = poses - middles.repeat(_COARSE, 1)[:, :count]
    moved = np.hypot(dx, dy) + np.hypot(turn_x, turn_y) * math.hypot(*half)
    return middles, np.maximum.reduceat(moved, starts)


def _overlap(
    first: Array, half: Size, second: Array, rest: Size, slack: Array | float
) -> NDArray[np.bool_]:
    """The separating-axis test for rectangles, given as poses and half sizes."""
    dx, dy = second[1] - first[1], second[2] - first[2]
    (ax, ay), (bx, by) = first[3:], second[3:]
    cos, sin = np.abs(ax * bx + ay * by), np.abs(ax * by - ay * bx)
    overlap = np.ones(dx.shape, dtype=bool)
    for x, y, mine, theirs in ((ax, ay, half, rest), (bx, by, rest, half)):
        overlap &= np.abs(dx * x + dy * y) < slack + mine[0] + theirs[0] * cos + theirs[1] * sin
        overlap &= np.abs(dy * x - dx * y) < slack + mine[1] + theirs[0] * sin + theirs[1] * cos
    return overlap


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
