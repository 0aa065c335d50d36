"""The profile stage: fix who yields to whom, give each a plan, and repair plans when disturbed.

A booked vehicle yields to the booked vehicles before it, and to no others. So no two ever wait for
each other. A booking is taken back only while the vehicle can still stop outside the junction.
"""

import math
from collections.abc import Sequence

from sumo_platoon.control.conflicts import SAMPLING
from sumo_platoon.control.lanes import Lanes
from sumo_platoon.control.leaders import Leaders
from sumo_platoon.control.log import Log
from sumo_platoon.control.margins import REVIEW_EVERY, Margins
from sumo_platoon.control.observe import Observer
from sumo_platoon.control.planner import Planner
from sumo_platoon.control.rules import Rules, leaves_at
from sumo_platoon.control.schedule import SLIP
from sumo_platoon.control.vehicle import GENERAL, Foe, Lead, Lineup, Vehicle
from sumo_platoon.control.ways import FORESIGHT
from sumo_platoon.control.wrong_lane import WrongLane

_PATIENCE = 3.0  # s by which a booked vehicle may fall behind before others get their turn
_SLOW = 3.0  # m/s


class Bookings:
    def __init__(
        self,
        margins: Margins,
        lineup: Lineup,
        lanes: Lanes,
        observer: Observer,
        leaders: Leaders,
        wrong_lane: WrongLane,
        rules: Rules,
        planner: Planner,
        log: Log,
    ) -> None:
        self._margins, self._lineup, self._lanes, self._observer = margins, lineup, lanes, observer
        self._leaders, self._rules, self._planner, self._log = leaders, rules, planner, log
        self._wrong_lane = wrong_lane

    def book(self, due: Sequence[Vehicle], now: float) -> None:
        lineup = self._lineup
        if any(vehicle.committed for vehicle in due):
            self.withdraw(now)  # they cannot yield, so all who still can come after them
        elif lineup.revise_at < math.inf:
            self.revise(now)
        for vehicle in due:
            self._book(vehicle, now)

    def withdraw(self, now: float) -> None:
        """Take back every booking that can be taken back."""
        for vehicle in self._lineup.booked:
            if not vehicle.committed:
                self._unbook(vehicle)
        self.revise(now)

    def revise(self, now: float) -> None:
        """Plan again for the disturbed vehicles, and for those whose plans relied on theirs."""
        lineup = self._lineup
        lineup.revise_at = math.inf
        earlier: list[Vehicle] = []
        changed: set[Vehicle] = set()
        for vehicle in lineup.booked:
            if not vehicle.released and self._repair(vehicle, earlier, changed, now):
                changed.add(vehicle)
            if vehicle.booked:
                earlier.append(vehicle)
        for vehicle in lineup.active:
            if vehicle.booked or not vehicle.driven:
                continue
            if vehicle.stale or any(_lost(lead.other, changed) for lead in vehicle.leads):
                vehicle.let_go()
                changed.add(vehicle)
                lineup.reorder = True

    def _repair(
        self, vehicle: Vehicle, earlier: Sequence[Vehicle], changed: set[Vehicle], now: float
    ) -> bool:
        """True if its plan is now another, or gone."""
        if vehicle.path is None:
            self._unbook(vehicle)
            return True
        known = {foe.other for foe in vehicle.foes}
        self._find_foes(vehicle, earlier)
        committed = vehicle.committed
        if not committed and (vehicle.held or vehicle.stops_first or self._blocker(vehicle)):
            self._unbook(vehicle)
            return True
        if vehicle.held:
            was_stale, vehicle.stale = vehicle.stale, False
            return was_stale
        if not (vehicle.stale or vehicle.provisional):
            same = changed.isdisjoint(vehicle.yields_to) and known.issuperset(
                f.other for f in vehicle.foes
            )
            if same or self._planner.still_fits(vehicle, earlier, now):
                return False
        slot, vehicle.replanned = vehicle.slot, True
        if not (committed or self._may_enter(vehicle)) or not self._plan(vehicle, earlier, now):
            self._unbook(vehicle)
            vehicle.retry_at = now + REVIEW_EVERY
        elif not committed and vehicle.slot > slot + _PATIENCE:
            self._unbook(vehicle)
        return True

    def _book(self, vehicle: Vehicle, now: float) -> bool:
        lineup = self._lineup
        if vehicle.booked or (now < vehicle.retry_at and not vehicle.committed):
            return vehicle.booked
        if vehicle.driver.owner not in (None, vehicle):
            return False  # the junction before this one still drives it
        if vehicle not in lineup.active:
            self._observer.wake(vehicle)
        self._observer.check(vehicle, now)
        self._leaders.scan(vehicle)
        committed = vehicle.committed and vehicle.path is not None
        if not (committed or self._clear_the_way(vehicle, now)):
            return self._refuse(vehicle, now)
        earlier = lineup.booked[: self._place(vehicle)] if committed else lineup.booked
        self._find_foes(vehicle, earlier)
        if committed and not vehicle.on_form:
            self._log.intervene(vehicle, "no slot", None, now)
        if vehicle.held:
            vehicle.slot = math.inf
        elif not (vehicle.on_form and self._planner.still_fits(vehicle, earlier, now)):
            if not self._plan(vehicle, earlier, now):
                return self._refuse(vehicle, now)
            lineup.reorder |= vehicle.form is not None
        vehicle.booked, vehicle.has_room, vehicle.replanned = True, committed, committed
        lineup.booked.insert(len(earlier), vehicle)
        lineup.queue = [other for other in lineup.queue if other is not vehicle]
        if lineup.booked[-1] is not vehicle:
            self.revise(now)
        return True

    def _place(self, vehicle: Vehicle) -> int:
        """In the order: last, or before those that can yield to it while it cannot to them."""
        assert vehicle.path is not None
        booked, own = self._lineup.booked, vehicle.path.movement
        place = len(booked)
        for index in reversed(range(len(booked))):
            other = booked[index]
            if any(lead.other is other for lead in vehicle.leads):
                break
            if other.path is None or other.path.movement.source == own.source:
                continue
            theirs = self._rules.conflict(own, vehicle.type, other.path.movement, other.type)
            ours = self._rules.conflict(other.path.movement, other.type, own, vehicle.type)
            if theirs is None or ours is None or other.seen_x >= leaves_at(ours, 0.0):
                continue
            if other.released or other.stopping_point > theirs.enter:
                break
            if vehicle.stopping_point > ours.enter:
                place = index
        return place

    def _clear_the_way(self, vehicle: Vehicle, now: float) -> bool:
        """Whether it can be booked, once those that share its lanes ahead of it are."""
        if vehicle.path is None or vehicle.held or vehicle.stops_first or vehicle.slot == math.inf:
            return False
        while blocker := self._blocker(vehicle):
            if blocker.slot == math.inf or not self._book(blocker, now):
                return False
        return self._may_enter(vehicle)

    def _blocker(self, vehicle: Vehicle) -> Vehicle | None:
        """An unbooked vehicle between it and the line."""
        assert vehicle.path is not None
        for lead in vehicle.leads:
            other = lead.other
            if not (other.booked or lead.beside) and other.lane in vehicle.path.approach:
                return other
        return None

    def _may_enter(self, vehicle: Vehicle) -> bool:
        assert vehicle.path is not None
        reach = vehicle.stopping_point + FORESIGHT * vehicle.v + vehicle.type.length
        for start, end, lanes in vehicle.path.side_roads:
            if vehicle.x < end and start < min(reach, 0.0) and self._lanes.covered(lanes):
                return False
        if self._wrong_lane.in_the_way_of(vehicle):
            return False
        return self._leaders.room_to_leave(vehicle, booking=True)

    def _plan(self, vehicle: Vehicle, earlier: Sequence[Vehicle], now: float) -> bool:
        plan = self._planner.plan(vehicle, earlier, now)
        if plan is None:
            return False
        on_form = vehicle.on_form
        vehicle.follow(plan, now, GENERAL)
        if vehicle.crossing is None:
            slot, vehicle.slot = vehicle.slot, max(plan.time_at(0.0), now)
            self._lineup.reorder |= not abs(vehicle.slot - slot) < SLIP
        vehicle.provisional = plan.time_at(vehicle.release_at) == math.inf or any(
            map(_guessed, vehicle.yields_to)
        )
        if on_form or vehicle.provisional:  # its followers may have relied on the closed form
            self._lineup.revise_at = min(self._lineup.revise_at, now + REVIEW_EVERY)
        return True

    def _refuse(self, vehicle: Vehicle, now: float) -> bool:
        lineup = self._lineup
        vehicle.let_go()
        vehicle.retry_at, vehicle.slot, lineup.reorder = now + REVIEW_EVERY, math.inf, True
        vehicle.foes, vehicle.merges = [], []
        lineup.queue = [other for other in lineup.queue if other is not vehicle]
        return False

    def _unbook(self, vehicle: Vehicle) -> None:
        lineup = self._lineup
        vehicle.let_go()
        vehicle.booked = vehicle.has_room = False
        vehicle.slot, vehicle.wait_at, vehicle.foes, vehicle.merges = math.inf, math.inf, [], []
        if vehicle.held:
            vehicle.driver.stand_aside(None)
        lineup.booked = [other for other in lineup.booked if other is not vehicle]
        lineup.reorder, lineup.review_at = True, -math.inf

    def _find_foes(self, vehicle: Vehicle, earlier: Sequence[Vehicle]) -> None:
        """Of the earlier vehicles alike on one movement, the last shields us from the rest."""
        assert vehicle.path is not None
        own, kind, gap = vehicle.path.movement, vehicle.type, vehicle.driver.min_gap
        vehicle.foes, vehicle.merges = [], []
        seen = set()
        for other in reversed(earlier):
            if other.path is None or other.path.movement.source == own.source:
                continue
            movement = other.path.movement
            if (key := (movement, other.type.length, other.type.width)) in seen:
                continue
            seen.add(key)
            if (conflict := self._rules.conflict(movement, other.type, own, kind)) is None:
                continue
            leave = leaves_at(conflict, gap) + 2 * self._margins.noise
            vehicle.foes.append(Foe(other, conflict.enter, leave))
            if conflict.kind == "merge":
                behind = other.type.length + movement.length - own.length + gap
                pad, decel = self._margins.pad(kind), max(kind.decel, other.type.decel)
                distance = max(behind, conflict.lag + SAMPLING) + pad
                lead = Lead(other, distance, decel, gap, floor=conflict.enter - pad, beside=True)
                vehicle.merges.append(lead)


def _guessed(other: Vehicle) -> bool:
    """Whether a plan behind it may turn out needlessly slow."""
    if other.driven:
        return other.provisional
    return other.v < _SLOW and other.x < math.inf


def _lost(leader: Vehicle, changed: set[Vehicle]) -> bool:
    """Whether a closed form can no longer count on this leader."""
    return leader in changed or (leader.seen_x < 0 and not leader.driven)
