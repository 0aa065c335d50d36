"""The observe stage: bring the lineup up to date with what SUMO reports."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from sumo_platoon.control.conflicts import RUN_OUT
from sumo_platoon.control.driver import SPEED_TOLERANCE, Fleet
from sumo_platoon.control.lanes import Lanes
from sumo_platoon.control.leaders import Leaders
from sumo_platoon.control.log import Log
from sumo_platoon.control.margins import REVIEW_EVERY
from sumo_platoon.control.network import Site
from sumo_platoon.control.rules import Rules
from sumo_platoon.control.sensor import Sensor
from sumo_platoon.control.vehicle import Lineup, Vehicle
from sumo_platoon.control.ways import Ways
from sumo_platoon.control.wrong_lane import WrongLane
from sumo_platoon.model.vehicles import VehicleType

_DEVIATION = 0.5  # m from the plan, beyond what the step explains, before it is made anew
_FREE_ROAD = 3.0  # m


class Observer:
    def __init__(
        self,
        site: Site,
        fleet: Fleet,
        lineup: Lineup,
        lanes: Lanes,
        sensor: Sensor,
        ways: Ways,
        wrong_lane: WrongLane,
        leaders: Leaders,
        rules: Rules,
        log: Log,
    ) -> None:
        self._site, self._fleet, self._lineup, self._lanes = site, fleet, lineup, lanes
        self._sensor, self._ways, self._leaders = sensor, ways, leaders
        self._wrong_lane, self._rules, self._log = wrong_lane, rules, log
        self._api: Any = fleet.api
        self._entries = site.entries | dict.fromkeys(site.movement_by_via, 0.0)
        self._next_in: dict[str, str] = {}  # by lane: the first vehicle short of the region
        self._again: set[str] = set()  # lanes to treat as changed

    def observe(self, now: float, teleported: Sequence[str]) -> None:
        lineup = self._lineup
        changed = self._lanes.look()
        for name in teleported:
            if name in lineup.vehicles:
                self._lose(lineup.vehicles[name], now, exists=True)
        moved = self._follow_moves(changed, now) if changed else ()
        self._sensor.read(lineup.active)
        if self._leaders.strangers:
            self._sensor.read(self._leaders.strangers.values())
        for vehicle in lineup.booked:
            self._follow_progress(vehicle, now)
        touched = self._again.union(changed) if changed or self._again else None
        if touched:
            self._again = set()
            for lane in sorted(touched):
                self._find_next_in(lane, now)
        for lane, name in tuple(self._next_in.items()):
            if self._api.getLanePosition(name) >= self._entries[lane]:
                self._find_next_in(lane, now)
                touched = (touched or set()) | {lane}
        if touched:
            self._rescan(touched, moved, now)

    def review(self, now: float) -> None:
        """Look at the things that change slowly, and at the vehicles that are still far away."""
        lineup = self._lineup
        awake = set(lineup.active)
        self._sensor.read((v for v in lineup.vehicles.values() if v not in awake), every_step=False)
        lineup.active = []
        for vehicle in lineup.vehicles.values():
            near = (
                vehicle.x + vehicle.top * (REVIEW_EVERY + self._fleet.margins.step) > vehicle.near
            )
            if vehicle.path is None:
                self._wrong_lane.urge(vehicle)
            elif not vehicle.released and (
                near or vehicle.stops_first or vehicle.held or not vehicle.v
            ):
                self.check(vehicle, now)
            if near or vehicle.driven or vehicle.booked or vehicle.leads or vehicle.commanded:
                lineup.active.append(vehicle)
        self._leaders.forget_unused()

    def wake(self, vehicle: Vehicle) -> None:
        """Read it in every step from now."""
        self._sensor.read([vehicle], every_step=False)
        vehicle.was_v = vehicle.seen_v
        self._lineup.active.append(vehicle)

    def admit(self, kind: VehicleType) -> None:
        """A larger vehicle than any before sweeps wider, so the others wait further back."""
        if self._rules.admit(kind):
            for vehicle in self._lineup.vehicles.values():
                self._ways.set_hold(vehicle)

    def check(self, vehicle: Vehicle, now: float) -> None:
        """Notice a new route, a new stop, or a command of the user's."""
        if vehicle.seen_x < 0:
            if self._api.getRouteID(vehicle.id) != vehicle.route:
                self._find_way(vehicle, now)
            horizon = vehicle.horizon
            self._ways.check_stops(vehicle)
            if vehicle.driven and (vehicle.stops_first or vehicle.horizon < horizon):
                self._lineup.disturb(vehicle, now)
        if not vehicle.booked and vehicle.driver.sent is None:
            vehicle.held = self.is_held(vehicle)

    def is_held(self, vehicle: Vehicle) -> bool:
        """SUMO does not say whose command is in force, so this goes by how the vehicle moves."""
        if vehicle.seen_v > SPEED_TOLERANCE:
            speeds_up = vehicle.seen_v > vehicle.was_v + 1e-6
            return vehicle.held and not speeds_up and vehicle.seen_v < vehicle.top - 0.1
        if vehicle.booked:
            return vehicle.held
        end = vehicle.start + self._site.roads.length(vehicle.lane)
        if vehicle.lane.startswith(":") or end - vehicle.seen_x < _FREE_ROAD:
            return False  # SUMO has reasons of its own to stand here, such as our red light
        if vehicle.held or self._api.getWaitingTime(vehicle.id) < 1 or vehicle.stops_first:
            return vehicle.held
        leader = self._api.getLeader(vehicle.id, _FREE_ROAD)
        return not (leader and leader[0] and leader[1] < _FREE_ROAD)

    def _follow_moves(self, changed: Mapping[str, Sequence[str]], now: float) -> list[Vehicle]:
        """Update the lane of each vehicle that has left one."""
        on, vehicles, strangers = self._lanes.on, self._lineup.vehicles, self._leaders.strangers
        moved = []
        for lane, before in changed.items():
            still = set(on[lane])
            for name in before:
                if name in still:
                    continue
                if name in strangers:
                    self._leaders.forget(name)
                if (vehicle := vehicles.get(name)) is None:
                    continue
                new = next((other for other in changed if name in on[other]), None)
                if new is None and name in self._api.getIDList():
                    new = self._api.getLaneID(name)
                if not new:
                    self._lose(vehicle, now, exists=new is not None)
                elif self._move(vehicle, new, now):
                    moved.append(vehicle)
        return moved

    def _move(self, vehicle: Vehicle, lane: str, now: float) -> bool:
        """False if the move takes it out of our care."""
        path, vehicle.lane = vehicle.path, lane
        if path is not None and lane in path.places and lane not in path.approach:
            vehicle.start = path.stretches[path.places[lane]].start
        elif vehicle.crossing is not None:
            vehicle.release_at = -math.inf  # its plan was for the lane that it has left
            self._lanes.watch([lane])
            moved = vehicle.seen_v * (self._fleet.margins.step + self._fleet.margins.lead)
            vehicle.start = vehicle.seen_x + moved - self._api.getLanePosition(vehicle.id)
        elif lane in self._entries:
            self._find_way(vehicle, now)
        else:
            self._lose(vehicle, now, exists=True)
            return False
        return True

    def _find_way(self, vehicle: Vehicle, now: float) -> None:
        before, limits = vehicle.path, vehicle.limits
        self._ways.find(vehicle)
        self._again.add(vehicle.lane)
        path = vehicle.path
        if path is None:
            self._sensor.read([vehicle], every_step=False)
            self._wrong_lane.urge(vehicle)
        if before is None or path is None or before.movement is not path.movement:
            self._lineup.reorder, changed = True, True
        else:
            ahead = before.stretches[before.places.get(vehicle.lane, 0) :]
            changed = ahead != path.stretches[path.places[vehicle.lane] :]
            changed |= not set(vehicle.limits[1:]) <= set(limits)
        if changed and (vehicle.driven or vehicle.booked):
            self._lineup.disturb(vehicle, now)

    def _follow_progress(self, vehicle: Vehicle, now: float) -> None:
        """A booked vehicle crosses the line, is released, and is at last out of everyone's way."""
        x, path = vehicle.seen_x, vehicle.path
        if x < 0 or path is None:
            if self._api.getRouteID(vehicle.id) != vehicle.route:
                self._find_way(vehicle, now)
            return
        if vehicle.crossing is None:
            self._log.crossed(vehicle, now)
        if vehicle.x >= vehicle.release_at and not vehicle.released:
            vehicle.released, vehicle.leads, vehicle.scanned = True, [], frozenset()
            vehicle.let_go()
            vehicle.driver.restore() if vehicle.held else vehicle.driver.settle()
        if x >= path.movement.length + vehicle.type.length + RUN_OUT:
            self._drop(vehicle)

    def _find_next_in(self, lane: str, now: float) -> None:
        """Track the lane's vehicles that are inside the region."""
        self._next_in.pop(lane, None)
        if lane not in self._entries:
            return
        entry, vehicles = self._entries[lane], self._lineup.vehicles
        for name in reversed(self._lanes.on[lane]):
            if name not in vehicles:
                if entry and self._api.getLanePosition(name) < entry:
                    self._next_in[lane] = name
                    return
                self._enter(name, lane, now)

    def _enter(self, name: str, lane: str, now: float) -> None:
        lineup, margins = self._lineup, self._fleet.margins
        driver = self._fleet.take(name)
        if name in self._leaders.strangers:
            self._leaders.forget(name)
        self.admit(driver.type)
        vehicle = Vehicle(name, driver, driver.type, lane, entry=now, wish=math.inf)
        vehicle.tolerance = _DEVIATION + 2 * margins.tracking(driver.type)
        self._ways.find(vehicle)
        self.wake(vehicle)
        vehicle.imperfect_entry = vehicle.v < vehicle.top - 0.05
        if vehicle.path is None:
            self._wrong_lane.urge(vehicle)
        lineup.vehicles[name] = vehicle
        lineup.reorder = True

    def _rescan(self, touched: set[str], moved: Sequence[Vehicle], now: float) -> None:
        for vehicle in self._lineup.active:
            if vehicle.scanned and (vehicle in moved or not vehicle.scanned.isdisjoint(touched)):
                if vehicle not in moved and self._leaders.still_next(vehicle):
                    continue
                self._leaders.scan(vehicle)
                if vehicle.driven and any(
                    not (lead.beside or lead.other.driven or lead.other.booked)
                    and vehicle.path
                    and lead.other.lane in vehicle.path.approach
                    for lead in vehicle.leads
                ):
                    self._lineup.disturb(vehicle, now)  # someone has cut in

    def _lose(self, vehicle: Vehicle, now: float, exists: bool) -> None:
        """It has turned off, arrived, parked, been removed or been teleported."""
        if vehicle.booked and not vehicle.released:
            self._lineup.revise_at = now
            if vehicle.crossing is None and not vehicle.ends_here:
                self._log.intervene(vehicle, "removed", None, now)
        if vehicle.driven:
            self._lineup.revise_at = now
        driver = vehicle.driver
        if not exists:
            self._fleet.forget(vehicle.id)
        elif driver.owner in (None, vehicle) and not vehicle.released:
            driver.restore()
        if driver.owner is vehicle:
            driver.owner = None
        self._lineup.reorder = True
        self._drop(vehicle)

    def _drop(self, vehicle: Vehicle) -> None:
        lineup = self._lineup
        del lineup.vehicles[vehicle.id]
        # New lists, since a stage may be part of the way through the old ones.
        lineup.active = [other for other in lineup.active if other is not vehicle]
        lineup.booked = [other for other in lineup.booked if other is not vehicle]
        lineup.queue = [other for other in lineup.queue if other is not vehicle]
        self._log.left(vehicle)
        self._fleet.drop(vehicle.driver)
        self._again.add(vehicle.lane)
        # Out of the way of all that still refer to it, and holding on to none of its own.
        vehicle.x = vehicle.seen_x = math.inf
        vehicle.leads, vehicle.merges, vehicle.foes = [], [], []
