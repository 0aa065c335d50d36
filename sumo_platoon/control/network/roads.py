"""The network as a graph of lanes, looked up as it is needed."""

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from sumo_platoon.control.network.reading import (
    KEPT,
    connections_from,
    connections_through,
    is_lit,
    is_road,
)

LONGEST_VEHICLE = 25.0  # m
_SAME_GROUND = 1.0  # m
_ALONG = math.sin(math.radians(45))


Light = tuple[str, int]  # a signal's id, and an index in its state


@dataclass(frozen=True, eq=False)
class Link:
    """A way from one lane to the next, through the internal lanes `via`."""

    source: str
    target: str
    via: tuple[str, ...]
    direction: str
    node: str
    has_priority: bool
    light: Light | None = None
    second_light: Light | None = None  # at the place where an indirect turn waits


class Roads:
    def __init__(self, net: Any) -> None:
        self.net = net
        self._indices: dict[Link, int] = {}  # in their node's right-of-way table
        self._connections: dict[Link, Any] = {}
        # Cached by instance, so that a network is freed along with its roads.
        self.length = cache(self._length)
        self.links_from = cache(self._links_from)
        self.links_at = cache(self._links_at)
        self.link_over = cache(self._link_over)
        self.is_walked = cache(self._is_walked)
        self.crossings = cache(self._crossings)
        self.foes = cache(self._foes)
        self.yields = cache(self._yields)
        self.twin, self.against = cache(self._twin), cache(self._against)
        self.shared: dict[object, Any] = {}  # what others have worked out, by a key of theirs
        self.overhangs = cache(self._overhangs)
        self.overhangs_askew = cache(self._overhangs_askew)

    def _length(self, lane: str) -> float:
        return float(self.net.getLane(lane).getLength())

    def inside(self, link: Link) -> float:
        """The length of its internal lanes."""
        return sum(map(self.length, link.via))

    def angle(self, source: str, target: str) -> float:
        """From the end of one lane to the start of another, in radians to the left."""
        return cmath.phase(self._heading(target, 0) * self._heading(source, -2).conjugate())

    def turns_across(self, link: Link, other: Link) -> bool:
        """Whether `link` gives way to `other`, which is oncoming or runs beside it."""
        turn = cmath.phase(
            self._heading(other.source, -2) * self._heading(link.source, -2).conjugate()
        )
        return (
            abs(math.sin(turn)) < _ALONG
            and self.yields(link, other)
            and not self.yields(other, link)
        )

    def _heading(self, lane: str, point: int) -> complex:
        shape = self.net.getLane(lane).getShape()
        return complex(*shape[point + 1]) - complex(*shape[point])

    def leading_to(self, lines: Iterable[str], reach: float) -> dict[str, float]:
        """The position on each lane from which the end of one of `lines` is within `reach`."""
        found, frontier = dict[str, float](), [(lane, reach) for lane in lines]
        for lane, left in frontier:
            start = self.length(lane) - left
            if start < found.get(lane, math.inf):
                found |= dict.fromkeys(self.beside(lane), start)
                before = (x for one in self.beside(lane) for x in self.lanes_before(one))
                frontier += [(other, -start) for other in before if start < 0]
        return found

    def _is_walked(self, name: str) -> bool:
        """Whether people who walk along its edge are on this lane."""
        lane = self.net.getLane(name)
        open_to_them = [one for one in lane.getEdge().getLanes() if one.allows("pedestrian")]
        return lane is min(open_to_them, key=is_road, default=None)

    def _crossings(self, link: Link) -> tuple[str, ...]:
        """The edges of the pedestrian crossings that it drives over."""
        ends = {self.net.getLane(lane).getEdge() for lane in (link.source, link.target)}
        edges = self.net.getNode(link.node).getIncoming()
        crossings = (edge for edge in edges if edge.getFunction() == "crossing")
        return tuple(edge.getID() for edge in crossings if ends & {*edge.getCrossingEdges()})

    def is_contested(self, link: Link) -> bool:
        """Whether somebody can be in the way on it who is not simply ahead."""
        return bool(link.via and (self.foes(link) or self.crossings(link) or self.against(link)))

    def _twin(self, name: str) -> str | None:
        """The lane that runs the other way on the same ground, as on a single track."""
        lane = self.net.getLane(name)
        edge, end = lane.getEdge().getBidi(), lane.getShape()[-1]
        lanes = edge.getLanes() if edge else ()
        return next(
            (x.getID() for x in lanes if math.dist(x.getShape()[0], end) < _SAME_GROUND), None
        )

    def _against(self, link: Link) -> tuple[Link, ...]:
        """Where it leads on to a single track: the links by which others come the other way."""
        lanes, found = [] if self.twin(link.source) else [link.target], list[Link]()
        for lane in lanes:
            if twin := self.twin(lane):
                found += self.links_to(twin)
                lanes += (after for after in self.links_from(lane) if after not in lanes)
        return tuple(found)

    def beside(self, lane: str) -> list[str]:
        """All lanes of its edge."""
        return [other.getID() for other in self.net.getLane(lane).getEdge().getLanes()]

    def _links_from(self, lane: str) -> dict[str, Link]:
        """By target lane. From an internal lane, `via` is what remains of the way."""
        links = map(self._link, connections_from(self.net.getLane(lane)))
        return {link.target: link for link in links}

    def _links_at(self, node: str) -> list[Link]:
        return [
            self.links_from(found.getFromLane().getID())[found.getToLane().getID()]
            for found in connections_through(self.net.getNode(node))
        ]

    def _link_over(self, internal: str) -> Link | None:
        links = self.links_at(self.node_after(internal))
        return next((link for link in links if internal in link.via), None)

    def links_to(self, lane: str) -> list[Link]:
        node = self.net.getLane(lane).getEdge().getFromNode().getID()
        return [link for link in self.links_at(node) if link.target == lane]

    def node_after(self, lane: str) -> str:
        return str(self.net.getLane(lane).getEdge().getToNode().getID())

    def follows(self, lane: str, onward: str) -> bool:
        """Whether one lane leads to the other, or lies next to it."""
        beside = self.beside(lane)
        if onward in beside:
            return abs(beside.index(lane) - beside.index(onward)) == 1
        return onward in self.links_from(lane)

    def lanes_before(self, lane: str) -> list[str]:
        if not lane.startswith(":"):
            return [(link.source, *link.via)[-1] for link in self.links_to(lane)]
        link = self.link_over(lane)
        return [(link.source, *link.via)[link.via.index(lane)]] if link else []

    def onward(self, lane: str, distance: float) -> Iterator[tuple[str, float]]:
        """The lanes that start within `distance` of its end, each with how far that is."""
        nearest, frontier = dict[str, float](), [(lane, 0.0)]
        for before, start in frontier:
            for link in self.links_from(before).values():
                after = link.via[0] if link.via else link.target
                if start < nearest.get(after, distance):
                    nearest[after] = start
                    frontier.append((after, start + self.length(after)))
        return iter(nearest.items())

    def _overhangs(self, lane: str) -> tuple[tuple[str, float], ...]:
        """Where the front of a vehicle can be whose rear is still on `lane`."""
        return tuple(self.onward(lane, LONGEST_VEHICLE))

    def _overhangs_askew(self, lane: str) -> tuple[tuple[str, float], ...]:
        """The same if it may have changed lanes since."""
        found = self.overhangs(lane)
        return tuple((other, start) for one, start in found for other in self.beside(one))

    def straight_on(self, lane: str, distance: float, upstream: bool = False) -> list[str]:
        """`lane`, and those that continue it straight on, up to `distance` metres in all."""
        lanes = [lane]
        while sum(map(self.length, lanes)) < distance:
            links = self.links_to(lanes[-1]) if upstream else self.links_from(lanes[-1]).values()
            straight = [link for link in links if link.direction == "s"]
            if not straight:
                break
            link = min(straight, key=self.inside)
            lanes += [*link.via[::-1], link.source] if upstream else [*link.via, link.target]
        return lanes

    def _foes(self, link: Link) -> tuple[Link, ...]:
        """The links of its node on which another vehicle is in its way."""
        return tuple(
            other
            for other in self.links_at(link.node)
            if other.via and other.source != link.source and self._are_foes(link, other)
        )

    def _yields(self, link: Link, other: Link) -> bool:
        """Whether SUMO's driver gives way on `link`, unless its light is a protected green."""
        own, theirs = self._connections[link], self._connections[other]
        try:
            return link.node == other.node and bool(own.getJunction().forbids(theirs, own))
        except (KeyError, IndexError):
            return False

    def _are_foes(self, link: Link, other: Link) -> bool:
        try:
            node = self.net.getNode(link.node)
            return bool(node.areFoes(self._indices[link], self._indices[other]))
        except (KeyError, IndexError):  # a node without a right-of-way table
            return other.target == link.target

    def _link(self, connection: Any) -> Link:
        via, lane, second = [], connection.getViaLaneID(), None
        while lane:
            via.append(lane)
            onward = self.net.getLane(lane).getOutgoing()[0]
            lane, second = onward.getViaLaneID(), second or _light(onward)
        node = connection.getFrom().getToNode()
        link = Link(
            source=connection.getFromLane().getID(),
            target=connection.getToLane().getID(),
            via=tuple(via),
            direction=connection.getDirection(),
            node=node.getID(),
            # At an unregulated junction every link claims it.
            has_priority=connection.getState() == "M"
            and not connection.getTLSID()
            and "unregulated" not in node.getType(),
            light=_light(connection),
            second_light=second,
        )
        self._connections[link] = connection
        if not link.source.startswith(":"):
            self._indices[link] = connection.getJunctionIndex()
        return link


@lru_cache(KEPT)
def roads_of(net: Any) -> Roads:
    """One for each network, so that all who use it share what has been worked out."""
    return Roads(net)


def _light(connection: Any) -> Light | None:
    return (connection.getTLSID(), connection.getTLLinkIndex()) if is_lit(connection) else None
