"""Approaches and turns as engineers name them, and which of them a route takes."""

import cmath
import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from sumo_platoon.control.network.reading import is_driven
from sumo_platoon.control.site.grouping import group
from sumo_platoon.control.site.movements import TURNS
from sumo_platoon.control.site.survey import Survey

TURN_NAMES = {"U": "U-turn", "L": "Left", "T": "Through", "R": "Right"}
_COMPASS = ("EB", "NEB", "NB", "NWB", "WB", "SWB", "SB", "SEB")
_STRAIGHT, _BACK = 45.0, 150.0  # degrees of a turn through several nodes


class Turn(NamedTuple):
    junction: str  # a site's first node
    edge: str  # on which it comes to the stop line
    letter: str  # L, T, R or U


class Visit(NamedTuple):
    """A route's way over one junction. `turn` is None at one that is not measured."""

    last: int  # the place in the route of the last edge before it is out
    turn: Turn | None


def site_members(survey: Survey, chosen: Collection[str]) -> dict[str, tuple[str, ...]]:
    """The nodes of each site, by its first. One that cannot be controlled stands alone."""
    usable = [one.id for one in survey.findings if one.id in chosen and not one.refusal]
    sites = {site.nodes[0]: site.nodes for site in group(survey, usable)}
    joined = {node for nodes in sites.values() for node in nodes}
    return sites | {node: (node,) for node in chosen if node not in joined}


class Turns:
    def __init__(self, net: Any, sites: dict[str, tuple[str, ...]]) -> None:
        self._net, self.visits = net, cache(self._visits)
        self._site_of = {node: site for site, nodes in sites.items() for node in nodes}
        self.names: dict[str, str] = {}  # of the approaches, by edge
        for site, nodes in sites.items():
            edges = (edge for node in nodes for edge in net.getNode(node).getIncoming())
            roads = [x for x in edges if not x.getFunction() and any(map(is_driven, x.getLanes()))]
            outer = [x for x in roads if self._site_of.get(x.getFromNode().getID()) != site]
            self.names |= _named([x for x in roads if x not in outer]) | _named(outer)

    def volumes(self, routes: Iterable[tuple[str, ...]]) -> Counter[Turn]:
        return Counter(x.turn for route in routes for x in self.visits(route) if x.turn)

    def lanes(self, turn: Turn) -> list[str]:
        """Those of its approach that serve it."""
        lanes = self._net.getEdge(turn.edge).getLanes()
        own = [
            lane
            for lane in lanes
            if any(TURNS.get(x.getDirection().lower()) == turn.letter for x in lane.getOutgoing())
        ]
        return [lane.getID() for lane in own or lanes]

    def _visits(self, route: tuple[str, ...]) -> list[Visit]:
        """Of the measured junctions, and of the others at which it may have to stop."""
        edges, found, first = list(map(self._net.getEdge, route)), [], 0
        sites = [self._site_of.get(edge.getToNode().getID()) for edge in edges[:-1]]
        for place, site in enumerate(sites):
            links = edges[place].getConnections(edges[place + 1])
            if site is None and any(link.getState() != "M" for link in links):
                found.append(Visit(place, None))
            elif site is not None and sites[place + 1 : place + 2] == [site]:
                continue
            elif site is not None:
                letter = _letter(edges[first], edges[place + 1], links if first == place else ())
                found.append(Visit(place, Turn(site, route[first], letter)))
            first = place + 1
        return found


def _letter(source: Any, target: Any, links: Sequence[Any]) -> str:
    if links and (letter := TURNS.get(links[0].getDirection().lower())):
        return letter
    angle = math.degrees(cmath.phase(heading(target, 0) / heading(source, -2)))
    return "T" if abs(angle) < _STRAIGHT else "U" if abs(angle) > _BACK else "LR"[angle < 0]


def heading(edge: Any, point: int = -2) -> complex:
    """Of its first or its last stretch, as a unit vector."""
    shape = edge.getLanes()[0].getShape()
    along = complex(*shape[point + 1][:2]) - complex(*shape[point][:2])
    return along / abs(along) if along else 1


def _named(edges: Sequence[Any]) -> dict[str, str]:
    """By street and direction of travel, with as few points of the compass as tell them apart."""

    def name(edge: Any, points: int) -> str:
        point = round(cmath.phase(heading(edge)) / math.tau * points) % points
        return f"{edge.getName()} {_COMPASS[point * 8 // points]}".strip()

    rough, names = Counter(name(edge, 4) for edge in edges), dict[str, str]()
    for edge in edges:
        names[edge.getID()] = name(edge, 4 if rough[name(edge, 4)] == 1 else 8)
    counts = Counter(names.values())
    return {edge: text if counts[text] == 1 else f"{text} ({edge})" for edge, text in names.items()}
