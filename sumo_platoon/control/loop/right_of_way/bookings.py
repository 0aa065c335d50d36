"""Giving each vehicle its place in the one order of the site, its constraints there, and a plan.

A booking is taken back only while the vehicle can still stop outside the junction.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from sumo_platoon.control.demand.sizes import Size
from sumo_platoon.control.loop.observe import wrong_lane
from sumo_platoon.control.loop.observe.leaders import Leaders
from sumo_platoon.control.loop.right_of_way.drivers import for_drivers
from sumo_platoon.control.loop.right_of_way.hazards import before_entering, full_exits
from sumo_platoon.control.loop.right_of_way.order import (
    before_followers,
    bring_forward,
    foes_of,
    is_between,
    place_out_of_turn,
)
from sumo_platoon.control.loop.right_of_way.people import book_call, for_people, review_call
from sumo_platoon.control.loop.schedule.scheduler import SLIP, can_be_booked
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.constraints import (
    Cause,
    Constraint,
    Foe,
    Lead,
    Wall,
    blocker_of,
    unwaived,
)
from sumo_platoon.control.loop.state.margins import REVIEW_EVERY
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import (
    Booked,
    Booking,
    Committed,
    Queued,
    Released,
    Vehicle,
)
from sumo_platoon.control.loop.trajectory.forecasts import retime
from sumo_platoon.control.loop.trajectory.plans import Plans
from sumo_platoon.control.loop.trajectory.tracking import let_go
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.model.timetable import Request

_PATIENCE = 3.0  # s by which a new plan may put a slot off before others get their turn
_NO_SHOW = 16.0  # s by which a slot may slip in all


class Bookings:
    def __init__(self, scene: Scene, leaders: Leaders) -> None:
        self._scene, self._agenda = scene, scene.agenda
        self._leaders, self._plans = leaders, Plans(scene, leaders)
        self._shuffled = False  # the order has changed, other than at its two ends

    def advance(self) -> None:
        """Move the booked vehicles on in their lives."""
        for vehicle in self._scene.booked:
            life, way, motion = vehicle.life, vehicle.way, vehicle.motion
            if type(life) is not Booked and type(life) is not Committed:
                continue
            through = (
                way.path and way.path.exits and motion.seen_x >= 0 and motion.x >= way.release_at
            )
            if through and not vehicle.body.human:
                vehicle.life, vehicle.yields = Released(life.booking, vehicle.plan), []
                let_go(self._scene, vehicle)
            elif (motion.stop > way.hold) != (type(life) is Committed):
                # Only a stop that is harder than its limit takes a commitment back.
                vehicle.life = (Committed if motion.stop > way.hold else Booked)(life.booking)

    def book(self, due: Sequence[Vehicle | Call], now: float) -> list[Vehicle]:
        """Returns those that got an answer, be it no."""
        answered: list[Vehicle] = []
        for one in due:
            if isinstance(one, Call):
                book_call(self._scene, one, now)
            else:
                self._book(one, now, answered)
        if self._shuffled:
            self.revise(now)
        return answered

    def withdraw(self, now: float) -> None:
        """Take back every booking that can be taken back."""
        for vehicle in [v for v in self._scene.booked if isinstance(v.life, Booked)]:
            self._unbook(vehicle)
        self.revise(now)

    def forget(self, vehicle: Vehicle) -> None:
        """It has left the site, or its place in the order."""
        if booking := vehicle.life.booking:
            self._shuffled |= not (vehicle.released or self._scene.booked[-1] is vehicle)
            self._scene.booked.remove(vehicle)
            booking.foes, booking.reversed = [], {}
        vehicle.yields = []
        let_go(self._scene, vehicle)

    def revise(self, now: float, retiming: bool = False) -> None:
        """List everybody's constraints anew, and replace the plans that no longer fit them."""
        scene, earlier = self._scene, list[Vehicle]()
        for call in scene.calls.values():
            review_call(scene, call, now)
        for vehicle in tuple(scene.booked):
            self._review_place(vehicle)
        for human in retime(scene, now) if retiming and scene.humans else ():
            let_go(scene, human)
        shuffled, self._shuffled, changed = self._shuffled, False, set()
        for vehicle in tuple(scene.booked):
            life, plan = vehicle.life, vehicle.plan
            if vehicle.body.human and life.booking:
                self._review_driver(vehicle, life.booking, earlier, now)
            elif type(life) is Booked or type(life) is Committed:
                if vehicle.way.path:
                    self._list(vehicle, life.booking, earlier, now, shuffled or self._shuffled)
                self._repair(vehicle, life.booking, earlier, now)
            if vehicle.plan is not plan:
                changed.add(vehicle)
            if vehicle.booked:
                earlier.append(vehicle)
        self._shuffled = False
        self._plans.review_forms(changed)

    def relist(self, now: float) -> None:
        """For news from the lights. The guard needs it at once; plans can wait for the review."""
        scene = self._scene
        for call in scene.calls.values():
            review_call(scene, call, now)
        for place, vehicle in enumerate(scene.booked):
            if vehicle.way.path and not (vehicle.body.human or vehicle.released):
                assert vehicle.life.booking
                self._list(vehicle, vehicle.life.booking, scene.booked[:place], now, self._shuffled)

    def _list(
        self, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float, anew: bool
    ) -> None:
        scene, found = self._scene, list[Constraint]()
        if anew:
            booking.foes = [*foes_of(scene, vehicle, booking, earlier)]
        if scene.humans or scene.lights.lit:
            found += dict.fromkeys(for_drivers(scene, vehicle, earlier, now))
        if scene.calls:
            found += for_people(scene, vehicle, now)
        if scene.astray and not vehicle.past_hold:
            swept = wrong_lane.swept_by(scene, vehicle)
            found += (Wall(other, Cause.SWEEP, vehicle.way.hold) for other in swept)
        found = [*unwaived(vehicle, found)] if vehicle.passes else found
        waits = any(type(one) is Foe and one.wall < 0 and one.binds for one in found)
        booking.lets_humans_by = waits and not vehicle.past_hold
        vehicle.yields = [*booking.foes, *found]

    def _review_place(self, vehicle: Vehicle) -> None:
        """On another movement, or at another size, it meets others than it was booked among."""
        booking = vehicle.life.booking
        if booking is None or vehicle.way.path is None:
            return
        if vehicle.passes:
            self._shuffled |= bring_forward(self._scene, vehicle, booking)
        if booking.covers == _covered(vehicle):
            return
        booking.covers, groups = _covered(vehicle), self._scene.site.groups.of
        lane, request = booking.covers[0].source, booking.request
        if not vehicle.body.human and vehicle.past_hold:
            place_out_of_turn(self._scene, vehicle, booking)
            self._shuffled = True
        elif vehicle.body.human and groups.get(lane) is groups.get(request.lane):
            booking.request = replace(request, lane=lane, kind=vehicle.through.kind)
        elif not vehicle.past_hold:
            self._unbook(vehicle)

    def _review_driver(
        self, human: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> None:
        """It loses its place behind one that comes later, and by not using its green."""
        if human.choices and human.past_hold:
            return
        held = _cut_off(human, earlier) or self._scene.claim_against(human)
        if held or not (human.choices and can_be_booked(human)):
            self._unbook(human)
        elif full := full_exits(self._scene, human):
            self._unbook(human, now + REVIEW_EVERY, full)
        elif booking.slot > booking.promised + _NO_SHOW:
            self._unbook(human, now + _PATIENCE if human.access.groups else None)

    def _repair(
        self, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> None:
        free, slot = type(vehicle.life) is Booked, booking.slot  # it can still stop outside
        if vehicle.way.path is None or (
            free and (not can_be_booked(vehicle) or _cut_off(vehicle, earlier))
        ):
            self._unbook(vehicle)
        elif vehicle.motion.overridden:
            let_go(self._scene, vehicle)
        elif not self._plans.holds(vehicle, booking, earlier, now):
            booking.replanned = True
            if (obstacles := self._plan(vehicle, booking, earlier, now)) is not None:
                self._unbook(vehicle, now + REVIEW_EVERY, obstacles)
            elif free and booking.slot > slot + _PATIENCE:
                self._unbook(vehicle)
            elif free and self._scene.humans and booking.slot > booking.promised + _NO_SHOW:
                self._unbook(vehicle, now + REVIEW_EVERY, vehicle.constraints)

    def _book(self, vehicle: Vehicle, now: float, answered: list[Vehicle]) -> bool:
        """Those whom it cannot get past are booked first."""
        life, request = vehicle.life, vehicle.queueing.request
        if not isinstance(life, Queued):
            return True
        too_soon = life.retry_at is not None and now < life.retry_at and not vehicle.past_hold
        if too_soon or request is None or self._scene.driven_elsewhere(vehicle):
            return False
        answered.append(vehicle)
        while (obstacles := self._try(vehicle, request, now)) is not None:
            self._unbook(vehicle, now + REVIEW_EVERY, obstacles)
            blockers = [one.blocker for one in obstacles]
            ready = [x for x in blockers if isinstance(x, Vehicle) and not x.booked and x.slot]
            if not (
                ready and ready == blockers and all(self._book(x, now, answered) for x in ready)
            ):
                return False
        return True

    def _try(self, vehicle: Vehicle, request: Request, now: float) -> Sequence[Constraint] | None:
        """What stands in the way of a booking. None if it now has one."""
        scene, slot, committed = self._scene, vehicle.queueing.slot, vehicle.past_hold
        if vehicle.way.path is None or not (
            committed or (slot is not None and can_be_booked(vehicle))
        ):
            return []
        vehicle.yields, vehicle.hazards = [], []
        self._leaders.of(vehicle)
        if not committed and (ahead := _cut_off(vehicle, scene.booked)):
            return ahead
        if vehicle.choices and not committed and (full := full_exits(scene, vehicle)):
            return full
        if vehicle.body.human and (slot is None or committed):
            slot = request.earliest
        slot = math.inf if slot is None or vehicle.motion.overridden else slot
        booking = Booking(request, slot, _covered(vehicle), replanned=committed, promised=slot)
        vehicle.life = (Committed if committed else Booked)(booking)
        scene.booked.append(vehicle)
        if vehicle.body.human:
            self._shuffled |= before_followers(scene, vehicle)
            let_go(scene, vehicle)
            self._review_place(vehicle)
            return None
        return self._fit_in(vehicle, booking, now)

    def _fit_in(
        self, vehicle: Vehicle, booking: Booking, now: float
    ) -> Sequence[Constraint] | None:
        scene = self._scene
        if vehicle.past_hold:
            place_out_of_turn(scene, vehicle, booking)
            self._shuffled = True
            if not vehicle.on_form:
                scene.log.intervene(vehicle, "no slot", None, now)
        self._review_place(vehicle)
        earlier = scene.booked[: scene.booked.index(vehicle)]
        self._list(vehicle, booking, earlier, now, anew=True)
        if not vehicle.past_hold and (swept := _cut_off(vehicle, earlier)):
            return swept
        if vehicle.on_form and self._plans.holds(vehicle, booking, earlier, now):
            return None if vehicle.past_hold else before_entering(scene, vehicle) or None
        if not vehicle.motion.overridden:
            if (obstacles := self._plan(vehicle, booking, earlier, now)) is not None:
                return obstacles
            self._agenda.reorder |= vehicle.form.profile is not None
        booking.promised = booking.slot
        return None

    def _plan(
        self, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> Sequence[Constraint] | None:
        """What stands in the way of a plan. None if it now has one."""
        if not vehicle.past_hold and (obstacles := before_entering(self._scene, vehicle)):
            return obstacles
        if (plan := self._plans.renew(vehicle, booking, earlier, now)) is None:
            return vehicle.constraints
        if vehicle.account.crossing is None:
            slot, booking.slot = booking.slot, max(plan.time_at(0.0), now)
            self._agenda.reorder |= not abs(booking.slot - slot) < SLIP
        return None

    def _unbook(
        self, vehicle: Vehicle, retry_at: float | None = None, obstacles: Sequence[Constraint] = ()
    ) -> None:
        """Until it is tried again, it waits at its hold for the blockers of the `obstacles`."""
        if vehicle.queueing.slot is None:  # it has to get back into the queue
            self._agenda.review_at = -math.inf if vehicle.booked else self._agenda.review_at
        self.forget(vehicle)
        vehicle.life, self._agenda.reorder = Queued(retry_at), True
        hold = vehicle.way.hold
        vehicle.yields = [
            Wall(blocker_of(x), x.cause, hold) for x in obstacles if holds_up(vehicle, x)
        ]


def _covered(vehicle: Vehicle) -> tuple[Movement, Size]:
    return vehicle.through.path.movement, vehicle.body.traits.size


def _cut_off(vehicle: Vehicle, earlier: Sequence[Vehicle]) -> list[Constraint]:
    """Those whom it cannot get past, and who are not before it in the order.

    They are between it and the line, or would wait where it turns.
    """
    found: list[Constraint] = [
        x for x in vehicle.leads if not x.beside and is_between(vehicle, x.blocker)
    ]
    found += (one for one in vehicle.yields if one.cause is Cause.SWEEP)
    return [one for one in found if one.blocker not in earlier]


def holds_up(vehicle: Vehicle, constraint: Constraint) -> bool:
    """Whether it would keep the vehicle from getting through the site."""
    way = vehicle.way
    return constraint.binds and (
        type(constraint) is not Lead or way.path is None or constraint.wall < way.release_at
    )
