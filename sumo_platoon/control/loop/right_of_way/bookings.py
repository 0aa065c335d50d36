"""Fixing who yields to whom, giving each a plan, and repairing plans when they are disturbed.

A booked vehicle yields to the booked vehicles before it, and to no others. So no two ever wait for
each other. A booking is taken back only while the vehicle can still stop outside the junction.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from sumo_platoon.control.loop.observe import wrong_lane
from sumo_platoon.control.loop.observe.leaders import Leaders
from sumo_platoon.control.loop.observe.newcomers import sweeps_a_newcomer
from sumo_platoon.control.loop.observe.rings import closes_a_ring
from sumo_platoon.control.loop.observe.room import Counting, occupied, room_to_leave
from sumo_platoon.control.loop.right_of_way.order import find_foes, place_out_of_turn, untangle
from sumo_platoon.control.loop.schedule.scheduler import SLIP, Scheduler
from sumo_platoon.control.loop.signals.walk_signals import book_call
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.margins import FORESIGHT, REVIEW_EVERY
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import (
    Booked,
    Booking,
    Committed,
    Plan,
    Queued,
    Released,
    Vehicle,
)
from sumo_platoon.control.loop.trajectory.forecasts import retime
from sumo_platoon.control.loop.trajectory.planner import Planner
from sumo_platoon.control.loop.trajectory.tracking import follow, let_go
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.zones import Size

_PATIENCE = 3.0  # s by which a booked vehicle may fall behind before others get their turn
_TANGLED = 4.0  # s at rest inside
_NO_SHOW = 16.0  # s by which a human driver may miss its slot before others get their turn
_FRESH = 1.4  # s for which a plan that still fits is kept
_SLOW = 3.0  # m/s


class Bookings:
    def __init__(self, scene: Scene, leaders: Leaders, scheduler: Scheduler) -> None:
        self._scene, self._agenda, self._untangle_at = scene, scene.agenda, -math.inf
        self._leaders, self._scheduler, self._planner = leaders, scheduler, Planner(scene, leaders)

    @property
    def _mixed(self) -> bool:
        return self._scene.site.demand.has_humans or bool(self._scene.humans)

    def advance(self, now: float) -> None:
        """Move the booked vehicles on in their lives, and repair the plans that are due."""
        for vehicle in self._scene.booked:
            life, way, motion = vehicle.life, vehicle.way, vehicle.motion
            if type(life) is not Booked and type(life) is not Committed:
                continue
            through = (
                way.path and way.path.exits and motion.seen_x >= 0 and motion.x >= way.release_at
            )
            if through and not vehicle.body.human:
                vehicle.life = Released(life.booking, vehicle.plan)
                let_go(self._scene, vehicle)
            elif (motion.stop > way.hold) != (type(life) is Committed):
                # Only a stop that is harder than its limit takes a commitment back.
                vehicle.life = (Committed if motion.stop > way.hold else Booked)(life.booking)
        if now >= self._agenda.revise_at:
            self.revise(now)

    def book(self, due: Sequence[Vehicle | Call], now: float) -> None:
        if self._agenda.revise_at < math.inf:
            self.revise(now)
        for one in due:
            if isinstance(one, Call):
                book_call(self._scene, one, now)
            else:
                self._book(one, now)

    def review(self, now: float) -> None:
        if self._scene.humans:
            for human in retime(self._scene, now):
                self._agenda.disturb(human, now)
        if self._mixed or self._scene.lights.lit or self._scene.calls:
            self.revise(now)
        self._untangle(now)

    def _untangle(self, now: float) -> None:
        """Vehicles that turned up out of turn can come to wait for one another in a ring."""
        booked = self._scene.booked
        if now < self._untangle_at or not any(
            v.life.booking and v.life.booking.out_of_turn for v in booked
        ):
            return
        if any(v.past_hold and v.body.waited > _TANGLED for v in booked):
            self._untangle_at = now + _TANGLED
            for vehicle in booked if untangle(self._scene) else ():
                self._agenda.disturb(vehicle, now)
            self.revise(now)

    def withdraw(self, now: float) -> None:
        """Take back every booking that can be taken back."""
        for vehicle in [v for v in self._scene.booked if isinstance(v.life, Booked)]:
            self._unbook(vehicle)
        self.revise(now)

    def forget(self, vehicle: Vehicle) -> None:
        """It has left the site."""
        if booking := vehicle.life.booking:
            self._scene.booked.remove(vehicle)
            booking.foes, booking.merges, booking.reversed, booking.barriers = [], [], {}, []
        let_go(self._scene, vehicle)

    def revise(self, now: float) -> None:
        """Plan again for the disturbed vehicles, and for those whose plans relied on theirs."""
        scene, agenda = self._scene, self._agenda
        agenda.revise_at = math.inf
        changed = {vehicle for vehicle in agenda.disturbed if vehicle.body.human}
        for human in changed:
            let_go(scene, human)
        for vehicle in [vehicle for vehicle in scene.booked if vehicle in agenda.disturbed]:
            self._review_place(vehicle)
        earlier: list[Vehicle] = []
        for vehicle in tuple(scene.booked):
            life = vehicle.life
            if vehicle.body.human and life.booking:
                if not self._keeps_place(vehicle, life.booking, earlier, now):
                    changed.add(vehicle)
            elif isinstance(life, Booked | Committed) and self._repair(
                vehicle, life.booking, earlier, changed, now
            ):
                changed.add(vehicle)
            if vehicle.booked:
                earlier.append(vehicle)
        for vehicle in scene.vehicles.values():
            if vehicle.booked or not vehicle.plan or vehicle.body.human:
                continue
            if vehicle in agenda.disturbed or any(_lost(x.other, changed) for x in vehicle.leads):
                let_go(scene, vehicle)
                changed.add(vehicle)
                agenda.reorder = True
        agenda.disturbed.clear()

    def _keeps_place(
        self, human: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> bool:
        """A driver loses it behind one that comes later, and by not using its green."""
        if human.choices and human.past_hold:
            return True
        if not human.choices or human.through.stops_first or _is_cut_off(human, earlier):
            self._unbook(human)
        elif booking.slot > booking.promised + _NO_SHOW:
            self._unbook(human, now + _PATIENCE if human.access.groups else None)
        elif (lane := human.through.path.movement.source) != booking.request.lane:
            groups = self._scene.site.groups.of
            if groups.get(lane) is groups.get(booking.request.lane):
                booking.request = replace(booking.request, lane=lane, kind=human.through.kind)
            else:
                self._unbook(human)
        return human.booked

    def _review_place(self, vehicle: Vehicle) -> None:
        """On another movement, or at another size, it meets others than it was booked among."""
        booking, path = vehicle.life.booking, vehicle.way.path
        if booking is None or path is None or booking.covers == _covered(vehicle):
            return
        if vehicle.past_hold:
            booking.covers = _covered(vehicle)
            place_out_of_turn(self._scene, vehicle, booking)
        else:
            self._unbook(vehicle)

    def _repair(
        self,
        vehicle: Vehicle,
        booking: Booking,
        earlier: Sequence[Vehicle],
        changed: set[Vehicle],
        now: float,
    ) -> bool:
        """True if its plan is now another, or gone."""
        way, overridden, plan = vehicle.way, vehicle.motion.overridden, vehicle.plan
        committed, disturbed = (
            isinstance(vehicle.life, Committed),
            vehicle in self._agenda.disturbed,
        )
        if way.path is None or (
            not committed and (overridden or way.stops_first or _is_cut_off(vehicle, earlier))
        ):
            self._unbook(vehicle)
            return True
        known, barriers = {foe.other for foe in booking.foes}, booking.barriers
        find_foes(self._scene, vehicle, booking, earlier, now)
        if not committed and _in_its_sweep(booking, earlier):
            self._unbook(vehicle)
            return True
        if overridden:
            let_go(self._scene, vehicle)
            return disturbed
        news = changed.intersection(_yields_to(vehicle, booking))
        # Behind a human driver, a new plan may also be a faster one.
        foes = {foe.other for foe in booking.foes}
        aged = plan is None or now >= plan.trajectory.segments[0].start + _FRESH
        stale = aged and any(one.body.human for one in news)
        stale |= len(barriers) != len(booking.barriers)
        stale |= any(one.choices and one.motion.x < 0 for one in known - foes)
        # It may be waiting, by way of others, for a driver who was quicker than forecast.
        stale |= aged and vehicle.motion.v < _SLOW and self._mixed
        guessed = plan is not None and plan.provisional and (aged or not self._scene.humans)
        if plan and not (disturbed or guessed or stale):
            same = not (news or booking.barriers)
            if (same and known >= foes) or (
                self._planner.still_fits(vehicle, booking, earlier, now)
            ):
                return False
        slot, booking.replanned = booking.slot, True
        if not (
            (committed or self._may_enter(vehicle)) and self._plan(vehicle, booking, earlier, now)
        ):
            self._unbook(vehicle, retry_at=now + REVIEW_EVERY)
        elif not committed and booking.slot > slot + _PATIENCE:
            self._unbook(vehicle)
        elif not committed and self._scene.humans and booking.slot > booking.promised + _NO_SHOW:
            self._unbook(vehicle, retry_at=now + REVIEW_EVERY)
        return True

    def _book(self, vehicle: Vehicle, now: float) -> bool:
        scene, life, request = self._scene, vehicle.life, vehicle.queueing.request
        if not isinstance(life, Queued):
            return True
        committed = vehicle.past_hold and vehicle.way.path is not None
        too_soon = life.retry_at is not None and now < life.retry_at and not committed
        if too_soon or request is None or scene.driven_elsewhere(vehicle):
            return False
        self._leaders.scan(vehicle)
        if not (committed or self._clear_the_way(vehicle, now)):
            return self._refuse(vehicle, now)
        slot = None if vehicle.motion.overridden else vehicle.queueing.slot
        booking = Booking(request, math.inf if slot is None else slot, _covered(vehicle))
        if vehicle.body.human:
            booking.slot = booking.promised = (
                request.earliest if slot is None or committed else slot
            )
            vehicle.life = Committed(booking) if committed else Booked(booking)
            scene.booked.append(vehicle)
            self._scheduler.strike(vehicle)
            let_go(scene, vehicle)
            return True
        earlier, booking.replanned = scene.booked, committed
        if committed:
            earlier = earlier[: place_out_of_turn(scene, vehicle, booking)]
        find_foes(scene, vehicle, booking, earlier, now)
        if not committed and (swept := _in_its_sweep(booking, earlier)):
            vehicle.life = Queued(math.inf)  # in case one of them waits for it in turn
            made_way, vehicle.life = all(self._book(human, now) for human in swept), life
            if not made_way:
                return self._refuse(vehicle, now)
            find_foes(scene, vehicle, booking, earlier, now)
        if committed and not vehicle.on_form:
            scene.log.intervene(vehicle, "no slot", None, now)
        keeps_form = vehicle.on_form and self._planner.still_fits(vehicle, booking, earlier, now)
        if not (vehicle.motion.overridden or keeps_form):
            if not self._plan(vehicle, booking, earlier, now):
                return self._refuse(vehicle, now)
            self._agenda.reorder |= vehicle.form.profile is not None
        vehicle.life = Committed(booking) if committed else Booked(booking)
        booking.promised = booking.slot
        if not committed:
            scene.booked.append(vehicle)
        self._scheduler.strike(vehicle)
        if scene.booked[-1] is not vehicle or booking.reversed:
            self.revise(now)
        return True

    def _clear_the_way(self, vehicle: Vehicle, now: float) -> bool:
        """Whether it can be booked, once those that share its lanes ahead of it are."""
        way = vehicle.way
        if way.path is None or way.stops_first or vehicle.motion.overridden or vehicle.slot is None:
            return False
        while blocker := _blocker(vehicle):
            if blocker.slot is None or not self._book(blocker, now):
                return False
        return vehicle.body.human or self._may_enter(vehicle)

    def _may_enter(self, vehicle: Vehicle) -> bool:
        scene, motion = self._scene, vehicle.motion
        reach = motion.stop + FORESIGHT * motion.v + vehicle.type.length
        for road in vehicle.through.path.side_roads:
            if motion.x < road.end and road.start < min(reach, 0.0) and occupied(scene, road):
                return False
        if wrong_lane.in_the_way_of(scene, vehicle):
            return False
        room = room_to_leave(scene, vehicle.body, vehicle.through.path, Counting.IN_A_QUEUE)
        return room and not closes_a_ring(scene, vehicle)

    def _plan(
        self, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> bool:
        trajectory = self._planner.plan(vehicle, booking, earlier, now)
        if trajectory is None:
            return False
        if not vehicle.past_hold and sweeps_a_newcomer(self._scene, vehicle, trajectory):
            return False
        provisional = trajectory.time_at(vehicle.through.release_at) == math.inf or any(
            map(_guessed, _yields_to(vehicle, booking))
        )
        if provisional or vehicle.on_form:  # its followers may have relied on the closed form
            self._agenda.revise_by(now + REVIEW_EVERY)
        follow(self._scene, vehicle, Plan(trajectory, provisional=provisional), now)
        if vehicle.account.crossing is None:
            slot, booking.slot = booking.slot, max(trajectory.time_at(0.0), now)
            self._agenda.reorder |= not abs(booking.slot - slot) < SLIP
        return True

    def _refuse(self, vehicle: Vehicle, now: float) -> bool:
        let_go(self._scene, vehicle)
        vehicle.life, self._agenda.reorder = Queued(now + REVIEW_EVERY), True
        self._scheduler.strike(vehicle, keeps_place=True)
        return False

    def _unbook(self, vehicle: Vehicle, retry_at: float | None = None) -> None:
        self.forget(vehicle)
        vehicle.life = Queued(retry_at)
        self._agenda.reorder, self._agenda.review_at = True, -math.inf


def _covered(vehicle: Vehicle) -> tuple[Movement, Size]:
    return vehicle.through.path.movement, vehicle.body.traits.size


def _blocker(vehicle: Vehicle) -> Vehicle | None:
    """An unbooked vehicle between it and the line."""
    approach = vehicle.through.path.approach
    for other, *_, beside in vehicle.leads:
        if not (other.booked or beside) and other.body.lane in approach:
            return other
    return None


def _in_its_sweep(booking: Booking, earlier: Sequence[Vehicle]) -> list[Vehicle]:
    """The human drivers who would wait at red where it turns, and so must go before it."""
    return [one.human for one in booking.barriers if one.human and one.human not in earlier]


def _is_cut_off(vehicle: Vehicle, earlier: Sequence[Vehicle]) -> bool:
    """Human drivers change lanes as they please, so even a booked leader can be a later one."""
    approach, human = vehicle.through.path.approach, vehicle.body.human
    return any(
        not (other in earlier if human or other.body.human else other.booked)
        for other, *_, beside in vehicle.leads
        if not beside and other.body.lane in approach
    )


def _yields_to(vehicle: Vehicle, booking: Booking) -> list[Vehicle]:
    return [lead.other for lead in vehicle.leads] + [foe.other for foe in booking.foes]


def _guessed(other: Vehicle) -> bool:
    """Whether a plan behind it may turn out needlessly slow."""
    if other.plan:
        return other.plan.provisional
    return other.motion.v < _SLOW and other.present


def _lost(leader: Vehicle, changed: set[Vehicle]) -> bool:
    """Whether a closed form can no longer count on this leader."""
    return leader in changed or (leader.motion.seen_x < 0 and not leader.plan)
