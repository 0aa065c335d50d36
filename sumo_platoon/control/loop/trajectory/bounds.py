"""What other vehicles mean for a plan: ceilings to stay under, and times to come after."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sumo_platoon.control.loop.observe.leaders import Leaders
from sumo_platoon.control.loop.state.constraints import Foe, Lead, Wall
from sumo_platoon.control.loop.state.margins import REVIEW_EVERY, SPARE_RESPONSE, STANDING
from sumo_platoon.control.loop.state.rules import PET_MARGIN
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Booking, Plan, Vehicle
from sumo_platoon.control.loop.trajectory.forecasts import forecast
from sumo_platoon.control.loop.trajectory.spacing import left_at, spacings
from sumo_platoon.model.braking_rule import BRAKING_TIMES, release_times
from sumo_platoon.model.ceiling import Ceiling, ceiling_behind
from sumo_platoon.model.trajectory import Segment, Trajectory

GAP_MARGIN = 0.15  # m that a plan keeps at rest beyond what the guard demands
_UNSURE = 0.2  # s by which a human driver may be later than forecast, without anyone braking
_NO_BRAKING = [-math.inf] * (len(BRAKING_TIMES) - 1)


class Threat(NamedTuple):
    """A foe as the braking-safe rule sees it."""

    released: list[float]
    enter: float


class Bounds:
    def __init__(self, scene: Scene, leaders: Leaders) -> None:
        self._leaders = leaders
        self._options, self._margins = scene.shared.options, scene.shared.margins
        self._scene, self._rules, self._past = scene, scene.rules, scene.past

    def foresee(self, other: Vehicle, now: float) -> Trajectory:
        """Its plan while it keeps to it, and otherwise more of what it is doing."""
        x, v, kind = other.motion.x, other.motion.v, other.type
        if other.choices and other.plan is None and other.present:
            other.plan = Plan(Trajectory([Segment(now, x, v, 0.0)]))  # in case it leads itself
            leads = (lead for lead in self._leaders.of(other) if lead.binds)
            ceilings = [self.ceiling(other, lead, now) for lead in leads]
            other.plan = Plan(forecast(self._scene, other, ceilings, now))
        if other.plan and not other.motion.overridden:
            return other.plan.trajectory
        if last := other.last_plan:
            position, speed = last.trajectory.state(now)
            if abs(position - x) < 1.0 and abs(speed - v) < 0.5 and not other.motion.overridden:
                return last.trajectory
        accel = (other.body.speed - other.body.was_speed) / self._margins.step
        top = v
        if other.motion.overridden or accel < -kind.decel / 2 or (v < STANDING and accel <= 0.1):
            accel, top = -kind.decel, 0.0
        elif accel > 0.1:
            accel, top = max(accel, kind.accel / 2), max(v, other.body.allowed_speed)
        if top == v:
            return Trajectory([Segment(now, x, v, 0.0)])
        span = (top - v) / accel
        then = Segment(now + span, x + (v + top) * span / 2, top, 0.0)
        return Trajectory([Segment(now, x, v, accel), then])

    def ceiling(self, vehicle: Vehicle, lead: Lead, now: float) -> Ceiling:
        margins, other = self._margins, lead.blocker
        extra = GAP_MARGIN + margins.tracking(vehicle.type)
        least = margins.guard_response + SPARE_RESPONSE / 2
        # The extra distance is taken out of the headway, which at full speed stays the paper's.
        response = margins.headway(vehicle.body.traits.tau) - extra / vehicle.through.top
        if vehicle.motion.v > STANDING and other.motion.v > STANDING and lead.floor == -math.inf:
            # SUMO's own gap can be a little shorter, and that is no reason to brake.
            room = other.motion.x + other.motion.v**2 / (2 * lead.decel) - lead.distance - extra
            has = (room - vehicle.motion.stop) / other.motion.v - 1e-3
            response = min(response, max(has, 0.9 * response))
        return self.behind(lead, max(response, least), extra, now)

    def soft_ceiling(self, vehicle: Vehicle, lead: Lead, now: float) -> Ceiling:
        """Under this, it closes up on its leader with gentle braking."""
        decel, margins = vehicle.through.comfort.decel, self._margins
        curve, until, _ = self.behind(lead._replace(decel=decel), margins.guard_response, 0.0, now)
        return Ceiling(curve, until, decel)

    def behind(self, lead: Lead, response: float, extra: float, now: float) -> Ceiling:
        ahead = self.foresee(lead.blocker, now)
        until = ahead.time_at(lead.leave) + response if lead.leave < math.inf else math.inf
        floor = lead.floor - 3 * extra
        return ceiling_behind(ahead, lead.decel, response, lead.distance + extra, now, floor, until)

    def threats(self, vehicle: Vehicle, earlier: Sequence[Vehicle], now: float) -> list[Threat]:
        options, margins = self._options, self._margins
        threats = []
        for one in vehicle.constraints:
            if isinstance(one, Wall):
                until = max(one.until, now) + REVIEW_EVERY
                threats.append(self._able_to_stop(vehicle, until, one.wall))
            elif isinstance(one, Foe) and one.binds:
                threats += self._behind_a_foe(vehicle, one, now)
        for other, enter, leave in (
            spacings(self._scene, vehicle, earlier, now) if options.min_pet else ()
        ):
            passed = other.motion.seen_x >= leave
            time = left_at(other, leave, now) if passed else self.foresee(other, now).time_at(leave)
            if (time := time + options.min_pet + PET_MARGIN) > now:
                threats.append(Threat([time, *_NO_BRAKING], enter - margins.tracking(vehicle.type)))
        merged: dict[float, list[float]] = {}  # a driver's possible turns share many walls
        for released, enter in threats:
            merged[enter] = [*map(max, merged[enter], released)] if enter in merged else released
        return [Threat(released, enter) for enter, released in merged.items()]

    def _behind_a_foe(self, vehicle: Vehicle, foe: Foe, now: float) -> Iterator[Threat]:
        options, margins, other = self._options, self._margins, foe.blocker
        ahead = self.foresee(other, now)
        leave = foe.leave + GAP_MARGIN + margins.tracking(other.type)
        if other.body.human:  # only seeing the zone clear will do
            released, wall = self._able_to_stop(vehicle, ahead.time_at(leave) + _UNSURE, foe.wall)
            if wall > vehicle.way.hold:
                released[0] = max(released[0], ahead.time_at(leave) + options.min_pet)
            yield Threat(released, wall)
            return
        released = release_times(ahead, other.type.decel, leave, margins.response)
        if options.guard == "reactive" and released[0] < math.inf:
            if not options.braking_safe:
                return
            scaled = self._past.separations[other.through.kind][vehicle.through.kind]
            cut = max(0.0, scaled) * (1 / options.separation_scale - 1)
            released = [time - cut for time in released]
        enter = foe.wall + margins.pad(vehicle.type)
        yield Threat(released, self._rules.planned_enter(enter, vehicle.type))

    def _able_to_stop(self, vehicle: Vehicle, until: float, wall: float) -> Threat:
        # One that stands nearer than a plan would have it must still count as short of the wall.
        planned = wall - self._margins.tracking(vehicle.type) - GAP_MARGIN
        return Threat([until] * len(BRAKING_TIMES), max(planned, vehicle.motion.stop + 0.01))

    def not_before(
        self, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> float:
        """The first crossing time that a table of separations allows."""
        if self._options.braking_safe:
            return -math.inf
        separations, time = self._past.separations, self._past.clear_for(booking.request)
        leaves = {foe.blocker: foe.leave for foe in booking.foes if isinstance(foe, Foe)}
        for other in (one for one in earlier if not one.body.human):
            seconds = separations[other.through.kind][vehicle.through.kind]
            crossing = other.account.crossing
            if seconds > -math.inf and (crossing is None or other in leaves):
                if other in leaves and not other.on_form:
                    ahead = self.foresee(other, now)
                    seconds += self._rules.lateness(
                        other.through.kind, ahead, leaves[other], crossing
                    )
                time = max(time, (crossing or other.slot or 0.0) + seconds)
        return time
