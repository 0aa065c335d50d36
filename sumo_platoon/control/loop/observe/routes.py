"""From a vehicle's itinerary to its path through the site."""

from collections.abc import Sequence
from functools import cache

from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body, Itinerary
from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.site.movements import May
from sumo_platoon.control.site.paths import Path, Paths
from sumo_platoon.control.site.poses import RUN_UP

_RED_LIGHT = 1.0  # m before the line at which SUMO stops for it
_PRECISION = 0.2  # m
_MOST_KNOWN = 4096  # paths kept


class Routes:
    def __init__(self, scene: Scene) -> None:
        self._site, self._rules, self._shared = scene.site, scene.rules, scene.shared
        self._roads, self._interior = scene.site.roads, scene.site.interior
        self._paths, self._may = Paths(scene.site), cache(self._permissions)
        self._known: dict[tuple[object, ...], Path | None] = {}
        self._closures = scene.shared.snapshot.closures

    def path_of(self, body: Body, driven: Sequence[str] = (), stays: bool = False) -> Path | None:
        """None if it does not get to the site on its lanes.

        Inside, it came by the lanes `driven`. One that `stays` goes no further than its lane.
        """
        itinerary, closures = body.itinerary, self._shared.snapshot.closures
        if itinerary is None:
            return None
        if stays or itinerary.stop:  # where it stops depends on its position
            return self._find(body, itinerary, driven, stays)
        if closures != self._closures or len(self._known) > _MOST_KNOWN:
            self._known, self._closures = {}, closures
        key = body.lane, *itinerary[:2], *driven, body.human, body.traits, self._rules.revision
        if key not in self._known:
            self._known[key] = self._find(body, itinerary, driven, stays)
        return self._known[key]

    def _find(
        self, body: Body, itinerary: Itinerary, driven: Sequence[str], stays: bool
    ) -> Path | None:
        site = self._site
        lanes, edges, goal, last = itinerary.lanes, itinerary.edges, None, None
        # A guess at a human driver's way may lead anywhere, and must not leave it without one.
        vclass = "" if body.human else body.traits.vclass
        may = self._may(vclass)
        for count in range(1 + (body.lane[0] == ":"), len(lanes)):
            if vclass in self._shared.snapshot.barred.get(lanes[count], ()):
                lanes = lanes[:count]  # it was closed after SUMO chose it
                break
        if stays:
            last = 0
        elif itinerary.stop and (last := self._stop_in_site(body, itinerary)) is not None:
            goal = itinerary.stop.lane
        first = 0
        while not (lanes[first] in site.approaches or lanes[first] in self._interior.lanes):
            if first + 1 == len(lanes) or first == last:
                ends = first + 1 == len(edges) or first == last
                return self._to_the_line(body, lanes[: first + 1], first == last) if ends else None
            first += 1
            if lanes[first] not in site.entries:
                return None
        count = self._interior.span(edges[first : None if last is None else last + 1])
        inside = body.lane in self._interior.lanes
        if count == 1 and not inside:
            reaches = goal in (None, lanes[first])
            return self._to_the_line(body, lanes[: first + 1], first == last) if reaches else None
        goal = goal if first + count - 1 == last else None
        # On a link, it is too late to change lanes on the edge before.
        past = int(body.lane[0] == ":" and inside and self._interior.holds(lanes[1]))
        while True:
            at = first + past
            found = self._interior.route(lanes[at:], edges[at:], count - past, may, goal)
            if found or not inside:
                break
            count, goal = count - (goal is None), None  # as far as it gets
        if found is None:
            return None
        movement = self._interior.movement((*driven, *lanes[first:at], *found))
        end, after = first + count, tuple[str, ...]()
        if movement.leaves:
            known = lanes[end:] if lanes[first:end] == movement.lanes[len(driven) :] else None
            after = self._beyond(movement.target, known, edges[end:], may)
        cut_short = sum(map(self._roads.length, (movement.target, *after))) > site.reach
        dead_end = last is not None or end + len(after) < len(edges)
        path = self._paths.path(
            lanes[:first], movement, after, dead_end and not (movement.leaves and cut_short)
        )
        return path if body.lane in path.places else None

    def stop_index(self, body: Body, itinerary: Itinerary) -> int | None:
        """Which edge of its itinerary has its next stop. SUMO does not say on which lap it is."""
        stop, edges = itinerary.stop, itinerary.edges
        if stop is None:
            return None
        at_it = body.position >= stop.end - _PRECISION and body.waited >= 1.0
        ignores = at_it and stop.edge in edges[1:]
        passed = body.lane[0] == ":" or body.position > stop.end + _PRECISION or ignores
        first = int(passed and not stop.reached)
        return edges.index(stop.edge, first) if stop.edge in edges[first:] else None

    def _stop_in_site(self, body: Body, itinerary: Itinerary) -> int | None:
        """The same, for a stop that it cannot get to without a booking."""
        index, stop, site = self.stop_index(body, itinerary), itinerary.stop, self._site
        if index is None or stop is None or not stop.halts or body.human:
            return None
        edges, inner = itinerary.edges[: index + 1], self._interior.edges
        if any(edge in inner or edge in site.last_edges for edge in edges[:-1]):
            line = next(n for n, e in enumerate(edges) if e in inner or e in site.last_edges)
            return index if inner.issuperset(edges[line + 1 :]) else None
        lane = stop.lane or itinerary.lanes[min(index, len(itinerary.lanes) - 1)]
        if stop.edge in inner or lane not in site.distances:
            return index if stop.edge in inner else None
        hold = min(self._rules.hold_from(lane, body.traits), -_RED_LIGHT)
        hold -= self._shared.margins.pad(body.traits.type) + _PRECISION
        # SUMO counts a stopping place as reached only with the body in it, or at its very end.
        reached = min(stop.end, stop.start + body.traits.type.length + body.traits.min_gap)
        return index if reached - site.distances[lane] > hold else None

    def _to_the_line(self, body: Body, lanes: tuple[str, ...], stops: bool) -> Path | None:
        """A trip that ends where turning vehicles sweep needs a booking too, and so does a stop."""
        site, roads, position = self._site, self._roads, 0.0
        while lanes[-1] not in site.approaches:
            links = roads.links_from(lanes[-1]).values()
            inward = [link for link in links if link.target in site.entries]
            if not inward or position < -RUN_UP:
                return None
            link = min(inward, key=lambda one: site.distances[one.target] + roads.inside(one))
            position -= roads.inside(link) + roads.length(link.target)
            lanes = (*lanes, link.target)
        if not (stops or self._rules.first_zone(lanes[-1], body.traits.size) < position):
            return None
        return self._paths.path(lanes[:-1], self._interior.movement(lanes[-1:]), (), stops)

    def _beyond(
        self, lane: str, known: Sequence[str] | None, edges: Sequence[str], may: May
    ) -> tuple[str, ...]:
        """The lanes after its exit, as far as they matter."""
        lanes, length = [lane], self._roads.length(lane)
        for index in range(len(edges if known is None else known)):
            if length > self._site.reach:
                break
            if known is None:
                onward = self._interior.likely(lanes[-1], edges[index:], may)
            else:
                onward = [known[index]]
            if not onward:
                break
            lanes.append(onward[0])
            length += self._roads.length(onward[0])
        return tuple(lanes[1:])

    def _permissions(self, vclass: str) -> May:
        barred, roads = self._shared.snapshot.barred, self._roads

        def may(lane: str, onward: str) -> bool:
            via = () if edge_of(lane) == edge_of(onward) else roads.links_from(lane)[onward].via
            closed = any(vclass in barred.get(one, ()) for one in (*via, onward))
            return not (closed or vclass in barred.get((lane, onward), ()))

        return may


def came_by(path: Path, body: Body, follows: May) -> tuple[str, ...] | None:
    """The lanes of its movement before those of its itinerary. None if they do not join up."""
    if body.itinerary is None:
        return None
    lanes, (here, *_), edges = path.movement.lanes, body.itinerary.lanes, body.itinerary.edges
    if here in lanes:
        driven = lanes[: lanes.index(here)]
    else:
        driven = next(
            (lanes[:n] for n in range(len(lanes), 0, -1) if follows(lanes[n - 1], here)), ()
        )
        if not driven:
            return None
    laps = edges[1:2] and edges[1] in map(edge_of, driven[1:] if path.movement.enters else driven)
    return None if laps and here == path.movement.target else driven
