"""The lanes that a vehicle will drive, through a site and out of it."""

import math
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.network.roads import LONGEST_VEHICLE, Link, Roads
from sumo_platoon.control.site.movements import DIGITS, Movement
from sumo_platoon.control.site.sites import Site


class Beside(NamedTuple):
    """A lane that splits from a path or joins it. Positions are those of the path."""

    lane: str
    start: float
    overlap_ends: float  # a vehicle whose rear is past this is out of the way
    source: str  # of its link


class SideRoad(NamedTuple):
    """Another junction that a path passes with priority, or across the way of those with it."""

    start: float
    end: float
    link: Link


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
    has_gap_at: float  # from here it is past the last place where it gives way to them
    side_roads: tuple[SideRoad, ...]
    horizon: float  # the first place after the line where it may have to stop
    among_people: bool  # it has a lane that people may walk on
    two_way: bool  # or one that is also driven the other way
    _spans: dict[tuple[int, int], frozenset[str]] = field(default_factory=dict)

    @cached_property
    def exits(self) -> tuple[tuple[str, float], ...]:
        """Its lanes after the site, each with the length on which a vehicle may stand."""
        if not self.movement.leaves:
            return ()
        after = self.stretches[self.places[self.movement.pieces[-2].lane] + 1 :]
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
        if other.movement is not self.movement:
            return False
        return self.stretches[self.places[lane] :] == other.stretches[other.places[lane] :]


class Paths:
    def __init__(self, site: Site) -> None:
        self._site, self._roads = site, site.roads
        self.path = cache(self._build)

    def _build(
        self, before: tuple[str, ...], movement: Movement, after: tuple[str, ...], dead_end: bool
    ) -> Path:
        """`before` and `after` are lanes between junctions. A `dead_end` must not be overrun."""
        roads, stretches, side_roads = self._roads, list[Stretch](), list[SideRoad]()
        gives_way_until = has_gap_at = -math.inf

        def drive(link: Link, at: float) -> float:
            beside = self._beside(link, at, joining=link not in movement.links)
            for lane in (*link.via, link.target):
                stretches.append(Stretch(lane, at, beside if lane != link.target else ()))
                at = round(at + roads.length(lane), DIGITS)
            return at

        def has_priority(link: Link, at: float) -> bool:
            found = link.has_priority and link.node not in self._site.controlled
            crosses = at < 0 and link.node not in self._site.controlled and _crosses(roads, link)
            if roads.is_contested(link) if found else crosses:
                side_roads.append(SideRoad(at, at + roads.inside(link), link))
            return found

        links, first = self._links(*before, movement.source), (*before, movement.source)[0]
        at = round(-sum(roads.inside(link) + roads.length(link.target) for link in links), DIGITS)
        stretches.append(Stretch(first, round(at - roads.length(first), DIGITS), ()))
        for link in links:
            if not has_priority(link, at):
                gives_way_until = at + roads.inside(link)
                has_gap_at = gives_way_until - sum(map(roads.length, link.via[-1:]))
            at = drive(link, at)
        approach = frozenset(stretch.lane for stretch in stretches) - movement.within
        for lane, onward in pairwise(movement.lanes):
            if own := roads.links_from(lane).get(onward):
                at = drive(own, at)
            else:
                stretches.append(Stretch(onward, stretches[-1].start, ()))
        for link in self._links(movement.target, *after):
            if not has_priority(link, at):
                dead_end = True
                break
            at = drive(link, at)
        last, horizon = stretches[-1], at if dead_end else math.inf
        if movement.leaves:
            stretches[-1] = last._replace(beside=self._overhang(last.lane, at))
        return Path(
            movement=movement,
            stretches=tuple(stretches),
            places={s.lane: place for place, s in reversed(list(enumerate(stretches)))},
            approach=approach,
            gives_way_until=gives_way_until,
            has_gap_at=has_gap_at,
            side_roads=tuple(side_roads),
            horizon=horizon,
            two_way=any(roads.twin(stretch.lane) for stretch in stretches),
            among_people=any(roads.is_walked(stretch.lane) for stretch in stretches),
        )

    def _links(self, *lanes: str) -> list[Link]:
        return [self._roads.links_from(lane)[after] for lane, after in pairwise(lanes)]

    def _beside(self, link: Link, at: float, joining: bool) -> tuple[Beside, ...]:
        """The lanes that share a start with `link`, and if `joining` those that share its end."""
        roads, found, inside = self._roads, [], self._roads.inside(link)
        for other in roads.links_at(link.node):
            length = roads.inside(other)
            if other is not link and other.source == link.source:
                found += self._along(other, at, at + length)
            elif other is not link and other.target == link.target and joining and other.via:
                start = at + inside - roads.length(other.via[-1])
                found.append(Beside(other.via[-1], start, math.inf, other.source))
        if joining:
            # One that changes to a lane which its road does not lead to leaves its tail behind.
            led_to = {x for lane in roads.beside(link.source) for x in roads.links_from(lane)}
            others = (lane for lane in roads.beside(link.target) if lane not in led_to)
            found += (Beside(lane, at + inside, at + inside, link.source) for lane in others)
        return tuple(found)

    def _overhang(self, lane: str, end: float) -> tuple[Beside, ...]:
        """Where the front of a vehicle can be whose rear is still on `lane`."""
        links = self._roads.links_from(lane).values()
        return tuple(b for link in links for b in self._along(link, end, end))

    def _along(self, link: Link, start: float, overlap_ends: float) -> list[Beside]:
        found = []
        for lane in (*link.via, link.target):
            if start < overlap_ends + LONGEST_VEHICLE:
                found.append(Beside(lane, start, overlap_ends, link.source))
            start += self._roads.length(lane)
        return found


def _crosses(roads: Roads, link: Link) -> bool:
    """Whether one who stands on it blocks a main road that leads elsewhere."""
    others = (foe for foe in roads.foes(link) if edge_of(foe.target) != edge_of(link.target))
    return any(foe.has_priority for foe in others)
