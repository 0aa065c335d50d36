"""The schedule stage: give each vehicle a slot, and say whose turn it is to be booked."""

import math
from operator import attrgetter

from sumo_platoon.control.margins import Margins
from sumo_platoon.control.network import Site
from sumo_platoon.control.options import Options
from sumo_platoon.control.vehicle import Lineup, Vehicle
from sumo_platoon.control.ways import FORESIGHT
from sumo_platoon.model.scheduling import order
from sumo_platoon.model.timetable import NEVER, Request, Timetable

SLIP = 0.5  # s by which a slot may be off before the order is made anew
_ROUNDING = 0.005  # s; SUMO rounds departures, and arrivals at the exact headway must stay ties
_LETTING_IN = 3.0  # m/s below which a vehicle on the wrong lane needs others to make room
_FULL = 0.9  # share of an approach that a queue may take before it closes up to the line


class Scheduler:
    def __init__(
        self, site: Site, options: Options, margins: Margins, lineup: Lineup, past: Timetable
    ) -> None:
        self._site, self._options, self._margins = site, options, margins
        self._lineup, self._past = lineup, past
        self._last_in: dict[str, Request] = {}

    def schedule(self, now: float) -> bool:
        """Order the vehicles that can be given a slot, if anything has changed. True if it had."""
        lineup = self._lineup
        ready = self._ready(now)
        soonest = [now + _time_to_line(vehicle) for vehicle in ready]
        if (
            not lineup.reorder
            and len(ready) == len(lineup.queue)
            and all(t < v.slot + SLIP < math.inf for v, t in zip(ready, soonest, strict=True))
        ):
            return False
        lineup.reorder = False
        queues: dict[str, list[Request]] = {}
        for vehicle, earliest in zip(ready, soonest, strict=True):
            request = self.request(vehicle, earliest)
            queues.setdefault(request.lane, []).append(request)
        previous = [vehicle.id for vehicle in lineup.queue]
        lineup.queue = []
        if queues:
            options, timetable = self._options, self._timetable()
            for request, time in order(
                queues, timetable, options.discipline, options.max_wait, previous
            ):
                vehicle = lineup.vehicles[request.id]
                vehicle.slot = time
                lineup.queue.append(vehicle)
            self._place_queues(ready)
        return True

    def due(self, now: float) -> list[Vehicle]:
        """Those that need a plan now, and all that they must wait for, in order."""
        due = []
        for vehicle in self._lineup.active:
            if vehicle.booked:
                continue
            if vehicle.x >= vehicle.near:
                kind = vehicle.type
                stop = vehicle.x + vehicle.v * vehicle.v / (2 * kind.decel)
                if stop > vehicle.hold and vehicle.path is not None:
                    return self._unable_to_stop(now)
                notice = vehicle.line_speed / kind.accel + vehicle.v / kind.decel + FORESIGHT
                notice += max(0.0, vehicle.wait_at - stop) / vehicle.top + self._margins.step
                if vehicle.slot - now <= notice and vehicle.slot < math.inf:
                    due.append(vehicle)
                    continue
            if now >= vehicle.book_by and vehicle.slot < math.inf:
                due.append(vehicle)
        due = [vehicle for vehicle in due if vehicle.driver.owner in (None, vehicle)]
        return self._with_predecessors(due) if due else due

    def request(self, vehicle: Vehicle, earliest: float) -> Request:
        assert vehicle.path is not None
        lane = vehicle.path.movement.source
        if vehicle.arrival is None:
            vehicle.arrival = self._arrival(vehicle, lane, earliest)
        if earliest < vehicle.arrival + 2 * _ROUNDING:
            earliest = vehicle.arrival
        if vehicle.on_form:
            earliest = min(earliest, vehicle.slot)
        vehicle.request = Request(vehicle.id, lane, vehicle.kind, vehicle.arrival, earliest)
        return vehicle.request

    def _arrival(self, vehicle: Vehicle, lane: str, arrival: float) -> float:
        if (ahead := self._last_in.get(lane)) is not None:
            follows = ahead.arrival + self._past.separations[ahead.kind][vehicle.kind]
            if abs(arrival - follows) < _ROUNDING:
                arrival = follows
            vehicle.imperfect_entry |= arrival < follows
        self._last_in[lane] = Request(vehicle.id, lane, vehicle.kind, arrival, arrival)
        return arrival

    def _ready(self, now: float) -> list[Vehicle]:
        """From the line backwards, those with nothing but the junction in their way."""
        ready, blocked = [], set[str]()
        letting_in: list[tuple[str, float]] = []
        waiting = (vehicle for vehicle in self._lineup.vehicles.values() if not vehicle.booked)
        for vehicle in sorted(waiting, key=attrgetter("x"), reverse=True):
            path = vehicle.path
            if letting_in:
                blocked.update(lane for lane, behind in letting_in if vehicle.x < behind)
            if (
                path is not None
                and vehicle.x >= path.gives_way_until
                and not (vehicle.held or vehicle.stops_first or now < vehicle.retry_at)
                and blocked.isdisjoint(path.approach)
            ):
                ready.append(vehicle)
                continue
            blocked.add(vehicle.lane)
            if vehicle.slot < math.inf:
                self._lineup.reorder = True
            vehicle.slot = math.inf
            if path is not None:
                gaps = (at for lane, at in letting_in if lane in path.approach and vehicle.x < at)
                vehicle.wait_at = min(gaps, default=math.inf) - vehicle.driver.min_gap
            elif vehicle.wanted_lane and vehicle.v < _LETTING_IN:
                behind = vehicle.x - vehicle.type.length - vehicle.driver.min_gap
                letting_in.append((vehicle.wanted_lane, behind))
        return ready

    def _timetable(self) -> Timetable:
        timetable = self._past.copy()
        for vehicle in self._lineup.booked:
            if vehicle.crossing is None and vehicle.request and vehicle.slot < math.inf:
                timetable.book(vehicle.request, vehicle.slot)
        return timetable

    def _place_queues(self, ready: list[Vehicle]) -> None:
        """Each waits far enough back to cross at full speed, unless the approach would fill."""
        behind: dict[str, float] = {}
        for vehicle in reversed(ready):
            assert vehicle.request is not None
            lane, kind = vehicle.request.lane, vehicle.type
            behind[lane] = behind.get(lane, 0.0) + kind.length + vehicle.driver.min_gap
            approach = self._site.approaches[lane]
            run_up = vehicle.line_speed**2 / (2 * kind.accel)
            vehicle.wait_at = -max(0.0, min(run_up, approach / 2, _FULL * approach - behind[lane]))

    def _unable_to_stop(self, now: float) -> list[Vehicle]:
        """Unbooked vehicles that are committed all the same, the furthest committed first."""
        found = [
            vehicle
            for vehicle in self._lineup.active
            if not vehicle.booked and vehicle.path is not None and vehicle.committed
        ]
        for vehicle in found:
            self.request(vehicle, now + _time_to_line(vehicle))
        return sorted(found, key=attrgetter("stopping_point"), reverse=True)

    def _with_predecessors(self, due: list[Vehicle]) -> list[Vehicle]:
        separations, needed = self._past.separations, []
        kinds: set[int] = set()
        for vehicle in reversed(self._lineup.queue):
            behind = separations[vehicle.kind]
            if vehicle in due or any(behind[kind] > NEVER for kind in kinds):
                needed.append(vehicle)
                kinds.add(vehicle.kind)
        return needed[::-1]


def _time_to_line(vehicle: Vehicle) -> float:
    """Alone on the road: accelerate, cruise, and brake for the turn."""
    kind, distance = vehicle.type, max(0.0, -vehicle.x)
    speed, top, last = vehicle.v, max(vehicle.top, vehicle.v), vehicle.line_speed
    if speed * speed + 2 * kind.accel * distance <= top * top:
        return (math.sqrt(speed * speed + 2 * kind.accel * distance) - speed) / kind.accel
    lost = (top - speed) ** 2 / kind.accel + (top - last) ** 2 / kind.decel
    return (distance + lost / 2) / top
