"""Whether the user's own command slows a vehicle. SUMO does not say, so its motion must."""

from dataclasses import replace

from sumo_platoon.control.loop.observe.room import gap_ahead
from sumo_platoon.control.loop.state.commands import SPEED_TOLERANCE, Mode
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle

_FREE_ROAD = 3.0  # m
_PATIENCE = 1.0  # s
_AT_THE_END = 0.1  # m
_SPARE = 0.8  # of an acceleration that was seen, since it falls with speed
_WEAKEST = 0.1  # m/s²


def notice_overrides(scene: Scene, now: float) -> None:
    """In every step, for the vehicles that we drive or would drive."""
    for vehicle in scene.vehicles.values():
        motion, told = vehicle.motion, vehicle.told
        if motion.overridden:
            overruled = told.sent is not None or told.pending
            if overruled or (vehicle.booked and not _still_overridden(vehicle)):
                motion.overridden = False
                scene.agenda.disturb(vehicle, now)
        elif vehicle.plan and told.sent is not None and not scene.shared.unheard:
            body = vehicle.body
            slow = body.speed < told.sent - SPEED_TOLERANCE
            if slow and told.mode in (Mode.PLANNED, Mode.WAITING, Mode.EMERGENCY):
                _fall_short(scene, vehicle, now)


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
    scene.agenda.disturb(vehicle, now)


def review_override(scene: Scene, vehicle: Vehicle) -> None:
    """For a queued vehicle."""
    body, motion = vehicle.body, vehicle.motion
    if vehicle.told.sent is not None:
        return
    if body.speed > SPEED_TOLERANCE:
        motion.overridden = motion.overridden and _still_overridden(vehicle)
    elif body.lane[0] == ":" or scene.site.roads.length(body.lane) - body.position < _FREE_ROAD:
        motion.overridden = (
            False  # SUMO has reasons of its own to stand here, such as our red light
        )
    elif not (motion.overridden or body.waited < _PATIENCE or vehicle.through.stops_first):
        motion.overridden = gap_ahead(scene, body) >= _FREE_ROAD


def _still_overridden(vehicle: Vehicle) -> bool:
    body = vehicle.body
    speeds_up = body.speed > body.was_speed + 1e-6
    return body.speed <= SPEED_TOLERANCE or not (speeds_up or body.speed >= vehicle.way.top - 0.1)
