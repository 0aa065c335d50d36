"""Who is on a crossing, and who is about to step on to one."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from sumo_platoon.control.loop.state.margins import STANDING
from sumo_platoon.control.loop.state.snapshot import Body, Snapshot
from sumo_platoon.control.network.crossings import WALKING_SPEED, Crossing, Point
from sumo_platoon.control.network.roads import Roads
from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel

_SIGHT = 14  # edges
_SLOWEST = 0.5  # m/s, for a forecast


class People:
    def __init__(
        self, channel: Channel, roads: Roads, crossings: Iterable[Crossing], snapshot: Snapshot
    ) -> None:
        """`crossings` are the sites' own. Others are looked at while a vehicle heads for them."""
        self._channel, self._roads, self._snapshot = channel, roads, snapshot
        self._own = {crossing.edge: crossing for crossing in crossings}
        self._kerbs = sorted({kerb for one in self._own.values() for kerb in one.kerbs})
        self._along = lru_cache(4096)(self._crossings_along)

    def look(self, bodies: Iterable[Body], review: bool) -> None:
        snapshot = self._snapshot
        ways = {body.itinerary.lanes[:_SIGHT] for body in bodies if body.itinerary}
        edges = list({*self._own, *(edge for way in ways for edge in self._along(way))})
        (found,) = self._channel.ask((get.PEOPLE_ON, edges))
        known, snapshot.crossed, snapshot.walkers = snapshot.crossed, {}, {}
        if review:
            snapshot.halted = {}
        for edge, names in zip(edges, found, strict=True):
            if names and edge in self._own and (review or edge not in known):
                self._look_at_crossing(self._own[edge], names)
            elif names:
                snapshot.crossed[edge] = known.get(edge, snapshot.time)
                if edge not in self._own:
                    (snapshot.walkers[edge],) = self._channel.ask((get.PERSON_PLACE, names))
        if review:
            self._look_at_kerbs()

    def _look_at_crossing(self, crossing: Crossing, names: list[str]) -> None:
        getters = get.PERSON_POSITION, get.PERSON_SPEED, get.NEXT_EDGE
        positions, speeds, edges = self._channel.ask(*((x, names) for x in getters))
        snapshot, times = self._snapshot, []
        for along, speed, onward in zip(positions, speeds, edges, strict=True):
            left = along if onward == crossing.kerbs[0] else crossing.length - along
            # One who has only just set off is not yet at speed.
            times.append(left / max(_SLOWEST, (speed + 2 * WALKING_SPEED) / 3))
        snapshot.crossed[crossing.edge] = snapshot.time + max(times)
        if max(speeds) < STANDING:
            (snapshot.halted[crossing.edge],) = self._channel.ask((get.PERSON_PLACE, names))

    def _look_at_kerbs(self) -> None:
        (found,) = self._channel.ask((get.PEOPLE_ON, self._kerbs))
        names = [name for there in found for name in there]
        edges, places = self._channel.ask((get.NEXT_EDGE, names), (get.PERSON_PLACE, names))
        self._snapshot.waiting = waiting = dict[str, list[float]]()
        for edge, place in zip(edges, places, strict=True):
            if edge in self._own:
                waiting.setdefault(edge, []).append(_from_the_kerb(self._own[edge], place))

    def _crossings_along(self, lanes: tuple[str, ...]) -> list[str]:
        links = (self._roads.links_from(lane)[after] for lane, after in pairwise(lanes))
        return [crossing for link in links for crossing in self._roads.crossings(link)]


def _from_the_kerb(crossing: Crossing, place: Point) -> float:
    nearest = min(math.dist(place, crossing.shape[end]) for end in (0, -1))
    return max(0.0, nearest - crossing.width / 2)
