"""Vehicles that cannot reach the junction from their lane. SUMO changes their lane; we help."""

import math
from typing import Any

from sumo_platoon.control.conflicts import RUN_UP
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
        if not self._ways.passes(vehicle):
            return
        end = vehicle.start + self._site.roads.length(lane)
        offset = next((best[3] for best in api.getBestLanes(name) if best[0] == lane), 0)
        if offset and not lane.startswith(":"):
            edge, _, index = lane.rpartition("_")
            wanted = int(index) + (1 if offset > 0 else -1)
            vehicle.wanted_lane = f"{edge}_{wanted}"
            # The request names a lane by its index, so it must end before the edge does.
            room = end - vehicle.x > (vehicle.v + vehicle.type.accel) * 2 * _REQUEST_TIME
            if room and vehicle.driver.owner is None:  # not while it is leaving another junction
                api.changeLane(name, wanted, _REQUEST_TIME)
        if end < -_ROOM_TO_CHANGE:
            return
        self._warn_turning(vehicle)
        hold = self._ways.hold_from(lane, vehicle.type)
        if vehicle.wanted_lane:
            hold = min(hold, end - LINE_MARGIN)
        vehicle.goes_on = vehicle.goes_on or self._may_go_on(vehicle, hold)
        if not vehicle.goes_on:
            vehicle.hold = hold
            if offset > 0 and hold < -_NEAR_THE_LINE:
                # Two that want each other's lanes must not wait side by side.
                vehicle.wait_at = max(hold - _STAGGER, vehicle.start + vehicle.type.length)

    def in_the_way_of(self, vehicle: Vehicle) -> bool:
        """Whether one of them stands, or may come, where `vehicle` would sweep as it turns."""
        return any(
            (0.0 if other.goes_on else other.stopping_point) > self._swept_from(vehicle, other)
            for other in self._lineup.active
            if other.path is None and (other.goes_on or other.hold < math.inf)
        )

    def _warn_turning(self, vehicle: Vehicle) -> None:
        """Have the bookings of those who would sweep over it looked at again."""
        stop = vehicle.stopping_point
        if stop > -RUN_UP - 1:
            for other in self._lineup.booked:
                if not other.committed and stop > self._swept_from(other, vehicle):
                    self._lineup.disturb(other, -math.inf)

    def _may_go_on(self, vehicle: Vehicle, hold: float) -> bool:
        """Past its waiting place: if it cannot change there, and nobody is about to sweep by."""
        lineup, wanted = self._lineup, vehicle.wanted_lane
        if vehicle.x < vehicle.near:
            return False
        if wanted and hold > vehicle.start + vehicle.type.length:
            swapping = any(other.wanted_lane and other.lane == wanted for other in lineup.active)
            if not (swapping and self._api.getWaitingTime(vehicle.id) > _PATIENCE):
                return False
        return all(self._swept_from(other, vehicle) > 0 for other in lineup.booked)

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
