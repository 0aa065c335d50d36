"""A controlled junction as the network file describes it: movements, and the lanes to them."""

import heapq
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from sumo_platoon.control.site.coverage import Gap, around
from sumo_platoon.control.site.network import edge_of, signal_of
from sumo_platoon.control.site.roads import LONGEST_VEHICLE, Link, Roads
from sumo_platoon.model.vehicles import TRUCK

Point = tuple[float, float]
_WEAK_BRAKES = 2.0  # m/s², to judge how far past the junction a leader can matter


@dataclass(frozen=True, eq=False)
class Movement(Link):
    """A link through a controlled junction. Its positions count from the stop line."""

    id: str
    length: float
    shape: tuple[Point, ...]


class Site:
    """One controlled junction and its region.

    The region reaches `region` metres upstream, or `marked[lane]` from that last lane. It ends
    earlier where the road does, and at any signal or `neighbours` junction.
    """

    def __init__(
        self,
        roads: Roads,
        junction_id: str,
        region: float,
        marked: Mapping[str, float] | None = None,
        neighbours: Collection[str] = (),
    ) -> None:
        self.id, self.net, self.roads = junction_id, roads.net, roads
        self.movements = [self._movement(link) for link in roads.links_at(junction_id)]
        self.neighbours = {junction_id, *neighbours}
        self.approaches: dict[str, float] = {}  # last lane → length of its region
        self.entries: dict[str, float] = {}  # region lane → lane position where the region starts
        self.distances: dict[str, float] = {}  # region lane → from its start to the stop line
        self._lines: dict[str, list[str]] = {}
        for source in dict.fromkeys(movement.source for movement in self.movements):
            self.approaches[source] = self._walk_upstream(
                source, (marked or {}).get(source, region)
            )
        top = max(self.net.getLane(movement.target).getSpeed() for movement in self.movements)
        # How far past the junction a path is followed.
        self.reach: float = LONGEST_VEHICLE + min(top**2 / (2 * _WEAK_BRAKES), 200.0) + top

    @cached_property
    def coverage(self) -> dict[str, Gap]:
        """Where a vehicle matters to this site."""
        exits = dict.fromkeys(movement.target for movement in self.movements)
        return around(self.roads, [self.id], self.entries, exits, self.reach)

    @cached_property
    def movement_by_lanes(self) -> dict[tuple[str, str], Movement]:
        return {(movement.source, movement.target): movement for movement in self.movements}

    @cached_property
    def movement_by_via(self) -> dict[str, Movement]:
        return {lane: movement for movement in self.movements for lane in movement.via}

    def lines_from(self, lane: str) -> list[str]:
        """The last lanes of the road that a lane of the region belongs to."""
        if lane not in self._lines:
            edges = set(map(edge_of, self.roads.straight_on(lane, self.distances[lane] - 0.01)))
            found = [line for line in self.approaches if edge_of(line) in edges]
            self._lines[lane] = found or list(self.approaches)
        return self._lines[lane]

    def _movement(self, link: Link) -> Movement:
        return Movement(
            **vars(link),
            id=f"{link.source}>{link.target}",
            length=self.roads.inside(link),
            shape=tuple(point for lane in link.via for point in self.net.getLane(lane).getShape()),
        )

    def _walk_upstream(self, source: str, region: float) -> float:
        """Add the lanes that lead to `source`, and return how far back they reach."""
        reach, seen, frontier = 0.0, set(), [(0.0, source)]
        while frontier:
            to_end, lane = heapq.heappop(frontier)
            if lane in seen or to_end >= region:
                continue
            seen.add(lane)
            to_start = self._add_lane(lane, to_end, region)
            reach = max(reach, min(to_start, region))
            edge = self.net.getLane(lane).getEdge()
            if lane != source and not any(
                n.getID() in seen for n in edge.getLanes() if n.getID() != lane
            ):
                # Traffic on the lanes beside it may still change over.
                for beside in edge.getLanes():
                    if beside.getPermissions() - {"pedestrian"}:
                        heapq.heappush(frontier, (to_end, beside.getID()))
            node = edge.getFromNode()
            if node.getID() in self.neighbours or node.getType().startswith("traffic_light"):
                continue
            for link in self.roads.links_at(node.getID()):
                if link.target == lane:
                    distance = to_start
                    for internal in reversed(link.via):
                        distance = self._add_lane(internal, distance, region)
                    # Who must give way, or turns round, joins the region after doing so.
                    if link.has_priority and link.direction not in "tT":
                        heapq.heappush(frontier, (distance, link.source))
        return reach

    def _add_lane(self, lane: str, to_end: float, region: float) -> float:
        to_start = to_end + self.roads.length(lane)
        if to_end < region:
            self.entries[lane] = min(self.entries.get(lane, math.inf), max(0.0, to_start - region))
            self.distances[lane] = min(self.distances.get(lane, math.inf), to_start)
        return to_start


def sites_of(
    roads: Roads, names: Sequence[str], region: float, marked: Mapping[str, float]
) -> list[Site]:
    sites = []
    for name in names:
        least = 0.0
        if not signal_of(roads.net.getNode(name)):
            # No red light backs us up here, so each vehicle must be seen while it can still stop.
            top = 1.2 * max(roads.net.getLane(x.source).getSpeed() for x in roads.links_at(name))
            least = top**2 / (2 * TRUCK.decel) + 2 * top
        raised = {lane: max(length, least) for lane, length in marked.items()}
        sites.append(Site(roads, name, max(region, least), raised, names))
    return sites
