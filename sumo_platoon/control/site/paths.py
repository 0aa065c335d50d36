"""The lanes that a vehicle will drive, through a junction and out of it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

from sumo_platoon.control.site.network import edge_of
from sumo_platoon.control.site.roads import LONGEST_VEHICLE, Link
from sumo_platoon.control.site.sites import Movement, Site
from sumo_platoon.control.site.zones import RUN_UP

_DIGITS = 6  # positions are rounded, so that paths agree on the lanes that they share


class Beside(NamedTuple):
    """A lane that splits from a path or joins it. Positions are those of the path."""

    lane: str
    start: float
    overlap_ends: float  # a vehicle whose rear is past this is out of the way


class SideRoad(NamedTuple):
    """Another junction that a path passes with priority."""

    start: float
    end: float
    foes: tuple[Link, ...]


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
    _spans: dict[tuple[int, int], frozenset[str]] = field(default_factory=dict)

    @cached_property
    def exits(self) -> tuple[tuple[str, float], ...]:
        """Its lanes after the junction, each with the length on which a vehicle may stand."""
        after = self.stretches[self.places[self.movement.via[-1]] + 1 :]
        ends = [*(stretch.start for stretch in after[1:]), self.horizon]
        return tuple(
            (lane, 0.0 if lane.startswith(":") else end - start)
            for (lane, start, _), end in zip(after, ends, strict=True)
        )

    def lanes_between(self, first: int, last: int) -> frozenset[str]:
        """Those of the stretches `first` to `last`, and those beside them."""
        if (first, last) not in self._spans:
            self._spans[first, last] = frozenset(
                lane
                for stretch in self.stretches[first : last + 1]
                for lane in (stretch.lane, *(near.lane for near in stretch.beside))
            )
        return self._spans[first, last]

    def continues(self, other: "Path", lane: str) -> bool:
        """Whether both are the same from `lane` on."""
        if other is self or lane not in other.places or other.horizon != self.horizon:
            return other is self
        return self.stretches[self.places[lane] :] == other.stretches[other.places[lane] :]


class Paths:
    def __init__(self, site: Site) -> None:
        self._site, self._roads = site, site.roads
        self._path = cache(self._build)

    def trace(
        self, lanes: Sequence[str], last_edge: str, first_zone: Callable[[str], float]
    ) -> Path | None:
        """None if a vehicle that drives `lanes` does not get to the junction.

        Its trip ends on `last_edge`. `first_zone` says from where others can touch it, before the
        stop line of a given lane.
        """
        links: list[Link] = []
        lane, beyond = lanes[0], None
        for target in lanes[1:]:
            link = self._roads.links_from(lane).get(target)
            if link is None or (beyond is None and links and lane not in self._site.entries):
                break
            links.append(link)
            lane = target
            if beyond is not None:
                beyond += self._length(link)
            elif link.node == self._site.id:
                beyond = self._roads.length(target)
            if beyond is not None and beyond > self._site.reach:
                return self._path(tuple(links), False)
        arrives = last_edge == edge_of(lane)
        if beyond is None:
            if not (arrives and (onward := self._stand_in(lane, first_zone))):
                return None
            links += onward
        return self._path(tuple(links), not arrives)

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

    def _length(self, link: Link) -> float:
        return sum(map(self._roads.length, (*link.via, link.target)))

    def _build(self, links: Sequence[Link], dead_end: bool) -> Path:
        roads = self._roads
        own = next(link for link in links if link.node == self._site.id)
        at = round(-sum(map(self._length, links[: links.index(own)])), _DIGITS)
        first = links[0].source
        stretches = [Stretch(first, round(at - roads.length(first), _DIGITS), ())]
        gives_way_until, horizon, side_roads = -math.inf, math.inf, []
        for link in links:
            inside = roads.inside(link)
            if link is not own:
                if link.has_priority and link.node not in self._site.neighbours:
                    if foes := roads.foes(link):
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
                at = round(at + roads.length(lane), _DIGITS)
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
        for other in roads.links_at(link.node):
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
