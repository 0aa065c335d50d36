"""The guard stage: lower each planned speed to what is safe in the state that SUMO reports.

Its one rule: after the next step, full braking must still avoid every vehicle that this one yields
to, even if that vehicle brakes fully from now. Full braking keeps the rule true, so a safe speed
always exists. docs/safety.md gives the argument and its limits.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from sumo_platoon.control.loop.command.commander import Wish
from sumo_platoon.control.loop.guard.brakes import Brakes
from sumo_platoon.control.loop.observe.leaders import too_close
from sumo_platoon.control.loop.observe.newcomers import first_wall
from sumo_platoon.control.loop.observe.rings import closes_a_ring
from sumo_platoon.control.loop.observe.room import Counting, must_wait, room_to_leave
from sumo_platoon.control.loop.right_of_way.encounters import is_in_the_way, stance
from sumo_platoon.control.loop.schedule.pacing import eased_speed
from sumo_platoon.control.loop.state.margins import LAST_GAP, REVIEW_EVERY
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Foe, Lead, Vehicle
from sumo_platoon.control.site.paths import SideRoad
from sumo_platoon.model.trajectory import time_to_cover

_OVERRULED = 0.1  # m/s below the plan; less only trims the correction of drift
_ROUNDING = 0.2  # m
_DEVIATION = 0.5  # m from the plan, beyond what the step explains, before it is made anew


class Limit(NamedTuple):
    """The highest safe speed for the next step, and why."""

    speed: float
    cause: str
    other: Vehicle | None = None


class Move(NamedTuple):
    """What a vehicle does before it can next be told to brake."""

    span: float
    travel: float
    speed: float  # at the end


class Guard:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._margins = scene, scene.shared.margins
        self._step = scene.shared.margins.step
        self._brakes = Brakes(self._margins)
        self._notice = self._brakes.notice
        self._gentle = scene.shared.options.gentle
        self._trusts_plans = scene.shared.options.guard == "reactive"

    @property
    def _expecting(self) -> bool:
        spots = self._scene.site.spots
        return bool(spots) and not spots.keys().isdisjoint(self._scene.shared.snapshot.departures)

    def check(self, now: float) -> tuple[list[Wish], list[Vehicle]]:
        """The speeds to command, and the vehicles to leave to the user's own command."""
        half_step, expecting = self._step / 2, self._expecting
        wishes: list[Wish] = []
        overridden: list[Vehicle] = []
        for vehicle in self._scene.vehicles.values():
            tracking, motion, way = vehicle.tracking, vehicle.motion, vehicle.way
            if tracking is None:
                if vehicle.body.human:
                    continue
                if motion.overridden:
                    overridden.append(vehicle)
                elif motion.x < way.near and not (vehicle.leads or self._gentle):
                    continue
                if (speed := self._without_plan(vehicle, now)) is not None:
                    wishes.append((vehicle, speed))
                continue
            error = abs(tracking.error)
            if error > vehicle.account.tracking_error or error > _DEVIATION:
                self._check_drift(vehicle, error, now)
            wish, planned = tracking.corrected_speed, tracking.planned_speed
            stop = motion.x + (motion.v + wish) * half_step + wish * wish / (2 * vehicle.type.decel)
            for lead in vehicle.leads:
                other = lead[0]
                speed = other.body.speed
                if stop > other.motion.seen_x + speed * speed / (2 * lead[2]) - lead[1]:
                    for limit in self._gap(vehicle, lead, wish):
                        wish = self._overrule(vehicle, wish, planned, limit, now)
            if stop > way.hold - self._notice and not _has_the_road(vehicle):
                move = Move(self._step, (motion.v + wish) * half_step, wish)
                for limit in self._junction(vehicle, move, stop):
                    wish = self._overrule(vehicle, wish, planned, limit, now)
            if expecting and stop > (wall := first_wall(self._scene, vehicle)):
                limit = Limit(self._brakes.to_stop(vehicle, wall), "conflict")
                wish = self._overrule(vehicle, wish, planned, limit, now)
            if way.path and stop > way.wall - self._notice:
                wish = min(wish, self._brakes.to_lane_end(vehicle, way.wall))
                if way.change and wish < planned - _OVERRULED:
                    self._scene.agenda.disturb(vehicle, now + REVIEW_EVERY)
            for road in way.path.side_roads if way.path else ():
                if motion.stop <= road.last_stop and road.start < stop + self._notice:
                    for limit in self._side_road(vehicle, road, stop):
                        wish = self._overrule(vehicle, wish, planned, limit, now)
            wishes.append((vehicle, wish))
        return wishes, overridden

    def clear_for(self, span: float, now: float) -> bool:
        """Whether it would overrule no plan for `span` seconds, however hard others brake."""
        expecting = self._expecting
        if self._scene.site.crossings and self._scene.shared.snapshot.has_people:
            return False
        for vehicle in self._scene.vehicles.values():
            motion, way, tracking = vehicle.motion, vehicle.way, vehicle.tracking
            if vehicle.body.human:
                if vehicle.access.near:
                    return False
                continue
            if tracking is None or vehicle.plan is None or way.path is None:
                if motion.overridden or (
                    (motion.x >= way.near or vehicle.leads) and not vehicle.released
                ):
                    return False
                continue
            if way.wall < math.inf:
                return False
            x, speed = vehicle.plan.trajectory.state(now + span)
            x += abs(tracking.error)
            stop = x + speed * speed / (2 * vehicle.type.decel)
            if expecting and stop > first_wall(self._scene, vehicle):
                return False
            for lead in vehicle.leads:
                if stop > lead.wall and any(self._gap(vehicle, lead, tracking.corrected_speed)):
                    return False
            if stop > way.hold - self._notice and (
                (x >= way.release_at and way.horizon < math.inf)
                or (
                    not _has_the_road(vehicle)
                    and any(self._junction(vehicle, Move(span, x - motion.x, speed), stop))
                )
            ):
                return False
            for road in way.path.side_roads:
                if motion.stop <= road.last_stop and road.start < stop + self._notice:
                    return False
        return True

    def _check_drift(self, vehicle: Vehicle, error: float, now: float) -> None:
        scene = self._scene
        if vehicle.way.path and vehicle.way.obeys:  # the plan cannot know all that slows it
            if error > _DEVIATION + 2 * self._margins.tracking(vehicle.type):
                scene.agenda.disturb(vehicle, now)
        elif vehicle not in scene.agenda.disturbed:
            scene.log.strayed(vehicle, error)
            if error > _DEVIATION + 2 * self._margins.tracking(vehicle.type):
                scene.log.intervene(vehicle, "deviation", None, now)
                scene.agenda.disturb(vehicle, now)

    def _without_plan(self, vehicle: Vehicle, now: float) -> float | None:
        """None while SUMO, or the user, may choose the speed."""
        if vehicle.released or self._scene.driven_elsewhere(vehicle):
            return None
        speed, wish = vehicle.motion.v, math.inf
        if vehicle.booked:  # and held, which is left alone while that is safe
            stop = vehicle.motion.stop + speed * self._step
            move = Move(self._step, speed * self._step, speed)
            for limit in self._junction(vehicle, move, stop) if speed else ():
                if limit.speed < speed:
                    wish = self._overrule(vehicle, wish, speed, limit, now)
        else:
            # One that has lost its plan stays ours until normal braking is enough.
            for lead in too_close(vehicle) if vehicle.leads else ():
                for limit in self._gap(vehicle, lead, wish):
                    wish = self._overrule(vehicle, wish, speed, limit, now)
            crossed = self._scene.shared.snapshot.crossed  # which can be long before the line
            if vehicle.motion.x >= vehicle.way.near or vehicle.leads or crossed:
                wish = min(wish, self._stay_outside(vehicle))
            # A driver who takes a gap at another junction counts on speeding up fully.
            path, motion = vehicle.way.path, vehicle.motion
            through = path and motion.x > path.gives_way_until + vehicle.type.length
            if self._gentle and through and not motion.overridden:
                wish = min(wish, eased_speed(vehicle, self._step))
        return wish if wish < math.inf else None

    def _stay_outside(self, vehicle: Vehicle) -> float:
        """SUMO keeps the gap. We see to it that a vehicle without a booking can stop in time."""
        kind, step, motion, way = vehicle.type, self._step, vehicle.motion, vehicle.way
        x, v = motion.boldest or (motion.x, motion.v)
        fastest = v + (0.0 if motion.overridden else kind.accel * step)
        reach = x + (v + fastest) * step / 2 + fastest**2 / (2 * kind.decel)
        wall = way.hold - self._margins.overshoot(kind) - 0.05
        wait_at = (
            way.wait_at
            if way.path is None
            else min(vehicle.queueing.wait_at, vehicle.queueing.short_of)
        )
        if way.path and self._expecting:
            wait_at = min(wait_at, first_wall(self._scene, vehicle))
        for road in way.path.side_roads if way.path else ():
            if road.start - LAST_GAP < reach and must_wait(self._scene, road, motion.stop):
                wait_at = min(wait_at, road.start - LAST_GAP)
        if wait_at < wall:
            wall = min(wall, max(wait_at, motion.stop))
        if reach <= wall:
            return math.inf
        limit = self._brakes.to_stop(vehicle, wall, (x, v))
        return limit if limit < fastest else math.inf

    def _gap(self, vehicle: Vehicle, lead: Lead, wish: float) -> Iterator[Limit]:
        other, motion = lead.other, vehicle.motion
        if other.motion.seen_x >= lead.until:
            return
        reserve = self._brakes.within_reserve(vehicle, lead, wish)
        if reserve and vehicle.on_form and other.on_form and self._keeps_to_plan(other):
            return
        limit = self._brakes.to_stop(vehicle, lead.wall)
        if not lead.beside and motion.stop > lead.wall:
            needed = self._brakes.needed_decel(vehicle, lead, reserve)
            decel = min(needed, vehicle.body.traits.emergency_decel)
            limit = max(0.0, min(limit, motion.v - decel * self._step))
        yield Limit(limit, "gap", other)

    def _junction(self, vehicle: Vehicle, move: Move, stop: float) -> Iterator[Limit]:
        booking, pad = vehicle.life.booking, self._margins.pad(vehicle.type)
        outside = vehicle.way.hold - pad - 0.05
        if stop > outside and not vehicle.past_hold:
            if booking is None:
                yield Limit(self._brakes.to_stop(vehicle, outside), "no slot")
            elif closes_a_ring(self._scene, vehicle) or not room_to_leave(
                self._scene, vehicle.body, vehicle.through.path, Counting.NONE
            ):
                yield Limit(self._brakes.to_stop(vehicle, outside), "exit")
        if booking is None:
            return
        for lead in booking.merges:
            if stop > lead.wall and not self._trusted(lead.other):
                yield Limit(self._brakes.to_stop(vehicle, lead.wall), "conflict", lead.other)
        for barrier in booking.barriers:
            if stop > barrier.wall:
                brake = self._brakes.to_stop_hard if barrier.sudden else self._brakes.to_stop
                yield Limit(brake(vehicle, barrier.wall), "conflict")
        for foe in booking.foes:
            other, enter, leave = foe
            in_the_way = stop > enter - pad and other.motion.seen_x < leave
            if in_the_way and not self._clears(vehicle, move, foe, pad):
                hard = self._surprised(vehicle, other, enter - pad)
                brake = self._brakes.to_stop_hard if hard else self._brakes.to_stop
                yield Limit(brake(vehicle, enter - pad), "conflict", other)

    def _surprised(self, vehicle: Vehicle, other: Vehicle, wall: float) -> bool:
        """Whether one of the two came out of turn, and normal braking would leave it in the way."""
        sudden = any(one.life.booking and one.life.booking.out_of_turn for one in (vehicle, other))
        if other.body.human:
            return vehicle.motion.stop > wall + 2 * self._margins.pad(vehicle.type) + _ROUNDING
        if not sudden or vehicle.motion.stop <= wall + self._notice:
            return False
        scene = self._scene
        return not other.way.path or is_in_the_way(
            scene.rules, stance(scene, vehicle), stance(scene, other)
        )

    def _clears(self, vehicle: Vehicle, move: Move, foe: Foe, pad: float) -> bool:
        """Whether the foe is out of the zone first, however hard both brake."""
        other, speed, (step, travel, wish) = foe.other, vehicle.motion.v, move
        if other.body.human or self._trusted(other):
            return not other.body.human  # a human driver must be seen to have left
        leaves = time_to_cover(foe.leave - other.motion.seen_x, other.body.speed, -other.type.decel)
        room = foe.enter - pad - vehicle.motion.x
        if room < travel:
            enters = time_to_cover(room, speed, (wish - speed) / step)
        else:
            enters = step + time_to_cover(room - travel, wish, -vehicle.type.decel)
        return leaves <= enters + self._margins.latency and leaves < math.inf

    def _keeps_to_plan(self, other: Vehicle) -> bool:
        return other.tracking is not None and other not in self._scene.agenda.disturbed

    def _trusted(self, other: Vehicle) -> bool:
        booking = other.life.booking
        replanned = booking is None or booking.replanned
        return self._trusts_plans and not replanned and self._keeps_to_plan(other)

    def _side_road(self, vehicle: Vehicle, road: SideRoad, stop: float) -> Iterator[Limit]:
        """Keep out of another junction while someone is in the way there."""
        wall = road.start - self._margins.pad(vehicle.type) - 0.1
        if stop > wall and must_wait(self._scene, road, vehicle.motion.stop):
            yield Limit(self._brakes.to_stop(vehicle, wall), "conflict")

    def _overrule(
        self, vehicle: Vehicle, wish: float, planned: float, limit: Limit, now: float
    ) -> float:
        """The lower of the wish and the limit."""
        if limit.speed >= wish:
            return wish
        if limit.speed < planned - _OVERRULED or limit.speed == 0 < planned:
            self._scene.log.intervene(vehicle, limit.cause, limit.other, now)
            if vehicle.plan:
                self._scene.agenda.disturb(vehicle, now + REVIEW_EVERY)
        return limit.speed


def _has_the_road(vehicle: Vehicle) -> bool:
    """Whether it is committed, and all that it yields to in the junction have gone."""
    booking = vehicle.life.booking
    if booking is None or booking.barriers or vehicle.motion.stop <= vehicle.way.hold:
        return False
    for other, _, leave in booking.foes:
        if other.motion.seen_x < leave:
            return False
    return not booking.merges
