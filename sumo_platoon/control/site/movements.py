"""The inside of a site, and the ways through it."""

import heapq
import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from sumo_platoon.control.network.reading import edge_of, is_driven
from sumo_platoon.control.network.roads import Link, Roads

DIGITS = 6  # positions are rounded, so that ways agree on the lanes that they share
TURNS = {"l": "L", "s": "T", "r": "R", "t": "U"}  # from SUMO's letters to engineers'
_SIGHT = 12  # edges over which SUMO's choice of a lane is foreseen
_AWKWARD = 10.0  # m; a lane change on an edge this short counts double

# Whether a vehicle may go from one lane to the next, or to the one beside it.
May = Callable[[str, str], bool]


class Piece(NamedTuple):
    lane: str
    start: float


class LaneChange(NamedTuple):
    lane: str
    to: str
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Movement:
    """A way across a whole site. Its positions count from the end of `source`, the stop line."""

    source: str
    target: str
    lanes: tuple[str, ...]  # those between junctions; two on one edge are a lane change
    links: tuple[Link, ...]
    pieces: tuple[Piece, ...]  # all its lanes
    changes: tuple[LaneChange, ...]
    direction: str  # in SUMO's letters
    length: float  # to the start of the exit, or else to the end of `target`
    enters: bool  # false for a vehicle that appeared inside
    leaves: bool  # false if it ends at the line or inside, at a stop or with the trip

    @cached_property
    def starts(self) -> dict[str, float]:
        return dict(self.pieces)

    @cached_property
    def waiting_places(self) -> tuple[float, ...]:
        """For each link, where a driver who has to give way on it does so."""
        return tuple(self.starts[link.via[:2][-1]] for link in self.links)

    @property
    def turn(self) -> str:
        return TURNS.get(self.direction.lower(), "")

    @cached_property
    def within(self) -> frozenset[str]:
        """Its lanes inside the site."""
        return frozenset(lane for lane, _ in self.pieces[self.enters : -self.leaves or None])


