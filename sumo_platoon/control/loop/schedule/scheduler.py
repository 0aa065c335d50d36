"""Giving each vehicle a slot, and saying whose turn it is to be booked."""

import math

from sumo_platoon.control.loop.lights import REACTION
from sumo_platoon.control.loop.margins import FORESIGHT, STANDING
from sumo_platoon.control.loop.scene import Scene
from sumo_platoon.control.loop.schedule.waiting import place_queues
from sumo_platoon.control.loop.vehicle import Queued, Vehicle
from sumo_platoon.model.scheduling import order
from sumo_platoon.model.timetable import NEVER, Request, Timetable

SLIP = 0.5  # s by which a slot may be off before the order is made anew
_ROUNDING = 0.005  # s; SUMO rounds departures, and arrivals at the exact headway must stay ties
_GREEN_NOTICE = 7.5  # s before its slot at which a human driver is booked, and others get yellow
_LETTING_IN = 3.0  # m/s below which a vehicle on the wrong lane needs others to make room


class Scheduler:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._separations = scene, scene.past.separations
        self._last_in: dict[str, Request] = {}
        self._retrying: list[Vehicle] = []  # refused before, and at rest

    def schedule(self, now: float) -> bool:
        """Order the vehicles that can be given a slot, if anything has changed. True if it had."""
        scene, agenda = self._scene, self._scene.agenda
        ready = self._ready(now)
        soonest = [soonest_crossing(scene, vehicle, now) for vehicle in ready]
        if (
            not agenda.reorder
            and len(ready) == len(scene.queue)
            and all(
                vehicle.turn.slot is not None and time < vehicle.turn.slot + SLIP
                for vehicle, time in zip(ready, soonest, strict=True)
            )
        ):
            return False
        agenda.reorder = False
        queues: dict[str, list[Request]] = {}
        for vehicle, earliest in zip(ready, soonest, strict=True):
            request = self._request(vehicle, earliest)
            queues.setdefault(request.lane, []).append(request)
        previous = [vehicle.body.id for vehicle in scene.queue]
        scene.queue = []
        if queues:
            options, by_id = scene.shared.options, {vehicle.body.id: vehicle for vehicle in ready}
            for request, time in order(
                queues, self._timetable(), options.discipline, options.max_wait, previous
            ):
                by_id[request.id].turn.slot = time
                scene.queue.append(by_id[request.id])
            place_queues(scene, ready)
        return True

    def due(self, now: float) -> list[Vehicle]:
        """Those that need a plan now, and all that they must wait for, in order."""
        scene, due = self._scene, []
        for vehicle in scene.vehicles.values():
            way, motion = vehicle.way, vehicle.motion
            if vehicle.life.booking or way.path is None:
                continue
            slot = vehicle.turn.slot
            if vehicle.choices and motion.stop <= way.hold:
                if slot is not None and slot < now + _GREEN_NOTICE:
                    due.append(vehicle)
            elif motion.x >= way.near or motion.stop > way.hold:
                if motion.stop > way.hold:
                    return self._unable_to_stop(now)
                if slot is None:
                    continue
                kind = way.comfort
                notice = way.line_speed / kind.accel + motion.v / kind.decel + FORESIGHT
                notice += max(0.0, vehicle.turn.wait_at - motion.stop) / way.top
                if slot - now <= notice + scene.shared.margins.step:
                    due.append(vehicle)
                    continue
            if vehicle.plan and now >= vehicle.plan.book_by and slot is not None:
                due.append(vehicle)
        if due:
            due = self._with_predecessors([v for v in due if not scene.driven_elsewhere(v)])
        if self._retrying:
            due[:0] = self._retry(now)
        return due

    def strike(self, vehicle: Vehicle, keeps_place: bool = False) -> None:
        """Take it out of the queue. With `keeps_place`, it still waits where it was told to."""
        if vehicle in self._scene.queue:
            self._scene.queue.remove(vehicle)
        vehicle.turn.slot, vehicle.turn.pace = None, math.inf
        if not keeps_place:
            vehicle.turn.wait_at = math.inf

    def _retry(self, now: float) -> list[Vehicle]:
        """The longest waiting first."""
        found, self._retrying = sorted(self._retrying, key=lambda one: -one.body.waited), []
        for vehicle in found:
            vehicle.turn.slot = self._request(vehicle, now + _time_to_line(vehicle)).earliest
        return found

    def _request(self, vehicle: Vehicle, earliest: float) -> Request:
        way, turn = vehicle.through, vehicle.turn
        lane = way.path.movement.source
        arrival = turn.request.arrival if turn.request else self._arrival(vehicle, lane, earliest)
        if earliest < arrival + 2 * _ROUNDING:
            earliest = arrival
        if vehicle.on_form and turn.slot is not None:
            earliest = min(earliest, turn.slot)
        turn.request = Request(vehicle.body.id, lane, way.kind, arrival, earliest)
        return turn.request

    def _arrival(self, vehicle: Vehicle, lane: str, arrival: float) -> float:
        kind = vehicle.through.kind
        if (ahead := self._last_in.get(lane)) is not None:
            follows = ahead.arrival + self._separations[ahead.kind][kind]
            if abs(arrival - follows) < _ROUNDING:
                arrival = follows
            vehicle.turn.too_close = arrival < follows
        self._last_in[lane] = Request(vehicle.body.id, lane, kind, arrival, arrival)
        return arrival

    def _ready(self, now: float) -> list[Vehicle]:
        """From the line backwards, those with nothing but the junction in their way."""
        ready, self._retrying = [], []
        blocked: set[str] = set()
        letting_in: list[tuple[str, float]] = []
        waiting = [vehicle for vehicle in self._scene.vehicles.values() if not vehicle.life.booking]
        waiting.sort(key=lambda vehicle: -vehicle.motion.x)
        for vehicle in waiting:
            way, motion, turn, life = vehicle.way, vehicle.motion, vehicle.turn, vehicle.life
            retry_at = life.retry_at if isinstance(life, Queued) else None
            if letting_in:
                blocked.update(lane for lane, behind in letting_in if motion.x < behind)
            if (
                way.path is not None
                and way.path.movement.enters
                and (
                    vehicle.choices
                    or (motion.x >= way.path.gives_way_until and not vehicle.body.human)
                )
                and not (motion.held or way.stops_first)
                and (retry_at is None or now >= retry_at)
                and blocked.isdisjoint(way.path.approach)
            ):
                if retry_at is None or motion.v >= STANDING:
                    ready.append(vehicle)
                    continue
                # A slot that it may never use would only keep others waiting, so it gets none.
                self._retrying.append(vehicle)
                blocked.add(vehicle.body.lane)
                self._scene.agenda.reorder |= turn.slot is not None
                turn.slot, turn.wait_at = None, math.inf  # and it closes up, to free the road
                continue
            blocked.add(vehicle.body.lane)
            self._scene.agenda.reorder |= turn.slot is not None
            turn.slot, gap = None, vehicle.body.traits.min_gap
            if way.path is not None:
                approach = way.path.approach
                gaps = (at for lane, at in letting_in if lane in approach and motion.x < at)
                turn.wait_at = min(gaps, default=math.inf) - gap
            elif way.wanted_lane and motion.v < _LETTING_IN:
                letting_in.append((way.wanted_lane, motion.x - vehicle.type.length - gap))
        return ready

    def _timetable(self) -> Timetable:
        timetable = self._scene.past.copy()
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

    def _with_predecessors(self, due: list[Vehicle]) -> list[Vehicle]:
        needed, kinds = [], set[int]()
        for vehicle in reversed(self._scene.queue):
            if vehicle.way.path is None:
                continue
            behind = self._separations[vehicle.way.kind]
            if vehicle in due or any(behind[kind] > NEVER for kind in kinds):
                needed.append(vehicle)
                kinds.add(vehicle.way.kind)
        return needed[::-1]


def soonest_crossing(scene: Scene, vehicle: Vehicle, now: float) -> float:
    """Alone on the road, with the lights as they are."""
    time = now + _time_to_line(vehicle)
    gate = (
        scene.site.gates.of.get(vehicle.through.path.movement.source) if vehicle.choices else None
    )
    if gate is None or vehicle.past_hold or (green := scene.lights.opens_at(gate, now)) <= now:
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
