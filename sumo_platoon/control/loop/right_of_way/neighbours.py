"""Keeping out of others' way at a junction near a site that is not controlled.

SUMO's right of way is not enough there. Its drivers pull out before a vehicle that they expect to
keep the junction clear, and misjudge where long bodies cross.
"""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from sumo_platoon.control.demand.sizes import Size
from sumo_platoon.control.loop.command.commander import Wish
from sumo_platoon.control.loop.guard.brakes import Brakes
from sumo_platoon.control.loop.observe.room import on_link, oncoming
from sumo_platoon.control.loop.state.constraints import Cause, Wall
from sumo_platoon.control.loop.state.margins import LAST_GAP
from sumo_platoon.control.loop.state.scene import Shared
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Motion, Told, Vehicle
from sumo_platoon.control.network.roads import LONGEST_VEHICLE, Link
from sumo_platoon.control.site.poses import SAMPLING
from sumo_platoon.control.site.zones import SIDE_MARGIN, Conflict, Placed, leaves_at

_GAP = 0.1  # m
_STEPS = 2.5  # m from its path within which a person on a crossing counts, where SUMO drives
_QUEUEING = 3.0  # m/s below which one ahead may well stop again, as may one that slows
_COMING = 6.0  # s from a junction
_COARSE = 2.5  # m to which lengths are rounded up, since there are many such junctions


class Passer(NamedTuple):
    """A body on a link. Positions count from the link's start."""

    body: Body
    link: Link
    x: float

    @property
    def stop(self) -> float:
        return self.x + self.body.stop - self.body.position

    def outside_or(self, wall: float) -> float:
        """That wall, or the link's start if it can still stop there."""
        return min(0.0, wall) if self.stop <= 0 else wall

    @property
    def size(self) -> Size:
        length, width, roams = self.body.traits.size
        return Size(math.ceil(length / _COARSE) * _COARSE, math.ceil(width * 2) / 2, roams)


def at_neighbour(shared: Shared, own: Passer, planned: bool) -> Iterator[Wall]:
    """Its walls, from the link's start. On a plan it sees nobody, so it waits outside if it can."""
    found = [*_for_people(shared, own, planned), *_for_turners(shared, own)]
    found += _before_turning(shared, own)
    if own.stop <= 0:
        found += (Wall(body, Cause.ONCOMING, 0.0) for body in oncoming(shared, own.link))
    if not planned:
        found += _for_those_ahead(shared, own)
        found += _off_crossings(shared, own) if shared.snapshot.has_people else ()
    for other in _foes(shared, own):
        for meeting in _meetings(shared, own, other):
            if other.body.waited:
                found += _for_one_at_rest(shared, own, other, meeting[0], planned)
            else:
                yields = shared.roads.yields(own.link, other.link)
                found += _for_one_in_motion(own, other, *meeting, planned, yields)
    gap = shared.margins.pad(own.body.traits.type) + _GAP
    return (one._replace(wall=one.wall - gap) for one in found)


def _for_people(shared: Shared, own: Passer, planned: bool) -> Iterator[Wall]:
    near = shared.neighbours
    for edge in shared.roads.crossings(own.link):
        if people := shared.snapshot.walkers.get(edge):
            movement = near.movement(own.link)
            cut = near.zones.cut(movement, own.size, near.crossing[edge])
            if cut is None or own.stop > (cut.enter + cut.over) / 2:
                continue
            # Those who wait for it to clear their crossing must not keep it there.
            by = LAST_GAP if own.x > cut.enter and own.body.speed < _QUEUEING else _STEPS
            if planned or not near.zones.misses(movement, own.size, own.x, people, by):
                yield Wall(None, Cause.PEOPLE, own.outside_or(cut.enter))


def _for_turners(shared: Shared, own: Passer) -> Iterator[Wall]:
    """On some maps, the place to wait for a turn leaves a corner in the oncoming lane.

    Such a driver goes only for one who stays outside. Failing that, a lock beats a collision.
    """
    for link in shared.roads.foes(own.link):
        for body, x in on_link(shared, link, link.via[:-1]):
            there = x < shared.roads.inside(link) and _waiting(shared, Passer(body, link, x))
            if there and (touch := _touch(shared, own, there)) < math.inf:
                way_past = touch + own.size.length + there.size.length - own.x
                in_the_way = way_past * body.speed >= (there.x - x) * own.body.speed  # there first
                if body.waited and not body.human:  # it is kept short of that place
                    in_the_way = _touch(shared, own, there._replace(x=x)) < math.inf
                if in_the_way:
                    yield Wall(body, Cause.IN_THE_WAY, own.outside_or(touch), sudden=True)


