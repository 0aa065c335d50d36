"""Easing off for a slot long before a vehicle is booked, so that it never has to brake hard."""

import math

from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.model.comfort import EASING, cruise_for, easing

_AHEAD = 0.15  # s that it aims to be early: a plan can lose a little time, but not gain it
_CRAWL = 2.0  # m/s; a slower queue would take up too much of the road
_JERK = 2.5  # m/s³
_SETTLING = 0.4  # s
_STEADY = 0.15  # m/s; a smaller change is not worth making


def pace(scene: Scene, now: float) -> None:
    for vehicle in scene.vehicles.values():
        queueing = vehicle.queueing
        if vehicle.body.human or queueing.slot is None or vehicle.way.path is None:
            queueing.pace, queueing.urgent = math.inf, True
            continue
        speed, queueing.urgent = _speed_for(vehicle, queueing.slot - now - _AHEAD)
        if not abs(speed - queueing.pace) < _STEADY:
            queueing.pace = speed


def _speed_for(vehicle: Vehicle, seconds: float) -> tuple[float, bool]:
    """Also whether easing off is not enough. 0 stands for driving up to its waiting place."""
    way, motion = vehicle.through, vehicle.motion
    for limits, urgent in ((easing(way.comfort), False), (way.comfort, True)):
        found = cruise_for(limits, motion.x, motion.v, way.top, way.line_speed, seconds)
        if found and found.speed >= way.top:
            return math.inf, False
        if found and found.speed >= _CRAWL:
            return found.speed, urgent
    return 0.0, True


def eased_speed(vehicle: Vehicle, step: float) -> float:
    """The most for the next step. Infinite for one that its own driver can simply keep at speed."""
    way, queueing, speed = vehicle.through, vehicle.queueing, vehicle.motion.v
    comfort, target = way.comfort, queueing.pace if queueing.pace < way.top else way.top
    if queueing.pace == 0 or queueing.slot is None:
        room = min(queueing.wait_at, way.hold) - vehicle.motion.x - speed * step
        target = min(way.top, math.sqrt(2 * comfort.decel * max(0.0, room)))
    if target >= way.top and speed >= way.top - _STEADY / 2:
        return math.inf
    decel = comfort.decel if queueing.urgent else min(comfort.decel, EASING)
    wanted = (target - speed) / max(_SETTLING, step)
    wanted = -decel if wanted < -decel else comfort.accel if wanted > comfort.accel else wanted
    if (gain := vehicle.motion.gain) is None:
        gain = vehicle.body.speed - vehicle.body.was_speed
    was = max(-comfort.decel, gain / step)
    least, most = was - _JERK * step, was + _JERK * step
    accel = least if wanted < least else most if wanted > most else wanted
    return max(0.0, speed + accel * step)
