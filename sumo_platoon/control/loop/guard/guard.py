"""The guard stage: lower each planned speed to what is safe in the state that SUMO reports.

Its one rule: after the next step, full braking must still keep to every constraint, even if each
blocker brakes fully from now. Full braking keeps the rule true, so a safe speed always exists.
docs/background/safety.md gives the argument and its limits.
"""

import math
from typing import NamedTuple

from sumo_platoon.control.loop.command.commander import Wish
from sumo_platoon.control.loop.guard.brakes import Brakes
from sumo_platoon.control.loop.observe.leaders import too_close
from sumo_platoon.control.loop.right_of_way.encounters import is_in_the_way, stance
from sumo_platoon.control.loop.right_of_way.hazards import roads_in_reach
from sumo_platoon.control.loop.schedule.pacing import eased_speed
from sumo_platoon.control.loop.state.constraints import (
    Cause,
    Constraint,
    Foe,
    Lead,
    Wall,
    blocker_of,
)
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Tracking, Vehicle
from sumo_platoon.control.loop.trajectory.tracking import is_on_plan
from sumo_platoon.model.trajectory import time_to_cover

_OVERRULED = 0.1  # m/s below the plan; less only trims the correction of drift
_ROUNDING = 0.2  # m
_DEVIATION = 0.5  # m from the plan, beyond what the step explains, before it is made anew


class Move(NamedTuple):
    """What a vehicle does before it can next be told to brake."""

    span: float
    travel: float
    speed: float  # at the end