def _before_turning(shared: Shared, own: Passer) -> Iterator[Wall]:
    """An automated turner stays short of such a place while others come, or have pulled out."""
    if (there := _waiting(shared, own)) is None:
        return
    for link in shared.roads.foes(own.link):
        before = shared.snapshot.on.get(link.source, ()) if link.has_priority else ()
        coming = [(x, x.position - shared.roads.length(link.source)) for x in before]
        for body, x in (*on_link(shared, link, link.via), *coming):
            other = Passer(body, link, max(0.0, x))
            comes = x + _COMING * body.speed > 0 and (link.has_priority or not body.waited)
            if comes and _touch(shared, other, there) < math.inf:
                zones = (one.enter for one, _ in _meetings(shared, own, other))
                yield from (Wall(body, Cause.KEEP_OUT, at) for at in zones if own.stop <= at)


def _waiting(shared: Shared, one: Passer) -> Passer | None:
    """At its waiting place, if it can still stop there."""
    place = shared.roads.length(one.link.via[0])
    waits = one.link.via[1:] and one.stop < place + LAST_GAP
    return one._replace(x=place - SAMPLING) if waits else None


def _for_those_ahead(shared: Shared, own: Passer) -> Iterator[Wall]:
    """In a tight turn, SUMO's gap to one who stands ahead is not enough."""
    for link in shared.roads.links_from(own.link.source).values():
        for body, x in on_link(shared, link, link.via):
            if body.waited and x > own.x:
                touch = _touch(shared, own, Passer(body, link, x))
                yield from [Wall(body, Cause.IN_THE_WAY, touch)] * (touch < math.inf)


def _off_crossings(shared: Shared, own: Passer) -> Iterator[Wall]:
    """People walk into a vehicle that stands on their crossing, so it needs room beyond."""
    near, link, roads = shared.neighbours, own.link, shared.roads
    beyond = shared.snapshot.on.get(link.target, ())[:1]
    ahead = [(body, roads.inside(link) + body.position) for body in beyond]
    for other in roads.links_from(link.source).values():
        ahead += on_link(shared, other, other.via)
    for body, x in ahead:
        if x > own.x and body.speed < max(_QUEUEING, body.was_speed):
            reach = Passer(body, link, x).stop - body.traits.type.length - own.body.traits.min_gap
            for edge in roads.crossings(link):
                cut = near.zones.cut(near.movement(link), own.size, near.crossing[edge])
                if cut and own.stop <= cut.enter < reach + own.size.length and reach < cut.leave:
                    yield Wall(body, Cause.KEEP_OUT, own.outside_or(cut.enter))


def _to_fall_in(shared: Shared, body: Body) -> Iterator[Wall]:
    """Two that want each other's lanes, and draw level at their end, would stay there for good."""
    if body.itinerary and len(body.itinerary.lanes) == 1 and (wanted := body.wanted_lane):
        for other in shared.snapshot.on.get(wanted, ())[-1:]:
            end = shared.roads.length(other.lane)
            rear = end - other.traits.type.length
            if body.stop <= min(rear, other.stop) and other.stop + LONGEST_VEHICLE > end:
                wall = rear - body.traits.min_gap - LAST_GAP
                yield Wall(other, Cause.KEEP_OUT, wall - body.position)


def _meetings(shared: Shared, own: Passer, other: Passer) -> Iterator[tuple[Conflict, Conflict]]:
    """Those that neither has behind it: each with the other first, and with our own first."""
    near = shared.neighbours
    ours, theirs = (near.movement(own.link), own.size), (near.movement(other.link), other.size)
    pairs = zip(near.zones.between(*theirs, *ours), near.zones.between(*ours, *theirs), strict=True)
    for conflict, reverse in pairs:
        gone = other.x >= leaves_at(conflict, LAST_GAP) and not _is_askew(shared, other)
        if not gone and own.x < leaves_at(reverse, 0.0):
            yield conflict, reverse


def _for_one_in_motion(
    own: Passer, other: Passer, conflict: Conflict, reverse: Conflict, planned: bool, yields: bool
) -> Iterator[Wall]:
    """One that `yields` would else be stopped by SUMO with a corner in the other's way."""
    if own.stop <= 0 and (planned or other.x > 0):
        yield Wall(other.body, Cause.SIDE_ROAD, 0.0 if planned else max(0.0, conflict.enter))
    elif own.stop <= conflict.enter and yields and other.x > 0:
        yield Wall(other.body, Cause.SIDE_ROAD, conflict.enter)
    elif own.stop <= conflict.enter and other.stop + other.body.speed > reverse.enter:
        first = other.stop - reverse.enter > own.stop - conflict.enter
        yield from [Wall(other.body, Cause.SIDE_ROAD, conflict.enter)] * first


