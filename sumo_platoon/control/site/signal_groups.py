"""How a site's lights guide human drivers, whose turns are not known."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations, pairwise, product, starmap

from sumo_platoon.control.demand.sizes import CAR_SIZE
from sumo_platoon.control.network.crossings import Crossing
from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.network.roads import Light, Link
from sumo_platoon.control.site.movements import Interior, Movement


@dataclass(frozen=True, eq=False)
class SignalGroup:
    """Stop lines that get their green together, since a driver may use any of them."""

    lanes: tuple[str, ...]
    movements: tuple[Movement, ...]
    entry: tuple[Light, ...]  # none if nothing holds its drivers back
    lights: frozenset[Light]  # with those further inside
    speed: float  # the limit before the line


class SignalGroups:
    def __init__(
        self, interior: Interior, region: Collection[str], crossings: Collection[Crossing]
    ) -> None:
        self._interior, self._roads, self._region = interior, interior.roads, region
        self._crossings = crossings
        self.all = [self._group(lanes) for lanes in self._together()]
        self.of = {lane: group for group in self.all for lane in group.lanes}
        self._links = [link for node in interior.nodes for link in self._roads.links_at(node)]
        self.ahead_of, self.over = cache(self._ahead_of), cache(self._over)
        self.exclude, self.gives_way = cache(self._exclude), cache(self._gives_way)
        self.turns_across = cache(self._turns_across)

    @cached_property
    def rivals(self) -> dict[Light, set[Light]]:
        """For each light, those that must be red while it is not."""
        found: dict[Light, set[Light]] = {one.light: set() for one in self._links if one.light}
        for link, other in self._foes():
            lights = link.light, other.light
            shared = any(group.lights.issuperset(lights) for group in self.all)
            permitted = self._roads.turns_across(link, other) or self._roads.turns_across(
                other, link
            )
            if link.light and other.light and not (shared or permitted):
                found[link.light].add(other.light)
                found[other.light].add(link.light)
        for first, second in combinations(self.all, 2):
            if any(starmap(self._interlock, product(first.movements, second.movements))):
                for own, theirs in product(first.entry, second.entry):
                    found[own].add(theirs)
                    found[theirs].add(own)
        for link in self._links:
            # Usually it is the light of the road that the driver joins. Otherwise it opens alone.
            if link.second_light and link.second_light not in found:
                foes = found[link.second_light] = {
                    x.light for x in self._roads.foes(link) if x.light
                }
                for light in foes:
                    found[light].add(link.second_light)
        for crossing in self._crossings:
            cutting = (one for one in self._links if self._cuts(one, crossing))
            barred = {x.light for x in cutting if x.light and not self.turns_over(x, crossing)}
            found |= dict.fromkeys(crossing.lights, barred)
            for light in barred:
                found[light].update(crossing.lights)
        return found

    def _interlock(self, first: Movement, second: Movement) -> bool:
        """Whether each can wait for the other with its rear in the other's way, as in a median."""
        foes, length = self._roads.foes, self._roads.length
        own, theirs = (
            [pair for pair in pairwise(one.links) if length(pair[0].target) < CAR_SIZE.length]
            for one in (first, second)
        )
        return any(
            their_rear in foes(front) and rear in foes(their_front)
            for (rear, front), (their_rear, their_front) in product(own, theirs)
        )

    @cached_property
    def inner(self) -> set[Light]:
        """The lights that a driver comes to after the stop line."""
        lights = {x.light for x in self._links if self._interior.holds(x.source)}
        lights.update(link.second_light for link in self._links)
        return {x for x in lights if x and not any(x in group.entry for group in self.all)}

    @cached_property
    def has_second_lights(self) -> bool:
        return any(link.second_light for link in self._links)

    def turns_over(self, link: Link, crossing: Crossing) -> bool:
        """Whether a driver may have green together with the crossing, and then gives way."""
        entered = edge_of(link.source) in crossing.crosses
        return self._cuts(link, crossing) and link.direction != "s" and not entered

    def bars(self, group: SignalGroup, crossing: Crossing) -> bool:
        return any(not self.rivals[light].isdisjoint(group.lights) for light in crossing.lights)

    def _cuts(self, link: Link, crossing: Crossing) -> bool:
        return crossing.edge in self._roads.crossings(link)

    @cached_property
    def yielding(self) -> set[Light]:
        """The lights whose green is not a protected one."""
        yields = self._roads.yields
        return {
            link.light
            for link, other in self._foes()
            if link.light and other.light not in self.rivals[link.light]
            if yields(link, other) or (other.light and not yields(other, link))
        } | {
            link.light
            for link in self._links
            if link.light and any(self.turns_over(link, one) for one in self._crossings)
        }

    def _exclude(self, first: SignalGroup, second: SignalGroup) -> bool:
        return any(not self.rivals[light].isdisjoint(second.lights) for light in first.lights)

    def _gives_way(self, movement: Movement, group: SignalGroup) -> bool:
        """Whether it has to find a gap in that group's traffic."""
        theirs = {link for other in group.movements for link in other.links}
        return any(
            self._roads.turns_across(link, other) for link in movement.links for other in theirs
        )

    def _turns_across(self, movement: Movement) -> bool:
        """Whether it gives way to a group that can have green at the same time as its own."""
        own = self.of.get(movement.source)
        others = (x for x in self.all if own and x is not own and not self.exclude(own, x))
        return any(self.gives_way(movement, group) for group in others)

    def _ahead_of(self, lane: str) -> tuple[SignalGroup, ...]:
        """Those that a driver in the region can get to."""
        found, lanes = dict[SignalGroup, None](), self._roads.beside(lane)
        for one in lanes:
            if one in self.of:
                found[self.of[one]] = None
                continue
            for after in self._roads.links_from(one):
                if after in self._region:
                    lanes += [other for other in self._roads.beside(after) if other not in lanes]
        return tuple(found)

    def _over(self, edge: str) -> dict[Movement, float]:
        """The movements that take an edge, each with the position where that starts."""
        return {
            movement: start
            for movement in self._interior.movements
            for lane, start in movement.pieces[1:]
            if edge_of(lane) == edge
        }

    def _foes(self) -> Iterator[tuple[Link, Link]]:
        return ((link, other) for link in self._links for other in self._roads.foes(link))

    def _together(self) -> list[list[str]]:
        """Lanes of one road that lead to the same road, and lanes that one light governs."""
        found: list[tuple[list[str], set[object], set[object]]] = []
        for lane in self._interior.sources:
            links = self._roads.links_from(lane).values()
            lanes, keys = [lane], set[object]({link.light for link in links if link.light})
            keys |= {(edge_of(lane), edge_of(link.target)) for link in links}
            further = set[object](self._lights(self._from(lanes)))
            for other in [one for one in found if one[1] & (keys | further) or one[2] & keys]:
                found.remove(other)
                lanes, keys, further = other[0] + lanes, other[1] | keys, other[2] | further
            found.append((lanes, keys, further))
        return [lanes for lanes, _, _ in found]

    def _group(self, lanes: list[str]) -> SignalGroup:
        links = (link for lane in lanes for link in self._roads.links_from(lane).values())
        entry, movements = sorted({link.light for link in links if link.light}), self._from(lanes)
        speed = max(self._roads.net.getLane(lane).getSpeed() for lane in lanes)
        lights = self._lights(movements) | {*entry}
        return SignalGroup(tuple(lanes), self._usual(movements), tuple(entry), lights, speed)

    def _usual(self, movements: Collection[Movement]) -> tuple[Movement, ...]:
        """Drivers get into lane before the line. One who changes later looks for a gap itself."""
        allows = self._interior.allows
        direct = {edge_of(x.target) for x in movements if not x.changes and allows(x, "passenger")}
        return tuple(x for x in movements if not (x.changes and edge_of(x.target) in direct))

    def _from(self, lanes: Collection[str]) -> tuple[Movement, ...]:
        return tuple(one for one in self._interior.movements if one.source in lanes)

    def _lights(self, movements: Iterable[Movement]) -> frozenset[Light]:
        return frozenset(link.light for one in movements for link in one.links if link.light)
