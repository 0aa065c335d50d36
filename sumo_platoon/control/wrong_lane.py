"""Vehicles that cannot reach the junction from their lane. SUMO changes their lane; we help."""

import math
from typing import Any

from sumo_platoon.control.network import Site
from sumo_platoon.control.rules import LINE_MARGIN, Rules
from sumo_platoon.control.vehicle import Lineup, Vehicle
from sumo_platoon.control.ways import Ways

_REQUEST_TIME = 1.0  # s for which a request to change lanes stands
_ROOM_TO_CHANGE = 30.0  # m; with less road beyond its own lane, it changes where it is
_NEAR_THE_LINE = 2.0  # m; from here SUMO's own way of swapping lanes works
_STAGGER = 16.0  # m
_PATIENCE = 20.0  # s of waiting outside the conflict zones, after which it may try further on


class WrongLane:
    def __init__(self, api: Any, site: Site, lineup: Lineup, rules: Rules, ways: Ways) -> None:
        self._api, self._site, self._lineup, self._rules, self._ways = (
            api,
            site,
            lineup,
            rules,
            ways,
        )

    def urge(self, vehicle: Vehicle) -> None:
        """Ask it to change now, and set where it waits until it has."""
        api, name, lane = self._api, vehicle.id, vehicle.lane
        vehicle.wanted_lane, vehicle.hold, vehicle.wait_at = None, math.inf, math.inf
        if lane.startswith(":") or not self._ways.passes(vehicle):
            return
        offset = next((best[3] for best in api.getBestLanes(name) if best[0] == lane), 0)
        if not offset:
            return
        edge, _, index = lane.rpartition("_")
        wanted = int(index) + (1 if offset > 0 else -1)
        vehicle.wanted_lane = f"{edge}_{wanted}"
        end = vehicle.start + self._site.roads.length(lane)
        # The request names a lane by its index, so it must end before the edge does.
        room = end - vehicle.x > (vehicle.v + vehicle.type.accel) * 2 * _REQUEST_TIME
        if room and vehicle.driver.owner is None:  # not while it is leaving another junction
            api.changeLane(name, wanted, _REQUEST_TIME)
        if end > -_ROOM_TO_CHANGE and not self._gives_up(vehicle):
            hold = vehicle.hold = min(end - LINE_MARGIN, self._ways.hold_from(lane, vehicle.type))
            if offset > 0 and hold < -_NEAR_THE_LINE:
                # Two that want each other's lanes must not wait side by side.
                vehicle.wait_at = max(hold - _STAGGER, vehicle.start + vehicle.type.length)

    def in_the_way_of(self, vehicle: Vehicle) -> bool:
        """Whether one of them stands where `vehicle` would sweep as it turns."""
        return any(
            other.path is None and other.stopping_point > self._swept_from(vehicle, other)
            for other in self._lineup.active
            if other.wanted_lane
        )

    def _gives_up(self, vehicle: Vehicle) -> bool:
        """Waiting is of no use beside another that waits to change too."""
        lineup = self._lineup
        if (
            self._api.getWaitingTime(vehicle.id) > _PATIENCE
            and any(o.wanted_lane and o.lane == vehicle.wanted_lane for o in lineup.active)
            and all(self._swept_from(other, vehicle) > 0 for other in lineup.booked)
        ):
            vehicle.gave_up = vehicle.lane
        return vehicle.gave_up == vehicle.lane

    def _swept_from(self, turning: Vehicle, other: Vehicle) -> float:
        """The position from which `turning` could touch `other` before its stop line."""
        if turning.path is None:
            return math.inf
        own, lines = turning.path.movement, self._ways.lines_from(other.lane)
        lines = [other.lane] if other.lane in lines else lines
        conflicts = (
            self._rules.conflict(own, turning.type, movement, other.type)
            for movement in self._site.movements
            if movement.source in lines and movement.source != own.source
        )
        return min((c.enter for c in conflicts if c and c.enter < 0), default=math.inf)
