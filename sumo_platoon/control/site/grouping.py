"""Which nodes make one site: those between which a vehicle cannot wait."""

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from sumo_platoon.control.demand.files import Demand
from sumo_platoon.control.demand.sizes import CAR_SIZE, Size
from sumo_platoon.control.network.reading import connections_through, is_driven, is_road
from sumo_platoon.control.network.roads import Light, Roads, roads_of
from sumo_platoon.control.site.movements import Interior
from sumo_platoon.control.site.poses import RUN_OUT, RUN_UP
from sumo_platoon.control.site.survey import Survey
from sumo_platoon.control.site.zones import SIDE_MARGIN, Spot, Zones

RING = 120.0  # m of edges; a shorter ring could fill up, so it is taken whole
_BETWEEN_SITES = 18.0  # m more than a vehicle; a shorter road would be driven at a crawl
_COMMANDED = 150.0  # m before and after a site
_BARE_CAR = Size(CAR_SIZE.length, CAR_SIZE.width - 2 * SIDE_MARGIN)
_MARGINS = 1.5  # m that a waiting vehicle keeps from a zone


def group(survey: Survey, chosen: Sequence[str]) -> list[Interior]:
    """The sites around the `chosen` nodes. Each lists a chosen node first, if it has one."""
    usable = {found.id: found.signal for found in survey.findings if not found.refusal}
    roads = roads_of(survey.net)
    while True:
        sites = _Grouping(roads, survey.demand, usable).grow(chosen)
        # Only a light can hold a human driver back, so a site must not begin without one.
        firsts = {roads.node_after(lane) for site in sites for lane in site.sources}
        unlit = {node for node in firsts.difference(chosen) if not usable[node]}
        if not (survey.demand.has_humans and unlit):
            return sites
        usable = {node: signal for node, signal in usable.items() if node not in unlit}


