"""How far the queue at each stop line reaches back."""

from collections.abc import Collection, Iterator
from typing import Any

from sumo_platoon.control.network.roads import roads_of

_EVERY = 2.0  # s
_STANDING = 0.1  # m/s
_REACH = 3000.0  # m
# s at the speed limit; a longer stretch of empty road ends a queue. An automated vehicle may wait
# that far back, to cross at full speed.
_LONGEST_GAP = 6.0


class Queues:
    def __init__(self, net: Any, nodes: Collection[str], since: float) -> None:
        self._roads, self._next = roads_of(net), since
        lines = dict.fromkeys(x.source for node in nodes for x in self._roads.links_at(node))
        self._roads_to = {line: list(self._road_to(line, nodes)) for line in lines}
        self.times: list[float] = []
        self.lengths: dict[str, list[float]] = {line: [] for line in lines}  # in m

    @property
    def longest(self) -> float:
        return round(max((x for each in self.lengths.values() for x in each), default=0.0), 2)

    def look(self, sumo: Any, time: float) -> None:
        if time >= self._next:
            self._next = time + _EVERY - 1e-6
            self.times.append(time)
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
                length = last if vehicles.getSpeed(name) < _STANDING else length
        return length
