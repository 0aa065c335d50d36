"""Where SUMO has the vehicles around a junction. The drill takes nothing from the controller."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from sumo_platoon.control.site.sites import Movement, Site


class Place(NamedTuple):
    vehicle: str
    lane: str
    position: float  # of its front, in m past the stop line


class Lookout:
    def __init__(self, sumo: Any, site: Site) -> None:
        self.sumo, self.site = sumo, site
        self.starts = {lane: -distance for lane, distance in site.distances.items()}
        for movement in site.movements:
            start = 0.0
            for lane in movement.via:
                self.starts[lane] = start
                start += site.roads.length(lane)
        self.width = max(movement.length for movement in site.movements)

    def places(self, reach: float | None = None) -> Iterator[Place]:
        """The vehicles in the junction and its region, or the region's last `reach` m."""
        on_lane, position = self.sumo.lane.getLastStepVehicleIDs, self.sumo.vehicle.getLanePosition
        for lane, start in self.starts.items():
            first = self.site.entries.get(lane, 0.0)
            if reach is not None:
                first = max(first, -reach - start)
            for vehicle in reversed(on_lane(lane)):  # SUMO lists them from back to front
                if (along := position(vehicle)) < first:
                    break
                yield Place(vehicle, lane, start + along)

    def movement(self, vehicle: str, lane: str) -> Movement | None:
        """Its way through the junction, unless it turns off, ends its trip or must change lane."""
        by_via = self.site.movement_by_via
        if lane in by_via:
            return by_via[lane]
        ahead = (link[4] for link in self.sumo.vehicle.getNextLinks(vehicle))
        return next((by_via[via] for via in ahead if via in by_via), None)
