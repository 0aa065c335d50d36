"""One booked vehicle's plan: the earliest way through that is safe behind all earlier vehicles."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from sumo_platoon.control.conflicts import RUN_OUT
from sumo_platoon.control.leaders import STANDING
from sumo_platoon.control.margins import SPARE_RESPONSE, Margins
from sumo_platoon.control.options import Options
from sumo_platoon.control.rules import Rules
from sumo_platoon.control.vehicle import Lead, Vehicle
from sumo_platoon.model.braking_rule import release_times, shortfall
from sumo_platoon.model.ceiling import Ceiling, breach_time, ceiling_behind, fixed_ceiling
from sumo_platoon.model.profile import Gate, State, gate_for, general_profile
from sumo_platoon.model.timetable import Timetable
from sumo_platoon.model.trajectory import Segment, Trajectory

GAP_MARGIN = 0.15  # m that a plan keeps at rest beyond what the guard demands
_CLOSE_ENOUGH = 0.03  # s
_TRIES = 8


class Threat(NamedTuple):
    """A foe as the braking-safe rule sees it."""

    released: list[float]
    enter: float


class Planner:
    def __init__(
        self, api: Any, options: Options, margins: Margins, rules: Rules, past: Timetable
    ) -> None:
        self._api, self._options, self._margins = api, options, margins
        self._rules, self._past = rules, past

    def plan(self, vehicle: Vehicle, earlier: Sequence[Vehicle], now: float) -> Trajectory | None:
        """None if it cannot be got through as things stand. A committed vehicle always has one."""
        start = State(now, vehicle.x, vehicle.v)
        ceilings = [self._ceiling(vehicle, lead, now) for lead in _relevant(vehicle)]
        threats = self._threats(vehicle, now)
        if vehicle.committed:
            return self._from_inside(vehicle, start, ceilings, threats)
        not_before = self._not_before(vehicle, earlier, now)
        if not_before == math.inf or any(threat.released[0] == math.inf for threat in threats):
            return None
        plan = self._drive(vehicle, start, None, ceilings)
        if plan.time_at(vehicle.release_at) == math.inf:
            return None
        if plan.time_at(0.0) >= not_before - 1e-3 and _lack(vehicle, plan, threats) <= 0:
            return plan
        crossing = self._search(vehicle, start, threats, not_before, plan)
        for _ in range(_TRIES):
            plan = self._drive(vehicle, start, self._gate(vehicle, start, crossing), ceilings)
            lack = _lack(vehicle, plan, threats)
            if lack <= 0:
                return plan if plan.time_at(vehicle.release_at) < math.inf else None
            crossing = max(crossing, plan.time_at(0.0)) + lack + _CLOSE_ENOUGH
            if crossing == math.inf:
                break
        return None

    def still_fits(self, vehicle: Vehicle, earlier: Sequence[Vehicle], now: float) -> bool:
        """Whether its plan is still safe, now that others have changed theirs."""
        plan, kind = vehicle.plan, vehicle.type
        if plan is None or _lack(vehicle, plan, self._threats(vehicle, now)) > _CLOSE_ENOUGH:
            return False
        if not vehicle.committed and (
            vehicle.slot < self._not_before(vehicle, earlier, now) - 2 * _CLOSE_ENOUGH
        ):
            return False
        end = plan.time_at(vehicle.release_at)
        response = self._margins.guard_response
        for lead in _relevant(vehicle):
            if not (vehicle.on_form and lead.other.on_form and lead.floor == -math.inf):
                ceiling = self._behind(lead, response, 0.0, now)
                if breach_time(plan, kind.decel, ceiling, now + response, end, 0.0) < math.inf:
                    return False
        return True

    def foresee(self, other: Vehicle, now: float) -> Trajectory:
        """Its plan while it keeps to it, and otherwise more of what it is doing."""
        x, v, kind = other.x, other.v, other.type
        if other.plan is not None:
            position, speed = other.plan.state(now)
            if other.driven or (abs(position - x) < 1.0 and abs(speed - v) < 0.5):
                return other.plan
        accel = self._api.getAcceleration(other.id)
        top = v
        if other.held or accel < -kind.decel / 2 or (v < STANDING and accel <= 0.1):
            accel, top = -kind.decel, 0.0
        elif accel > 0.1:
            accel, top = max(accel, kind.accel / 2), max(v, self._api.getAllowedSpeed(other.id))
        if top == v:
            return Trajectory([Segment(now, x, v, 0.0)])
        span = (top - v) / accel
        then = Segment(now + span, x + (v + top) * span / 2, top, 0.0)
        return Trajectory([Segment(now, x, v, accel), then])

    def _ceiling(self, vehicle: Vehicle, lead: Lead, now: float) -> Ceiling:
        margins, other = self._margins, lead.other
        extra = GAP_MARGIN + margins.tracking(vehicle.type)
        least = margins.guard_response + SPARE_RESPONSE / 2
        # The extra distance is taken out of the headway, which at full speed stays the paper's.
        response = vehicle.driver.headway - extra / vehicle.top
        if vehicle.v > STANDING and other.v > STANDING and lead.floor == -math.inf:
            # SUMO's own gap can be a little shorter, and that is no reason to brake.
            room = other.x + other.v**2 / (2 * lead.decel) - lead.distance - extra
            has = (room - vehicle.stopping_point) / other.v - 1e-3
            response = min(response, max(has, 0.9 * response))
        return self._behind(lead, max(response, least), extra, now)

    def _behind(self, lead: Lead, response: float, extra: float, now: float) -> Ceiling:
        ahead = self.foresee(lead.other, now)
        until = ahead.time_at(lead.until) + response if lead.until < math.inf else math.inf
        floor = lead.floor - 3 * extra
        return ceiling_behind(ahead, lead.decel, response, lead.distance + extra, now, floor, until)

    def _threats(self, vehicle: Vehicle, now: float) -> list[Threat]:
        options, margins = self._options, self._margins
        threats = []
        for other, enter, leave in vehicle.foes:
            if other.seen_x >= leave:
                continue
            leave += GAP_MARGIN + margins.tracking(other.type)
            ahead = self.foresee(other, now)
            released = release_times(ahead, other.type.decel, leave, margins.response)
            if options.guard == "reactive" and released[0] < math.inf:
                if not options.braking_safe:
                    continue
                scaled = self._past.separations[other.kind][vehicle.kind]
                cut = max(0.0, scaled) * (1 / options.separation_scale - 1)
                released = [time - cut for time in released]
            threats.append(Threat(released, self._rules.planned_enter(enter, vehicle.type)))
        return threats

    def _not_before(self, vehicle: Vehicle, earlier: Sequence[Vehicle], now: float) -> float:
        """The first crossing time that a table of separations allows."""
        if self._options.braking_safe or vehicle.request is None:
            return -math.inf
        separations, time = self._past.separations, self._past.clear_for(vehicle.request)
        leaves = {foe.other: foe.leave for foe in vehicle.foes}
        for other in earlier:
            seconds = separations[other.kind][vehicle.kind]
            if seconds > -math.inf and (other.crossing is None or other in leaves):
                if other in leaves and not other.on_form:
                    ahead = self.foresee(other, now)
                    seconds += self._rules.lateness(other.kind, ahead, leaves[other])
                time = max(time, (other.crossing or other.slot) + seconds)
        return time

    def _search(
        self,
        vehicle: Vehicle,
        start: State,
        threats: Sequence[Threat],
        not_before: float,
        free: Trajectory,
    ) -> float:
        """The earliest safe crossing time. Leaders are left out, which makes each try cheap."""
        end = max((threat.enter for threat in threats), default=0.0) + 1.0

        def lack(crossing: float) -> float:
            gate = self._gate(vehicle, start, crossing)
            plan = general_profile(vehicle.type, start, vehicle.limits, end, gate)
            return _lack(vehicle, plan, threats)

        low = max(not_before, free.time_at(0.0))
        if not threats or (short := lack(low)) <= 0:
            return low
        high, spare = low, short
        for _ in range(_TRIES):
            high += spare + _CLOSE_ENOUGH / 2
            if (spare := lack(high)) <= 0:
                break
            low, short = high, spare
        for _ in range(3):
            if not -math.inf < spare < -_CLOSE_ENOUGH:
                break
            middle = low + (high - low) * (short + _CLOSE_ENOUGH / 2) / (short - spare)
            if (found := lack(middle)) <= 0:
                high, spare = middle, found
            else:
                low, short = middle, found
        return high

    def _gate(self, vehicle: Vehicle, start: State, crossing: float) -> Gate:
        kind = vehicle.type
        # However slow the turn, the vehicle waits outside the conflict zones.
        run_up = self._margins.overshoot(kind) + 0.05 - vehicle.hold
        speed = max(vehicle.line_speed, math.sqrt(2 * kind.accel * run_up))
        return gate_for(kind, start, crossing, speed)

    def _from_inside(
        self, vehicle: Vehicle, start: State, ceilings: list[Ceiling], threats: list[Threat]
    ) -> Trajectory:
        """Too late for a gate: stay short of each zone until its foe has left it."""
        stop = vehicle.stopping_point
        avoidable = [threat for threat in threats if stop < threat.enter + 1.0]
        while True:
            plan = self._drive(vehicle, start, None, ceilings)
            unsafe = [threat for threat in avoidable if _lack(vehicle, plan, [threat]) > 0]
            unsafe += [t for t in avoidable if stop >= t.enter and t not in unsafe]
            if not unsafe:
                return plan
            for threat in unsafe:
                avoidable.remove(threat)
                wall = max(threat.enter, stop) + 1e-3
                ceilings.append(fixed_ceiling(wall, start.time, threat.released[0]))

    def _drive(
        self, vehicle: Vehicle, start: State, gate: Gate | None, ceilings: Sequence[Ceiling]
    ) -> Trajectory:
        """Planned until it is back at full speed, since its followers plan behind all of it."""
        assert vehicle.path is not None
        kind, limits = vehicle.type, vehicle.limits
        top = limits[-1][1]
        end = vehicle.path.movement.length + kind.length + RUN_OUT
        if vehicle.v < top or gate or len(limits) > 1 or ceilings:
            end += top**2 / (2 * kind.accel)
        fastest = max(speed for _, speed in limits)
        released = vehicle.release_at + fastest * self._margins.guard_response
        if vehicle.horizon > released + fastest**2 / (2 * kind.decel):
            return general_profile(kind, start, limits, end, gate, ceilings)
        # It is handed back able to stop at the horizon, though it will usually drive on.
        stopping = [
            *(limit for limit in limits if limit[0] < vehicle.horizon),
            (vehicle.horizon, 0),
        ]
        released = min(released, vehicle.horizon - 0.05)
        plan = general_profile(kind, start, stopping, released + 0.01, gate, ceilings)
        time = max(plan.time_at(released), start.time)
        if time == math.inf:
            return plan
        rest = general_profile(kind, State(time, *plan.state(time)), limits, end, None, ceilings)
        return plan.then(rest)


def _relevant(vehicle: Vehicle) -> list[Lead]:
    return [lead for lead in (*vehicle.leads, *vehicle.merges) if lead.other.seen_x < lead.until]


def _lack(vehicle: Vehicle, plan: Trajectory, threats: Sequence[Threat]) -> float:
    decel = vehicle.type.decel
    return max((shortfall(t.released, plan, decel, t.enter) for t in threats), default=-math.inf)
