"""From the loop's commands to what each vehicle does with those that reach it."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

from sumo_platoon.control.loop.state.commands import SPEED_TOLERANCE, Commands, Mode
from sumo_platoon.control.loop.state.margins import STANDING, Margins
from sumo_platoon.control.loop.state.snapshot import Body, Snapshot
from sumo_platoon.control.options import Options
from sumo_platoon.control.radio.losses import Losses
from sumo_platoon.control.radio.protocol import Link, Timing
from sumo_platoon.control.site.poses import RUN_UP
from sumo_platoon.control.site.sites import Site

_REPEATS = 0.2  # s for which later messages carry a command again
_PATIENCE = 3.0  # s
_ASIDES = ("lanes", "swerves", "shifts", "detours")
Order = tuple[float | None, Mode | None]
_FREE: Order = None, None


def timing_of(options: Options, step: float) -> Timing:
    latency = math.ceil(options.latency / step - 1e-9)
    repeats = max(1, round(_REPEATS / step)) if options.message_loss else 0
    return Timing(latency, repeats, round(_PATIENCE / step) + 2 * latency)


@dataclass(slots=True)
class _Vehicle:
    link: Link
    losses: Losses
    due: Order = _FREE  # what the loop has decided for this step
    mode: Mode | None = None  # of the last command that it had
    done: Order = _FREE  # what SUMO has been told
    cut_off: float = -math.inf  # until then


class Radio:
    """The loop holds each speed back for the time that it travels. Other commands wait here."""

    def __init__(self, options: Options, margins: Margins, sites: Sequence[Site]) -> None:
        self._options, self._margins, self._roads = options, margins, sites[0].roads
        self._timing, self._now = timing_of(options, margins.step), 0
        self._inside = {lane for site in sites for lane in site.interior.lanes}
        lines = sorted((pair for site in sites for pair in site.distances.items()), reverse=True)
        self._lines = dict(lines)  # from a lane's start to the nearest stop line
        self._vehicles: dict[str, _Vehicle] = {}
        self._asides = deque[list[tuple[str, str, str, object]]]([[]] * self._timing.lead)
        self._time = self._blackout = -math.inf
        self.sent = self.lost = 0

    def cut_off(self, name: str | None, until: float) -> None:
        """One vehicle in view, or everybody."""
        if name is None:
            self._blackout = until
        elif name in self._vehicles:
            self._vehicles[name].cut_off = until

    def is_silent(self, name: str) -> bool:
        """Whether the roadside takes an automated vehicle for a driver."""
        if name not in self._vehicles:
            options, step = self._options, self._margins.step
            burst = (options.loss_burst or 0.0) / step
            losses = Losses(options.message_loss, burst, f"{options.seed} {name}")
            in_touch = all(losses.draw()) and self._time >= self._blackout
            self._vehicles[name] = _Vehicle(Link(self._timing, self._now, in_touch), losses)
        return not self._vehicles[name].link.roadside.automated

    def exchange(self, snapshot: Snapshot) -> None:
        """Once a step, before the loop decides."""
        self._now, self._time = self._now + 1, snapshot.time
        for body in snapshot.gone:  # and SUMO has it back, though it may be in view again
            if one := self._vehicles.get(body.id):
                one.due = one.done = _FREE
        self._vehicles = {k: v for k, v in self._vehicles.items() if k in snapshot.bodies}
        for name, one in self._vehicles.items():
            body, through = snapshot.bodies[name], one.losses.draw()
            if self._time < max(one.cut_off, self._blackout):
                through = False, False
            self.sent, self.lost = self.sent + 2, self.lost + 2 - sum(through)
            outside = self._is_outside(body)
            can_wait = outside and (body.speed < STANDING or not self._is_near(body))
            one.link.step(self._now, through, outside, can_wait)

    def deliver(self, commands: Commands, snapshot: Snapshot) -> Commands:
        done = replace(commands, speeds={}, modes={}, **{kind: {} for kind in _ASIDES})
        for name, one in self._vehicles.items():
            before = one.due[0]
            one.due = commands.speeds.get(name, before), commands.modes.get(name, one.due[1])
            speed, mode = order = self._order(one, snapshot.bodies[name], before)
            if mode is not one.done[1]:
                done.modes[name] = mode
            if speed is not None or one.done[0] is not None:
                done.speeds[name] = speed
            one.done = order
        self._pass_asides(commands, done, snapshot)
        return done

    def _order(self, one: _Vehicle, body: Body, before: float | None) -> Order:
        on_board = one.link.on_board
        if on_board.has_command(self._now) and not body.human:
            speed, one.mode = one.due
            # Full braking counts from its own speed, which may be less than the guard supposed.
            fully = body.traits.type.decel * self._margins.step - SPEED_TOLERANCE
            if speed is not None and before is not None and before - speed >= fully:
                speed = min(speed, self._fail_safe(body))
            return speed, one.mode
        if not on_board.automated:
            one.mode = None
        elif one.mode not in (None, Mode.CAPPED):
            return body.speed if self._has_open_road(body) else self._fail_safe(body), one.mode
        elif self._is_near(body):
            return self._fail_safe(body), Mode.CAPPED
        return _FREE

    def _fail_safe(self, body: Body) -> float:
        return max(0.0, body.speed - body.traits.type.decel * self._margins.step)

    def _pass_asides(self, commands: Commands, done: Commands, snapshot: Snapshot) -> None:
        """Each is for the lane that the vehicle was on."""
        bodies = snapshot.bodies
        given = ((kind, *pair) for kind in _ASIDES for pair in getattr(commands, kind).items())
        self._asides.append([(kind, name, bodies[name].lane, what) for kind, name, what in given])
        for kind, name, lane, what in self._asides.popleft():
            one = self._vehicles.get(name)
            if one and one.link.on_board.has_command(self._now) and bodies[name].lane == lane:
                getattr(done, kind)[name] = what

    def _is_near(self, body: Body) -> bool:
        """Whether one more step could take its stopping point to where turning vehicles sweep."""
        return self._reach(body, 1) > self._lines.get(body.lane, math.inf)

    def _has_open_road(self, body: Body) -> bool:
        """Whether no junction is near, even after all commands that were decided unawares."""
        between = body.lane[0] != ":" and body.lane not in self._inside
        return between and self._reach(body, self._timing.lead + 1) < self._roads.length(body.lane)

    def _reach(self, body: Body, steps: int) -> float:
        kind, span = body.traits.type, steps * self._margins.step
        speed = body.speed + kind.accel * span
        stop = body.position + speed * span + speed**2 / (2 * kind.decel)
        return stop + RUN_UP + self._margins.notice

    def _is_outside(self, body: Body) -> bool:
        """Whether all of it is clear of the sites, and can stay so."""
        if body.lane in self._inside or body.stop > self._lines.get(body.lane, math.inf):
            return False
        behind = body.traits.type.length - body.position
        for lane in body.trail:
            if behind > 0 and lane in self._inside:
                return False
            behind -= self._roads.length(lane) * (lane not in self._roads.beside(body.lane))
        return True
