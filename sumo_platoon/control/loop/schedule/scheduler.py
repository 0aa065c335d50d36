"""Giving each vehicle a slot, and saying whose turn it is to be booked."""

import math
from collections.abc import Collection, Sequence
from operator import itemgetter

from sumo_platoon.control.demand.drivers import MIN_YELLOW
from sumo_platoon.control.loop.observe.reach import group_of
from sumo_platoon.control.loop.schedule import requests
from sumo_platoon.control.loop.schedule.expected import Expectations, Expected
from sumo_platoon.control.loop.schedule.gaps import needs_a_gap, waiting_for_gaps
from sumo_platoon.control.loop.schedule.waiting import place_queues
from sumo_platoon.control.loop.signals.lights import REACTION
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.margins import FORESIGHT, REVIEW_EVERY, STANDING
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Queued, Vehicle
from sumo_platoon.control.network.reading import RAIL
from sumo_platoon.model.lookahead import PATIENCE
from sumo_platoon.model.scheduling import order
from sumo_platoon.model.timetable import NEVER, Request, Timetable

SLIP = 0.5  # s by which a slot may be off before the order is made anew
_ROUNDING = 0.005  # s; SUMO rounds departures, and arrivals at the exact headway must stay ties
_GREEN_NOTICE = 2.2  # s beyond a yellow before its slot, at which a human driver is booked
_TRAM_NOTICE = 14.0  # s
_TRAM_FIRST = 25.0  # s before it can cross from which a tram comes first in the order
_LETTING_IN = 3.0  # m/s below which a vehicle on the wrong lane needs others to make room


