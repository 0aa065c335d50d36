"""The paper's closed forms, driven wherever their conditions hold."""

import math

from sumo_platoon.control.leaders import Leaders
from sumo_platoon.control.margins import Margins
from sumo_platoon.control.network import Site
from sumo_platoon.control.vehicle import Lead, Lineup, Vehicle
from sumo_platoon.model.ceiling import breach_time, ceiling_behind, needed_decel
from sumo_platoon.model.closed_form import Profile, closed_form
from sumo_platoon.model.timetable import Timetable
from sumo_platoon.model.trajectory import Segment, Trajectory

LONGEST_STEP = 0.25  # s; the closed forms leave no margin for a longer one
_AGREEMENT = 0.1  # m and m/s between a closed form and the vehicle's state
_JOINS = 1e-4  # s
_NOTICE = 1.0  # s
_SAMPLING = 0.25  # s
_RESERVE_USED = 0.95  # of emergency braking; the rest covers the time between samples


class PaperPlans:
    def __init__(
        self, site: Site, margins: Margins, lineup: Lineup, leaders: Leaders, past: Timetable
    ) -> None:
        self._site, self._margins, self._lineup, self._leaders = site, margins, lineup, leaders
        self._separations = past.separations
        # Nobody can cut in on these, so a plan made on entry lasts.
        self._lanes = {
            lane
            for lane in site.approaches
            if margins.step <= LONGEST_STEP
            and sum(other in site.approaches for other in _lanes_of_edge(site, lane)) == 1
        }

    def assign(self, now: float) -> None:
        """Bring the queue's closed forms into line with its slots."""
        lineup = self._lineup
        last = {vehicle.lane: vehicle for vehicle in lineup.booked}
        overflowing = set()
        for vehicle in lineup.queue:
            if vehicle.lane in self._lanes and len(vehicle.limits) == 1:
                fitted = not vehicle.overflow
                self._update(vehicle, last.get(vehicle.lane), now)
                if fitted and vehicle.overflow:
                    overflowing.add(vehicle.lane)
            last[vehicle.lane] = vehicle
        for vehicle in lineup.vehicles.values():
            if vehicle.booked or vehicle.lane not in self._lanes:
                continue
            # The paper's gaps are those of full speed. Giving them up closes the queue.
            vehicle.closed_up |= vehicle.lane in overflowing
            if vehicle.on_form and (vehicle.closed_up or vehicle.slot == math.inf):
                vehicle.let_go()

    def _update(self, vehicle: Vehicle, ahead: Vehicle | None, now: float) -> None:
        leader = ahead.form if ahead else None
        if ahead and leader:
            headway = self._separations[ahead.kind][vehicle.kind]
            joins = vehicle.slot <= ahead.slot + headway + _JOINS
            if (
                not joins
                or abs(leader.crossing - ahead.slot) > _AGREEMENT
                or ahead.top != vehicle.top
            ):
                leader = None
        basis = vehicle.slot, leader, ahead.plan if ahead else None
        if basis == vehicle.basis or (vehicle.basis and ahead is None and self._keeps(vehicle)):
            return
        assert vehicle.arrival is not None
        vehicle.basis = basis
        form = closed_form(vehicle.type, vehicle.arrival, vehicle.slot, leader, vehicle.top)
        vehicle.form, braking = form, form.trajectory.first_braking
        if braking and braking.position < -self._site.approaches[vehicle.lane]:
            vehicle.overflow = True
        elif not vehicle.closed_up and self._drive(vehicle, form, now):
            return
        vehicle.let_go()

    def _keeps(self, vehicle: Vehicle) -> bool:
        """A leader that has crossed is no reason to plan again."""
        return vehicle.on_form and vehicle.slot == vehicle.basis[0]

    def _drive(self, vehicle: Vehicle, form: Profile, now: float) -> bool:
        position, speed = form.trajectory.state(now)
        agreement = _AGREEMENT + 2 * self._margins.noise
        if abs(position - vehicle.x) > agreement or abs(speed - vehicle.v) > _AGREEMENT:
            return False
        if vehicle.driver.owner not in (None, vehicle):
            return False
        first = Segment(now, position, speed, form.trajectory.piece(now)[0].accel)
        plan = Trajectory([first, *(s for s in form.trajectory.segments if s.start > now)])
        if not vehicle.scanned:
            self._leaders.scan(vehicle)
        book_by = math.inf
        for lead in vehicle.leads:
            other = lead.other
            if not -math.inf < other.seen_x < 0:
                continue
            if other.plan is None or other.stale:
                return False
            response = self._margins.guard_response
            ceiling = ceiling_behind(other.plan, lead.decel, response, lead.distance, now)
            begin, end = now + response, form.crossing
            unsafe = breach_time(plan, vehicle.type.decel, ceiling, begin, end, -_AGREEMENT)
            if unsafe < math.inf:
                # Catching up on a slow leader relies on that leader's speeding up. The guard
                # then counts on emergency braking, and both slots are fixed beforehand.
                if not (other.on_form and self._has_reserve(vehicle, plan, lead, unsafe, end)):
                    return False
                book_by = min(book_by, unsafe - _NOTICE)
        vehicle.follow(plan, now, form.case)
        vehicle.book_by = book_by
        if vehicle not in self._lineup.active:
            self._lineup.active.append(vehicle)
        return True

    def _has_reserve(
        self, vehicle: Vehicle, plan: Trajectory, lead: Lead, time: float, end: float
    ) -> bool:
        """Whether emergency braking would miss the leader, whenever that brakes at its limit."""
        other, response = lead.other, self._margins.guard_response
        assert other.plan is not None
        while time < end:
            (ahead, its_speed), (x, speed) = other.plan.state(time), plan.state(time)
            if speed > its_speed:
                room = ahead - lead.distance - x - (speed - its_speed) * response - _AGREEMENT
                its_speed = max(0.0, its_speed - other.type.decel * response)
                needed = needed_decel(room, speed, its_speed, other.type.decel)
                if needed > _RESERVE_USED * vehicle.driver.emergency_decel:
                    return False
            time += _SAMPLING
        return True


def _lanes_of_edge(site: Site, lane: str) -> list[str]:
    return [other.getID() for other in site.net.getLane(lane).getEdge().getLanes()]
