"""Lane changes inside a site. Braking cannot undo one, so its gap must be there already."""

from sumo_platoon.control.loop.right_of_way.encounters import is_in_the_way, stance
from sumo_platoon.control.loop.state.constraints import Lead, Wall
from sumo_platoon.control.loop.state.margins import LAST_GAP
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.site.movements import LaneChange

_ROOM = 3.0  # m


def order_swerves(scene: Scene, swerves: dict[str, int]) -> None:
    for vehicle in scene.booked:
        way = vehicle.way
        if way.path and (change := way.change) and change.lane == vehicle.body.lane:
            others = (other for other in scene.booked if other is not vehicle)
            ready = not vehicle.body.human and _has_yielded(scene, vehicle)
            if ready and all(_apart(scene, vehicle, change, other) for other in others):
                swerves[vehicle.body.id] = int(change.to.rpartition("_")[2])


def _has_yielded(scene: Scene, vehicle: Vehicle) -> bool:
    motion, pad = vehicle.motion, scene.shared.margins.pad(vehicle.type)
    return all(
        motion.stop <= one.wall + one.margin
        if isinstance(one, Lead)
        else motion.x <= one.wall + pad
        for one in vehicle.yields
        if one.binds and not isinstance(one, Wall)
    )


def _apart(scene: Scene, vehicle: Vehicle, change: LaneChange, other: Vehicle) -> bool:
    """Whether one that is on the new lane, or coming to it, is ahead or can stay clear."""
    way = other.way
    if other.choices and other.motion.x > 0 and other.body.lane == change.to:
        return abs(other.body.position - vehicle.body.position) > _ROOM + max(
            other.type.length + other.motion.stop - other.motion.x, vehicle.type.length
        )
    if way.path is None or change.to not in way.path.movement.starts:
        return True
    if way.change and way.change.to == change.to:  # it will ask the same of us
        return True
    shift = change.start - way.path.movement.starts[change.to]
    own, theirs = vehicle.motion, other.motion
    if theirs.seen_x + shift - other.type.length >= own.x:
        return True
    behind = vehicle.type.length + LAST_GAP
    if theirs.stop + shift <= own.stop - behind and theirs.x + shift <= own.x - behind:
        return True
    return not is_in_the_way(scene.rules, stance(scene, other), stance(scene, vehicle))
