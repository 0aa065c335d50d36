"""All that is ever set on a SUMO vehicle, and how it is put back."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from sumo_platoon.control.loop.commands import REQUEST_TIME, Colour, Commands, Mode
from sumo_platoon.control.simulator.channel import Channel

# Bits: 1 safe speed, 2 accel limit, 4 decel limit, 8 right of way, 16 red lights, and 32 *ignores*
# vehicles inside a junction.
_SPEED_MODES = {
    Mode.PLANNED: 2 + 4 + 32,
    Mode.WAITING: 2 + 4 + 16 + 32,
    Mode.EMERGENCY: 2 + 32,
    Mode.OBEYING: 1 + 2 + 4 + 32,
    Mode.CAPPED: 1 + 2 + 4 + 8 + 16,
    Mode.HELD_INSIDE: 1 + 2 + 4 + 32,
}
_KEEP_LANE = 512  # lane-change mode: no changes of its own, and those ordered only if safe
_SWERVE = 0  # the same, but an order is followed at once: its gap is booked
_OWN_SPEED = -1


class _Own(NamedTuple):
    """A vehicle's own settings, as far as ours have replaced them."""

    speed_mode: int
    action_step: float
    lane_mode: int | None = None


class Sender:
    def __init__(self, connection: Any, channel: Channel, step: float) -> None:
        self._api, self._channel, self._step = connection.vehicle, channel, step
        self.commanded: dict[str, _Own] = {}
        self._colours: dict[str, Colour] = {}
        self._swerving: set[str] = set()

    def send(self, commands: Commands) -> None:
        for name, mode in commands.modes.items():
            self._set_mode(name, mode)
        if speeds := commands.speeds:
            self._channel.set_speeds(
                {name: _OWN_SPEED if speed is None else speed for name, speed in speeds.items()}
            )
        for name, index in commands.lanes.items():
            self._api.changeLane(name, index, REQUEST_TIME)
        if commands.swerves or self._swerving:
            self._swerve(commands.swerves)
        for name, labels in commands.labels.items():
            for key, text in labels.items():
                self._api.setParameter(name, key, text)
        for name, colour in commands.colours.items():
            if name not in self._colours:
                self._colours[name] = self._api.getColor(name)
            self._api.setColor(name, colour or self._colours[name])

    def restore(self, name: str) -> None:
        """For a vehicle that the loop no longer sees."""
        if name in self.commanded:
            self._set_mode(name, None)
            self._api.setSpeed(name, _OWN_SPEED)

    def forget(self, names: Iterable[str]) -> None:
        for name in names:
            self.commanded.pop(name, None)
            self._colours.pop(name, None)

    def _swerve(self, lanes: Mapping[str, int]) -> None:
        for name in self._swerving - lanes.keys():
            if self._keeps_lane(name):
                self._api.setLaneChangeMode(name, _KEEP_LANE)
        self._swerving = {name for name in lanes if self._keeps_lane(name)}
        for name in sorted(self._swerving):
            self._api.setLaneChangeMode(name, _SWERVE)
            self._api.changeLane(
                name, lanes[name], 0
            )  # for this step only: the next may be on another edge

    def _keeps_lane(self, name: str) -> bool:
        return name in self.commanded and self.commanded[name].lane_mode is not None

    def _set_mode(self, name: str, mode: Mode | None) -> None:
        api, own = self._api, self.commanded.get(name)
        if own is None:
            own = _Own(api.getSpeedMode(name), api.getActionStepLength(name))
        if own.action_step > self._step and (mode is None or name not in self.commanded):
            api.setActionStepLength(name, own.action_step if mode is None else self._step)
        keeps_lane = mode not in (None, Mode.CAPPED)
        if keeps_lane and own.lane_mode is None:
            own = own._replace(lane_mode=api.getLaneChangeMode(name))
            api.setLaneChangeMode(name, _KEEP_LANE)
        elif not keeps_lane and own.lane_mode is not None:
            api.setLaneChangeMode(name, own.lane_mode)
            own = own._replace(lane_mode=None)
        api.setSpeedMode(name, own.speed_mode if mode is None else _SPEED_MODES[mode])
        if mode is None:
            self.commanded.pop(name, None)
        else:
            self.commanded[name] = own
