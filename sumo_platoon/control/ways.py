"""A vehicle's way to the line: its path, speed limits, stops and lane."""

import math
from collections.abc import Callable, Collection
from typing import Any

from sumo_platoon.control.lanes import Lanes
from sumo_platoon.control.network import Site, edge_of
from sumo_platoon.control.paths import Path, Paths
from sumo_platoon.control.rules import Rules
from sumo_platoon.control.vehicle import Vehicle
from sumo_platoon.model.profile import speed_at_line
from sumo_platoon.model.vehicles import VehicleType

FORESIGHT = 1.5  # s by which a plan is made before it is needed
_HORIZON_MARGIN = 0.5  # m
_WRONG_LANE_REACH = 50.0  # m before the line within which a vehicle may wait to change lanes

# Where another controlled junction has a vehicle wait on a lane, from that lane's end.
HoldAt = Callable[[str, VehicleType], float]


class Ways:
    def __init__(
        self,
        connection: Any,
        site: Site,
        controlled: Collection[str],
        lanes: Lanes,
        rules: Rules,
        hold_at: HoldAt,
    ) -> None:
        self._api, self._lane_speed = connection.vehicle, connection.lane.getMaxSpeed
        self._site, self._lanes, self._rules, self._hold_at = site, lanes, rules, hold_at
        self._paths = Paths(connection, site, controlled)
        self._lines: dict[str, list[str]] = {}  # the last lanes that a lane may lead to
        self._watched: set[Path] = set()
        self._last_edges = {edge_of(lane) for lane in site.approaches}

    def find(self, vehicle: Vehicle) -> None:
        """Ask SUMO which way the vehicle goes from its lane, and work out what follows from it."""
        api, name, lane = self._api, vehicle.id, vehicle.lane
        vehicle.route = api.getRouteID(name)
        path = vehicle.path = self._paths.trace(
            name, lane, lambda last: self._rules.first_zone(last, vehicle.type)
        )
        vehicle.top = api.getAllowedSpeed(name)
        if path is None:
            vehicle.start = -self._site.distances.get(lane, math.inf)
        else:
            vehicle.start = path.stretches[path.places[lane]].start
            vehicle.ends_here = not self.passes(vehicle) and lane in path.approach
            vehicle.wanted_lane = None
            self._watch(path)
            self._set_limits(vehicle, path)
        self.set_hold(vehicle)
        self.check_stops(vehicle)

    def set_hold(self, vehicle: Vehicle) -> None:
        kind, top = vehicle.type, vehicle.top
        if vehicle.path:
            vehicle.hold = self._rules.hold(vehicle.path.movement.source, kind)
        run_up = max(vehicle.line_speed**2 / (2 * kind.accel), -min(vehicle.hold, 0.0))
        if vehicle.path is None:
            run_up = _WRONG_LANE_REACH
        foresight = max(FORESIGHT, vehicle.driver.headway + 0.5)
        vehicle.near = -run_up - top**2 / (2 * kind.decel) - foresight * top

    def hold_from(self, lane: str, kind: VehicleType) -> float:
        """The furthest back that a vehicle on `lane` waits, whichever stop line it goes to."""
        return min(self._rules.hold(line, kind) for line in self.lines_from(lane))

    def lines_from(self, lane: str) -> list[str]:
        """The last lanes of the road that a lane of the region belongs to."""
        if lane not in self._lines:
            site = self._site
            ahead = site.roads.straight_on(lane, site.distances[lane] - 0.01)
            edges = {edge_of(other) for other in ahead}
            found = [line for line in site.approaches if edge_of(line) in edges]
            self._lines[lane] = found or list(site.approaches)
        return self._lines[lane]

    def check_stops(self, vehicle: Vehicle) -> None:
        """Set what depends on its next stop, which the user can add at any time."""
        path, kind = vehicle.path, vehicle.type
        if path is None:
            return
        vehicle.stops_first, vehicle.horizon = False, path.horizon - _HORIZON_MARGIN
        if path.horizon < math.inf:
            vehicle.horizon += self._hold_at(path.stretches[-1].lane, kind)
        for stop in self._api.getStops(vehicle.id, 1):
            edge = edge_of(stop.lane)
            for lane, start, _ in path.stretches[path.places.get(vehicle.lane, 0) :]:
                if edge_of(lane) == edge and lane in path.approach:
                    vehicle.stops_first = True
                elif edge_of(lane) == edge:
                    vehicle.horizon = min(vehicle.horizon, start + stop.endPos - _HORIZON_MARGIN)
        movement = path.movement
        # On a short exit SUMO takes over at once: the next junction is its business.
        short = self._site.roads.length(movement.target) < kind.length + 2 * _HORIZON_MARGIN
        release = movement.length + (0.0 if short else kind.length)
        vehicle.release_at = max(0.1, min(release, vehicle.horizon - _HORIZON_MARGIN))
        vehicle.horizon = max(vehicle.horizon, vehicle.release_at + 0.1)

    def passes(self, vehicle: Vehicle) -> bool:
        """Whether the rest of its route leads through the junction."""
        rest = self._api.getRoute(vehicle.id)[self._api.getRouteIndex(vehicle.id) : -1]
        return not self._last_edges.isdisjoint(rest)

    def _watch(self, path: Path) -> None:
        if path not in self._watched:
            self._watched.add(path)
            for lane, _, beside in path.stretches:
                self._lanes.watch([lane, *(other.lane for other in beside)])

    def _set_limits(self, vehicle: Vehicle, path: Path) -> None:
        factor = self._api.getSpeedFactor(vehicle.id)
        # SUMO has no getter for a type's desired speed, which is what holds a bicycle back.
        own = vehicle.top < self._lane_speed(vehicle.lane) * factor - 1e-6
        most = vehicle.top if own else self._api.getMaxSpeed(vehicle.id)
        vehicle.limits = []
        for lane, start, _ in path.stretches[path.places[vehicle.lane] :]:
            speed = min(most, self._lane_speed(lane) * factor)
            if not vehicle.limits or speed != vehicle.limits[-1][1]:
                vehicle.limits.append((start if vehicle.limits else -math.inf, speed))
        vehicle.line_speed = speed_at_line(vehicle.limits)
        vehicle.top = max(speed for position, speed in vehicle.limits if position < 0)
        vehicle.kind = self._rules.kind(path.movement, vehicle.driver, math.ceil(most))
