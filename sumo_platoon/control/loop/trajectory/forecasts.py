"""When a human driver will cross, and how. Only plans rest on this, never safety."""

import math
from collections.abc import Iterator

from sumo_platoon.control.loop.observe.reach import group_of
from sumo_platoon.control.loop.schedule.scheduler import (
    call_slot,
    past_and_people,
    soonest_crossing,
)
from sumo_platoon.control.loop.state.meetings import AT_THE_LINE
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.site.poses import RUN_OUT
from sumo_platoon.model.ceiling import Ceiling, fixed_ceiling
from sumo_platoon.model.profile import State, general_profile
from sumo_platoon.model.timetable import NEVER
from sumo_platoon.model.trajectory import Trajectory

_FROM_GREEN = 1.3  # s to the line, for a driver who was about to stop there
_OFF = 1.5, 1.0  # m and m/s from a forecast, at which it is made anew
_SLIP = 0.4  # s


def retime(scene: Scene, now: float) -> Iterator[Vehicle]:
    """Bring the booked drivers' slots up to date. Yields those whose forecasts no longer hold."""
    timetable, calls = past_and_people(scene), list(scene.calls.values())
    for vehicle in scene.booked:
        booking = vehicle.life.booking
        if booking is None or vehicle.account.crossing is not None:
            continue
        for call in [call for call in calls if call.holds(vehicle)]:
            calls.remove(call)
            timetable.book(*call_slot(call))
        if vehicle.choices:
            request, time = booking.request, soonest_crossing(scene, vehicle, now)
            if not _is_let_in(scene, vehicle):
                time = max(time, timetable.clear_for(request))
            elif not vehicle.past_hold:
                headway = timetable.separations[request.kind][request.kind]
                time = max(time, timetable.served.get(request.lane, NEVER) + headway)
            if abs(time - booking.slot) > _SLIP:
                booking.slot, scene.agenda.reorder = time, True
                if vehicle.plan and not _is_let_in(scene, vehicle):
                    yield vehicle
        if booking.slot < math.inf:
            timetable.book(booking.request, booking.slot)
    for human in scene.humans:
        if human.plan:
            x, speed = human.plan.trajectory.state(now)
            if abs(x - human.motion.x) > _OFF[0] or abs(speed - human.motion.v) > _OFF[1]:
                yield human


def forecast(scene: Scene, human: Vehicle, ceilings: list[Ceiling], now: float) -> Trajectory:
    """`ceilings` are those of its leaders."""
    way, motion = human.through, human.motion
    if not (human.past_hold or _is_let_in(scene, human)):
        green = math.inf if human.slot is None else human.slot - _FROM_GREEN
        ceilings = [*ceilings, fixed_ceiling(max(AT_THE_LINE, motion.stop), now, green)]
    limits = [(way.limits[0][0], max(way.limits[0][1], motion.v)), *way.limits[1:]]
    end = (
        way.path.movement.length + human.type.length + RUN_OUT + way.top**2 / way.comfort.accel / 2
    )
    return general_profile(way.comfort, State(now, motion.x, motion.v), limits, end, None, ceilings)


def _is_let_in(scene: Scene, human: Vehicle) -> bool:
    return group_of(scene, human) in human.access.groups
