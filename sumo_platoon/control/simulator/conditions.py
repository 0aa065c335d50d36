"""Speed limits and closures, read again for the lanes that vehicles are about to drive."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise, starmap

from sumo_platoon.control.loop.state.snapshot import Body, Snapshot
from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.network.regulations import Regulations
from sumo_platoon.control.network.roads import Roads
from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel

_SIGHT = 14  # edges


class Conditions:
    def __init__(
        self,
        channel: Channel,
        roads: Roads,
        rules: Regulations,
        lanes: Iterable[str],
        snapshot: Snapshot,
    ) -> None:
        """`lanes` are all that are in view."""
        self._channel, self._roads, self._rules, self._snapshot = channel, roads, rules, snapshot
        self._lanes, self._closed = dict.fromkeys(lanes), dict[str, tuple[str, ...]]()
        self._ahead = lru_cache(4096)(self._lanes_ahead)
        snapshot.barred.update(rules.solid_lines.items())
        self._read(list(self._lanes), list(self._lanes))

    def changed(self, bodies: Iterable[Body]) -> bool:
        """Whether anything is new on the lanes of their itineraries."""
        ways = {it[:2] for body in bodies if (it := body.itinerary)}
        if not ways:
            return False
        lanes, closable = zip(*starmap(self._ahead, ways), strict=True)
        return self._read(list(set().union(*lanes)), list(set().union(*closable)))

    def _lanes_ahead(
        self, lanes: tuple[str, ...], edges: tuple[str, ...]
    ) -> tuple[set[str], set[str]]:
        """All of them, and those that could be closed before it gets there."""
        roads, lanes, edges = self._roads, lanes[:_SIGHT], edges[:_SIGHT]
        links = [roads.links_from(lane).get(after) for lane, after in pairwise(lanes)]
        # Where its own lanes end, it may come to drive any.
        for edge in edges[len(lanes) - 1 : -1]:
            for lane in roads.net.getEdge(edge).getLanes():
                links += (
                    x for x in roads.links_from(lane.getID()).values() if edge_of(x.target) in edges
                )
        found = {lane for link in links if link for lane in (*link.via, link.target)}
        found &= self._lanes.keys()
        return found | {lanes[0]} & self._lanes.keys(), {lane for lane in found if lane[0] != ":"}

    def _read(self, lanes: list[str], closable: list[str]) -> bool:
        snapshot, changed = self._snapshot, False
        limits, closed = self._channel.ask((get.LIMIT, lanes), (get.CLOSED_TO, closable))
        known = [*map(snapshot.limits.get, lanes)], [*map(self._closed.get, closable)]
        if (limits, closed) == known:
            return False
        for lane, limit in zip(lanes, limits, strict=True):
            if limit != snapshot.limits.get(lane):
                snapshot.limits[lane], changed = limit, True
                own = self._roads.net.getLane(lane)
                signed = abs(limit - own.getSpeed()) > 1e-6  # a sign also caps a class's own limit
                for vclass, speed in self._rules.class_limits.get(
                    own.getEdge().getType(), {}
                ).items():
                    snapshot.class_limits[lane, vclass] = min(speed, limit) if signed else speed
        for lane, classes in zip(closable, closed, strict=True):
            if classes != self._closed.get(lane):
                self._closed[lane], snapshot.barred[lane] = classes, frozenset(classes)
                snapshot.closures, changed = snapshot.closures + 1, True
        return changed
