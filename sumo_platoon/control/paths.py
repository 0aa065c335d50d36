"""The lanes that a vehicle will drive, through a junction and out of it."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sumo_platoon.control.conflicts import RUN_UP
from sumo_platoon.control.network import Link, Movement, Site, edge_of

LONGEST_VEHICLE = 25.0  # m
_WEAK_BRAKES = 2.0  # m/s², to judge how far past the junction a leader can matter


class Beside(NamedTuple):
    """A lane that splits from a path or joins it. Positions are those of the path."""

    lane: str
    start: float
    overlap_ends: float  # a vehicle whose rear is past this is out of the way


class SideRoad(NamedTuple):
    """Another junction that a path passes with priority."""

    start: float
    end: float
    foe_lanes: tuple[str, ...]


class Stretch(NamedTuple):
    lane: str
    start: float
    beside: tuple[Beside, ...]


@dataclass(frozen=True, eq=False)
class Path:
    """Positions count from the stop line of `movement`."""

    movement: Movement
    stretches: tuple[Stretch, ...]
    places: dict[str, int]  # lane → index in `stretches`
    approach: frozenset[str]  # its lanes before the line
    gives_way_until: float  # up to here SUMO must drive, since others have priority
    side_roads: tuple[SideRoad, ...]
    horizon: float  # the first place after the junction where it may have to stop


class Paths:
    def __init__(self, connection: Any, site: Site, controlled: Collection[str]) -> None:
        self._api, self._site, self._controlled = connection.vehicle, site, controlled
        self._roads = site.roads
        self._known: dict[tuple[tuple[Link, ...], bool], Path] = {}
        self._owners: dict[str, Link | None] = {}
        lanes = (site.net.getLane(movement.target) for movement in site.movements)
        top = max(lane.getSpeed() for lane in lanes)
        self._reach = LONGEST_VEHICLE + min(top**2 / (2 * _WEAK_BRAKES), 200.0) + top

    def trace(self, name: str, lane: str, first_zone: Callable[[str], float]) -> Path | None:
        """None if the vehicle does not get to the junction from this lane.

        `first_zone` says from where others can touch it, before the stop line of a given lane.
        """
        links: list[Link] = []
        targets = [link[0] for link in self._api.getNextLinks(name)]
        if lane.startswith(":"):
            if (own := self._owner(lane)) is None:
                return None
            targets = targets if targets[:1] == [own.target] else [own.target, *targets]
            lane = own.source
        beyond: float | None = None
        for target in targets:
            link = self._roads.links_from(lane).get(target)
            if link is None or (beyond is None and links and lane not in self._site.entries):
                break
            links.append(link)
            lane = target
            if beyond is not None:
                beyond += self._length(link)
            elif link.junction == self._site.id:
                beyond = self._roads.length(target)
            if beyond is not None and beyond > self._reach:
                return self._path(tuple(links), dead_end=False)
        arrives = self._api.getRoute(name)[-1] == edge_of(lane)
        if beyond is None:
            if not (arrives and (onward := self._stand_in(lane, first_zone))):
                return None
            links += onward
        return self._path(tuple(links), dead_end=not arrives)

    def _stand_in(self, lane: str, first_zone: Callable[[str], float]) -> list[Link]:
        """A trip that ends where turning vehicles sweep needs a booking too.

        It is given the shortest way on through the junction, and vanishes before driving it.
        """
        site, links, position = self._site, list[Link](), 0.0
        while position > -RUN_UP:
            onward = self._roads.links_from(lane).values()
            if lane in site.approaches:
                shortest = min(onward, key=self._roads.inside)
                return [*links, shortest] if first_zone(lane) < position else []
            inward = [link for link in onward if link.target in site.entries]
            if not inward:
                break
            links.append(min(inward, key=self._length))
            lane, position = links[-1].target, position - self._length(links[-1])
        return []

    def _owner(self, internal: str) -> Link | None:
        if internal not in self._owners:
            junction = self._site.net.getLane(internal).getEdge().getToNode().getID()
            links = self._roads.links_through(junction)
            self._owners[internal] = next((link for link in links if internal in link.via), None)
        return self._owners[internal]

    def _length(self, link: Link) -> float:
        return sum(map(self._roads.length, (*link.via, link.target)))

    def _path(self, links: tuple[Link, ...], dead_end: bool) -> Path:
        if (links, dead_end) not in self._known:
            self._known[links, dead_end] = self._build(links, dead_end)
        return self._known[links, dead_end]

    def _build(self, links: Sequence[Link], dead_end: bool) -> Path:
        roads = self._roads
        own = next(link for link in links if link.junction == self._site.id)
        at = -sum(map(self._length, links[: links.index(own)]))
        stretches = [Stretch(links[0].source, at - roads.length(links[0].source), ())]
        gives_way_until, horizon, side_roads = -math.inf, math.inf, []
        for link in links:
            inside = roads.inside(link)
            if link is not own:
                if link.has_priority and link.junction not in self._controlled:
                    if foes := roads.foe_lanes(link):
                        side_roads.append(SideRoad(at, at + inside, foes))
                elif at < 0:
                    gives_way_until = at + inside
                else:
                    horizon = at
                    stretches[-1] = stretches[-1]._replace(
                        beside=stretches[-1].beside + self._overhang(link.source, at)
                    )
                    break
            beside = self._beside(link, at, inside, joining=link is not own)
            for lane in (*link.via, link.target):
                stretches.append(Stretch(lane, at, beside if lane != link.target else ()))
                at += roads.length(lane)
        else:
            horizon = at if dead_end else math.inf
            last = stretches[-1]
            stretches[-1] = last._replace(beside=self._overhang(last.lane, at))
        return Path(
            movement=self._site.movement_by_lanes[own.source, own.target],
            stretches=tuple(stretches),
            places={s.lane: place for place, s in reversed(list(enumerate(stretches)))},
            approach=frozenset(s.lane for s in stretches if s.start < -1e-6),
            gives_way_until=gives_way_until,
            side_roads=tuple(side_roads),
            horizon=horizon,
        )

    def _beside(self, link: Link, at: float, inside: float, joining: bool) -> tuple[Beside, ...]:
        """The lanes that share a start with `link`, and if `joining` those that share its end."""
        roads, found = self._roads, []
        for other in roads.links_through(link.junction):
            length = roads.inside(other)
            if other is not link and other.source == link.source:
                found += self._along((*other.via, other.target), at, at + length)
            elif other is not link and other.target == link.target and joining and other.via:
                start = at + inside - roads.length(other.via[-1])
                found.append(Beside(other.via[-1], start, math.inf))
        return tuple(found)

    def _overhang(self, lane: str, end: float) -> tuple[Beside, ...]:
        """Where the front of a vehicle can be whose rear is still on `lane`."""
        links = self._roads.links_from(lane).values()
        return tuple(b for link in links for b in self._along((*link.via, link.target), end, end))

    def _along(self, lanes: Sequence[str], start: float, overlap_ends: float) -> list[Beside]:
        found = []
        for lane in lanes:
            if start < overlap_ends + LONGEST_VEHICLE:
                found.append(Beside(lane, start, overlap_ends))
            start += self._roads.length(lane)
        return found