class Guard:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._margins = scene, scene.shared.margins
        self._step, self._brakes = self._margins.step, Brakes(self._margins)
        self._gentle = scene.shared.options.gentle
        self._trusts_plans = scene.shared.options.guard == "reactive"

    def check(self, now: float) -> tuple[list[Wish], list[Vehicle]]:
        """The speeds to command, and the vehicles to leave to the user's own command."""
        wishes, overridden = list[Wish](), list[Vehicle]()
        for vehicle in self._scene.vehicles.values():
            motion = vehicle.motion
            if vehicle.tracking:
                wishes.append((vehicle, self._on_plan(vehicle, vehicle.tracking, now)))
            elif not vehicle.body.human:
                if motion.overridden:
                    overridden.append(vehicle)
                elif motion.x < vehicle.way.near and not (vehicle.leads or self._gentle):
                    continue
                if (speed := self._without_plan(vehicle, now)) < math.inf:
                    wishes.append((vehicle, speed))
        return wishes, overridden

    def clear_for(self, span: float, now: float) -> bool:
        """Whether it would overrule no plan for `span` seconds, however hard others brake."""
        scene = self._scene
        if scene.site.crossings and scene.shared.snapshot.has_people:
            return False
        return all(self._is_clear(vehicle, span, now) for vehicle in scene.vehicles.values())

    def _is_clear(self, vehicle: Vehicle, span: float, now: float) -> bool:
        motion, way, tracking = vehicle.motion, vehicle.way, vehicle.tracking
        if vehicle.body.human:
            return not vehicle.access.near
        if tracking is None or vehicle.plan is None or way.path is None:
            watched = (motion.x >= way.near or vehicle.leads) and not vehicle.released
            return not (motion.overridden or watched)
        x, speed = vehicle.plan.trajectory.state(now + span)
        x += abs(tracking.error)
        stop, move = x + speed * speed / (2 * vehicle.type.decel), Move(span, x - motion.x, speed)
        handed_back = x >= way.release_at and way.horizon < math.inf
        if tracking.broken or way.wall < math.inf or handed_back:
            return False
        if way.path.side_roads and roads_in_reach(vehicle, stop + self._margins.notice):
            return False
        for one in vehicle.constraints:
            if stop > one.wall and self._limit(vehicle, one, move) < math.inf:
                return False
        return True

    def _on_plan(self, vehicle: Vehicle, tracking: Tracking, now: float) -> float:
        motion, way, wish = vehicle.motion, vehicle.way, tracking.corrected_speed
        if (error := abs(tracking.error)) > vehicle.account.tracking_error or error > _DEVIATION:
            self._check_drift(vehicle, tracking, error, now)
        travel = (motion.v + wish) * self._step / 2
        stop = motion.x + travel + wish * wish / (2 * vehicle.type.decel)
        for one in vehicle.constraints:
            if stop > one.wall and one.binds:
                move = Move(self._step, travel, tracking.corrected_speed)
                limit = self._limit(vehicle, one, move)
                wish = self._overrule(vehicle, wish, tracking.planned_speed, limit, one, now)
        if way.path and stop > way.wall - self._margins.notice:
            wish = min(wish, self._brakes.to_lane_end(vehicle, way.wall))
            tracking.broken |= bool(way.change) and wish < tracking.planned_speed - _OVERRULED
        return wish

    def _check_drift(self, vehicle: Vehicle, tracking: Tracking, error: float, now: float) -> None:
        strayed = error > _DEVIATION + 2 * self._margins.tracking(vehicle.type)
        # Where it obeys SUMO's driver, the plan cannot know all that slows it.
        if not (tracking.broken or tracking.way.obeys):
            self._scene.log.strayed(vehicle, error)
            if strayed:
                self._scene.log.intervene(vehicle, "deviation", None, now)
        tracking.broken |= strayed

    def _without_plan(self, vehicle: Vehicle, now: float) -> float:
        """Infinite while SUMO, or the user, may choose the speed."""
        if vehicle.released or self._scene.driven_elsewhere(vehicle):
            return math.inf
        motion, wish, speed = vehicle.motion, math.inf, vehicle.motion.v
        if vehicle.life.booking:  # and overridden, which is left alone while that is safe
            move = Move(self._step, speed * self._step, speed)
            for one in (*vehicle.yields, *vehicle.hazards) if speed else ():
                if motion.stop + move.travel > one.wall:
                    limit = self._limit(vehicle, one, move)
                    limit = limit if limit < speed else math.inf
                    wish = self._overrule(vehicle, wish, speed, limit, one, now)
            return wish
        # One that has lost its plan stays ours until normal braking is enough.
        for lead in too_close(vehicle) if vehicle.leads else ():
            wish = self._overrule(vehicle, wish, speed, self._gap(vehicle, lead, wish), lead, now)
        if motion.x >= vehicle.way.near or vehicle.leads or vehicle.hazards:
            wish = min(wish, self._stay_outside(vehicle))
        # A driver who takes a gap at another junction counts on speeding up fully.
        path = vehicle.way.path
        through = path and motion.x > path.gives_way_until + vehicle.type.length
        # Any cap denies it its emergency brakes, which comfort does not justify.
        if self._gentle and through and not motion.overridden:
            eased = eased_speed(vehicle, self._step)
            if eased < wish and not vehicle.body.brakes_fully(self._step):
                return eased
        return wish

    def _stay_outside(self, vehicle: Vehicle) -> float:
        """SUMO keeps the gap. We see to it that a vehicle without a booking can stop in time."""
        kind, step, motion, way = vehicle.type, self._step, vehicle.motion, vehicle.way
        x, v = motion.boldest or (motion.x, motion.v)
        fastest = v + (0.0 if motion.overridden else kind.accel * step)
        reach = x + (v + fastest) * step / 2 + fastest**2 / (2 * kind.decel)
        queueing = vehicle.queueing
        wait_at = way.wait_at if way.path is None else min(queueing.wait_at, queueing.short_of)
        for one in vehicle.hazards:
            wait_at = min(wait_at, one.wall)
        wall = min(way.hold - self._margins.overshoot(kind) - 0.05, max(wait_at, motion.stop))
        if reach <= wall:
            return math.inf
        limit = self._brakes.to_stop(vehicle, wall, (x, v))
        return limit if limit < fastest else math.inf

    def _limit(self, vehicle: Vehicle, one: Constraint, move: Move) -> float:
        """The highest safe speed, for a move that takes its stopping point past the wall."""
        if isinstance(one, Wall):
            hard = one.sudden
        elif not one.binds:
            return math.inf
        elif isinstance(one, Lead) and one.cause is Cause.AHEAD:
            return self._gap(vehicle, one, move.speed)
        elif self._trusted(one.blocker) or (
            isinstance(one, Foe) and self._clears(vehicle, move, one)
        ):
            return math.inf
        else:
            hard = isinstance(one, Foe) and self._surprised(vehicle, one)
        return (self._brakes.to_stop_hard if hard else self._brakes.to_stop)(vehicle, one.wall)

    def _gap(self, vehicle: Vehicle, lead: Lead, wish: float) -> float:
        other, motion = lead.blocker, vehicle.motion
        reserve = self._brakes.within_reserve(vehicle, lead, wish)
        if reserve and vehicle.on_form and other.on_form and is_on_plan(other):
            return math.inf
        limit = self._brakes.to_stop(vehicle, lead.wall)
        if not lead.beside and motion.stop > lead.wall:
            needed = self._brakes.needed_decel(vehicle, lead, reserve)
            decel = min(needed, vehicle.body.traits.emergency_decel)
            limit = max(0.0, min(limit, motion.v - decel * self._step))
        return limit

    def _surprised(self, vehicle: Vehicle, foe: Foe) -> bool:
        """Whether one of the two came out of turn, and normal braking would leave it in the way."""
        scene, other, over = self._scene, foe.blocker, vehicle.motion.stop - foe.wall
        if other.body.human:
            return over > 2 * self._margins.pad(vehicle.type) + _ROUNDING
        sudden = any(one.life.booking and one.life.booking.out_of_turn for one in (vehicle, other))
        if not sudden or over <= self._margins.notice:
            return False
        return not other.way.path or is_in_the_way(
            scene.rules, stance(scene, vehicle), stance(scene, other)
        )

    def _clears(self, vehicle: Vehicle, move: Move, foe: Foe) -> bool:
        """Whether the foe is out of the zone first, however hard both brake."""
        other, speed, (step, travel, wish) = foe.blocker, vehicle.motion.v, move
        if other.body.human:
            return False  # it must be seen to have left
        leaves = time_to_cover(foe.leave - other.motion.seen_x, other.body.speed, -other.type.decel)
        room = foe.wall - vehicle.motion.x
        if room < travel:
            enters = time_to_cover(room, speed, (wish - speed) / step)
        else:
            enters = step + time_to_cover(room - travel, wish, -vehicle.type.decel)
        return leaves <= enters + self._margins.latency and leaves < math.inf

    def _trusted(self, other: Vehicle) -> bool:
        booking = other.life.booking if self._trusts_plans else None
        return booking is not None and not booking.replanned and is_on_plan(other)

    def _overrule(
        self,
        vehicle: Vehicle,
        wish: float,
        planned: float,
        limit: float,
        why: Constraint,
        now: float,
    ) -> float:
        """The lower of the wish and the limit."""
        if limit >= wish:
            return wish
        if limit < planned - _OVERRULED or limit == 0 < planned:
            self._scene.log.intervene(vehicle, why.cause.recorded, blocker_of(why), now)
            if vehicle.tracking:
                vehicle.tracking.broken = True
        return limit
