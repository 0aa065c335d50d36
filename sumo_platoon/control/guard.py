"""The guard stage: lower each wished speed to what is safe in the state that SUMO reports.

Its one rule: after the next step, full braking must still avoid every vehicle that this one yields
to, even if that vehicle brakes fully from now. Full braking keeps the rule true, so a safe speed
always exists. docs/safety.md gives the argument and its limits.
"""

import math

from sumo_platoon.control.driver import HELD_INSIDE, SPEED_TOLERANCE
from sumo_platoon.control.lanes import Lanes
from sumo_platoon.control.leaders import Leaders
from sumo_platoon.control.log import Log
from sumo_platoon.control.margins import REVIEW_EVERY, Margins
from sumo_platoon.control.observe import Observer
from sumo_platoon.control.vehicle import Foe, Lead, Lineup, Vehicle
from sumo_platoon.model.ceiling import needed_decel
from sumo_platoon.model.trajectory import time_to_cover

_OVERRULED = 0.1  # m/s below the plan; less only trims the correction of drift
_LAST_GAP = 0.5  # m between bumpers, for which emergency braking is used


class Guard:
    def __init__(
        self,
        margins: Margins,
        lineup: Lineup,
        lanes: Lanes,
        observer: Observer,
        leaders: Leaders,
        log: Log,
        trusts_plans: bool,
    ) -> None:
        self._margins, self._step, self._lineup = margins, margins.step, lineup
        self._lanes, self._observer, self._leaders, self._log = lanes, observer, leaders, log
        self._trusts_plans = trusts_plans

    def check(self, now: float) -> None:
        half_step = self._step / 2
        for vehicle in self._lineup.active:
            if not vehicle.driven:
                self._check_undriven(vehicle, now)
                continue
            error = abs(vehicle.error)
            sent = vehicle.driver.sent
            slow = sent is not None and vehicle.seen_v < sent - SPEED_TOLERANCE
            if (slow or error > vehicle.tracking_error or error > vehicle.tolerance) and (
                not self._keeps_to_plan(vehicle, slow, error, now)
            ):
                continue
            wish = vehicle.wish
            stop = (
                vehicle.x + (vehicle.v + wish) * half_step + wish * wish / (2 * vehicle.type.decel)
            )
            for lead in vehicle.leads:
                other = lead[0]
                if stop > other.seen_x + other.seen_v * other.seen_v / (2 * lead[2]) - lead[1]:
                    self._keep_gap(vehicle, lead, now)
            if stop > vehicle.hold - 1.0:
                self._check_junction(vehicle, stop, now)
            if vehicle.path.side_roads:  # type: ignore[union-attr]
                self._check_side_roads(vehicle, stop, now)

    def _keeps_to_plan(self, vehicle: Vehicle, slow: bool, error: float, now: float) -> bool:
        """False if the user has taken its speed out of our hands."""
        driver = vehicle.driver
        if slow and vehicle.seen_v <= vehicle.was_v and driver.exact:
            self._log.intervene(vehicle, "held", None, now)
            vehicle.held, vehicle.wish = True, math.inf
            vehicle.let_go()
            driver.stand_aside(HELD_INSIDE if vehicle.booked else None)
            self._lineup.disturb(vehicle, now)
            self._lineup.reorder = True
            return False
        if not vehicle.stale:
            vehicle.tracking_error = max(vehicle.tracking_error, error)
            if error > vehicle.tolerance:
                self._log.intervene(vehicle, "deviation", None, now)
                self._lineup.disturb(vehicle, now)
        return True

    def _check_undriven(self, vehicle: Vehicle, now: float) -> None:
        """SUMO keeps the gap. We see to it that a vehicle without a booking stays outside."""
        if vehicle.released or vehicle.driver.owner is not None:
            return
        if vehicle.booked:
            self._check_held(vehicle, now)
            return
        if vehicle.scanned:
            self._hand_over(vehicle, now)
        kind, step = vehicle.type, self._step
        stop = vehicle.stopping_point
        wall = vehicle.hold - self._margins.overshoot(kind) - 0.05
        if vehicle.wait_at < wall:
            wall = min(wall, max(vehicle.wait_at, stop))
        fastest = vehicle.v + (0.0 if vehicle.held else kind.accel * step)
        if vehicle.x + (vehicle.v + fastest) * step / 2 + fastest**2 / (2 * kind.decel) > wall:
            limit = self._speed_to_stop(vehicle, wall)
            if limit < fastest:
                vehicle.wish, vehicle.held = min(vehicle.wish, limit), False

    def _check_held(self, vehicle: Vehicle, now: float) -> None:
        """A held vehicle inside the junction is left alone while that is safe."""
        if not vehicle.held:
            return
        vehicle.wish = vehicle.planned_v = vehicle.v
        stop = vehicle.stopping_point + vehicle.v * self._step
        if vehicle.v > 0:
            self._check_junction(vehicle, stop, now)
        if vehicle.wish >= vehicle.v:
            vehicle.wish = math.inf
        if vehicle.wish < math.inf or not self._observer.is_held(vehicle):
            vehicle.held = False
            self._lineup.disturb(vehicle, now)

    def _hand_over(self, vehicle: Vehicle, now: float) -> None:
        """Stay with a vehicle that has lost its plan until normal braking is enough."""
        stop = vehicle.stopping_point + min(_LAST_GAP, vehicle.driver.min_gap)
        close = [
            lead
            for lead in vehicle.leads
            if not lead.beside and lead.other.seen_x < lead.until
            if stop > _wall(lead) + lead.margin
        ]
        for lead in close:
            vehicle.planned_v = vehicle.v
            self._keep_gap(vehicle, lead, now)
        if not close:
            vehicle.leads, vehicle.scanned = [], frozenset()

    def _keep_gap(self, vehicle: Vehicle, lead: Lead, now: float) -> None:
        other = lead.other
        if other.seen_x >= lead.until:
            return
        reserve = self._within_reserve(vehicle, lead)
        if reserve and vehicle.on_form and other.on_form and not other.stale:
            return
        limit = self._speed_to_stop(vehicle, _wall(lead))
        if not lead.beside and vehicle.stopping_point > _wall(lead):
            decel = min(self._needed_decel(vehicle, lead, reserve), vehicle.driver.emergency_decel)
            limit = max(0.0, min(limit, vehicle.v - decel * self._step))
        self._overrule(vehicle, limit, "gap", other.id, now)

    def _within_reserve(self, vehicle: Vehicle, lead: Lead) -> bool:
        """The rule, with the vehicle's emergency braking in place of its normal limit."""
        other, wish = lead.other, min(vehicle.wish, vehicle.v + 1.0)
        decel = max(other.type.decel, (other.was_v - other.seen_v) / self._step)
        speed = max(0.0, other.seen_v - decel * self._margins.guard_response)
        room = other.seen_x + (other.seen_v**2 - speed**2) / (2 * decel) - lead.distance
        room -= vehicle.x + (vehicle.v + wish) * self._step / 2
        return needed_decel(room, wish, speed, decel) <= vehicle.driver.emergency_decel

    def _needed_decel(self, vehicle: Vehicle, lead: Lead, reserve: bool) -> float:
        """To miss the leader as it brakes now, or with no reserve left as it could brake."""
        other = lead.other
        decel = max((other.was_v - other.seen_v) / self._step, 1e-6)
        if not reserve:
            decel = max(decel, other.type.decel)
        speed = max(0.0, other.seen_v - decel * self._margins.latency)
        room = other.seen_x + (other.seen_v + speed) / 2 * self._margins.latency - vehicle.x
        room += lead.margin - lead.distance - min(_LAST_GAP, vehicle.driver.min_gap)
        return needed_decel(room, vehicle.v, speed, decel) if room > 0 else 0.0

    def _check_junction(self, vehicle: Vehicle, stop: float, now: float) -> None:
        pad = self._margins.pad(vehicle.type)
        if not vehicle.has_room and stop > vehicle.hold - pad - 0.05:
            if vehicle.committed or (
                vehicle.booked and self._leaders.room_to_leave(vehicle, booking=False)
            ):
                vehicle.has_room = stop > vehicle.hold
            else:
                limit = self._speed_to_stop(vehicle, vehicle.hold - pad - 0.05)
                self._overrule(vehicle, limit, "exit" if vehicle.booked else "no slot", None, now)
        for lead in vehicle.merges:
            if stop > _wall(lead) and not self._trusted(lead.other):
                limit = self._speed_to_stop(vehicle, _wall(lead))
                self._overrule(vehicle, limit, "conflict", lead.other.id, now)
        for foe in vehicle.foes:
            other, enter, leave = foe
            if stop > enter - pad and other.seen_x < leave and not self._clears(vehicle, foe, pad):
                limit = self._speed_to_stop(vehicle, enter - pad)
                self._overrule(vehicle, limit, "conflict", other.id, now)

    def _clears(self, vehicle: Vehicle, foe: Foe, pad: float) -> bool:
        """Whether the foe is out of the zone first, however hard both brake."""
        other, step, wish = foe.other, self._step, vehicle.wish
        if self._trusted(other):
            return True
        leaves = time_to_cover(foe.leave - other.seen_x, other.seen_v, -other.type.decel)
        room = foe.enter - pad - vehicle.x
        travel = (vehicle.v + wish) * step / 2
        if room < travel:
            enters = time_to_cover(room, vehicle.v, (wish - vehicle.v) / step)
        else:
            enters = step + time_to_cover(room - travel, wish, -vehicle.type.decel)
        return leaves <= enters + self._margins.latency and leaves < math.inf

    def _trusted(self, other: Vehicle) -> bool:
        return self._trusts_plans and other.driven and not (other.stale or other.replanned)

    def _check_side_roads(self, vehicle: Vehicle, stop: float, now: float) -> None:
        """Keep out of another junction while someone is in the way there."""
        assert vehicle.path is not None
        pad = self._margins.pad(vehicle.type) + 0.1
        for start, _, lanes in vehicle.path.side_roads:
            if vehicle.stopping_point <= start < stop + pad and self._lanes.covered(lanes):
                limit = self._speed_to_stop(vehicle, start - pad)
                self._overrule(vehicle, limit, "conflict", None, now)

    def _speed_to_stop(self, vehicle: Vehicle, wall: float) -> float:
        """The highest next speed from which it stops by `wall`, or else its hardest braking."""
        decel, step, speed = vehicle.type.decel, self._step, vehicle.v
        half = decel * step / 2
        square = half * half + 2 * decel * (wall - vehicle.x - speed * step / 2)
        limit = math.sqrt(square) - half if square > 0 else 0.0
        return max(limit if limit > SPEED_TOLERANCE else 0.0, speed - decel * step)

    def _overrule(
        self, vehicle: Vehicle, limit: float, cause: str, other: str | None, now: float
    ) -> None:
        if limit >= vehicle.wish:
            return
        vehicle.wish = limit
        if limit < vehicle.planned_v - _OVERRULED or limit == 0 < vehicle.planned_v:
            self._log.intervene(vehicle, cause, other, now)
            if vehicle.driven:
                self._lineup.disturb(vehicle, now + REVIEW_EVERY)


def _wall(lead: Lead) -> float:
    """The furthest safe stopping point behind a leader."""
    other = lead.other
    return max(lead.floor, other.seen_x + other.seen_v**2 / (2 * lead.decel) - lead.distance)
