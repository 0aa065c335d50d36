"""Lane changes inside a site. Braking cannot undo one, so its gap must be there already."""

from sumo_platoon.control.loop.right_of_way.encounters import is_in_the_way, stance
from sumo_platoon.control.loop.state.margins import LAST_GAP
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Booking, Vehicle
from sumo_platoon.control.site.movements import LaneChange

_ROOM = 3.0  # m


def order_swerves(scene: Scene, swerves: dict[str, int]) -> None:
    for vehicle in scene.booked:
        way, booking = vehicle.way, vehicle.life.booking
        if way.path and (change := way.change) and change.lane == vehicle.body.lane and booking:
            if vehicle.body.human:
                continue
            others = (other for other in scene.booked if other is not vehicle)
            if _has_yielded(vehicle, booking) and all(
                _apart(scene, vehicle, change, x) for x in others
            ):
                swerves[vehicle.body.id] = int(change.to.rpartition("_")[2])


def _has_yielded(vehicle: Vehicle, booking: Booking) -> bool:
    x, stop = vehicle.motion.x, vehicle.motion.stop
    return all(
        x <= enter or other.motion.seen_x >= leave for other, enter, leave in booking.foes
    ) and all(
        stop <= lead.wall + lead.margin or lead.other.motion.seen_x >= lead.until
        for lead in booking.merges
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
