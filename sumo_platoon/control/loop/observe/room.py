"""Whether there is room ahead of a vehicle: behind the junction, at a side road, on its lane."""

import math
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from sumo_platoon.control.loop.state.margins import STANDING
from sumo_platoon.control.loop.state.scene import Scene, Shared
from sumo_platoon.control.loop.state.snapshot import Body, Traits
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.network.roads import Link
from sumo_platoon.control.site.paths import Path

FREE_ROAD = 3.0  # m
_HEAD_ON = 6.0  # s that it may take from a stop line on to a single track
_STARTING = 0.1  # m/s²
_CLEAR = 2.0  # m behind the last rear, over which others sweep as they turn


class Counting(Enum):
    """Which of the vehicles booked before it take up room, besides those that are committed."""

    NONE = auto()
    IN_A_QUEUE = auto()  # all if someone stands there; otherwise most will be gone in time
    ALL = auto()


class Room(NamedTuple):
    spare: float  # m; negative if the vehicle does not fit
    taken_by: list[Body]


def room_to_leave(scene: Scene, body: Body, path: Path, counting: Counting) -> Room:
    """Behind the site and clear of its zones, once all ahead of it have closed up."""
    on, gain = scene.shared.snapshot.on, _STARTING * scene.shared.margins.step
    room, standing, ahead = 0.0 if path.exits else math.inf, list[Body](), list[Body]()
    for lane, usable in path.exits:
        for other in on.get(lane, ()):
            if other.speed < STANDING and other.speed - other.was_speed <= gain:
                usable, standing = min(usable, other.position - other.traits.type.length), [other]
                break
            ahead.append(other)
        room += usable
        if standing:
            break
    if room == math.inf:
        return Room(room, [])
    if not standing:
        room -= path.horizon - horizon_of(scene, body.traits, path)
    everyone = counting is Counting.ALL or (standing and counting is Counting.IN_A_QUEUE)
    for one in scene.booked:
        if one.body is body and one.through.path.movement.leaves and not one.released:
            break
        same = one.way.path is not None and one.way.path.movement.target == path.movement.target
        if same and (one.past_hold or everyone) and not (one.body in ahead or one.released):
            ahead += [one.body] * (not _is_stuck_behind(one, scene.vehicles[body]))
    spare = room - sum(map(space, ahead)) - space(body) - _CLEAR
    # An exit too short for the vehicle itself takes one at a time.
    return Room(spare if standing or ahead else max(spare, 0.0), standing + ahead)


def _is_stuck_behind(one: Vehicle, other: Vehicle) -> bool:
    if other.body.lane not in one.through.path.approach or one.body.can_slip_by(other.body):
        return False
    return one.lag(other) > 0


def queue_in_the_way(scene: Scene, body: Body, lane: str) -> Body | None:
    """The last who stands on an exit lane, if those under way leave no room behind it."""
    others = scene.shared.snapshot.on.get(lane, ())
    if (last := next((x for x in others if x.speed < STANDING), None)) is None:
        return None
    inside = (x for x in scene.booked if x.past_hold and x.way.path and x.body.lane != lane)
    coming = [x.body for x in inside if x.through.path.movement.target == lane]
    needed = sum(map(space, (body, *coming, *others[: others.index(last)])))
    return last if last.position - last.traits.type.length < needed else None


def horizon_of(scene: Scene, traits: Traits, path: Path) -> float:
    """The first place after the site where it may have to wait."""
    if path.horizon == math.inf:
        return path.horizon
    lane = path.stretches[-1].lane
    holds = (
        neighbour.rules.hold_on(lane, traits) for neighbour in scene.shared.regions.get(lane, ())
    )
    return path.horizon + min(holds, default=0.0)


def on_or_over(shared: Shared, lane: str) -> Iterator[tuple[Body, float]]:
    """Those with any part on a lane, and how far the front of each is from its start."""
    on, roads = shared.snapshot.on, shared.roads
    yield from ((body, body.position) for body in on.get(lane, ()))
    for onward, start in roads.overhangs(lane):
        for body in on.get(onward, ())[:1]:
            if start + body.position < body.traits.type.length:
                yield body, roads.length(lane) + start + body.position


def on_link(shared: Shared, link: Link, lanes: Iterable[str]) -> Iterator[tuple[Body, float]]:
    """Those on some of its lanes or with the rear on its last, and how far each is along it."""
    on, roads = shared.snapshot.on, shared.roads
    for lane in lanes:
        for body in on.get(lane, ()):
            yield body, sum(map(roads.length, link.via[: link.via.index(lane)])) + body.position
    for lane, start in roads.overhangs_askew(link.via[-1]):
        if lane in on:
            body = on[lane][0]
            overhangs = start + body.position < body.traits.type.length
            if overhangs and any(seen in link.via for seen in body.trail):
                yield body, roads.inside(link) + start + body.position


def oncoming(shared: Shared, link: Link) -> Iterator[Body]:
    """Where it leads on to a single track: those who come the other way on that, or soon will."""
    on, roads = shared.snapshot.on, shared.roads
    for other in roads.against(link):
        yield from (body for lane in (*other.via, other.target) for body in on.get(lane, ()))
        for body in on.get(other.source, ())[-1:]:
            if body.stop + _HEAD_ON * body.speed > roads.length(other.source):
                yield body


def just_ahead(shared: Shared, body: Body) -> Body | None:
    """The next on its own lane or just beyond it, if that is near enough to be why it stands."""
    on, roads = shared.snapshot.on, shared.roads
    further = on[body.lane][on[body.lane].index(body) + 1 :]
    ahead = [(other, 0.0) for other in further[:3] if not body.can_slip_by(other)] or [
        (on[lane][0], roads.length(body.lane) + start)
        for lane, start in roads.overhangs(body.lane)
        if lane in on and on[lane][0] is not body and not joined(shared, on[lane][0], body.lane)
    ]
    reach = body.position + body.traits.min_gap + FREE_ROAD
    return next(
        (x for x, start in ahead if start + x.position - x.traits.type.length < reach), None
    )


def joined(shared: Shared, body: Body, lane: str) -> bool:
    """Whether it came from another road through a junction just beyond `lane`."""
    roads = shared.roads
    own = roads.link_over(lane) if lane[0] == ":" else None
    along = [own.source if own else lane, *(onward for onward, _ in roads.overhangs(lane))]
    nodes, edges = {roads.node_after(one) for one in along}, {edge_of(one) for one in along}
    for seen in body.trail:
        link = roads.link_over(seen) if seen[0] == ":" else None
        if edge_of(link.target if link else seen) == edge_of(along[0]):
            break  # it did come this way
        if link and link.node in nodes and edge_of(link.source) not in edges:
            return True
    return False


def at_a_junction(scene: Scene, body: Body) -> bool:
    return body.lane[0] == ":" or scene.site.roads.length(body.lane) - body.position < FREE_ROAD


def space(body: Body) -> float:
    return body.traits.type.length + body.traits.min_gap
