"""Who is on the lanes around a junction."""

from collections.abc import Iterable
from typing import Any


class Lanes:
    """`on[lane]` lists the vehicles whose front is on it, from its start to its end."""

    def __init__(self, connection: Any, lanes: Iterable[str]) -> None:
        self._read = connection.lane.getLastStepVehicleIDs
        self._occupancy = connection.lane.getLastStepOccupancy
        self.on: dict[str, tuple[str, ...]] = dict.fromkeys(lanes, ())
        self._last = list(self.on.values())

    def watch(self, lanes: Iterable[str]) -> None:
        for lane in lanes:
            if lane not in self.on:
                self.on[lane] = self._read(lane)
                self._last.append(self.on[lane])

    def covered(self, lanes: Iterable[str]) -> bool:
        """Whether any part of a vehicle is on one of them, be it only the rear."""
        return any(map(self._occupancy, lanes))

    def look(self) -> dict[str, tuple[str, ...]]:
        """Read every lane. Returns what was on those that have changed."""
        current = list(map(self._read, self.on))
        if current == self._last:
            return {}
        changed = {}
        for lane, before, now in zip(self.on, self._last, current, strict=True):
            if before != now:
                changed[lane], self.on[lane] = before, now
        self._last = current
        return changed
