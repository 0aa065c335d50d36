"""Where two vehicles on two movements could touch, from lane shapes and the vehicles' sizes."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache, reduce
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_platoon.control.demand.sizes import Size
from sumo_platoon.control.network.crossings import Crossing, Point
from sumo_platoon.control.site.movements import Interior, Movement
from sumo_platoon.control.site.poses import RUN_UP, SAMPLING, Array, Poses

SIDE_MARGIN = 0.1  # m added to each side of a body
_KERB = 1.0  # m beyond a crossing's ends
_BESIDE_PEOPLE = 0.6  # m beyond its sides. People keep 0.3 m inside, and the side margins add 0.2.
_PERSON = 0.3  # m; the side margins add 0.2
_AWAY = 1.0  # m
_PAST_LINE = 3.0  # m
_COARSE = 8  # poses to one in the first, rough search
_APART = 3.0  # m between two stretches of touching that count as two conflicts
_STANDING = 256  # pairs whose answer is kept, as those who stand are asked about again and again


@dataclass(frozen=True, slots=True)
class Conflict:
    """The leader goes first. Positions are those of each vehicle's front on its own movement.

    The bodies are apart if the follower is before `enter` or past `exit`, or the leader is past
    `leave`, or the leader's position exceeds the follower's by `lag`. A condition that cannot help
    is infinite. After a merge the two share lanes, where the same spot is `offset` further on for
    the leader.
    """

    kind: Literal["cross", "merge", "diverge", "follow"]
    enter: float
    leave: float
    lag: float
    exit: float
    offset: float = 0.0

    @property
    def from_one_lane(self) -> bool:
        return self.enter == -math.inf


class Spot(NamedTuple):
    """Where on its lane the front of a vehicle may appear."""

    lane: str
    first: float
    last: float
    size: Size


class Cut(NamedTuple):
    """Where a vehicle is too near the people on a crossing. Positions are its front's."""

    enter: float
    over: float  # its front has passed them
    leave: float


class Placed(NamedTuple):
    """A body that is between two positions on a movement."""

    movement: Movement
    size: Size
    first: float
    last: float
    lateral: float = 0.0  # m from its lane's middle, away from the kerb


