"""How far the queue at each stop line reaches back."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator
from typing import Any

from sumo_platoon.control.loop.state.margins import HALTING
from sumo_platoon.control.network.roads import roads_of
from sumo_platoon.experiment.scenario import Scenario

_EVERY = 2.0  # s
_REACH = 3000.0  # m
# s at the speed limit; a longer stretch of empty road ends a queue. An automated vehicle may wait
# that far back, to cross at full speed.
_LONGEST_GAP = 6.0


class Queues:
    def __init__(self, scenario: Scenario, nodes: Collection[str]) -> None:
        self._roads, self._next = roads_of(scenario.net), scenario.begin + scenario.settings.warm_up
        lines = dict.fromkeys(x.source for node in nodes for x in self._roads.links_at(node))
        self._roads_to = {line: list(self._road_to(line, scenario.junctions)) for line in lines}
        self._first = min((trip.due for trip in scenario.trips), default=0.0)
        self._last = scenario.begin + scenario.duration
        self._times: list[float] = []
        self.lengths: dict[str, list[float]] = {line: [] for line in lines}  # in m

    @property
    def longest(self) -> float:
        return round(max((x for each in self.lengths.values() for x in each), default=0.0), 2)

    def under_demand(self) -> dict[str, list[float]]:
        """Without the emptying of the roads, which would lower a percentile."""
        kept = slice(bisect_left(self._times, self._first), bisect_right(self._times, self._last))
        return {line: lengths[kept] for line, lengths in self.lengths.items()}

    def look(self, sumo: Any, time: float) -> None:
        if time >= self._next:
            self._next = time + _EVERY - 1e-6
            self._times.append(time)
            for line, lengths in self.lengths.items():
                lengths.append(self._length(sumo, line))

    def _road_to(self, line: str, nodes: Collection[str]) -> Iterator[str]:
        """Backwards, as far as the next junction that has a queue of its own."""
        for lane in self._roads.straight_on(line, _REACH, upstream=True):
            if lane != line and self._roads.node_after(lane) in nodes:
                return
            yield lane

    def _length(self, sumo: Any, line: str) -> float:
        """To the rear of the last that stands. One that stops by choice ends it."""
        lanes, vehicles, start, last, length = sumo.lane, sumo.vehicle, 0.0, 0.0, 0.0
        if not any(map(lanes.getLastStepHaltingNumber, self._roads_to[line])):
            return 0.0
        gap = _LONGEST_GAP * self._roads.net.getLane(line).getSpeed()
        for lane in self._roads_to[line]:
            start += self._roads.length(lane)
            for name in reversed(lanes.getLastStepVehicleIDs(lane)):
                front = start - vehicles.getLanePosition(name)
                if front > last + gap or vehicles.isStopped(name):
                    return length
                last = front + vehicles.getLength(name)
                length = last if vehicles.getSpeed(name) < HALTING else length
        return length
