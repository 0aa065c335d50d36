"""Signals are held at red, apart from the greens that human drivers are given."""

from collections.abc import Iterable, Mapping
from typing import Any

from sumo_platoon.control.network.roads import Light


class Signals:
    def __init__(self, connection: Any, signals: Iterable[str]) -> None:
        self._api = api = connection.trafficlight
        self._before = {
            signal: (api.getProgram(signal), api.getRedYellowGreenState(signal))
            for signal in signals
        }
        self._shown: dict[str, list[str]] = {}
        self.free = set(self._before)  # those that are not held

    def lit(self) -> set[Light]:
        """Those that are not red, of the signals that run their own programs."""
        states = ((signal, self._api.getRedYellowGreenState(signal)) for signal in self.free)
        return {(name, n) for name, state in states for n, x in enumerate(state) if x not in "ru"}

    def hold_all(self, at_red: bool) -> None:
        self.hold(dict.fromkeys(self._before, at_red))

    def hold(self, at_red: Mapping[str, bool]) -> None:
        """A signal that is not held gets back what it had."""
        for signal, red in at_red.items():
            program, state = self._before[signal]
            self._shown[signal] = ["r"] * len(state)
            (self.free.discard if red else self.free.add)(signal)
            if red or program == "online":  # the user's own loop was setting its states
                self._api.setRedYellowGreenState(signal, "r" * len(state) if red else state)
            else:
                self._api.setProgram(signal, program)

    def show(self, letters: Mapping[Light, str]) -> None:
        for (signal, index), letter in letters.items():
            self._shown[signal][index] = letter
        for signal in sorted({signal for signal, _ in letters}):
            self._api.setRedYellowGreenState(signal, "".join(self._shown[signal]))