class Zones:
    """The conflicts of one site, worked out when first asked for."""

    def __init__(self, interior: Interior) -> None:
        self._interior, self._poses = interior, Poses(interior.roads)
        self.cut, self._first = cache(self._cut), cache(self._first_touch)
        self._conflicts: dict[tuple[Movement, Size, Movement, Size], tuple[Conflict, ...]] = {}
        self.passes_over, self._coming = cache(self._passes_over), cache(self._up_to_the_line)
        self.touch = lru_cache(_STANDING)(self._touch)

    @classmethod
    def of(cls, interior: Interior) -> "Zones":
        if (key := (cls, interior)) not in (shared := interior.roads.shared):
            shared[key] = cls(interior)
        zones: Zones = shared[key]
        return zones

    def between(
        self, first: Movement, leader: Size, second: Movement, follower: Size
    ) -> tuple[Conflict, ...]:
        """With the roles swapped, the same places come in the same order."""
        key = first, leader, second, follower
        if key not in self._conflicts:
            poses = self._poses.on
            ahead, behind = _touching(
                poses(first, leader[0]),
                self._used(first.lanes, leader),
                poses(second, follower[0]),
                self._used(second.lanes, follower),
            )
            # Outside the site, vehicles on different lanes are the road's business.
            inside = _inside(first, leader, ahead) | _inside(second, follower, behind)
            if first.source == second.source or not (first.leaves and second.leaves):
                inside[:] = True
            inside &= ~(
                _queues(first, second.source, behind) | _queues(second, first.source, ahead)
            )
            parts = list(_parts(ahead[inside], behind[inside]))
            self._conflicts[second, follower, first, leader] = tuple(
                _conflict(second, follower[0], first, b, a) for a, b in parts
            )
            self._conflicts[key] = tuple(_conflict(first, leader[0], second, *p) for p in parts)
        return self._conflicts[key]

    def first_zone(
        self, source: str, size: Size, largest: Size, others: Iterable[Movement] | None = None
    ) -> float:
        """Up to here, no vehicle in the site can touch one that comes along `source`.

        `others` takes the place of the site's usual movements. Nobody waits past the stop line,
        so the search ends soon after it.
        """
        movements = self._interior.movements if others is None else others
        return min((self._first(source, size, x, largest) for x in movements), default=math.inf)

    def _first_touch(self, source: str, size: Size, other: Movement, largest: Size) -> float:
        own, theirs = self._coming(source, size[0]), self._poses.on(other, largest[0])
        if other.source == source:  # it may come round again
            theirs = theirs[:, theirs[0] > largest[0] + RUN_UP]
        ahead, behind = _touching(
            theirs, self._used(other.lanes, largest), own, self._used([source], size)
        )
        inside = (behind > 0) | (_inside(other, largest, ahead) & ~_queues(other, source, behind))
        return float(behind[inside].min(initial=math.inf)) - SAMPLING

    def first_crossing(self, source: str, size: Size, crossings: Iterable[Crossing]) -> float:
        """The same for people."""
        own, size = self._coming(source, size[0]), self._used([source], size)
        fronts = (_on_crossing(own, size, one).min(initial=math.inf) for one in crossings)
        return float(min(fronts, default=math.inf)) - SAMPLING

    def _cut(self, movement: Movement, size: Size, crossing: Crossing) -> Cut | None:
        poses = self._poses.on(movement, size[0])
        if not len(fronts := _on_crossing(poses, self._used(movement.lanes, size), crossing)):
            return None
        leave = float(fronts.max()) + SAMPLING
        return Cut(float(fronts.min()) - SAMPLING, leave - size[0], leave)

    def _used(self, lanes: Iterable[str], size: Size) -> Size:
        """With the width that it may really use. Lanes side by side still do not touch."""
        if not size.roams:
            return size
        widest = max(self._interior.roads.net.getLane(lane).getWidth() for lane in lanes)
        return Size(size.length, max(size.width, widest - 2.5 * SIDE_MARGIN))

    def _up_to_the_line(self, source: str, length: float) -> Array:
        """Before the line, all movements are the same."""
        interior = self._interior
        ways = [(source, link.target) for link in interior.roads.links_from(source).values()]
        own = np.hstack([self._poses.on(interior.movement(way), length) for way in ways])
        return np.unique(own[:, own[0] < _PAST_LINE].round(9), axis=1)

    def _touch(self, stays: Placed, drives: Placed) -> float:
        """The first position at which one that drives on touches the other. Infinite if none."""
        there, rest = self._beside(stays), self._beside(drives._replace(last=math.inf))
        fronts = _touching(there, stays.size, rest, drives.size)[1]
        if fronts.min(initial=math.inf) <= drives.first and fronts.max() < drives.first + _AWAY:
            return math.inf  # it is as near as it gets, and driving on takes it away
        return float(fronts.min(initial=math.inf)) - SAMPLING

    def _beside(self, body: Placed) -> Array:
        poses = self._poses.on(body.movement, body.size.length)
        poses = poses[:, (poses[0] > body.first - SAMPLING) & (poses[0] < body.last + SAMPLING)]
        left = -body.lateral if self._interior.roads.net.lefthand else body.lateral
        poses[1:3] += left * np.array([-poses[4], poses[3]])
        return poses

    def misses(
        self, movement: Movement, size: Size, since: float, people: list[Point], by: float = 0.0
    ) -> bool:
        """Whether it touches none of them from `since` on, if they move at most `by` metres."""
        person = Size(_PERSON + 2 * by, _PERSON + 2 * by)
        poses = self._poses.on(movement, size[0])
        rest, size = poses[:, poses[0] > since - SAMPLING], self._used(movement.lanes, size)
        places = (np.array([[0.0], [x], [y], [1.0], [0.0]]) for x, y in people)
        return not any(len(_touching(rest, size, place, person)[0]) for place in places)

    def _passes_over(
        self, movement: Movement, size: Size, spot: Spot
    ) -> tuple[float, float] | None:
        """The first and last position at which it touches a vehicle on `spot`."""
        there = self._poses.at(spot.lane, spot.first, spot.last, spot.size[0])
        touches, _ = _touching(self._poses.on(movement, size[0]), size, there, spot.size)
        return (
            (float(touches.min()) - SAMPLING, float(touches.max()) + SAMPLING)
            if len(touches)
            else None
        )


def _on_crossing(poses: Array, size: Size, crossing: Crossing) -> Array:
    """The positions at which a body is within a metre of where people walk."""
    found = [poses[0, :0]]
    for start, end in pairwise(np.array(crossing.shape)):
        if length := float(np.hypot(*(end - start))):
            strip = np.array([0.0, *(start + end) / 2, *(end - start) / length])[:, None]
            grown = Size(length + 2 * _KERB, crossing.width + 2 * _BESIDE_PEOPLE)
            found.append(_touching(poses, size, strip, grown)[0])
    return np.concatenate(found)


def _inside(movement: Movement, size: Size, positions: Array) -> NDArray[np.bool_]:
    return ((positions > 0) | (not movement.enters)) & (positions < movement.length + size[0])


def _queues(movement: Movement, source: str, positions: Array) -> NDArray[np.bool_]:
    """Where it leaves on to `source` and so leads back to the site, it just follows those there."""
    return (positions <= 0) & (movement.leaves and movement.target == source)


def _parts(ahead: Array, behind: Array) -> Iterator[tuple[Array, Array]]:
    """Two movements can meet several times. Each meeting has pairs of positions of its own."""
    for positions in (ahead, behind, ahead - behind) if len(ahead) else ():
        if np.bincount((positions - positions.min()).astype(np.intp)).all():
            continue  # one in every metre, which is quicker to see than to sort them
        ordered = np.sort(positions)
        if len(gaps := np.flatnonzero(np.diff(ordered) > _APART)):
            early = positions <= ordered[gaps[0]]
            yield from _parts(ahead[early], behind[early])
            yield from _parts(ahead[~early], behind[~early])
            return
    if len(ahead):
        yield ahead, behind


