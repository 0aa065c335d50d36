"""All that is ever set on a SUMO vehicle, and how it is put back."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from traci import constants as tc

from sumo_platoon.control.demand.drivers import KEEPS_ACTION_STEP
from sumo_platoon.control.loop.state.commands import REQUEST_TIME, Colour, Commands, Mode
from sumo_platoon.control.loop.state.margins import Margins
from sumo_platoon.control.network.spellings import is_on
from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel, Order, Setter

# Bits: 1 safe speed, 2 accel limit, 4 decel limit, 8 right of way, 16 red lights, and 32 *ignores*
# vehicles inside a junction.
_SPEED_MODES = {
    Mode.PLANNED: 2 + 4 + 32,
    Mode.WAITING: 2 + 4 + 16 + 32,
    Mode.EMERGENCY: 2 + 32,
    Mode.OBEYING: 1 + 2 + 4 + 32,
    Mode.STANDING: 1 + 2 + 4,
    Mode.CAPPED: 1 + 2 + 4 + 8 + 16,
    Mode.OVERRIDDEN: 1 + 2 + 4 + 32,
}
_SAFE_SPEED = 1
_KEEP_LANE = 512  # lane-change mode: no changes of its own, and those ordered only if safe
_SWERVE = 0  # the same, but an order is followed at once: its gap is booked
_OWN_SPEED = -1

SPEED = Setter("setSpeed", tc.VAR_SPEED)
_SPEED_MODE = Setter("setSpeedMode", tc.VAR_SPEEDSETMODE, whole=True)
_LANE_MODE = Setter("setLaneChangeMode", tc.VAR_LANECHANGE_MODE, whole=True)


class _Own(NamedTuple):
    """A vehicle's own settings, as far as ours have replaced them."""

    speed_mode: int
    action_step: float
    lane_mode: int | None = None


class Sender:
    def __init__(self, connection: Any, channel: Channel, margins: Margins) -> None:
        self._api, self._channel, self._step = connection.vehicle, channel, margins.step
        # A late command is for a state that was only foreseen, so on-board sensors stay on.
        self._always = _SAFE_SPEED * margins.remote
        self.commanded: dict[str, _Own] = {}
        self._colours: dict[str, Colour] = {}
        self._swerving: set[str] = set()

    def send(self, commands: Commands) -> None:
        orders = self._change_modes(commands.modes) if commands.modes else []
        speeds = {name: _OWN_SPEED if to is None else to for name, to in commands.speeds.items()}
        self._channel.tell(*orders, (SPEED, speeds))
        for name, index in commands.lanes.items():
            self._api.changeLane(name, index, REQUEST_TIME)
        for name, metres in commands.shifts.items():
            self._api.changeSublane(name, metres)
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
            self._channel.tell(*self._change_modes({name: None}), (SPEED, {name: _OWN_SPEED}))

    def forget(self, names: Iterable[str]) -> None:
        for name in names:
            self.commanded.pop(name, None)
            self._colours.pop(name, None)

    def _swerve(self, lanes: Mapping[str, int]) -> None:
        for name in self._swerving - lanes.keys():
            if self.has_plan(name):
                self._api.setLaneChangeMode(name, _KEEP_LANE)
        self._swerving = {name for name in lanes if self.has_plan(name)}
        for name in sorted(self._swerving):
            self._api.setLaneChangeMode(name, _SWERVE)
            # For this step only: the next may be on another edge.
            self._api.changeLane(name, lanes[name], 0)

    def has_plan(self, name: str) -> bool:
        """Then it keeps its lane, and cannot be left to its driver at once."""
        return name in self.commanded and self.commanded[name].lane_mode is not None

    def _change_modes(self, modes: Mapping[str, Mode | None]) -> list[Order]:
        """Notes what each vehicle had before, and returns what is left to send."""
        commanded, speed_modes = self.commanded, dict[str, int]()
        keeping = {name: None for name, mode in modes.items() if mode not in (None, Mode.CAPPED)}
        new = [name for name in modes if name not in commanded]
        free = [name for name in keeping if not self.has_plan(name)]
        *found, had = self._channel.ask(
            (get.SPEED_MODE, new), (get.ACTION_STEP, new), (get.LANE_MODE, free)
        )
        commanded.update(zip(new, map(_Own, *found), strict=True))
        for name, lane_mode in zip(free, had, strict=True):
            commanded[name] = commanded[name]._replace(lane_mode=lane_mode)
        lane_modes = dict.fromkeys(free, _KEEP_LANE)
        for name, mode in modes.items():
            own = commanded[name]
            slow = own.action_step > self._step and (mode is None or name in new)
            if slow and not is_on(self._api.getParameter(name, KEEPS_ACTION_STEP)):
                self._api.setActionStepLength(name, self._step if mode else own.action_step)
            if name not in keeping and own.lane_mode is not None:
                lane_modes[name], commanded[name] = own.lane_mode, own._replace(lane_mode=None)
            speed_modes[name] = _SPEED_MODES[mode] | self._always if mode else own.speed_mode
            if mode is None:
                del commanded[name]
        return [(_LANE_MODE, lane_modes), (_SPEED_MODE, speed_modes)]