class _Grouping:
    def __init__(self, roads: Roads, demand: Demand, usable: dict[str, str | None]) -> None:
        """`usable` are the nodes that may be joined, each with its signal."""
        self._roads, self._net, self._usable = roads, roads.net, usable
        # Any human driver might go round a ring, and would hold the whole site for that long.
        self._largest, self._longest_ring = demand.largest, 0.0 if demand.has_humans else RING
        self._has_humans = demand.has_humans
        self._sites: dict[str, set[str]] = {}  # by node
        self._inner: set[str] = set()
        self._pending: list[str] = []
        self._set_back, self._is_unsafe = cache(self._find_set_back), cache(self._waits_in_the_way)

    def grow(self, chosen: Sequence[str]) -> list[Interior]:
        for name in chosen:
            self._join([name])
        while self._pending:
            name = self._pending.pop()
            node, signal = self._net.getNode(name), self._usable.get(name)
            for other in filter(self._is_unsafe, self._nearby(node)):
                self._join([other])
            if signal:
                self._take_signal(name, signal)
            for edges in (*self._short_roads(node), self._ring(node)):
                ends = [n.getID() for e in edges for n in (e.getFromNode(), e.getToNode())]
                if ends and all(end in self._usable for end in ends):
                    self._join(ends)
                    self._inner.update(edge.getID() for edge in edges)
        for name, nodes in self._sites.items():
            # The site's own ways may run along such a road, and leave no place to wait on it.
            for edge in filter(_is_driven, self._net.getNode(name).getOutgoing()):
                short = edge.getLength() - self._largest.length < _BETWEEN_SITES
                if short and edge.getToNode().getID() in nodes:
                    self._inner.add(edge.getID())
        sites = {min(nodes.intersection(chosen) or nodes): nodes for nodes in self._sites.values()}
        return [
            Interior.of(
                self._roads,
                [first, *sorted(nodes - {first})],
                [e for e in self._inner if self._net.getEdge(e).getToNode().getID() in nodes],
            )
            for first, nodes in sorted(sites.items())
        ]

    def _take_signal(self, name: str, signal: str) -> None:
        """With human drivers, only those of its nodes that share a light must be one site."""
        lights = self._lights(name)
        for other in (other for other, its in self._usable.items() if its == signal):
            apart = self._has_humans and lights.isdisjoint(self._lights(other))
            self._join([other] if apart else [name, other])

    def _lights(self, node: str) -> set[Light | None]:
        links = self._roads.links_at(node)
        return {light for link in links for light in (link.light, link.second_light) if light}

    def _join(self, names: Sequence[str]) -> None:
        self._pending += [name for name in dict.fromkeys(names) if name not in self._sites]
        nodes = set(names).union(*(self._sites.get(name, ()) for name in names))
        self._sites |= dict.fromkeys(nodes, nodes)

    def _short_roads(self, node: Any) -> Iterator[list[Any]]:
        """A road runs from one junction to the next, over any nodes that only shape it."""
        longest = self._largest[0] + RUN_OUT + RUN_UP + _MARGINS
        for forward in (True, False):
            for first in filter(_is_driven, node.getOutgoing() if forward else node.getIncoming()):
                edges, length = [first], first.getLength()
                if length < longest and _forces_change(first) and self._too_short(edges, length):
                    yield [first]
                while length < longest:
                    far = edges[-1].getToNode() if forward else edges[-1].getFromNode()
                    if far.getID() in self._sites or not self._is_plain(far):
                        if self._too_short(edges if forward else edges[::-1], length):
                            yield edges
                        break
                    if not (onward := _next_edges(edges[-1], forward)):
                        break
                    edges.append(onward[0])
                    length += onward[0].getLength()

    def _too_short(self, edges: Sequence[Any], length: float) -> bool:
        """To hold the longest vehicle, clear of the zones at both ends."""
        spare, ends = length - self._largest[0], (edges[0].getFromNode(), edges[-1].getToNode())
        signals = {self._usable.get(end.getID()) for end in ends}
        if self._has_humans and None not in signals:
            # A driver's green would have to clear every way through both, so it is enough that a
            # car can wait in between, and that a longer vehicle gets its front there.
            # Nodes of one signal may end up in one site all the same, so there all of it must fit.
            waiting = CAR_SIZE.length if len(signals) > 1 else self._largest.length
            return length - _MARGINS < max(waiting + RUN_OUT, self._set_back(edges[-1]))
        if all(end.getID() in self._sites for end in ends) and spare < _BETWEEN_SITES:
            return True
        spare -= RUN_OUT + _MARGINS
        return spare < 0 or (ends[1].getID() in self._sites and spare < self._set_back(edges[-1]))

    def _find_set_back(self, edge: Any) -> float:
        """How far before its end the first zone lies."""
        interior = Interior.of(self._roads, [edge.getToNode().getID()])
        lanes = [lane.getID() for lane in edge.getLanes() if lane.getID() in interior.sources]
        zones, size = Zones.of(interior), self._largest
        return -min((zones.first_zone(lane, size, size) for lane in lanes), default=math.inf)

    def _nearby(self, node: Any) -> list[str]:
        """The junctions without a signal that commanded vehicles pass on their way."""
        found = []
        for forward in (True, False):
            first = filter(_is_driven, node.getOutgoing() if forward else node.getIncoming())
            distances = {edge: edge.getLength() for edge in first}
            for edge in (frontier := list(distances)):
                name = (edge.getToNode() if forward else edge.getFromNode()).getID()
                if distances[edge] < _COMMANDED and self._usable.get(name, "") is None:
                    found.append(name)
                    for onward in _next_edges(edge, forward):
                        if onward not in distances:
                            distances[onward] = distances[edge] + onward.getLength()
                            frontier.append(onward)
        return found

    def _waits_in_the_way(self, name: str) -> bool:
        """Whether a turning car waits where one with priority drives. SUMO lets those collide."""
        links = self._roads.links_at(name)
        interior, length = Interior.of(self._roads, [name]), self._roads.length
        zones = Zones.of(interior)
        return any(
            zones.passes_over(
                interior.movement((link.source, link.target)),
                _BARE_CAR,
                Spot(turn.via[0], 0.0, length(turn.via[0]), _BARE_CAR),
            )
            for turn in links
            for link in links
            if turn.via[1:] and link.has_priority and link.source != turn.source
        )

    def _is_plain(self, node: Any) -> bool:
        """Whether a queue can stand across it: no road joins, leaves or crosses another there."""
        pairs = {(link.getFrom(), link.getTo()) for link in connections_through(node)}
        one_to_one = all(len({pair[side] for pair in pairs}) == len(pairs) for side in (0, 1))
        return one_to_one and len(pairs) <= 2 and not node.getType().startswith("traffic_light")

    def _ring(self, node: Any) -> list[Any]:
        """The shortest way back to it without turning round, if that is short."""
        starts = filter(_is_driven, node.getOutgoing())
        frontier, seen = sorted((e.getLength(), [e.getID()]) for e in starts), set()
        while frontier and frontier[0][0] < self._longest_ring:
            length, names = heapq.heappop(frontier)
            edge = self._net.getEdge(names[-1])
            if edge.getToNode() is node:
                return list(map(self._net.getEdge, names))
            if edge not in seen:
                seen.add(edge)
                for onward, links in edge.getOutgoing().items():
                    if _is_driven(onward) and links[0].getDirection() not in "tT":
                        way = [*names, onward.getID()]
                        heapq.heappush(frontier, (length + onward.getLength(), way))
        return []


def _is_driven(edge: Any) -> bool:
    return not edge.getID().startswith(":") and any(map(is_driven, edge.getLanes()))


def _next_edges(edge: Any, forward: bool) -> list[Any]:
    return list(filter(_is_driven, edge.getOutgoing() if forward else edge.getIncoming()))


def _forces_change(edge: Any) -> bool:
    """Whether its lanes lead to different roads."""
    lanes = filter(is_road, edge.getLanes())
    return len({frozenset(link.getTo() for link in lane.getOutgoing()) for lane in lanes}) > 1
