"""Which junctions the demand's pedestrians share with vehicles."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from sumo_platoon.control.site.network import connections_through, is_road
from sumo_platoon.control.site.spellings import number
from sumo_platoon.control.site.xml_files import elements

DETOUR = 30.0  # m; SUMO's router goes about this far out of its way to avoid a red light
_STOPS = ("busStop", "trainStop", "parkingArea", "chargingStation", "containerStop")


class _Place(NamedTuple):
    """A position on an edge, a junction, or neither where only SUMO can tell (zones, x/y)."""

    edge: str | None = None
    position: float | None = None
    junction: str | None = None


def junctions_walked(net: Any, demand_files: Sequence[Path]) -> set[str]:
    """The nodes where someone walks over a crossing or on the roadway."""
    walks = set(_walks(demand_files))
    return _Footpaths(net).junctions_on(walks) if walks else set()


def _walks(files: Sequence[Path]) -> Iterator[tuple[_Place, _Place]]:
    stops, routes = {}, {}
    for element in elements(files, {"route", *_STOPS}):
        if element.tag == "route":
            routes[element.get("id")] = element.get("edges", "")
        else:
            stops[element.get("id")] = _Place(element.get("lane", "").rpartition("_")[0])
    for person in elements(files, {"person", "personFlow"}):
        here, start = _Place(), number(person.get("departPos", "0"))
        for stage in person:
            if stage.tag == "param":
                continue
            edges = (stage.get("edges") or routes.get(stage.get("route", ""), "")).split()
            if "from" in stage.attrib or "fromJunction" in stage.attrib:
                here = _Place(stage.get("from"), start, stage.get("fromJunction"))
            there = _Place(edges[-1]) if edges else _destination(stage, stops)
            if stage.tag in ("walk", "personTrip"):
                yield from pairwise(map(_Place, [edges[0], *edges]) if edges else (here, there))
            here, start = there, there.position


def _destination(stage: Element, stops: dict[str | None, _Place]) -> _Place:
    for tag in _STOPS:
        if tag in stage.attrib:
            return stops.get(stage.get(tag), _Place())
    edge = stage.get("to") or stage.get("edge") or stage.get("lane", "").rpartition("_")[0]
    return _Place(edge or None, number(stage.get("arrivalPos", "")), stage.get("toJunction"))


class _Footpaths:
    """Sidewalk ends and walking areas, linked. A link among vehicles names its junctions."""

    def __init__(self, net: Any) -> None:
        self._net = net
        self._points: dict[object, int] = {}
        self._lengths: dict[tuple[int, int], float] = {}
        self._exposed: list[tuple[int, int, str]] = []
        self._sidewalks: dict[str, Any] = {}
        self._ends: dict[str, list[tuple[object, Any]]] = {}
        for edge in net.getEdges(withInternal=False):
            self._add_sidewalk(edge)
        areas = [e for e in net.getEdges() if e.getFunction() == "walkingarea"]
        for area in areas:
            self._add_walking_area(area)
        if not areas:
            for node in self._ends:
                self._add_open_junction(node)

    def _link(self, a: object, b: object, length: float, exposed: Sequence[str] = ()) -> None:
        i, j = (self._points.setdefault(point, len(self._points)) for point in (a, b))
        self._lengths[i, j] = max(length, 0.1)
        self._exposed += [(i, j, node) for node in exposed]

    def _add_sidewalk(self, edge: Any) -> None:
        lanes = [lane for lane in edge.getLanes() if lane.allows("pedestrian")]
        if not lanes:
            return
        lane = self._sidewalks[edge.getID()] = min(lanes, key=is_road)
        nodes = edge.getFromNode().getID(), edge.getToNode().getID()
        ends = [(edge.getID(), node) for node in nodes]
        self._link(ends[0], ends[1], edge.getLength(), nodes if is_road(lane) else ())
        for end, point in zip(ends, (lane.getShape()[0], lane.getShape()[-1]), strict=True):
            self._ends.setdefault(end[1], []).append((end, point))

    def _add_walking_area(self, area: Any) -> None:
        node = area.getToNode().getID()
        for edge in (*area.getIncoming(), *area.getOutgoing()):
            if edge.getFunction() == "crossing":
                for far in edge.getOutgoing():
                    if far is not area:
                        self._link(area.getID(), far.getID(), edge.getLength(), [node])
            else:
                self._link(area.getID(), (edge.getID(), node), area.getLength() / 2)

    def _add_open_junction(self, node: str) -> None:
        """Without walking areas, SUMO's pedestrians go straight from one sidewalk to the next."""
        from sumolib.geomhelper import intersectsLineSegment

        driven = [
            (link.getFromLane().getShape()[-2:] + link.getToLane().getShape()[:2])
            for link in connections_through(self._net.getNode(node))
        ]
        for (a, p), (b, q) in combinations(self._ends[node], 2):
            crosses = any(
                intersectsLineSegment(p, q, *piece) for path in driven for piece in pairwise(path)
            )
            self._link(a, b, math.dist(p, q), [node] if crosses else ())

    def _entries(self, place: _Place) -> list[tuple[int, float]]:
        """The points by which a place is left, with the distance to each."""
        if place.edge not in self._sidewalks:
            return [(self._points[end], 0.0) for end, _ in self._ends.get(place.junction or "", [])]
        edge = self._net.getEdge(place.edge)
        length = edge.getLength()
        along = length / 2 if place.position is None else min(place.position, length)
        along += length if along < 0 else 0
        return [
            (self._points[place.edge, edge.getFromNode().getID()], along),
            (self._points[place.edge, edge.getToNode().getID()], length - along),
        ]

    def junctions_on(self, walks: set[tuple[_Place, _Place]]) -> set[str]:
        """The junctions of the exposed links on each walk's shortest ways, and those near it."""
        if not self._exposed:
            return set()
        import numpy as np
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import dijkstra

        size = len(self._points)
        rows_columns = tuple(zip(*self._lengths, strict=True))
        graph = csr_matrix((list(self._lengths.values()), rows_columns), shape=(size, size))
        first, second, nodes = map(np.array, zip(*self._exposed, strict=True))
        lengths = np.array([self._lengths[i, j] for i, j, _ in self._exposed])

        @lru_cache(maxsize=512)
        def distances(place: _Place) -> Any:
            points, offsets = zip(*self._entries(place), strict=True)
            return (dijkstra(graph, False, points) + np.array(offsets)[:, None]).min(axis=0)

        found: set[str] = set()
        for start, end in walks:
            if not (self._entries(start) and self._entries(end)):
                return set(nodes.tolist())  # it could lead anywhere
            for name in {start.edge, end.edge}:
                if name in self._sidewalks and is_road(self._sidewalks[name]):
                    edge = self._net.getEdge(name)
                    found |= {edge.getFromNode().getID(), edge.getToNode().getID()}
            if start.edge and start.edge == end.edge:
                continue
            out, back = distances(start), distances(end)
            limit = (out + back).min() + DETOUR
            for a, b in ((first, second), (second, first)):
                onward = (out[a] < out[b]) & (back[b] < back[a])
                found.update(nodes[onward & (out[a] + lengths + back[b] <= limit)].tolist())
        return found