def _for_one_at_rest(
    shared: Shared, own: Passer, other: Passer, conflict: Conflict, planned: bool
) -> Iterator[Wall]:
    unknown = _is_askew(shared, other) and own.stop <= conflict.enter
    if (touch := conflict.enter if unknown else _touch(shared, own, other)) < math.inf:
        # From inside the zone, it could not let the other drive off.
        wall = min(touch, conflict.enter) if own.stop <= conflict.enter else touch
        yield Wall(other.body, Cause.IN_THE_WAY, own.outside_or(wall))
    elif planned and own.stop <= 0:
        yield Wall(other.body, Cause.KEEP_OUT, 0.0)


def _is_askew(shared: Shared, one: Passer) -> bool:
    """Whether it has changed lanes with its rear still on the link, where no zone fits it."""
    straight = (lane for lane, _ in shared.roads.overhangs(one.link.via[-1]))
    return one.x > shared.roads.inside(one.link) and one.body.lane not in straight


def _touch(shared: Shared, own: Passer, other: Passer) -> float:
    """With next to no margin, as SUMO's driver may be waiting for this one to squeeze by."""
    near, placed = shared.neighbours, []
    for body, link, x in (other, own):
        size = body.traits.size._replace(width=body.traits.size.width - 1.5 * SIDE_MARGIN)
        placed.append(Placed(near.movement(link), size, x, x, body.lateral))
    return near.zones.touch(*placed)


def _foes(shared: Shared, own: Passer) -> Iterator[Passer]:
    """Those on its foes' links, and those that can no longer stay off them.

    One that waits inside to turn is on its first lane, where it is rarely in the way.
    """
    roads, on = shared.roads, shared.snapshot.on
    for link in roads.foes(own.link):
        before = (link.source, *link.via)[-2]
        for body in on.get(before, ())[-1:]:
            minor = not link.has_priority and not (
                body.itinerary and not body.human and link.target not in body.itinerary.lanes
            )
            if minor and body.stop > roads.length(before):
                start = roads.inside(link) - roads.length(link.via[-1]) - roads.length(before)
                yield Passer(body, link, start + body.position)
        for body, x in on_link(shared, link, link.via[-1:]):
            if body is not own.body:
                yield Passer(body, link, x)
            if body is not own.body and (0 < body.speed < body.was_speed or body.wanted_lane):
                # If it changes lanes just beyond, SUMO moves its tail to the next link at once.
                ways = (roads.links_from(lane).values() for lane in roads.beside(link.source))
                beside = (y for way in ways for y in way if y.target in roads.beside(link.target))
                yield from (Passer(body, y, x) for y in beside if y in roads.foes(own.link))


class Escort:
    """The same for automated vehicles that SUMO drives there, by a cap on their speed."""

    def __init__(self, shared: Shared, log: Callable[[Vehicle, Wall, float], None]) -> None:
        self._shared, self._log, self._brakes = shared, log, Brakes(shared.margins)
        self.vehicles: dict[Body, Vehicle] = {}  # those that have a wall

    def step(self, now: float) -> list[Wish]:
        shared, known, wishes = self._shared, self.vehicles, []
        self.vehicles, on = {}, shared.snapshot.on
        for lane in sorted(on.keys() & shared.neighbours.lanes.keys()):
            for body in on[lane][-2:]:
                if body.human or body in shared.driving or not (walls := [*self._walls(body)]):
                    continue
                told = shared.told.setdefault(body, Told())
                vehicle = known.get(body) or Vehicle(body, told, body.traits.type)
                self.vehicles[body], vehicle.hazards = vehicle, walls
                vehicle.motion = Motion(x=body.speed * shared.margins.latency, v=body.speed)
                first = min(walls, key=lambda wall: wall.wall)
                brake = self._brakes.to_stop_hard if first.sudden else self._brakes.to_stop
                speed = brake(vehicle, first.wall)
                # A cap would deny it its emergency brakes.
                free = body.in_emergency and not (first.sudden or told.close)
                if not free and speed < body.speed + vehicle.type.accel * shared.margins.step:
                    wishes.append((vehicle, speed))
                    self._log(vehicle, first, now)
        return wishes

    def _walls(self, body: Body) -> Iterator[Wall]:
        """From its front."""
        roads, lanes = self._shared.roads, body.itinerary.lanes if body.itinerary else ()
        margins = self._shared.margins
        reach = body.stop - body.position + body.speed * margins.response + margins.notice
        start = roads.length(body.lane) - body.position
        yield from _to_fall_in(self._shared, body)
        for link in (roads.links_from(lane)[after] for lane, after in pairwise(lanes)):
            if body.lane in link.via:
                driven = link.via[: link.via.index(body.lane)]
                start = -body.position - sum(map(roads.length, driven))
            if start > reach:
                return
            if link in self._shared.neighbours.links:
                for wall in at_neighbour(self._shared, Passer(body, link, -start), planned=False):
                    yield wall._replace(wall=wall.wall + start)
            start += roads.inside(link) + roads.length(link.target)
