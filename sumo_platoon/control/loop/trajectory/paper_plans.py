"""The paper's closed forms, driven wherever their conditions hold."""

import math

from sumo_platoon.control.loop.observe.leaders import Leaders
from sumo_platoon.control.loop.state.constraints import Lead
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Plan, Vehicle
from sumo_platoon.control.loop.trajectory.tracking import follow, is_on_plan, let_go
from sumo_platoon.model.ceiling import breach_time, ceiling_behind, needed_decel
from sumo_platoon.model.closed_form import Profile, closed_form
from sumo_platoon.model.trajectory import Segment, Trajectory

LONGEST_STEP = 0.25  # s; the closed forms leave no margin for a longer one
_AGREEMENT = 0.1  # m and m/s between a closed form and the vehicle's state
_JOINS = 1e-4  # s
_NOTICE = 1.0  # s
_SAMPLING = 0.25  # s
_RESERVE_USED = 0.95  # of emergency braking; the rest covers the time between samples


class PaperPlans:
    def __init__(self, scene: Scene, leaders: Leaders) -> None:
        self._scene, self._margins, self._leaders = scene, scene.shared.margins, leaders
        approaches = scene.site.approaches
        # Nobody can cut in on these, so a plan made on entry lasts.
        self._lanes = {
            lane
            for lane in approaches
            if self._margins.step <= LONGEST_STEP
            and sum(other in approaches for other in scene.site.roads.beside(lane)) == 1
        }

    def assign(self, now: float) -> None:
        """Bring the queue's closed forms into line with its slots."""
        scene = self._scene
        last = {vehicle.body.lane: vehicle for vehicle in scene.booked}
        overflowing = set()
        for vehicle in scene.queue:
            lane = vehicle.body.lane
            if lane in self._lanes and len(vehicle.through.limits) == 1 and not vehicle.body.human:
                fitted = not vehicle.form.overflow
                self._update(vehicle, last.get(lane), now)
                if fitted and vehicle.form.overflow:
                    overflowing.add(lane)
            last[lane] = vehicle
        for vehicle in scene.vehicles.values():
            if vehicle.life.booking or vehicle.body.lane not in self._lanes or vehicle.body.human:
                continue
            # The paper's gaps are those of full speed. Giving them up closes the queue.
            vehicle.form.closed_up |= vehicle.body.lane in overflowing
            if vehicle.plan and (vehicle.form.closed_up or vehicle.queueing.slot is None):
                let_go(scene, vehicle)

    def _update(self, vehicle: Vehicle, ahead: Vehicle | None, now: float) -> None:
        form, way, request, slot = (
            vehicle.form,
            vehicle.through,
            vehicle.queueing.request,
            vehicle.slot,
        )
        assert request is not None and slot is not None
        leader = self._platoon_leader(vehicle, slot, ahead) if ahead else None
        basis = slot, leader, ahead.plan.trajectory if ahead and ahead.plan else None
        # A leader that has crossed is no reason to plan again.
        if basis == form.basis or (ahead is None and vehicle.plan and form.basis[:1] == (slot,)):
            return
        profile = closed_form(vehicle.type, request.arrival, slot, leader, way.top)
        form.profile, form.basis, braking = profile, basis, profile.trajectory.first_braking
        if braking and braking.position < -self._scene.site.approaches[vehicle.body.lane]:
            form.overflow = True
        elif not form.closed_up and self._drive(vehicle, profile, now):
            return
        let_go(self._scene, vehicle)

    def _platoon_leader(self, vehicle: Vehicle, slot: float, ahead: Vehicle) -> Profile | None:
        profile, way, its_slot = ahead.form.profile, vehicle.through, ahead.slot
        if profile is None or its_slot is None or ahead.way.top != way.top:
            return None
        headway = self._scene.past.separations[ahead.through.kind][way.kind]
        joins = slot <= its_slot + headway + _JOINS
        return profile if joins and abs(profile.crossing - its_slot) <= _AGREEMENT else None

    def _drive(self, vehicle: Vehicle, form: Profile, now: float) -> bool:
        scene, motion = self._scene, vehicle.motion
        position, speed = form.trajectory.state(now)
        agreement = _AGREEMENT + 2 * self._margins.noise
        if abs(position - motion.x) > agreement or abs(speed - motion.v) > _AGREEMENT:
            return False
        if scene.driven_elsewhere(vehicle):
            return False
        first = Segment(now, position, speed, form.trajectory.piece(now)[0].accel)
        plan = Trajectory([first, *(s for s in form.trajectory.segments if s.start > now)])
        book_by = math.inf
        for lead in self._leaders.of(vehicle):
            other = lead.blocker
            if not -math.inf < other.motion.seen_x < 0:
                continue
            if other.plan is None or not is_on_plan(other):
                return False
            response, ahead = self._margins.guard_response, other.plan.trajectory
            ceiling = ceiling_behind(ahead, lead.decel, response, lead.distance, now)
            begin, end = now + response, form.crossing
            unsafe = breach_time(plan, vehicle.type.decel, ceiling, begin, end, -_AGREEMENT)
            if unsafe < math.inf:
                # Catching up on a slow leader relies on that leader's speeding up. The guard
                # then counts on emergency braking, and both slots are fixed beforehand.
                if not (other.on_form and self._has_reserve(vehicle, plan, lead, unsafe, end)):
                    return False
                book_by = min(book_by, unsafe - _NOTICE)
        follow(scene, vehicle, Plan(plan, form.case, book_by=book_by), now)
        return True

    def _has_reserve(
        self, vehicle: Vehicle, plan: Trajectory, lead: Lead, time: float, end: float
    ) -> bool:
        """Whether emergency braking would miss the leader, whenever that brakes at its limit."""
        other, response = lead.blocker, self._margins.guard_response
        assert other.plan is not None
        while time < end:
            (ahead, its_speed), (x, speed) = other.plan.trajectory.state(time), plan.state(time)
            if speed > its_speed:
                room = ahead - lead.distance - x - (speed - its_speed) * response - _AGREEMENT
                its_speed = max(0.0, its_speed - other.type.decel * response)
                needed = needed_decel(room, speed, its_speed, other.type.decel)
                if needed > _RESERVE_USED * vehicle.body.traits.emergency_decel:
                    return False
            time += _SAMPLING
        return True
