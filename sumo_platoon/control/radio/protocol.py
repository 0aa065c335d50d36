"""The two ends of one vehicle's link. Each knows only what has reached it. Times are in steps.

docs/background/safety.md gives the argument: a missed command is a breakdown, and the roadside
takes a vehicle for a driver before that begins to behave as one.
"""

from collections import deque
from typing import NamedTuple

_NEVER = -(10**9)


class Timing(NamedTuple):
    latency: int  # of one message
    repeats: int  # further messages that carry each command
    patience: int  # without a sign that messages get through, after which none count

    @property
    def lead(self) -> int:
        """From the state that a command is decided on to the step that it is for."""
        return 2 * self.latency + self.repeats


class Report(NamedTuple):
    automated: bool  # it will not pass a stop line without commands
    received: int  # when a message last reached it


class Roadside:
    def __init__(self, timing: Timing, now: int, in_touch: bool) -> None:
        self._timing, self._heard = timing, now if in_touch else _NEVER
        self._report = Report(in_touch, self._heard)
        self.automated = in_touch  # else it is taken for a human driver

    def step(self, now: int, report: Report | None, outside: bool) -> bool | None:
        """What it sends: True for commands, False for a mere answer, None for nothing."""
        if report:
            self._heard, self._report = now, report
        lapses = self._report.received + self._timing.patience
        if trusted := self._report.automated and now <= lapses:
            self.automated = True
        elif outside and now > lapses + self._timing.lead:  # every command has run out
            self.automated = False
        return trusted or (False if now <= self._heard + self._timing.patience else None)


class OnBoard:
    def __init__(self, timing: Timing, now: int, in_touch: bool) -> None:
        self._timing, self.automated = timing, in_touch
        self._received = self._commanded = now if in_touch else _NEVER

    def step(self, now: int, message: bool | None, outside: bool, can_wait: bool) -> Report:
        timing = self._timing
        if message is not None:
            self._received, self.automated = now, self.automated or can_wait
            self._commanded = now if message else self._commanded
        elif outside and now > self._received + timing.patience + timing.lead + 2:
            self.automated = False
        return Report(self.automated, self._received)

    def has_command(self, now: int) -> bool:
        return self.automated and now <= self._commanded + self._timing.repeats


class Link:
    """A vehicle that is in touch as it comes into view has made itself known before."""

    def __init__(self, timing: Timing, now: int, in_touch: bool) -> None:
        self.roadside, self.on_board = (
            Roadside(timing, now, in_touch),
            OnBoard(timing, now, in_touch),
        )
        self._up = deque[Report | None]([None] * timing.latency)
        self._down = deque[bool | None]([in_touch or None] * timing.latency)

    def step(self, now: int, through: tuple[bool, bool], outside: bool, can_wait: bool) -> None:
        """`through` says whether this step's messages, up and down, will arrive."""
        sent = self.roadside.step(now, self._up.popleft() if self._up else None, outside)
        self._down.append(sent if through[1] else None)
        report = self.on_board.step(now, self._down.popleft(), outside, can_wait)
        self._up.append(report if through[0] else None)
