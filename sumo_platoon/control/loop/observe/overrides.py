"""Whether the user's own command slows a vehicle. SUMO does not say, so its motion must."""

from dataclasses import replace

from sumo_platoon.control.loop.observe.room import at_a_junction, just_ahead
from sumo_platoon.control.loop.state.commands import SPEED_TOLERANCE, Mode
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle

_PATIENCE = 1.0  # s
_AT_THE_END = 0.1  # m
_SPARE = 0.8  # of an acceleration that was seen, since it falls with speed
_WEAKEST = 0.1  # m/s²


def notice_overrides(scene: Scene, now: float) -> bool:
    """In every step, for the vehicles that we drive or would drive. True if there is news."""
    news, remote = False, scene.shared.margins.remote
    exact = () if remote else (Mode.PLANNED, Mode.WAITING, Mode.EMERGENCY)
    for vehicle in scene.vehicles.values():
        motion, told = vehicle.motion, vehicle.told
        if motion.overridden:
            overruled = told.sent is not None or told.pending
            if overruled or (vehicle.booked and not _still_overridden(vehicle)):
                motion.overridden, news = False, True
        elif vehicle.plan and told.sent is not None and not scene.shared.unheard:
            slow = vehicle.body.speed < told.sent - SPEED_TOLERANCE
            if slow and told.mode in exact:
                _fall_short(scene, vehicle, now)
                news = True
    return news


def _fall_short(scene: Scene, vehicle: Vehicle, now: float) -> None:
    body, kind = vehicle.body, vehicle.type
    if vehicle.motion.seen_x >= vehicle.through.wall - _AT_THE_END:
        return  # SUMO has stopped it there
    if body.speed <= body.was_speed:
        vehicle.motion.overridden, scene.agenda.reorder = True, True
        scene.log.intervene(vehicle, "held", None, now)
    else:
        # Its type has an acceleration profile, for which SUMO has no getter.
        gained = (body.speed - body.was_speed) / scene.shared.margins.step
        vehicle.type = replace(kind, accel=max(_SPARE * gained, kind.accel / 2, _WEAKEST))


def review_override(scene: Scene, vehicle: Vehicle) -> None:
    """For a queued vehicle."""
    body, motion = vehicle.body, vehicle.motion
    if vehicle.told.sent is not None:
        return
    if body.speed > SPEED_TOLERANCE:
        motion.overridden = motion.overridden and _still_overridden(vehicle)
    elif at_a_junction(scene, body):
        motion.overridden = (
            False  # SUMO has reasons of its own to stand here, such as our red light
        )
    elif not (motion.overridden or body.waited < _PATIENCE or vehicle.through.stops_first):
        motion.overridden = just_ahead(scene.shared, body) is None


def _still_overridden(vehicle: Vehicle) -> bool:
    body = vehicle.body
    speeds_up = body.speed > body.was_speed + 1e-6
    return body.speed <= SPEED_TOLERANCE or not (speeds_up or body.speed >= vehicle.way.top - 0.1)
