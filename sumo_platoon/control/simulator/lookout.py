"""Which vehicles come into view. One that is far from every site is looked at only now and then."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel
from sumo_platoon.control.site.coverage import EVERYWHERE, Gap

FASTEST = 70.0  # m/s
LONGEST_PAUSE = 2.0  # s between looks, which bounds how long a vehicle that was moved goes unseen
_ROLL = [
    (getter, None)
    for getter in (get.COUNT, get.DEPARTED, get.ARRIVED, get.LIFTED, get.LANDED, get.UNPARKED)
]


class Lookout:
    def __init__(self, channel: Channel, gaps: Mapping[str, Gap], step: float) -> None:
        self._channel, self._gaps, self._stride = channel, gaps, FASTEST * step
        self._longest = max(1, int(LONGEST_PAUSE / step))
        self._steps = 0
        self._known: set[str] = set()  # every vehicle on the network
        self._left: set[str] = set()  # since the last roll call
        self._looks: dict[int, list[str]] = {}  # by step
        self._due: dict[str, int] = {}

    def roll_call(self, thorough: bool) -> tuple[set[str], Sequence[str]]:
        """The vehicles that have left the network, and those that SUMO has begun to teleport."""
        count, departed, arrived, lifted, landed, unparked = self._channel.ask(*_ROLL)
        if thorough or departed or arrived or lifted or landed or count != len(self._known):
            self.look_now([*self._newcomers(), *landed])
        if unparked:
            self.look_now(unparked)
        left, self._left = self._left, set()
        return left, lifted

    def all_quiet(self, in_view: Collection[str]) -> bool:
        """Whether no vehicle has been put on the road, or taken off it, near a site."""
        count, departed, arrived, *moved = self._channel.ask(*_ROLL)
        if any(moved):
            return False
        if not (departed or arrived or count != len(self._known)):
            return True
        self.look_now(names := self._newcomers())
        lanes, positions = self._channel.ask((get.LANE, names), (get.POSITION, names))
        return self._left.isdisjoint(in_view) and not any(map(self.in_view, lanes, positions))

    def look_now(self, names: Iterable[str]) -> None:
        for name in names:
            if name in self._known and self._due.get(name) != self._steps:
                self._due[name] = self._steps
                self._looks.setdefault(self._steps, []).append(name)

    def in_view(self, lane: str, position: float) -> bool:
        start, end = self._gaps.get(lane, EVERYWHERE)
        return not start < position < end

    def sightings(self, coasted: int) -> list[tuple[str, str, float]]:
        """Each vehicle that has come into view, with its lane and position. Ends the step."""
        due, looks, now, found = self._due, self._looks, self._steps + coasted, []
        steps = range(self._steps, now + 1)
        names = list({n: None for step in steps for n in looks.get(step, ()) if due.get(n) == step})
        lanes, positions = self._channel.ask((get.LANE, names), (get.POSITION, names))
        for name, lane, position in zip(names, lanes, positions, strict=True):
            start, end = self._gaps.get(lane, EVERYWHERE)
            if lane and not start < position < end:
                found.append((name, lane, position))
                del due[name]
            else:
                away = (end - position) / self._stride
                due[name] = step = now + (self._longest if away > self._longest else int(away) or 1)
                looks.setdefault(step, []).append(name)
        for step in steps:
            looks.pop(step, None)
        self._steps = now + 1
        return found

    def _newcomers(self) -> list[str]:
        (names,) = self._channel.ask((get.NAMES, None))
        before, self._known = self._known, set(names)
        for name in before - self._known:
            self._left.add(name)
            self._due.pop(name, None)
        return sorted(self._known - before)
