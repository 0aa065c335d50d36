"""One booked vehicle's plan: the earliest way through that is safe behind all earlier vehicles."""

import math
from collections.abc import Sequence
from dataclasses import replace

from sumo_platoon.control.loop.observe.leaders import Leaders
from sumo_platoon.control.loop.state.constraints import Lead
from sumo_platoon.control.loop.state.margins import LAST_GAP, STANDING
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Booking, Vehicle
from sumo_platoon.control.loop.trajectory.bounds import Bounds, Threat
from sumo_platoon.control.site.poses import RUN_OUT
from sumo_platoon.model.braking_rule import shortfall
from sumo_platoon.model.ceiling import Ceiling, breach_time, fixed_ceiling
from sumo_platoon.model.comfort import cruise_for
from sumo_platoon.model.profile import Gate, Limits, State, gate_for, general_profile
from sumo_platoon.model.trajectory import Trajectory
from sumo_platoon.model.vehicles import VehicleType

_CLOSE_ENOUGH = 0.03  # s
_TRIES = 8


class Planner:
    def __init__(self, scene: Scene, leaders: Leaders) -> None:
        self._options, self._margins = scene.shared.options, scene.shared.margins
        self._bounds = Bounds(scene, leaders)

    def plan(
        self, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> Trajectory | None:
        """None if it cannot be got through as things stand. A committed vehicle always has one."""
        start = State(now, vehicle.motion.x, vehicle.motion.v)
        ceilings = [self._bounds.ceiling(vehicle, lead, now) for lead in _leads(vehicle)]
        threats = self._bounds.threats(vehicle, earlier, now)
        not_before = (
            -math.inf
            if vehicle.past_hold
            else self._bounds.not_before(vehicle, booking, earlier, now)
        )
        blocked = not_before == math.inf or any(t.released[0] == math.inf for t in threats)
        if self._options.gentle and not blocked:
            soft = [self._bounds.soft_ceiling(vehicle, lead, now) for lead in _leads(vehicle)]
            if plan := self._gently(vehicle, start, ceilings + soft, threats, not_before):
                return plan
        if vehicle.past_hold:
            return self._from_inside(vehicle, start, ceilings, threats)
        if blocked:
            return None
        plan = self._drive(vehicle, start, None, ceilings)
        if plan.time_at(vehicle.through.release_at) == math.inf:
            return None
        if plan.time_at(0.0) >= not_before - 1e-3 and _lack(vehicle, plan, threats) <= 0:
            return plan
        if plan.time_at(0.0) == math.inf:  # it rests short of the line, so no gate can time it
            return None
        crossing = self._search(vehicle, start, threats, not_before, plan)
        for _ in range(_TRIES):
            plan = self._drive(vehicle, start, self._gate(vehicle, start, crossing), ceilings)
            lack = _lack(vehicle, plan, threats)
            if lack <= 0:
                return plan if plan.time_at(vehicle.through.release_at) < math.inf else None
            crossing = max(crossing, plan.time_at(0.0)) + lack + _CLOSE_ENOUGH
            if crossing == math.inf:
                break
        return None

    def still_fits(
        self, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> bool:
        """Whether its plan is still safe, now that others have changed theirs."""
        assert vehicle.plan is not None
        plan, kind = vehicle.plan.trajectory, vehicle.type
        if _lack(vehicle, plan, self._bounds.threats(vehicle, earlier, now)) > _CLOSE_ENOUGH:
            return False
        if not vehicle.past_hold and (
            booking.slot
            < self._bounds.not_before(vehicle, booking, earlier, now) - 2 * _CLOSE_ENOUGH
        ):
            return False
        end = plan.time_at(vehicle.through.release_at)
        response = self._margins.guard_response
        for lead in _leads(vehicle):
            if not (vehicle.on_form and lead.blocker.on_form and lead.floor == -math.inf):
                ceiling = self._bounds.behind(lead, response, 0.0, now)
                if breach_time(plan, kind.decel, ceiling, now + response, end, 0.0) < math.inf:
                    return False
        return True

    def _gently(
        self,
        vehicle: Vehicle,
        start: State,
        ceilings: Sequence[Ceiling],
        threats: Sequence[Threat],
        not_before: float,
    ) -> Trajectory | None:
        """None if that is no longer possible."""
        way, kind = vehicle.through, vehicle.type
        # It may be too near a lower limit to get down to it gently.
        ahead = ((x - start.position, v) for x, v in way.limits if x > start.position)
        needed = max(((start.speed**2 - v * v) / (2 * room) for room, v in ahead), default=0.0)
        if start.speed > way.limits[0][1] + STANDING:
            needed = kind.decel
        comfort, limits, seconds = way.comfort, way.limits, 0.0
        accel, decel = min(comfort.accel, kind.accel), min(kind.decel, max(comfort.decel, needed))
        if (accel, decel) != (comfort.accel, comfort.decel):
            comfort = replace(comfort, accel=accel, decel=decel)
        for _ in range(_TRIES):
            plan = self._drive(vehicle, start, None, ceilings, comfort, limits)
            crossing = plan.time_at(0.0)
            lack = max(_lack(vehicle, plan, threats), not_before - 1e-3 - crossing)
            if plan.time_at(way.release_at) == math.inf or (lack > 0 and crossing <= start.time):
                return None
            if lack <= 0:
                return plan
            seconds = max(seconds, crossing - start.time) + lack + _CLOSE_ENOUGH
            cruise = cruise_for(
                comfort, start.position, start.speed, way.top, way.line_speed, seconds
            )
            if cruise is None:
                return None
            limits = _capped(way.limits, cruise.speed, cruise.launch)
        return None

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
            plan = general_profile(vehicle.type, start, vehicle.through.limits, end, gate)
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
        run_up = self._margins.overshoot(kind) + 0.05 - vehicle.through.hold
        run_up = max(run_up, vehicle.through.line_speed**2 / (2 * kind.accel))
        for road in reversed(vehicle.through.path.side_roads):  # and out of other junctions
            if road.start < LAST_GAP - run_up < road.end + kind.length:
                run_up = LAST_GAP - road.start
        return gate_for(kind, start, crossing, math.sqrt(2 * kind.accel * run_up))

    def _from_inside(
        self, vehicle: Vehicle, start: State, ceilings: list[Ceiling], threats: list[Threat]
    ) -> Trajectory:
        """Too late for a gate: stay short of each zone until its foe has left it."""
        stop = vehicle.motion.stop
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
        self,
        vehicle: Vehicle,
        start: State,
        gate: Gate | None,
        ceilings: Sequence[Ceiling],
        comfort: VehicleType | None = None,
        capped: Limits | None = None,
    ) -> Trajectory:
        """Planned until it is back at full speed, since its followers plan behind all of it."""
        kind, way, hardest = comfort or vehicle.type, vehicle.through, vehicle.type.decel
        limits = capped or way.limits
        top = limits[-1][1]
        end = way.path.movement.length + kind.length + RUN_OUT
        if vehicle.motion.v < top or gate or len(limits) > 1 or ceilings:
            end += top**2 / (2 * kind.accel)
        fastest = max(speed for _, speed in limits)
        released = way.release_at + fastest * self._margins.guard_response
        if way.horizon > released + fastest**2 / (2 * kind.decel):
            return general_profile(kind, start, limits, end, gate, ceilings, hardest)
        # It is handed back able to stop at the horizon, though it will usually drive on.
        stopping = [
            *(limit for limit in limits if limit[0] < way.horizon),
            (way.horizon, 0),
        ]
        if way.rests:
            return general_profile(
                kind, start, stopping, way.horizon + 1.0, gate, ceilings, hardest
            )
        released = min(released, way.horizon - 0.05)
        plan = general_profile(kind, start, stopping, released + 0.01, gate, ceilings, hardest)
        time = max(plan.time_at(released), start.time)
        if time == math.inf:
            return plan
        rest = general_profile(
            kind, State(time, *plan.state(time)), limits, end, None, ceilings, hardest
        )
        return plan.then(rest)


def _capped(limits: Limits, speed: float, until: float) -> Limits:
    before = [(position, min(limit, speed)) for position, limit in limits if position < until]
    then = [limit for position, limit in limits if position <= until][-1]
    return [*before, (until, then), *(limit for limit in limits if limit[0] > until)]


def _leads(vehicle: Vehicle) -> list[Lead]:
    return [one for one in vehicle.constraints if isinstance(one, Lead) and one.binds]


def _lack(vehicle: Vehicle, plan: Trajectory, threats: Sequence[Threat]) -> float:
    decel = vehicle.type.decel
    return max((shortfall(t.released, plan, decel, t.enter) for t in threats), default=-math.inf)