class Scheduler:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._separations = scene, scene.past.separations
        self._last_in: dict[str, Request] = {}
        self._retrying: list[Vehicle] = []  # refused before, and at rest
        self._order: list[Vehicle | Call] = []  # the queue as last ordered, with the walks in it
        self._previous: list[str] = []  # the ids of all requests in that order
        self._expectations = Expectations(scene)

    def schedule(self, now: float) -> bool:
        """Order the vehicles that can be given a slot, if anything has changed. True if it had."""
        scene, ready = self._scene, self._ready(now)
        turning, expected = waiting_for_gaps(scene), self._expectations.as_of(now)
        soonest = {vehicle: soonest_crossing(scene, vehicle, now) for vehicle in (*turning, *ready)}
        calls = [call for call in scene.calls.values() if call.queued]
        watched = getattr(scene.shared.options.discipline, "watches_clock", False)
        guessed = turning or expected or scene.expected or watched
        if not (scene.agenda.reorder or guessed) and self._still_holds(soonest, calls, now):
            return False
        scene.agenda.reorder = False
        queues: dict[str, list[Request]] = {}
        owners: dict[str, Vehicle | Call | Expected] = {}
        first, timetable = list[Request](), self._timetable(turning, now)
        if watched:
            near = (x for x in ready if x.motion.x + 2 * REVIEW_EVERY * x.motion.v >= x.way.near)
            notice = max((_notice(scene, vehicle) for vehicle in near), default=0.0)
            timetable.due_by = now + max(notice, FORESIGHT + MIN_YELLOW) + 2 * REVIEW_EVERY
        for vehicle, earliest in soonest.items():
            request, owners[vehicle.body.id] = self._request(vehicle, earliest), vehicle
            queues.setdefault(request.lane, []).append(request)
            if _has_priority(vehicle) and earliest < now + _TRAM_FIRST:
                first += queues.pop(request.lane)
        for one in expected:
            owners[one.request.id] = one
            queues.setdefault(one.request.lane, []).append(one.request)
        if scene.shared.options.priority:
            queues = {lane: requests.clearing_the_way(queue) for lane, queue in queues.items()}
        for call in calls:
            call.slot, people = None, requests.of_people(scene, call, now)
            owners |= {request.id: call for request in people}
            queues[call.crossing.edge] = people
        slots, options = [(one, timetable.book(one)) for one in first], scene.shared.options
        if queues:
            previous = [name for name in self._previous if name in owners]
            slots += order(queues, timetable, options.discipline, options.max_wait, previous)
        self._previous = [request.id for request, _ in slots]
        self._give_out([(owners[request.id], time) for request, time in slots], now)
        if ready:
            place_queues(scene, ready)
        return True

    def _still_holds(self, soonest: dict[Vehicle, float], calls: list[Call], now: float) -> bool:
        """Whether the same ones wait as when the order was made, and each can keep its slot."""
        slots = [(x.slot, now) for x in calls] + [(x.slot, time) for x, time in soonest.items()]
        return len(soonest) == len(self._scene.queue) and all(
            slot is not None and time < slot + SLIP for slot, time in slots
        )

    def _give_out(self, slots: list[tuple[Vehicle | Call | Expected, float]], now: float) -> None:
        scene = self._scene
        self._order, scene.expected = [], {}
        for owner, time in slots:
            if isinstance(owner, Expected):
                if owner.human:
                    scene.expected.setdefault(scene.site.groups.of[owner.request.lane], time)
            elif isinstance(owner, Call):
                if owner.slot is None:
                    owner.slot = time
                    self._order.append(owner)
            elif not owner.booked:
                owner.queueing.slot, owner.queueing.gap_at = time, math.inf
                self._order.append(owner)
            elif needs_a_gap(scene, owner) and _is_due(scene, owner, time, now):
                owner.queueing.gap_at = time
        scene.queue = [one for one in self._order if isinstance(one, Vehicle)]

    def due(self, now: float) -> Sequence[Vehicle | Call]:
        """Those that need a plan now, and all that they must wait for, in order."""
        scene, due = self._scene, list[Vehicle | Call]()
        retrying, self._retrying = self._retrying, []  # a step later they may be gone
        for vehicle in scene.vehicles.values():
            if vehicle.life.booking or vehicle.way.path is None:
                continue
            if vehicle.motion.stop > vehicle.way.hold:
                return self._unable_to_stop(now)
            slot = vehicle.queueing.slot
            if slot is not None and _is_due(scene, vehicle, slot, now):
                due.append(vehicle)
        for call in scene.calls.values():
            notice = FORESIGHT + (MIN_YELLOW if scene.humans else 0.0)
            if call.queued and call.slot is not None and (call.slot < now + notice or call.passes):
                due.append(call)
        if due:
            due = [one for one in due if one.passes] or self._with_predecessors(due)
        for one in due:
            if isinstance(one, Vehicle) and one.slot is not None and needs_a_gap(scene, one):
                one.queueing.gap_at = one.slot
        return [*self._retry(retrying, now), *due] if retrying else due

    def strike(self, vehicle: Vehicle, keeps_place: bool = False) -> None:
        """Take it out of the queue. With `keeps_place`, it still waits where it was told to."""
        if vehicle in self._scene.queue:
            self._scene.queue.remove(vehicle)
        vehicle.queueing.slot, vehicle.queueing.pace = None, math.inf
        if not keeps_place:
            vehicle.queueing.wait_at = math.inf

    def _retry(self, refused: list[Vehicle], now: float) -> list[Vehicle]:
        """The longest waiting first."""
        found = sorted(refused, key=lambda one: -one.body.waited)
        for vehicle in found:
            vehicle.queueing.slot = self._request(vehicle, now + _time_to_line(vehicle)).earliest
        return found

    def _request(self, vehicle: Vehicle, earliest: float) -> Request:
        way, queueing = vehicle.through, vehicle.queueing
        lane = way.path.movement.source
        arrival = (
            queueing.request.arrival if queueing.request else self._arrival(vehicle, lane, earliest)
        )
        if earliest < arrival + 2 * _ROUNDING:
            earliest = arrival
        if vehicle.on_form and queueing.slot is not None:
            earliest = min(earliest, queueing.slot)
        queueing.request = requests.of_vehicle(self._scene, vehicle, arrival, earliest)
        return queueing.request

    def _arrival(self, vehicle: Vehicle, lane: str, arrival: float) -> float:
        kind = vehicle.through.kind
        if (ahead := self._last_in.get(lane)) is not None:
            follows = ahead.arrival + self._separations[ahead.kind][kind]
            if abs(arrival - follows) < _ROUNDING:
                arrival = follows
            vehicle.queueing.too_close = arrival < follows
        self._last_in[lane] = Request(vehicle.body.id, lane, kind, arrival, arrival)
        return arrival

    def _ready(self, now: float) -> list[Vehicle]:
        """From the line backwards, those with nothing but the junction in their way."""
        ready, self._retrying = [], []
        blocked: dict[str, Vehicle] = {}  # by lane: the last that has no slot
        changing = list[tuple[str, float, Vehicle]]()  # the lane and place where each wants in
        waiting = [vehicle for vehicle in self._scene.vehicles.values() if not vehicle.life.booking]
        claims = self._scene.claims = _claims(waiting, now)
        for vehicle in sorted(waiting, key=lambda vehicle: -vehicle.motion.x):
            way, motion, queueing = vehicle.way, vehicle.motion, vehicle.queueing
            approach, gap = way.path.approach if way.path else (), vehicle.body.traits.min_gap
            ours = way.path is not None and motion.x >= way.ours_from  # or it would block others
            lets_in = [
                (at, other)
                for lane, at, other in (changing if ours else ())
                if lane in approach and motion.x < at and other.body not in vehicle.passes
            ]
            ahead = [x for _, x in lets_in]
            # A follower is sorted first if it has the shorter way to the line.
            ahead += (x for lane, x in blocked.items() if lane in approach and vehicle.lag(x) >= 0)
            if claim := self._scene.claim_against(vehicle):
                ahead.append(claim)
            queueing.behind = ahead[-1] if ahead else None
            retry_at = vehicle.life.retry_at if isinstance(vehicle.life, Queued) else None
            if ahead or not _wants_a_slot(vehicle) or (retry_at is not None and now < retry_at):
                if way.path is not None:
                    queueing.wait_at = min((at for at, _ in lets_in), default=math.inf) - gap
                elif way.wanted_lane and motion.v < _LETTING_IN:
                    changing.append(
                        (way.wanted_lane, motion.x - vehicle.type.length - gap, vehicle)
                    )
            elif retry_at is not None and motion.v < STANDING and vehicle not in claims.values():
                # A slot that it may never use would only keep others waiting, so it gets none.
                self._retrying.append(vehicle)
                queueing.wait_at = math.inf  # and it closes up, to free the road
            else:
                ready.append(vehicle)
                continue
            blocked[vehicle.body.lane] = vehicle
            self._scene.agenda.reorder |= queueing.slot is not None
            queueing.slot = None
        return ready

    def _timetable(self, ordered_anew: Collection[Vehicle], now: float) -> Timetable:
        timetable = past_and_people(self._scene)
        timetable.now = now
        for call in self._scene.calls.values():
            if call.after is not None and call.arrivals:
                timetable.book(*call_slot(call))
        for vehicle in self._scene.booked:
            booking = vehicle.life.booking
            if booking is None or vehicle in ordered_anew:
                continue
            if vehicle.account.crossing is None and booking.slot < math.inf:
                timetable.book(booking.request, booking.slot)
            elif (gap_at := vehicle.queueing.gap_at) < math.inf and needs_a_gap(
                self._scene, vehicle
            ):
                timetable.book(booking.request, max(gap_at, now))
        return timetable

    def _unable_to_stop(self, now: float) -> list[Vehicle]:
        """Unbooked vehicles that are past their hold all the same, the furthest past it first."""
        found = [
            vehicle
            for vehicle in self._scene.vehicles.values()
            if not vehicle.booked and vehicle.way.path is not None and vehicle.past_hold
        ]
        for vehicle in found:
            self._request(vehicle, now + _time_to_line(vehicle))
        return sorted(found, key=lambda vehicle: -vehicle.motion.stop)

    def _in_order(self) -> Sequence[Vehicle | Call]:
        if not self._scene.calls:
            return self._scene.queue
        queue = set(self._scene.queue)
        return [x for x in self._order if (x.queued if isinstance(x, Call) else x in queue)]

    def _with_predecessors(self, due: Sequence[Vehicle | Call]) -> list[Vehicle | Call]:
        needed, kinds = [], set[int]()
        for one in reversed(self._in_order()):
            if isinstance(one, Vehicle) and one.way.path is None:
                continue
            own = one.kind if isinstance(one, Call) else one.through.kind
            behind = self._separations[own]
            if one in due or any(behind[kind] > NEVER for kind in kinds):
                needed.append(one)
                kinds.add(own)
        return needed[::-1]


