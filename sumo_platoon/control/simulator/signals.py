"""Signals are held at red, so that SUMO itself stops whatever has no booking."""

from collections.abc import Iterable
from typing import Any


class RedSignals:
    def __init__(self, connection: Any, signals: Iterable[str | None]) -> None:
        self._api = api = connection.trafficlight
        self._before = {
            signal: (api.getProgram(signal), api.getRedYellowGreenState(signal))
            for signal in signals
            if signal
        }
        for signal, (_, state) in self._before.items():
            api.setRedYellowGreenState(signal, "r" * len(state))

    def restore(self) -> None:
        for signal, (program, state) in self._before.items():
            if program == "online":  # the user's own loop was setting its states
                self._api.setRedYellowGreenState(signal, state)
            else:
                self._api.setProgram(signal, program)
