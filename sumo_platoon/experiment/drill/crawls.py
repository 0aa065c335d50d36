"""Vehicles that crawl along a free road, which no queue or light explains."""

from collections import Counter
from typing import Any

_CRAWLING = 0.05, 1.8  # m/s
_FREE = 30.0  # m to the vehicle ahead
_TOO_LONG = 60.0  # s in all
_EVERY = 5.0  # s


class Crawls:
    def __init__(self) -> None:
        self._looks, self._next = Counter[str](), 0.0

    @property
    def count(self) -> int:
        return sum(looks * _EVERY > _TOO_LONG for looks in self._looks.values())

    def look(self, sumo: Any, time: float) -> None:
        if time >= self._next:
            self._next, vehicles = time + _EVERY, sumo.vehicle
            for name in vehicles.getIDList():
                slow = _CRAWLING[0] < vehicles.getSpeed(name) < _CRAWLING[1]
                if slow and vehicles.getAllowedSpeed(name) > 2 * _CRAWLING[1]:
                    leader, gap = vehicles.getLeader(name, _FREE) or ("", 0.0)
                    self._looks[name] += not leader or gap > _FREE
