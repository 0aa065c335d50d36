"""Where SUMO has the vehicles around a junction. The drill takes nothing from the controller."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.simulator.setup import marked_regions
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.sites import Site, sites_of
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.model.vehicles import REGION


class Place(NamedTuple):
    vehicle: str
    lane: str
    position: float  # of its front, in m past the stop line


def lookouts(sumo: Any, scenario: Scenario) -> list["Lookout"]:
    region, marked = scenario.settings.region or REGION, marked_regions(sumo)
    return [Lookout(sumo, x) for x in sites_of(scenario.survey, scenario.junctions, region, marked)]


class Lookout:
    def __init__(self, sumo: Any, site: Site) -> None:
        self.sumo, self.site = sumo, site
        self.starts = {lane: -distance for lane, distance in site.distances.items()}
        self.over: dict[str, list[Movement]] = {}  # by lane inside the site
        for movement in sorted(site.interior.movements, key=lambda one: len(one.changes)):
            for lane in sorted(movement.within):
                self.over.setdefault(lane, []).append(movement)
                self.starts.setdefault(lane, movement.starts[lane])
        self.width = max(movement.length for movement in site.interior.movements)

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
        vehicles = self.sumo.vehicle
        ahead = () if lane in self.over else (link[4] for link in vehicles.getNextLinks(vehicle))
        movements = next((self.over[one] for one in (lane, *ahead) if one in self.over), ())
        edges = vehicles.getRoute(vehicle)[vehicles.getRouteIndex(vehicle) :]
        return next((one for one in movements if edge_of(one.target) in edges), None)
