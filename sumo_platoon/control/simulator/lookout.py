"""Which vehicles come into view. One that is far from every site is looked at only now and then."""

from collections.abc import Mapping, Sequence

from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel
from sumo_platoon.control.site.coverage import EVERYWHERE, Gap

FASTEST = 70.0  # m/s
LONGEST_PAUSE = 1.0  # s between looks, which bounds how long a vehicle that was moved goes unseen


class Lookout:
    def __init__(self, channel: Channel, gaps: Mapping[str, Gap], step: float) -> None:
        self._channel, self._gaps, self._stride = channel, gaps, FASTEST * step
        self._longest = max(1, int(LONGEST_PAUSE / step))
        self._steps = 0
        self._known: set[str] = set()  # every vehicle on the network
        self._looks: dict[int, list[str]] = {}  # by step
        self._due: dict[str, int] = {}

    def roll_call(self, thorough: bool) -> tuple[set[str], Sequence[str]]:
        """The vehicles that have left the network, and those that SUMO has begun to teleport."""
        count, departed, arrived, lifted, landed, unparked = self._channel.ask(
            (get.COUNT, None),
            (get.DEPARTED, None),
            (get.ARRIVED, None),
            (get.LIFTED, None),
            (get.LANDED, None),
            (get.UNPARKED, None),
        )
        left: set[str] = set()
        if thorough or departed or arrived or lifted or landed or count != len(self._known):
            (names,) = self._channel.ask((get.NAMES, None))
            before, self._known = self._known, set(names)
            left = before - self._known
            for name in left:
                self._due.pop(name, None)
            self.look_now(sorted(self._known - before))
        if landed or unparked:
            self.look_now([*landed, *unparked])
        return left, lifted

    def look_now(self, names: Sequence[str]) -> None:
        for name in names:
            if name in self._known and self._due.get(name) != self._steps:
                self._look_in(name, 0)

    def in_view(self, lane: str, position: float) -> bool:
        start, end = self._gaps.get(lane, EVERYWHERE)
        return not start < position < end

    def sightings(self) -> list[tuple[str, str, float]]:
        """Each vehicle that has come into view, with its lane and position. Ends the step."""
        step, found = self._steps, []
        if names := [name for name in self._looks.get(step, ()) if self._due.get(name) == step]:
            lanes, positions = self._channel.ask((get.LANE, names), (get.POSITION, names))
            for name, lane, position in zip(names, lanes, positions, strict=True):
                start, end = self._gaps.get(lane, EVERYWHERE)
                if lane and not start < position < end:
                    found.append((name, lane, position))
                    del self._due[name]
                else:
                    steps = (end - position) / self._stride
                    self._look_in(name, self._longest if steps > self._longest else int(steps) or 1)
        self._looks.pop(step, None)
        self._steps += 1
        return found

    def _look_in(self, name: str, steps: int) -> None:
        self._due[name] = step = self._steps + steps
        self._looks.setdefault(step, []).append(name)
