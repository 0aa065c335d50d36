"""A junction as the network file describes it: movements, and the lanes that lead to them."""

import heapq
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from sumo_platoon.errors import InputError

Point = tuple[float, float]


def read_network(path: Path | str) -> Any:
    """A sumolib network with its internal lanes."""
    import sumolib

    try:
        return sumolib.net.readNet(str(path), withInternal=True, withPedestrianConnections=True)
    except Exception as error:  # sumolib passes on whatever its XML parser raises
        raise InputError(f"Cannot read the network {path}: {error}") from error


def edge_of(lane: str) -> str:
    return lane.rpartition("_")[0]


@dataclass(frozen=True, eq=False)
class Link:
    """A way from one lane to the next, through the internal lanes `via`."""

    source: str
    target: str
    via: tuple[str, ...]
    direction: str
    junction: str
    index: int  # in the junction's right-of-way table
    has_priority: bool


@dataclass(frozen=True, eq=False)
class Movement(Link):
    """A link through a controlled junction. Its positions count from the stop line."""

    id: str
    length: float
    shape: tuple[Point, ...]


class Roads:
    """The links between the lanes that vehicles use, looked up as they are needed."""

    def __init__(self, net: Any) -> None:
        self.net = net
        self._links: dict[str, dict[str, Link]] = {}
        self._foes: dict[Link, tuple[str, ...]] = {}
        self._lengths: dict[str, float] = {}

    def length(self, lane: str) -> float:
        if lane not in self._lengths:
            self._lengths[lane] = self.net.getLane(lane).getLength()
        return self._lengths[lane]

    def inside(self, link: Link) -> float:
        """The length of its internal lanes."""
        return sum(map(self.length, link.via))

    def links_from(self, lane: str) -> dict[str, Link]:
        """By target lane. From an internal lane, `via` is what remains of the way."""
        if lane not in self._links:
            self._links[lane] = {
                c.getToLane().getID(): self._link(c)
                for c in self.net.getLane(lane).getOutgoing()
                if c.getTo().getFunction() in ("", "normal", "connector")
                and c.getFromLane().getPermissions() - {"pedestrian"}
            }
        return self._links[lane]

    def links_through(self, junction: str) -> list[Link]:
        return [
            link
            for edge in self.net.getNode(junction).getIncoming()
            if not edge.getID().startswith(":")
            for lane in edge.getLanes()
            for link in self.links_from(lane.getID()).values()
        ]

    def straight_on(self, lane: str, distance: float, upstream: bool = False) -> list[str]:
        """`lane`, and those that continue it straight on, up to `distance` metres in all."""
        lanes = [lane]
        while sum(map(self.length, lanes)) < distance:
            if upstream:
                node = self.net.getLane(lanes[-1]).getEdge().getFromNode().getID()
                links = [link for link in self.links_through(node) if link.target == lanes[-1]]
            else:
                links = list(self.links_from(lanes[-1]).values())
            straight = [link for link in links if link.direction == "s"]
            if not straight:
                break
            link = min(straight, key=self.inside)
            lanes += [*link.via[::-1], link.source] if upstream else [*link.via, link.target]
        return lanes

    def foe_lanes(self, link: Link) -> tuple[str, ...]:
        """The internal lanes on which another vehicle is in the way of `link`.

        A turning vehicle that waits inside the junction is on its first lane, and not in the way.
        """
        if link not in self._foes:
            node = self.net.getNode(link.junction)
            self._foes[link] = tuple(
                other.via[-1]
                for other in self.links_through(link.junction)
                if other.via and other.source != link.source and _are_foes(node, link, other)
            )
        return self._foes[link]

    def _link(self, connection: Any) -> Link:
        via, lane = [], connection.getViaLaneID()
        while lane:
            via.append(lane)
            lane = self.net.getLane(lane).getOutgoing()[0].getViaLaneID()
        source, node = connection.getFromLane().getID(), connection.getFrom().getToNode()
        return Link(
            source=source,
            target=connection.getToLane().getID(),
            via=tuple(via),
            direction=connection.getDirection(),
            junction=node.getID(),
            index=-1 if source.startswith(":") else connection.getJunctionIndex(),
            # At an unregulated junction every link claims it.
            has_priority=connection.getState() == "M"
            and not connection.getTLSID()
            and "unregulated" not in node.getType(),
        )


def _are_foes(node: Any, link: Link, other: Link) -> bool:
    try:
        return bool(node.areFoes(link.index, other.index))
    except (KeyError, IndexError):  # a junction without a right-of-way table
        return other.target == link.target


class Site:
    """One controlled junction and its region.

    The region reaches `region` metres upstream, or `marked[lane]` from that last lane. It ends
    earlier where the road does, and at any signal or `neighbours` junction.
    """

    def __init__(
        self,
        net: Any,
        junction_id: str,
        region: float,
        marked: Mapping[str, float] | None = None,
        neighbours: Collection[str] = (),
    ) -> None:
        self.id, self.net, self.roads = junction_id, net, Roads(net)
        self.movements = [self._movement(link) for link in self.roads.links_through(junction_id)]
        self.neighbours = {junction_id, *neighbours}
        self.approaches: dict[str, float] = {}  # last lane → length of its region
        self.entries: dict[str, float] = {}  # region lane → lane position where the region starts
        self.distances: dict[str, float] = {}  # region lane → from its start to the stop line
        for source in dict.fromkeys(movement.source for movement in self.movements):
            self.approaches[source] = self._walk_upstream(
                source, (marked or {}).get(source, region)
            )

    @cached_property
    def movement_by_lanes(self) -> dict[tuple[str, str], Movement]:
        return {(movement.source, movement.target): movement for movement in self.movements}

    @cached_property
    def movement_by_via(self) -> dict[str, Movement]:
        return {lane: movement for movement in self.movements for lane in movement.via}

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
            for link in self.roads.links_through(node.getID()):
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