def can_be_booked(vehicle: Vehicle) -> bool:
    """Unless it stands by choice, or is about to."""
    return not (vehicle.motion.overridden or vehicle.through.stops_first or vehicle.access.idle)


def _claims(waiting: Sequence[Vehicle], now: float) -> dict[str, Vehicle]:
    """By exit lane: one who has long been refused, as others may take all the room that it needs.

    They are held back for it in spells, so that a claim that does not help locks nothing.
    """
    refused = {
        vehicle: now - vehicle.queueing.request.arrival
        for vehicle in waiting
        if isinstance(vehicle.life, Queued) and vehicle.life.retry_at is not None
        if vehicle.way.path and vehicle.queueing.request
    }
    return {
        vehicle.through.path.movement.target: vehicle
        for vehicle, delay in sorted(refused.items(), key=itemgetter(1))
        if delay >= 2 * PATIENCE and delay % PATIENCE < PATIENCE / 2
    }


def _is_due(scene: Scene, vehicle: Vehicle, slot: float, now: float) -> bool:
    """Whether waiting any longer for its booking would cost it time."""
    due = vehicle.plan is not None and now >= vehicle.plan.book_by
    if not due and (vehicle.choices or vehicle.motion.x >= vehicle.way.near):
        due = slot - now <= _notice(scene, vehicle) or bool(vehicle.passes)
    return due and not scene.driven_elsewhere(vehicle)


