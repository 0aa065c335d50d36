"""What lies ahead of a vehicle on its path: vehicles to follow, and room to leave the junction."""

import math
from collections.abc import Sequence
from typing import Any

from sumo_platoon.control.conflicts import SAMPLING
from sumo_platoon.control.driver import Fleet
from sumo_platoon.control.lanes import Lanes
from sumo_platoon.control.paths import Beside, Path
from sumo_platoon.control.rules import Rules
from sumo_platoon.control.sensor import Sensor
from sumo_platoon.control.vehicle import Lead, Lineup, Vehicle

STANDING = 1.0  # m/s


class Leaders:
    def __init__(
        self, fleet: Fleet, lineup: Lineup, lanes: Lanes, sensor: Sensor, rules: Rules
    ) -> None:
        self._fleet, self._lineup, self._lanes = fleet, lineup, lanes
        self._sensor, self._rules = sensor, rules
        self._api: Any = fleet.api
        self.strangers: dict[str, Vehicle] = {}  # leaders that the junction does not track

    def scan(self, vehicle: Vehicle) -> None:
        """Find its leaders: up to the first that goes its way, the nearest that goes each other."""
        path, on = vehicle.path, self._lanes.on
        vehicle.leads, scanned = [], [vehicle.lane]
        if path is not None and vehicle.lane in path.places:
            ways: set[object] = set()
            for lane, start, beside in path.stretches[path.places[vehicle.lane] :]:
                scanned += [lane, *(other.lane for other in beside)]
                self._scan_beside(vehicle, path, beside)
                names = on[lane]
                if lane == vehicle.lane:
                    names = names[names.index(vehicle.id) + 1 :]
                if self._scan_lane(vehicle, path, names, lane, start, ways):
                    break
            self._scan_strays(vehicle, path)
        vehicle.scanned = frozenset(scanned)

    def still_next(self, vehicle: Vehicle) -> bool:
        """Whether its one leader is still just ahead on its lane, so that a scan would be idle."""
        if len(vehicle.scanned) > 1 or len(vehicle.leads) != 1:
            return False
        other, names = vehicle.leads[0].other, self._lanes.on[vehicle.lane]
        ahead = names.index(vehicle.id) + 1
        same_way = other.path is vehicle.path and other.x < math.inf
        return same_way and names[ahead : ahead + 1] == (other.id,)

    def forget_unused(self) -> None:
        if self.strangers:
            used = {lead.other for vehicle in self._lineup.active for lead in vehicle.leads}
            for stranger in [s for s in self.strangers.values() if s not in used]:
                self.forget(stranger.id)

    def forget(self, name: str) -> None:
        stranger = self.strangers.pop(name)
        stranger.x = stranger.seen_x = math.inf
        self._fleet.drop(stranger.driver)

    def room_to_leave(self, vehicle: Vehicle, booking: bool) -> bool:
        """Whether it fits behind the junction once all ahead of it have closed up.

        They close up to the first standing vehicle, or else to the horizon. Vehicles that are only
        booked count against a standing one alone: most will be past the horizon in time.
        """
        path, api = vehicle.path, self._api
        assert path is not None
        room, moving, blocked = 0.0, [], False
        exits = path.stretches[path.places[path.movement.via[-1]] + 1 :]
        ends = [*(stretch.start for stretch in exits[1:]), path.horizon]
        for (lane, start, _), end in zip(exits, ends, strict=True):
            usable = 0.0 if lane.startswith(":") else end - start
            for name in self._lanes.on[lane]:
                if blocked := api.getSpeed(name) < STANDING and api.getAcceleration(name) <= 0.1:
                    usable = min(usable, api.getLanePosition(name) - api.getLength(name))
                    break
                moving.append(name)
            room += usable
            if blocked:
                break
        if room == math.inf:
            return True
        taken = sum(api.getLength(name) + api.getMinGap(name) for name in moving)
        for other in self._lineup.booked:
            if other is vehicle:
                break
            ahead = other.path is not None and other.path.movement.target == path.movement.target
            if ahead and other.id not in moving and not other.released:
                counts = other.committed or (booking and blocked)
                taken += counts * (other.type.length + other.driver.min_gap)
        # An exit too short for the vehicle itself takes one at a time.
        alone = not (blocked or taken)
        return alone or room - taken >= vehicle.type.length + vehicle.driver.min_gap

    def _scan_lane(
        self,
        vehicle: Vehicle,
        path: Path,
        names: Sequence[str],
        lane: str,
        start: float,
        ways: set[object],
    ) -> bool:
        """True once a leader is found that hides all others."""
        for name in names:
            if name == vehicle.id:  # its way leads back to its own lane
                return True
            other = self._lineup.vehicles.get(name) or self._stranger(name, lane)
            way = other.path.movement if other.path else None
            if way not in ways or lane not in path.approach:
                ways.add(way)
                lead = self._from_same_lane(vehicle, path, other)
                until = _parts_at(path, other, lane) if lane in path.approach else math.inf
                lead = lead or self._lead(vehicle, other, start, until)
                if way and way.source != path.movement.source and lane not in path.approach:
                    # It has only just merged, and short of the merge we cannot touch it.
                    conflict = self._rules.conflict(way, other.type, path.movement, vehicle.type)
                    if conflict and conflict.kind == "merge" and other.booked:
                        pad = self._fleet.margins.pad(vehicle.type)
                        lead = lead._replace(floor=conflict.enter - pad)
                vehicle.leads.append(lead)
            if way is path.movement or lane not in path.approach:
                return True
        return False

    def _scan_beside(self, vehicle: Vehicle, path: Path, beside: Sequence[Beside]) -> None:
        for lane, start, overlap_ends in beside:
            for name in self._lanes.on[lane]:
                other = self._lineup.vehicles.get(name) or self._stranger(name, lane)
                front = other.seen_x - other.start + start
                if other is vehicle or front <= vehicle.seen_x:
                    continue
                until = overlap_ends + other.type.length + other.start - start
                lead = self._from_same_lane(vehicle, path, other)
                lead = lead or self._lead(vehicle, other, start, until)
                if other.seen_x < lead.until and all(
                    known.other is not other for known in vehicle.leads
                ):
                    vehicle.leads.append(lead._replace(beside=True))
                break

    def _scan_strays(self, vehicle: Vehicle, path: Path) -> None:
        """Those from its stop line that changed lanes with their rear still in the junction."""
        for other in self._lineup.booked:
            if not other.released or other.path is None or other.lane in other.path.places:
                continue
            if lead := self._from_same_lane(vehicle, path, other):
                clear = other.path.movement.length + other.type.length
                vehicle.leads.append(lead._replace(until=clear, beside=True))

    def _from_same_lane(self, vehicle: Vehicle, path: Path, other: Vehicle) -> Lead | None:
        """Behind a vehicle from the same stop line, the shapes of the two movements decide."""
        if other.path is None or other.path.movement.source != path.movement.source:
            return None
        if other.seen_x < vehicle.seen_x:  # it has yet to come round to that line
            return None
        conflict = self._rules.conflict(
            other.path.movement, other.type, path.movement, vehicle.type
        )
        if conflict is None:
            return None
        distance = max(other.type.length + vehicle.driver.min_gap, conflict.lag + SAMPLING)
        decel = max(vehicle.type.decel, other.type.decel)
        distance += self._fleet.margins.pad(vehicle.type)
        return Lead(other, distance, decel, distance - other.type.length, conflict.leave)

    def _lead(self, vehicle: Vehicle, other: Vehicle, start: float, until: float) -> Lead:
        """`start` is where the other's lane starts on the vehicle's own path."""
        gap = vehicle.driver.min_gap + self._fleet.margins.pad(vehicle.type)
        decel = max(vehicle.type.decel, other.type.decel)
        return Lead(other, other.type.length + gap + other.start - start, decel, gap, until)

    def _stranger(self, name: str, lane: str) -> Vehicle:
        if name not in self.strangers:
            driver = self._fleet.take(name)
            stranger = self.strangers[name] = Vehicle(name, driver, driver.type, lane)
            self._sensor.read([stranger], every_step=False)
            stranger.was_v = stranger.seen_v
        return self.strangers[name]


def _parts_at(path: Path, other: Vehicle, lane: str) -> float:
    """The position of a vehicle on `lane` at which it has wholly left `path`, if that is known."""
    if other.path is None or lane not in other.path.places:
        return math.inf
    for name, start, _ in other.path.stretches[other.path.places[lane] :]:
        if name not in path.places and not name.startswith(":"):
            return start + other.type.length
    return math.inf
