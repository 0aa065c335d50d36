"""What the road itself puts in an automated vehicle's way: side roads, full exits, newcomers."""

import math
from collections.abc import Iterable, Iterator, Sequence

from sumo_platoon.control.loop.observe.newcomers import first_wall
from sumo_platoon.control.loop.observe.rings import closes_a_ring
from sumo_platoon.control.loop.observe.room import (
    Counting,
    oncoming,
    queue_in_the_way,
    room_to_leave,
)
from sumo_platoon.control.loop.right_of_way.neighbours import Passer, at_neighbour
from sumo_platoon.control.loop.state.constraints import Cause, Wall, unwaived
from sumo_platoon.control.loop.state.margins import FORESIGHT
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.site.paths import SideRoad

_FULL_FOR = 30.0  # s that a driver is held at most for an exit, which it may not even take


def watch(scene: Scene) -> None:
    """In every step, since these come without notice."""
    snapshot = scene.shared.snapshot
    expecting = not scene.site.spots.keys().isdisjoint(snapshot.departures)
    for vehicle in scene.vehicles.values():
        way, motion = vehicle.way, vehicle.motion
        if vehicle.hazards:
            vehicle.hazards = []
        if way.path is None or vehicle.body.human:
            continue
        if vehicle.plan and (way.path.side_roads or motion.stop <= way.hold):
            vehicle.hazards += _on_its_way(scene, vehicle)
        ours = expecting and (vehicle.plan or motion.x >= way.near or vehicle.leads)
        if ours and not vehicle.released and (wall := first_wall(scene, vehicle)) < math.inf:
            vehicle.hazards.append(Wall(None, Cause.NEWCOMER, wall))


def _on_its_way(scene: Scene, vehicle: Vehicle) -> list[Wall]:
    way, reach, found = vehicle.through, reach_of(scene, vehicle), list[Wall]()
    if way.path.side_roads:
        found += _side_roads(scene, vehicle, roads_in_reach(vehicle, reach))
    if vehicle.motion.stop <= way.hold < reach:
        if vehicle.booked:
            found += _exit(scene, vehicle, Counting.NONE)
        else:
            found.append(Wall(None, Cause.NO_SLOT, way.outside))
    return found


def before_entering(scene: Scene, vehicle: Vehicle) -> list[Wall]:
    """What would stop it on its way through, so that a booking is of no use yet."""
    motion = vehicle.motion
    reach = min(motion.stop + FORESIGHT * motion.v + vehicle.type.length, 0.0)
    roads = [x for x in vehicle.through.path.side_roads if motion.x < x.end and x.start < reach]
    found = [*_side_roads(scene, vehicle, roads)]
    return found or [*_exit(scene, vehicle, Counting.IN_A_QUEUE)]


def reach_of(scene: Scene, vehicle: Vehicle) -> float:
    """Beyond where its stopping point can get before the next decision."""
    margins, kind = scene.shared.margins, vehicle.type
    x, speed = vehicle.motion.boldest or (vehicle.motion.x, vehicle.motion.v)
    span = margins.coast * margins.step
    speed += kind.accel * span
    return x + speed * span + speed * speed / (2 * kind.decel) + margins.notice


def roads_in_reach(vehicle: Vehicle, reach: float) -> list[SideRoad]:
    front = vehicle.motion.x
    return [x for x in vehicle.through.path.side_roads if front < x.end and x.start < reach]


def _side_roads(scene: Scene, vehicle: Vehicle, roads: Iterable[SideRoad]) -> Iterator[Wall]:
    for road in roads:
        own = Passer(vehicle.body, road.link, vehicle.motion.x - road.start)
        for wall in unwaived(vehicle, at_neighbour(scene.shared, own, planned=True)):
            yield wall._replace(wall=wall.wall + road.start)


def _exit(scene: Scene, vehicle: Vehicle, counting: Counting) -> Iterator[Wall]:
    body, path, outside = vehicle.body, vehicle.through.path, vehicle.through.outside
    for link in path.movement.links[-1:] if path.two_way else ():
        yield from (Wall(x, Cause.ONCOMING, outside) for x in oncoming(scene.shared, link))
    room = room_to_leave(scene, body, path, counting)
    if room.spare < 0 or closes_a_ring(scene, vehicle):
        blockers: Sequence[Body | None] = room.taken_by or [None]
        yield from (Wall(one, Cause.ROOM, outside) for one in blockers)


def full_exits(scene: Scene, human: Vehicle) -> list[Wall]:
    """A driver's green waits while a queue would leave it inside, on any turn of its lane."""
    if human.body.waited > _FULL_FOR:
        return []
    exits = dict.fromkeys(turn.target for turn in human.turns)
    queues = filter(None, (queue_in_the_way(scene, human.body, lane) for lane in exits))
    return [*unwaived(human, (Wall(last, Cause.KEEP_OUT, human.way.hold) for last in queues))]
