"""Where the vehicles in a region are going, read again whenever that can have changed."""

from collections.abc import Collection, Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from sumo_platoon.control.loop.state.snapshot import Body, Itinerary, Snapshot, Stop
from sumo_platoon.control.network.guesses import likely_lanes
from sumo_platoon.control.network.reading import RAIL, edge_of
from sumo_platoon.control.network.roads import Roads
from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel
from sumo_platoon.control.simulator.conditions import Conditions


class Itineraries:
    def __init__(
        self,
        channel: Channel,
        roads: Roads,
        lanes: Collection[str],
        conditions: Conditions,
        snapshot: Snapshot,
    ) -> None:
        """`lanes` are those of the sites and their regions."""
        self._channel, self._roads, self._lanes, self._snapshot = channel, roads, lanes, snapshot
        self._conditions, self._guess = conditions, cache(self._likely)
        self._routes: dict[Body, str] = {}  # the route id of each that has an itinerary

    def update(self, commanded: Sequence[Body], review: bool) -> None:
        """New routes are noticed at once for the `commanded`, and for others at a `review`."""
        snapshot, routes = self._snapshot, self._routes
        for body in snapshot.gone:
            routes.pop(body, None)
        stale = []
        for body, _ in snapshot.changes:
            if body.human and body.traits.vclass not in RAIL:  # a tram reports its way
                body.itinerary = self._guess(body.lane, body.traits.vclass)
            elif self._is_stale(body):
                stale.append(body)
        asked = list(routes) if review else [body for body in commanded if body in routes]
        names = [body.id for body in asked]
        ids, stops = self._channel.ask(
            (get.ROUTE_ID, names), (get.NEXT_STOP, names if review else ())
        )
        revised = [body for body, route in zip(asked, ids, strict=True) if route != routes[body]]
        for body, found in zip(asked, stops, strict=False):
            if body.itinerary and self._stop(body, found) != body.itinerary.stop:
                revised.append(body)
        if fresh := list(dict.fromkeys(stale + revised)):
            self._read(fresh)
        watched = [body for body in fresh if _is_cut_short(body)]
        if review:
            watched += [
                *commanded,
                *(body for body in routes if body.waited),
            ]
        if self._conditions.changed(watched):
            self._read(revised := list(routes))
        for body in dict.fromkeys(revised):
            snapshot.revise(body)

    def routes_of(self, bodies: Iterable[Body]) -> tuple[list[str], list[str]]:
        """The ids of those that have an itinerary, and of their routes."""
        routed = [body for body in bodies if body in self._routes]
        return [body.id for body in routed], [self._routes[body] for body in routed]

    def _likely(self, lane: str, vclass: str) -> Itinerary | None:
        """A human driver's route is never read."""
        if lane not in self._lanes:
            return None
        lanes = likely_lanes(self._roads, lane, vclass, self._lanes)
        return Itinerary(lanes, tuple(map(edge_of, lanes)))

    def _is_stale(self, body: Body) -> bool:
        """For one that is on a new lane. Through a junction, its itinerary stays as it is."""
        if body.lane not in self._lanes:
            self._routes.pop(body, None)
            body.itinerary = None
            return False
        link = self._roads.link_over(body.lane) if body.lane[0] == ":" else None
        return not (
            link and body.itinerary and body.itinerary.lanes[:2] == (link.source, link.target)
        )

    def _read(self, bodies: Sequence[Body]) -> None:
        names = [body.id for body in bodies]
        inside = [body.id for body in bodies if body.lane[0] == ":"]
        *columns, links = self._channel.ask(
            (get.ROUTE_ID, names),
            (get.ROUTE, names),
            (get.ROUTE_INDEX, names),
            (get.BEST_LANES, names),
            (get.NEXT_STOP, names),
            (get.NEXT_LINKS, inside),
        )
        onward = dict(zip(inside, links, strict=True))
        for body, route, edges, index, best, stops in zip(bodies, *columns, strict=True):
            if body.id in onward:
                lanes, change = self._from_inside(body.lane, onward[body.id]), 0
            else:
                own = next((found for found in best if found[0] == body.lane), None)
                lanes, change = (tuple(own[5]), own[3]) if own else ((body.lane,), 0)
            lanes, self._routes[body] = self._connected(lanes), route
            stop = self._stop(body, stops)
            body.itinerary = Itinerary(lanes, tuple(edges[index:]), change, stop) if lanes else None

    def _connected(self, lanes: tuple[str, ...]) -> tuple[str, ...]:
        """SUMO's list goes on across the places where a lane change is needed."""
        for count, (lane, after) in enumerate(pairwise(lanes), 1):
            if after not in self._roads.links_from(lane):
                return lanes[:count]
        return lanes

    def _from_inside(self, internal: str, links: Sequence[Any]) -> tuple[str, ...]:
        if (own := self._roads.link_over(internal)) is None:
            return ()
        targets = [link[0] for link in links]
        return own.source, own.target, *targets[targets[:1] == [own.target] :]

    def _stop(self, body: Body, stops: Sequence[Any]) -> Stop | None:
        if not stops:
            return None
        stop = stops[0]
        edge = edge_of(stop.lane) or self._channel.edge_of_next_stop(body.id)
        reached, halts = stop.arrival >= 0, not getattr(stop, "speed", 0) > 0
        return Stop(edge, stop.lane or None, stop.startPos, stop.endPos, reached, halts)


def _is_cut_short(body: Body) -> bool:
    """Its lanes end before its route does, and a closed road may be the reason."""
    return body.itinerary is not None and len(body.itinerary.lanes) < len(body.itinerary.edges)