class Interior:
    """Nodes, and the `edges` between them on which nobody is to wait."""

    def __init__(self, roads: Roads, nodes: Collection[str], edges: Collection[str] = ()) -> None:
        self.roads, self.nodes, self.edges = roads, tuple(nodes), frozenset(edges)
        links = [link for node in self.nodes for link in roads.links_at(node)]
        sources, targets = [link.source for link in links], [link.target for link in links]
        self.sources = [lane for lane in dict.fromkeys(sources) if not self.holds(lane)]
        self.exits = [lane for lane in dict.fromkeys(targets) if not self.holds(lane)]
        inner = (lane for edge in sorted(self.edges) for lane in roads.net.getEdge(edge).getLanes())
        self.lanes = dict.fromkeys(
            [lane for link in links for lane in link.via]
            + [lane.getID() for lane in inner if is_driven(lane)]
        )
        self.movement, self.allows = cache(self._movement), cache(self._allows)

    @classmethod
    def of(cls, roads: Roads, nodes: Collection[str], edges: Collection[str] = ()) -> "Interior":
        """The same one for each run on a network, with its movements and zones."""
        if (key := (cls, tuple(nodes), frozenset(edges))) not in roads.shared:
            roads.shared[key] = cls(roads, nodes, edges)
        interior: Interior = roads.shared[key]
        return interior

    def holds(self, lane: str) -> bool:
        """For a lane between junctions."""
        return edge_of(lane) in self.edges

    @cached_property
    def movements(self) -> list[Movement]:
        """From each stop line to each exit lane, by the fewest lane changes and metres."""
        return [self.movement(lanes) for source in self.sources for lanes in self._ways(source)]

    def _allows(self, movement: Movement, vclass: str) -> bool:
        return all(self.roads.net.getLane(lane).allows(vclass) for lane in movement.lanes)

    def span(self, edges: Sequence[str]) -> int:
        """How many of a route's `edges` one movement takes. It comes to no edge twice."""
        for count in range(1, len(edges)):
            if edges[count] not in self.edges:
                return count + 1
            if edges[count] in edges[:count]:
                return count
        return len(edges)

    def route(
        self, known: Sequence[str], edges: Sequence[str], count: int, may: May, goal: str | None
    ) -> tuple[str, ...] | None:
        """Lanes for the first `count` of `edges`, ending on `goal` if that is given.

        `known` are those that SUMO will drive if it changes none.
        """
        if len(known) >= count and goal in (None, known[count - 1]):
            return tuple(known[:count])

        @cache
        def best(index: int, lane: str, changed: bool) -> tuple[float, tuple[str, ...]] | None:
            found = []
            for across in self._across(lane, may):
                last, moved = across[-1], changed or len(across) > 1
                cost = (len(across) - 1) * (1 + _AWKWARD / self.roads.length(lane) + index / 1000)
                if index == count - 1:
                    found += [(cost, across)] if goal in (None, last) else []
                    continue
                # SUMO looks only so far ahead, but it always knows its next lane.
                sure = not moved and (index + 1 < len(known) or not index)
                rest_of_route = edges[index + 1 :]
                for after in (
                    known[index + 1 :][:1] if sure else self.likely(last, rest_of_route, may)
                ):
                    if rest := best(index + 1, after, not sure):
                        found.append((cost + rest[0], across + rest[1]))
            return min(found, default=None)

        return found[1] if (found := best(0, known[0], False)) else None

    def likely(self, lane: str, edges: Sequence[str], may: May) -> list[str]:
        """Of the lanes that follow, SUMO takes one that leads furthest along `edges`."""

        @cache
        def choices(lane: str, index: int) -> tuple[int, list[str]]:
            links = self.roads.links_from(lane) if index < min(len(edges), _SIGHT) else ()
            reaches = {
                after: choices(after, index + 1)[0] + 1
                for after in links
                if edge_of(after) == edges[index] and may(lane, after)
            }
            most = max(reaches.values(), default=0)
            return most, sorted(after for after, reach in reaches.items() if reach == most)

        return choices(lane, 0)[1]

    def _across(self, lane: str, may: May) -> Iterator[tuple[str, ...]]:
        """Staying on `lane`, and each way of changing over from it."""
        yield (lane,)
        beside = self.roads.beside(lane) if self.holds(lane) else [lane]
        own = beside.index(lane)
        for side in (beside[own:], beside[own::-1]):
            for count, (before, after) in enumerate(pairwise(side), 2):
                if after not in self.lanes or not may(before, after):
                    break
                yield tuple(side[:count])

    def _ways(self, source: str) -> Iterator[tuple[str, ...]]:
        roads, seen, found = self.roads, set(), dict[str, list[tuple[int, tuple[str, ...]]]]()
        frontier: list[tuple[int, float, tuple[str, ...]]] = [(0, 0.0, (source,))]
        while frontier:
            changes, metres, lanes = heapq.heappop(frontier)
            last = lanes[-1]
            if len(lanes) > 1 and last in seen:
                continue
            if len(lanes) > 1:
                seen.add(last)
                if not self.holds(last):
                    found.setdefault(edge_of(last), []).append((changes, lanes))
                    continue
            for across in self._across(last, lambda *_: True):
                for link in roads.links_from(across[-1]).values():
                    way = (*lanes, *across[1:], link.target)
                    if not self.holds(link.target) or edge_of(link.target) not in map(
                        edge_of, lanes
                    ):
                        further = metres + roads.length(last) + roads.inside(link)
                        heapq.heappush(frontier, (changes + len(across) - 1, further, way))
        ways = [way for both in found.values() for count, way in both if count == both[0][0]]
        order = list(roads.links_from(source))
        return iter(sorted(ways, key=lambda way: order.index(way[1])))

    def _direction(self, source: str, target: str) -> str:
        """To the nearest quarter of a turn."""
        return "sltr"[round(self.roads.angle(source, target) / (math.pi / 2)) % 4]

    def _movement(self, lanes: tuple[str, ...]) -> Movement:
        roads, at = self.roads, 0.0
        pieces, links, changes = [Piece(lanes[0], round(-roads.length(lanes[0]), DIGITS))], [], []
        for lane, after in pairwise(lanes):
            if edge_of(lane) == edge_of(after):
                changes.append(LaneChange(lane, after, pieces[-1].start, at))
                pieces.append(Piece(after, pieces[-1].start))
                continue
            links.append(roads.links_from(lane)[after])
            for name in (*links[-1].via, after):
                pieces.append(Piece(name, at))
                at = round(at + roads.length(name), DIGITS)
        leaves = bool(links) and not self.holds(lanes[-1])
        return Movement(
            source=lanes[0],
            target=lanes[-1],
            lanes=lanes,
            links=tuple(links),
            pieces=tuple(pieces),
            changes=tuple(changes),
            direction=links[0].direction
            if len(links) == 1
            else self._direction(lanes[0], lanes[-1]),
            length=pieces[-1].start if leaves else at,
            enters=not self.holds(lanes[0]),
            leaves=leaves,
        )