def _notice(scene: Scene, vehicle: Vehicle) -> float:
    """How long before its slot it is booked."""
    way, motion = vehicle.through, vehicle.motion
    if vehicle.choices:
        return (
            _TRAM_NOTICE if _has_priority(vehicle) else scene.lights.yellow(way.top) + _GREEN_NOTICE
        )
    notice = way.line_speed / way.comfort.accel + motion.v / way.comfort.decel + FORESIGHT
    return (
        notice
        + max(0.0, vehicle.queueing.wait_at - motion.stop) / way.top
        + scene.shared.margins.step
    )


def _wants_a_slot(vehicle: Vehicle) -> bool:
    way = vehicle.way
    if way.path is None or not (way.path.movement.enters and can_be_booked(vehicle)):
        return False
    return bool(vehicle.choices) if vehicle.body.human else vehicle.motion.x >= way.ours_from


def past_and_people(scene: Scene) -> Timetable:
    """The vehicles that have crossed, and the people who are crossing."""
    timetable = scene.past.copy()
    for crossing, call in scene.calls.items():
        if call.shut:
            began = call.clear_at - crossing.duration
            timetable.book(Request("", crossing.edge, call.kind, began, began), began)
    return timetable


def call_slot(call: Call) -> tuple[Request, float]:
    """For one that is booked."""
    time = max(call.begins, call.arrivals[0])
    return Request("", call.crossing.edge, call.kind, call.arrivals[0], time), time


def _has_priority(vehicle: Vehicle) -> bool:
    return vehicle.body.traits.vclass in RAIL


def soonest_crossing(scene: Scene, vehicle: Vehicle, now: float) -> float:
    """Alone on the road, with the lights as they are."""
    time = now + _time_to_line(vehicle)
    group = group_of(scene, vehicle) if vehicle.choices else None
    if group is None or vehicle.past_hold or (green := scene.lights.opens_at(group, now)) <= now:
        return time
    return max(time, green + REACTION)


def _time_to_line(vehicle: Vehicle) -> float:
    """Alone on the road: accelerate, cruise, and brake for the turn."""
    kind, way, speed = vehicle.through.comfort, vehicle.through, vehicle.motion.v
    distance, top = max(0.0, -vehicle.motion.x), max(way.top, speed)
    if speed * speed + 2 * kind.accel * distance <= top * top:
        return (math.sqrt(speed * speed + 2 * kind.accel * distance) - speed) / kind.accel
    lost = (top - speed) ** 2 / kind.accel + (top - way.line_speed) ** 2 / kind.decel
    return (distance + lost / 2) / top