def _touching(first: Array, size: Size, second: Array, other: Size) -> tuple[Array, Array]:
    """The pairs of positions at which two bodies overlap."""
    half = size[0] / 2, size[1] / 2 + SIDE_MARGIN
    rest = other[0] / 2, other[1] / 2 + SIDE_MARGIN
    reach = math.hypot(*half) + math.hypot(*rest)
    first, second = _near(first, second, reach), _near(second, first, reach)
    if not (first.size and second.size):
        return first[0, :0], second[0, :0]
    # A rough search first, with every few poses and bodies grown to cover those between.
    first, second = _grouped(first), _grouped(second)
    (rough, slack), (others, more) = _middles(first, half), _middles(second, rest)
    depth, slacks = _depth(rough[:, :, None], half, others[:, None, :], rest), slack[:, None] + more
    i, j = np.nonzero(depth > -slacks)
    unsure, overlap = depth[i, j] <= slacks[i, j], np.ones((_COARSE, _COARSE, len(i)), dtype=bool)
    own, theirs = first.take(i[unsure], axis=2), second.take(j[unsure], axis=2)
    overlap[:, :, unsure] = _depth(own[:, :, None], half, theirs[:, None], rest) > 0
    ahead, behind = np.broadcast_arrays(first[0][:, None, i], second[0][None, :, j])
    return ahead[overlap], behind[overlap]


def _near(poses: Array, others: Array, reach: float) -> Array:
    """Those within `reach` of the box around the others."""
    low = others[1:3].min(axis=1, initial=math.inf)[:, None] - reach
    high = others[1:3].max(axis=1, initial=-math.inf)[:, None] + reach
    return np.compress(((poses[1:3] > low) & (poses[1:3] < high)).all(axis=0), poses, axis=1)


def _grouped(poses: Array) -> Array:
    """By row, place in the group, and group. The last group is filled up with its last pose."""
    count = poses.shape[1]
    indices = np.minimum(np.arange(count + -count % _COARSE), count - 1)
    groups: Array = poses.take(indices.reshape(-1, _COARSE).T, axis=1)
    return groups


def _middles(groups: Array, half: Point) -> tuple[Array, Array]:
    """The middle pose of each group, and how far any point of the body is from its place there."""
    middles = groups[:, _COARSE // 2]
    _, dx, dy, turn_x, turn_y = groups - middles[:, None]
    return middles, (np.hypot(dx, dy) + np.hypot(turn_x, turn_y) * math.hypot(*half)).max(axis=0)


def _depth(first: Array, half: Point, second: Array, rest: Point) -> Array:
    """How far two rectangles overlap, by their separating axes. Negative if they are apart."""
    dx, dy = second[1] - first[1], second[2] - first[2]
    (ax, ay), (bx, by) = first[3:], second[3:]
    cos, sin = np.abs(ax * bx + ay * by), np.abs(ax * by - ay * bx)
    depths: list[Array] = []
    for x, y, mine, theirs in ((ax, ay, half, rest), (bx, by, rest, half)):
        depths.append(mine[0] + theirs[0] * cos + theirs[1] * sin - np.abs(dx * x + dy * y))
        depths.append(mine[1] + theirs[0] * sin + theirs[1] * cos - np.abs(dy * x - dx * y))
    return reduce(np.minimum, depths)


def _conflict(
    first: Movement, length: float, second: Movement, ahead: Array, behind: Array
) -> Conflict:
    enter, out = float(behind.min()) - SAMPLING, float(behind.max()) + SAMPLING
    begins, leave = float(ahead.min()) - SAMPLING, float(ahead.max()) + SAMPLING
    lag, onwards = float((ahead - behind).max()), first.leaves and second.leaves
    # The lanes that both drive during this meeting, each with its offset.
    shared = {
        lane: start - second.starts[lane]
        for (lane, start), end in zip(first.pieces, _ends(first), strict=True)
        if lane in second.starts and start < leave and end > begins
        if begins - out < start - second.starts[lane] < leave - enter
    }
    if onwards and first.target == second.target and first.target in shared:
        leave = out = math.inf
    if first.source == second.source and first.source in shared:
        kind: Literal["follow", "diverge"] = "follow" if first is second else "diverge"
        return Conflict(kind, -math.inf, leave, max(lag, length), out)
    if shared:
        offset = max(shared.values())
        return Conflict("merge", enter, leave, max(lag, length + offset), out, offset)
    return Conflict("cross", enter, leave, math.inf, out)


def _ends(movement: Movement) -> list[float]:
    starts = [start for _, start in movement.pieces]
    return [next((later for later in starts if later > start), math.inf) for start in starts]


def leaves_at(conflict: Conflict, min_gap: float) -> float:
    """The leader's position from which the follower may enter the zone."""
    if conflict.kind == "merge":
        return min(conflict.leave, conflict.enter + conflict.lag + min(min_gap, 1.0) + SAMPLING)
    return conflict.leave
