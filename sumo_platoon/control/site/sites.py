"""A site as the network file describes it: its inside, and the lanes that lead to it."""

import heapq
import math
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

from sumo_platoon.control.demand.files import Demand, Start
from sumo_platoon.control.network.crossings import Crossing, crossings_at
from sumo_platoon.control.network.reading import edge_of, signal_of
from sumo_platoon.control.network.roads import LONGEST_VEHICLE
from sumo_platoon.control.site.coverage import Gap, around
from sumo_platoon.control.site.grouping import group
from sumo_platoon.control.site.movements import Interior
from sumo_platoon.control.site.signal_groups import SignalGroups
from sumo_platoon.control.site.spots import spots_of
from sumo_platoon.control.site.survey import Survey
from sumo_platoon.control.site.zones import Spot
from sumo_platoon.model.vehicles import TRUCK

_WEAK_BRAKES = 2.0  # m/s², to judge how far past the site a leader can matter


class Site:
    """Nodes that are controlled as one, and their region. It is named after the first node.

    The region reaches `region` metres upstream, or `marked[lane]` from that last lane. It ends
    earlier where the road does, and at any signal or `controlled` node.
    """

    def __init__(
        self,
        interior: Interior,
        region: float,
        marked: Mapping[str, float],
        controlled: Collection[str],
        demand: Demand,
    ) -> None:
        self.interior, self.nodes, self.id = interior, interior.nodes, interior.nodes[0]
        self.roads, self.net = interior.roads, interior.roads.net
        self.controlled, self.demand = controlled, demand
        signals = (signal_of(self.net.getNode(node)) for node in self.nodes)
        self.signals = [signal for signal in dict.fromkeys(signals) if signal]
        self.approaches: dict[str, float] = {}  # last lane → length of its region
        self.entries: dict[str, float] = {}  # region lane → lane position where the region starts
        self.distances: dict[str, float] = {}  # region lane → from its start to the stop line
        self._lines: dict[str, list[str]] = {}
        for source in interior.sources:
            lane, length, sight = self.net.getLane(source), marked.get(source, region), 0.0
            if demand.has_humans or not signal_of(lane.getEdge().getToNode()):
                # The light may not be red, so a vehicle must be seen while it can still stop.
                top = 1.2 * lane.getSpeed()
                sight = top**2 / (2 * TRUCK.decel) + 2 * top
            self.approaches[source] = self._walk_upstream(source, max(length, sight), sight)
        self.last_edges = set(map(edge_of, self.approaches))
        top = max((self.net.getLane(lane).getSpeed() for lane in interior.exits), default=0.0)
        # How far past the site a path is followed.
        self.reach: float = LONGEST_VEHICLE + min(top**2 / (2 * _WEAK_BRAKES), 200.0) + top

    @cached_property
    def coverage(self) -> dict[str, Gap]:
        """Where a vehicle matters to this site."""
        return around(self.interior, self.entries, self.reach)

    @cached_property
    def groups(self) -> SignalGroups:
        return SignalGroups(self.interior, self.entries, self.crossings)

    @cached_property
    def shares_a_signal(self) -> bool:
        """With another site, so that it cannot go back to that signal's program alone."""
        lanes = (x[0] for name in self.signals for x in self.net.getTLS(name).getConnections())
        return any(lane.getEdge().getToNode().getID() not in self.nodes for lane in lanes)

    @cached_property
    def crossings(self) -> list[Crossing]:
        return [crossing for node in self.nodes for crossing in crossings_at(self.net, node)]

    @cached_property
    def spots(self) -> dict[Start, list[Spot]]:
        return spots_of(self.interior, self.distances, self.demand.departures)

    def lines_from(self, lane: str) -> list[str]:
        """The last lanes of the road that a lane of the region belongs to."""
        if lane not in self._lines:
            edges = set(map(edge_of, self.roads.straight_on(lane, self.distances[lane] - 0.01)))
            found = [line for line in self.approaches if edge_of(line) in edges]
            self._lines[lane] = found or list(self.approaches)
        return self._lines[lane]

    def _walk_upstream(self, source: str, region: float, sight: float) -> float:
        """Add the lanes that lead to `source`, and return how far back they reach.

        Who must give way, or turns round, joins the region after doing so, unless that is within
        `sight` of the line.
        """
        reach, seen, frontier = 0.0, set(), [(0.0, -region, source)]
        while frontier:
            to_end, start, lane = heapq.heappop(frontier)
            if lane in seen or to_end >= -start:
                continue
            seen.add(lane)
            to_start = self._add_lane(lane, to_end, -start)
            reach = max(reach, min(to_start, -start))
            edge = self.net.getLane(lane).getEdge()
            if lane != source and not any(
                n.getID() in seen for n in edge.getLanes() if n.getID() != lane
            ):
                # Traffic on the lanes beside it may still change over.
                for beside in edge.getLanes():
                    if beside.getPermissions() - {"pedestrian"}:
                        heapq.heappush(frontier, (to_end, start, beside.getID()))
            node = edge.getFromNode()
            if node.getID() in self.controlled:
                continue
            for link in self.roads.links_to(lane):
                onward = sight if node.getType().startswith("traffic_light") else -start
                distance = to_start
                for internal in reversed(link.via):
                    distance = self._add_lane(internal, distance, onward)
                goes_first = link.has_priority and link.direction not in "tT"
                heapq.heappush(frontier, (distance, start if goes_first else -sight, link.source))
        return reach

    def _add_lane(self, lane: str, to_end: float, region: float) -> float:
        to_start = to_end + self.roads.length(lane)
        if to_end < region:
            self.entries[lane] = min(self.entries.get(lane, math.inf), max(0.0, to_start - region))
            self.distances[lane] = min(self.distances.get(lane, math.inf), to_start)
        return to_start


def sites_of(
    survey: Survey, chosen: Sequence[str], region: float, marked: Mapping[str, float]
) -> list[Site]:
    interiors = group(survey, chosen)
    controlled = {node for interior in interiors for node in interior.nodes}
    return [Site(one, region, marked, controlled, survey.demand) for one in interiors]
