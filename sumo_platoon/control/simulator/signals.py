"""Signals are held at red, so that SUMO itself stops whatever has no booking."""

from collections.abc import Iterable, Mapping
from typing import Any


class Signals:
    def __init__(self, connection: Any, signals: Iterable[str]) -> None:
        self._api = api = connection.trafficlight
        self._before = {
            signal: (api.getProgram(signal), api.getRedYellowGreenState(signal))
            for signal in signals
        }

    def hold_all(self, at_red: bool) -> None:
        self.hold(dict.fromkeys(self._before, at_red))

    def hold(self, at_red: Mapping[str, bool]) -> None:
        """A signal that is not held gets back what it had."""
        for signal, red in at_red.items():
            program, state = self._before[signal]
            if red or program == "online":  # the user's own loop was setting its states
                self._api.setRedYellowGreenState(signal, "r" * len(state) if red else state)
            else:
                self._api.setProgram(signal, program)
