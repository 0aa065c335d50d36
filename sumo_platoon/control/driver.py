"""The command stage: all that is ever set on a SUMO vehicle's driving, and how it is put back."""

from collections import deque
from typing import Any

from sumo_platoon.control.margins import Margins
from sumo_platoon.model.vehicles import VehicleType

# Speed modes. Bits: 1 safe speed, 2 accel limit, 4 decel limit, 8 right of way, 16 red lights,
# and 32 *ignores* vehicles inside a junction.
PLANNED = 2 + 4 + 32
EMERGENCY = 2 + 32
CAPPED = 1 + 2 + 4 + 8 + 16  # SUMO drives, below our speed and within the braking limit
HELD_INSIDE = 1 + 2 + 4 + 32
KEEP_LANE = 512  # lane-change mode: no changes of its own, and those ordered only if safe
SPEED_TOLERANCE = 0.01  # m/s


class Driver:
    """One SUMO vehicle, shared by the junctions that it passes."""

    def __init__(self, fleet: "Fleet", name: str) -> None:
        self._fleet, self._api, self.id = fleet, fleet.api, name
        api = self._api
        self.type = VehicleType(
            api.getTypeID(name).split("@")[0],
            api.getLength(name),
            api.getAccel(name),
            api.getDecel(name),
            api.getWidth(name),
        )
        self.emergency_decel: float = max(api.getEmergencyDecel(name), self.type.decel)
        self.min_gap: float = api.getMinGap(name)
        # Following closer than its own headway would start a braking wave on release.
        self.headway: float = max(api.getTau(name), fleet.margins.response)
        self.users = 0  # junctions that track it
        self.owner: object = None  # the passage that drives it along a plan
        self.sent: float | None = None  # the speed in force; None while SUMO or the user drives
        self.mode: int | None = None
        self.pending: deque[tuple[float | None, int | None]] = deque()  # only with latency
        self._wanted: tuple[float | None, int | None] = (None, None)
        self._own_mode = self._own_lane_mode = 0
        self._own_action_step = 0.0

    @property
    def exact(self) -> bool:
        """Whether SUMO drives the speed sent, whatever it would choose itself."""
        return self.mode in (PLANNED, EMERGENCY)

    def send(self, speed: float, mode: int, measured: float = 0.0) -> None:
        fleet = self._fleet
        if self.sent is not None and measured > self.sent + SPEED_TOLERANCE:
            self.sent = -1.0  # the user has replaced our command, so even the same must be sent
        if fleet.settling:
            fleet.settling.pop(self.id, None)
        if fleet.delay:
            self._wanted = speed, mode
            fleet.late[self.id] = self
        elif mode == self.mode:
            if speed != self.sent:
                self._api.setSpeed(self.id, speed)
                self.sent = speed
        else:
            self._apply(speed, mode)

    def settle(self) -> None:
        """Hand back to SUMO, which may not brake beyond the limit until it has its own gap."""
        if self.id not in self._fleet.settling and (self.sent is not None or self.pending):
            self.send(self._api.getMaxSpeed(self.id), CAPPED)
            self._fleet.settling[self.id] = self, self._api.getSpeed(self.id), self._fleet.delay

    def stand_aside(self, mode: int | None) -> None:
        """Leave the speed to the user's own command."""
        self._fleet.forget(self.id)
        self.sent, self._wanted = None, (None, None)
        self.pending.clear()
        self._apply(None, mode)

    def restore(self) -> None:
        self._fleet.forget(self.id)
        self._wanted = None, None
        self.pending.clear()
        self._apply(None, None)

    def deliver(self, delay: int) -> None:
        """Apply the command of `delay` steps ago."""
        if not self.pending:
            self.pending.extend([(None if self.sent == -1 else self.sent, self.mode)] * delay)
        self.pending.append(self._wanted)
        self._apply(*self.pending.popleft())

    def _apply(self, speed: float | None, mode: int | None) -> None:
        if mode != self.mode:
            self._set_mode(mode)
        if speed != self.sent:
            self._api.setSpeed(self.id, -1 if speed is None else speed)
            self.sent = speed

    def _set_mode(self, mode: int | None) -> None:
        api, name, step = self._api, self.id, self._fleet.margins.step
        if self.mode is None:
            self._own_mode = api.getSpeedMode(name)
            self._own_action_step = api.getActionStepLength(name)
        if self._own_action_step > step and None in (mode, self.mode):
            api.setActionStepLength(name, self._own_action_step if mode is None else step)
        kept_lane, keeps_lane = self.mode not in (None, CAPPED), mode not in (None, CAPPED)
        if keeps_lane and not kept_lane:
            self._own_lane_mode = api.getLaneChangeMode(name)
        if keeps_lane != kept_lane:
            api.setLaneChangeMode(name, KEEP_LANE if keeps_lane else self._own_lane_mode)
        api.setSpeedMode(name, self._own_mode if mode is None else mode)
        self.mode = mode


class Fleet:
    """The drivers of one attachment."""

    def __init__(self, connection: Any, margins: Margins, unknown: type[Exception]) -> None:
        self.api, self.margins, self.unknown = connection.vehicle, margins, unknown
        self.delay = round(margins.latency / margins.step)
        # By id: the driver, its last speed, and the steps until the hand-back takes effect.
        self.settling: dict[str, tuple[Driver, float, int]] = {}
        self.late: dict[str, Driver] = {}
        self._drivers: dict[str, Driver] = {}

    def take(self, name: str) -> Driver:
        driver = self._drivers.get(name)
        if driver is None:
            settling = self.settling.get(name)
            driver = self._drivers[name] = settling[0] if settling else Driver(self, name)
        driver.users += 1
        return driver

    def drop(self, driver: Driver) -> None:
        driver.users -= 1
        if not driver.users:
            del self._drivers[driver.id]

    def forget(self, name: str) -> None:
        self.settling.pop(name, None)
        self.late.pop(name, None)

    def before_junctions(self) -> None:
        """Let go of the settling vehicles that no longer brake at their limit."""
        for name, (driver, before, wait) in list(self.settling.items()):
            try:
                speed = self.api.getSpeed(name)
                hard = before - speed > driver.type.decel * self.margins.step - SPEED_TOLERANCE
                if wait or (hard and speed > 0):
                    self.settling[name] = driver, speed, max(0, wait - 1)
                else:
                    driver.restore()
            except self.unknown:
                self.forget(name)

    def after_junctions(self) -> None:
        for name, driver in list(self.late.items()):
            try:
                driver.deliver(self.delay)
            except self.unknown:
                self.forget(name)
