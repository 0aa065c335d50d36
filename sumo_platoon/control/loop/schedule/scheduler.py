"""Giving each vehicle a slot, and saying whose turn it is to be booked."""

import math
from collections.abc import Sequence

from sumo_platoon.control.demand.drivers import MIN_YELLOW
from sumo_platoon.control.loop.observe.reach import group_of
from sumo_platoon.control.loop.schedule.waiting import place_queues
from sumo_platoon.control.loop.signals.lights import REACTION
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.margins import FORESIGHT, STANDING
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Queued, Vehicle
from sumo_platoon.control.network.reading import RAIL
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

    def schedule(self, now: float) -> bool:
        """Order the vehicles that can be given a slot, if anything has changed. True if it had."""
        scene, ready = self._scene, self._ready(now)
        soonest = {vehicle: soonest_crossing(scene, vehicle, now) for vehicle in ready}
        calls = [call for call in scene.calls.values() if call.queued]
        if not scene.agenda.reorder and self._still_holds(soonest, calls, now):
            return False
        scene.agenda.reorder = False
        queues: dict[str, list[Request]] = {}
        owners: dict[str, Vehicle | Call] = {}
        first, timetable = list[Request](), self._timetable()
        for vehicle, earliest in soonest.items():
            request, owners[vehicle.body.id] = self._request(vehicle, earliest), vehicle
            queues.setdefault(request.lane, []).append(request)
            if _has_priority(vehicle) and earliest < now + _TRAM_FIRST:
                first += queues.pop(request.lane)
        for call in calls:
            lane, call.slot = call.crossing.edge, None
            for name, arrival in zip(_names(call), call.arrivals, strict=True):
                owners[name] = call
                request = Request(name, lane, call.kind, arrival, max(now, arrival))
                queues.setdefault(lane, []).append(request)
        slots, options = [(one, timetable.book(one)) for one in first], scene.shared.options
        if queues:
            previous = [name for one in self._in_order() for name in _names(one)]
            slots += order(queues, timetable, options.discipline, options.max_wait, previous)
        self._give_out([(owners[request.id], time) for request, time in slots])
        if ready:
            place_queues(scene, ready)
        return True

    def _still_holds(self, soonest: dict[Vehicle, float], calls: list[Call], now: float) -> bool:
        """Whether the same ones wait as when the order was made, and each can keep its slot."""
        slots = [(x.slot, now) for x in calls] + [(x.slot, time) for x, time in soonest.items()]
        return len(soonest) == len(self._scene.queue) and all(
            slot is not None and time < slot + SLIP for slot, time in slots
        )

    def _give_out(self, slots: list[tuple[Vehicle | Call, float]]) -> None:
        self._order = []
        for owner, time in slots:
            if isinstance(owner, Vehicle):
                owner.queueing.slot = time
                self._order.append(owner)
            elif owner.slot is None:
                owner.slot = time
                self._order.append(owner)
        self._scene.queue = [one for one in self._order if isinstance(one, Vehicle)]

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
        queueing.request = Request(vehicle.body.id, lane, way.kind, arrival, earliest)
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
        for vehicle in sorted(waiting, key=lambda vehicle: -vehicle.motion.x):
            way, motion, queueing = vehicle.way, vehicle.motion, vehicle.queueing
            approach, gap = way.path.approach if way.path else (), vehicle.body.traits.min_gap
            lets_in = [
                (at, other)
                for lane, at, other in changing
                if lane in approach and motion.x < at and other.body not in vehicle.passes
            ]
            ahead = [
                *(x for _, x in lets_in),
                *(x for lane, x in blocked.items() if lane in approach),
            ]
            queueing.behind = ahead[-1] if ahead else None
            retry_at = vehicle.life.retry_at if isinstance(vehicle.life, Queued) else None
            if ahead or not _wants_a_slot(vehicle) or (retry_at is not None and now < retry_at):
                if way.path is not None:
                    queueing.wait_at = min((at for at, _ in lets_in), default=math.inf) - gap
                elif way.wanted_lane and motion.v < _LETTING_IN:
                    changing.append(
                        (way.wanted_lane, motion.x - vehicle.type.length - gap, vehicle)
                    )
            elif retry_at is not None and motion.v < STANDING:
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

    def _timetable(self) -> Timetable:
        timetable = past_and_people(self._scene)
        for call in self._scene.calls.values():
            if call.after is not None and call.arrivals:
                timetable.book(*call_slot(call))
        for vehicle in self._scene.booked:
            booking = vehicle.life.booking
            if booking and vehicle.account.crossing is None and booking.slot < math.inf:
                timetable.book(booking.request, booking.slot)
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


def _is_due(scene: Scene, vehicle: Vehicle, slot: float, now: float) -> bool:
    """Whether waiting any longer for its booking would cost it time."""
    way, motion = vehicle.through, vehicle.motion
    if vehicle.choices:
        notice = scene.lights.yellow(way.top) + _GREEN_NOTICE
        notice = _TRAM_NOTICE if _has_priority(vehicle) else notice
        return slot < now + notice or bool(vehicle.passes)
    due = vehicle.plan is not None and now >= vehicle.plan.book_by
    if motion.x >= way.near and not due:
        notice = way.line_speed / way.comfort.accel + motion.v / way.comfort.decel + FORESIGHT
        notice += max(0.0, vehicle.queueing.wait_at - motion.stop) / way.top
        due = slot - now <= notice + scene.shared.margins.step or bool(vehicle.passes)
    return due and not scene.driven_elsewhere(vehicle)


def _wants_a_slot(vehicle: Vehicle) -> bool:
    way = vehicle.way
    if way.path is None or not (way.path.movement.enters and can_be_booked(vehicle)):
        return False
    return bool(vehicle.choices) if vehicle.body.human else vehicle.motion.x >= way.ours_from


def _names(one: Vehicle | Call) -> list[str]:
    if isinstance(one, Vehicle):
        return [one.body.id]
    return [f"{one.crossing.edge} {number}" for number in range(len(one.arrivals))]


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
