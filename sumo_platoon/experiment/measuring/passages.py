"""Where and when each vehicle would reach its first chosen junction on empty roads."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.census import Trip


@dataclass(frozen=True, slots=True)
class Passage:
    trip: Trip
    junction: str
    approach: str  # the edge that ends at the stop line
    stretches: tuple[tuple[float, float], ...]  # length and speed limit of each part of the way

    def arrival(self, start: float = 0.0) -> float:
        """For a vehicle that departs `start` m along its first edge."""
        driving = sum(length / self.trip.speed(limit) for length, limit in self.stretches)
        return self.trip.due + driving - start / self.trip.speed(self.stretches[0][1])


def first_passages(scenario: Scenario) -> dict[str, Passage]:
    """By vehicle id, for those that pass a chosen junction."""
    chosen = set(scenario.junctions)

    @cache
    def way(route: tuple[str, ...]) -> tuple[str, str, tuple[tuple[float, float], ...]] | None:
        stretches = []
        for edge, onward in pairwise(map(scenario.net.getEdge, route)):
            stretches.append((edge.getLength(), max(lane.getSpeed() for lane in edge.getLanes())))
            if edge.getToNode().getID() in chosen:
                return edge.getToNode().getID(), edge.getID(), tuple(stretches)
            stretches += _inside(scenario.net, edge.getConnections(onward))
        return None

    return {trip.id: Passage(trip, *found) for trip in scenario.trips if (found := way(trip.edges))}


def _inside(net: Any, links: list[Any]) -> Iterator[tuple[float, float]]:
    while links and links[0].getViaLaneID():
        lane = net.getLane(links[0].getViaLaneID())
        yield lane.getLength(), lane.getSpeed()
        links = lane.getOutgoing()
