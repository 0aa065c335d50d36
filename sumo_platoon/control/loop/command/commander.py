"""The command stage: from the sites' wishes to commands, and the hand-back when they end."""

from collections.abc import Iterable

from sumo_platoon.control.loop.state.commands import SPEED_TOLERANCE, Commands, Mode
from sumo_platoon.control.loop.state.scene import Shared
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Booked, Committed, Driver, Vehicle

Wish = tuple[Vehicle, float]
_CLOSING = 0.5  # m/s
_NEAR = 2.0  # s


class Commander:
    def __init__(self, shared: Shared) -> None:
        self._drivers, self._step = shared.drivers, shared.margins.step
        self._delay = round(shared.margins.latency / shared.margins.step)
        self._on = shared.snapshot.on
        self._commanded: dict[Body, Driver] = {}

    @property
    def busy(self) -> bool:
        """Whether some vehicle has yet to get its own settings back."""
        return bool(self._commanded)

    def forget(self, bodies: Iterable[Body]) -> None:
        for body in bodies:
            self._drivers.pop(body, None)
            self._commanded.pop(body, None)

    def command(self, wishes: Iterable[Wish], held: Iterable[Vehicle], commands: Commands) -> None:
        """The `held` vehicles are left to the user's own command, unless there is a wish."""
        wanted: dict[Body, Wish] = {}
        for wish in wishes:
            body = wish[0].body
            if body not in wanted or wish[1] < wanted[body][1]:
                wanted[body] = wish
        unwanted = self._commanded.keys() - wanted.keys()
        for vehicle in held:
            if vehicle.body not in wanted:
                unwanted.discard(vehicle.body)
                inside = isinstance(vehicle.life, Booked | Committed)
                self._stand_aside(vehicle.body, Mode.HELD_INSIDE if inside else None, commands)
        for body in unwanted:
            self._settle(body, self._drivers[body], commands)
        step, planned = self._step, Mode.PLANNED
        for body, (vehicle, speed) in wanted.items():
            driver, mode = vehicle.driver, planned
            if speed < vehicle.motion.v - vehicle.type.decel * step - 1e-6:
                mode = Mode.EMERGENCY
            elif not (vehicle.plan or vehicle.life.booking):
                mode = Mode.CAPPED
            elif vehicle.way.path and vehicle.way.obeys:
                mode = Mode.OBEYING
            elif (booking := vehicle.life.booking) and booking.lets_humans_by:
                mode = Mode.WAITING
            driver.settling = None
            # If it is faster than was sent, the user has replaced our command.
            same = speed == driver.sent and body.speed <= speed + SPEED_TOLERANCE
            if self._delay or not same or mode is not driver.mode:
                self._send(body, driver, speed, mode, commands)

    def play(self, changes: Iterable[Wish]) -> dict[str, float]:
        """The speeds for a step of a coast."""
        speeds = {}
        for vehicle, speed in changes:
            speeds[vehicle.body.id] = vehicle.driver.sent = speed
        return speeds

    def _settle(self, body: Body, driver: Driver, commands: Commands) -> None:
        """Hand back to SUMO, which may not brake beyond the limit until it has its own gap."""
        if driver.settling is None and (driver.sent is not None or driver.pending):
            driver.settling = self._delay
        elif driver.settling:
            driver.settling -= 1
        elif driver.sent is None or not self._needs_its_limit(body):
            if driver.sent is not None:
                commands.speeds[body.id] = None
            self._stand_aside(body, None, commands)
            return
        if driver.sent != body.traits.max_speed or driver.mode is not Mode.CAPPED:
            self._send(body, driver, body.traits.max_speed, Mode.CAPPED, commands)

    def _needs_its_limit(self, body: Body) -> bool:
        """Most models brake for a gap that is short by their own measure, some of them suddenly."""
        braking = (body.was_speed - body.speed) / self._step
        if body.speed > 0 and braking > body.traits.type.decel / 2:
            return True
        ahead = self._on.get(body.lane, [])
        leader = next((other for other in ahead if other.position > body.position), None)
        if leader is None or leader.speed >= body.speed - _CLOSING:
            return False
        return leader.position - body.position < _NEAR * body.speed + leader.traits.type.length

    def _stand_aside(self, body: Body, mode: Mode | None, commands: Commands) -> None:
        driver = self._drivers[body]
        if mode is not driver.mode:
            commands.modes[body.id] = driver.mode = mode
        driver.sent = driver.settling = None
        driver.pending.clear()
        if mode is None:
            self._commanded.pop(body, None)
        else:
            self._commanded[body] = driver

    def _send(
        self, body: Body, driver: Driver, speed: float | None, mode: Mode | None, to: Commands
    ) -> None:
        self._commanded[body] = driver
        if self._delay:
            if not driver.pending:
                driver.pending.extend([(driver.sent, driver.mode)] * self._delay)
            driver.pending.append((speed, mode))
            speed, mode = driver.pending.popleft()
        if mode is not driver.mode:
            to.modes[body.id] = driver.mode = mode
        if speed is not None or driver.sent is not None:
            to.speeds[body.id] = driver.sent = speed
