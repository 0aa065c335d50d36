"""The command stage: from the sites' wishes to commands, and the hand-back when they end."""

import math
from collections.abc import Iterable

from sumo_platoon.control.loop.state.commands import SPEED_TOLERANCE, Commands, Mode
from sumo_platoon.control.loop.state.constraints import Firmness
from sumo_platoon.control.loop.state.scene import Shared
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Booked, Committed, Told, Vehicle

Wish = tuple[Vehicle, float]
_CLOSING = 0.5  # m/s
_NEAR = 2.0  # s
_ASTRIDE = 0.02  # m


class Commander:
    def __init__(self, shared: Shared) -> None:
        self._told, self._step = shared.told, shared.margins.step
        self._delay = round(shared.margins.latency / shared.margins.step)
        self._on, self._net = shared.snapshot.on, shared.roads.net
        self._commanded: dict[Body, Told] = {}

    @property
    def busy(self) -> bool:
        """Whether some vehicle has yet to get its own settings back."""
        return bool(self._commanded)

    def forget(self, bodies: Iterable[Body]) -> None:
        for body in bodies:
            self._told.pop(body, None)
            self._commanded.pop(body, None)

    def command(
        self, wishes: Iterable[Wish], overridden: Iterable[Vehicle], commands: Commands
    ) -> None:
        """The `overridden` vehicles are left to the user's own command, unless there is a wish."""
        wanted: dict[Body, Wish] = {}
        for wish in wishes:
            body = wish[0].body
            if body not in wanted or wish[1] < wanted[body][1]:
                wanted[body] = wish
        unwanted = self._commanded.keys() - wanted.keys()
        for vehicle in overridden:
            if vehicle.body not in wanted:
                unwanted.discard(vehicle.body)
                inside = isinstance(vehicle.life, Booked | Committed)
                self._stand_aside(vehicle.body, Mode.OVERRIDDEN if inside else None, commands)
        for body in unwanted:
            self._settle(body, self._told[body], commands)
        step, planned = self._step, Mode.PLANNED
        for body, (vehicle, speed) in wanted.items():
            told, mode = vehicle.told, planned
            if speed < vehicle.motion.v - vehicle.type.decel * step - 1e-6:
                mode = Mode.EMERGENCY
            elif not (vehicle.plan or vehicle.life.booking) or _seeks_a_gap(vehicle):
                mode = Mode.CAPPED
            elif not speed and body.waited and body.lane[0] == ":":
                mode = Mode.STANDING
            elif vehicle.way.path and vehicle.way.obeys and not _passes_a_body(vehicle):
                mode = Mode.OBEYING
            elif (booking := vehicle.life.booking) and booking.lets_humans_by:
                mode = Mode.WAITING
            if body.lateral and mode is not Mode.CAPPED:
                self._keep_in_lane(body, commands)
            told.settling = None
            driven = mode is not Mode.CAPPED or told.mode not in (None, Mode.CAPPED)
            told.close = driven or (told.close and self._needs_its_limit(body))
            # If it is faster than was sent, the user has replaced our command.
            same = speed == told.sent and body.speed <= speed + SPEED_TOLERANCE
            if self._delay or not same or mode is not told.mode:
                self._send(body, told, speed, mode, commands)

    def play(self, changes: Iterable[Wish]) -> dict[str, float]:
        """The speeds for a step of a coast."""
        speeds = {}
        for vehicle, speed in changes:
            speeds[vehicle.body.id] = vehicle.told.sent = speed
        return speeds

    def _keep_in_lane(self, body: Body, commands: Commands) -> None:
        """Taking it over halts a lane change, and astride two lanes it is outside its zones."""
        room = max(0.0, self._net.getLane(body.lane).getWidth() - body.traits.type.width) / 2
        if (over := abs(body.lateral) - room) > _ASTRIDE and body.id not in commands.swerves:
            commands.shifts[body.id] = -math.copysign(over, body.lateral)

    def _settle(self, body: Body, told: Told, commands: Commands) -> None:
        """Hand back to SUMO by way of a cap that limits no speed, but keeps to normal braking."""
        if told.settling is None:  # the cap must arrive first, behind the commands under way
            told.settling = self._delay + 1 if told.sent is not None or told.pending else 0
        if self._needs_emergency_brakes(body, told) and not self._delay:
            told.settling = 0
        if told.settling or self._keeps_its_cap(body, told):
            told.settling = max(0, told.settling - 1)
            if told.sent != body.traits.max_speed or told.mode is not Mode.CAPPED:
                self._send(body, told, body.traits.max_speed, Mode.CAPPED, commands)
            return
        if told.sent is not None:
            commands.speeds[body.id] = None
        self._stand_aside(body, None, commands)

    def _keeps_its_cap(self, body: Body, told: Told) -> bool:
        free = told.sent is None or self._needs_emergency_brakes(body, told)
        return not free and self._needs_its_limit(body)

    def _needs_emergency_brakes(self, body: Body, told: Told) -> bool:
        """Unless it was our plan that left it so close to others."""
        return not told.close and body.brakes_fully(self._step)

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
        told = self._told[body]
        if mode is not told.mode:
            commands.modes[body.id] = told.mode = mode
        told.sent = told.settling = None
        told.close = False
        told.pending.clear()
        if mode is None:
            self._commanded.pop(body, None)
        else:
            self._commanded[body] = told

    def _send(
        self, body: Body, told: Told, speed: float | None, mode: Mode | None, to: Commands
    ) -> None:
        self._commanded[body] = told
        if self._delay:
            if not told.pending:
                told.pending.extend([(told.sent, told.mode)] * self._delay)
            told.pending.append((speed, mode))
            speed, mode = told.pending.popleft()
        if mode is not told.mode:
            to.modes[body.id] = told.mode = mode
        if speed is not None or told.sent is not None:
            to.speeds[body.id] = told.sent = speed


def _seeks_a_gap(vehicle: Vehicle) -> bool:
    """At a junction before the site, which only its own driver can judge."""
    return vehicle.way.path is not None and vehicle.motion.seen_x <= vehicle.way.path.has_gap_at


def _passes_a_body(vehicle: Vehicle) -> bool:
    """To break a lock. That ends as soon as the other moves."""
    return any(isinstance(x, Body) and f is Firmness.PRECAUTION for x, f in vehicle.passes.items())
