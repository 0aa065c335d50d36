"""Joining a running simulation, and leaving it again."""

import warnings
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from types import TracebackType
from typing import Any, Self

from sumo_platoon.control.loop.command.log import Listeners
from sumo_platoon.control.loop.step import Loop
from sumo_platoon.control.options import Options
from sumo_platoon.control.records import FallbackWarning, Intervention, Record, fallback_warning
from sumo_platoon.control.simulator.door import Door
from sumo_platoon.errors import RunError
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.timetable import Discipline


def attach(
    connection: Any,
    controller: str = "platoon",
    *,
    junctions: str | Sequence[str] | None = None,
    region: float | None = None,
    separation: str | SeparationTable | None = None,
    discipline: str | Discipline | None = None,
    spacing: str | None = None,
    max_wait: float | None = None,
    max_walk_wait: float | None = None,
    min_pet: float | None = None,
    automated: Callable[[str], bool] | None = None,
    guard: str = "strict",
    colour: str | None = None,
    on_record: Callable[[Record], None] | None = None,
    priority: str | Mapping[str, float] | None = None,
    latency: float = 0.0,
    message_loss: float = 0.0,
    loss_burst: float | None = None,
    position_noise: float = 0.0,
) -> "Control":
    """Control junctions of a started simulation after each of its steps, until detached.

    `connection` is the traci or libsumo module, or a traci connection. `controller` is "platoon",
    "platoon-tight" or "platoon-smooth". A keyword left at None keeps the controller's own choice;
    docs/guides/plugin.md describes them all.
    """
    options = Options.of(
        controller,
        junctions=junctions,
        region=region,
        separation=separation,
        discipline=discipline,
        spacing=spacing,
        max_wait=max_wait,
        max_walk_wait=max_walk_wait,
        min_pet=min_pet,
        automated=automated,
        guard=guard,
        colour=colour,
        on_record=on_record,
        priority=priority,
        latency=latency,
        message_loss=message_loss,
        loss_burst=loss_burst,
        position_noise=position_noise,
    )
    return Control(connection, options)


class Control:
    """The junctions under one attachment. Made by `attach`; leaving its `with` block detaches."""

    def __init__(self, connection: Any, options: Options) -> None:
        self._records: list[Record] = []
        self._interventions: list[Intervention] = []
        self._due: deque[Record] = deque()
        self._on_record = options.on_record or self._records.append
        self._detached = self._handed_back = self._ended = False
        self._door = door = Door(connection, options)
        self._options = options
        door.open(self._after_step, self._make_way)
        self._start(door.time() or 0.0)

    @property
    def junctions(self) -> tuple[str, ...]:
        """The ids of the controlled junctions."""
        return tuple(sorted(node for site in self._door.sites for node in site.nodes))

    def records(self) -> list[Record]:
        """One record per passage, finished ones first. With `on_record`, only those under way."""
        return self._records + ([] if self._detached else self._loop.under_way())

    def interventions(self) -> list[Intervention]:
        """Each time that the guard overruled a plan."""
        return list(self._interventions)

    @property
    def messages_lost(self) -> float:
        """Their share so far, in both directions."""
        radio = self._door.radio
        return radio.lost / radio.sent if radio and radio.sent else 0.0

    def _cut_off(self, vehicle: str | None, seconds: float) -> None:
        """For drills: one vehicle, or everybody."""
        assert self._door.radio is not None
        self._door.radio.cut_off(vehicle, self._time + seconds)

    def why_waiting(self, vehicle: str) -> str | None:
        """Who waits for whom, from that vehicle on. None unless it stands near a site."""
        return None if self._detached else self._loop.why_waiting(vehicle)

    def detach(self) -> None:
        """Give the junctions back. Vehicles that can no longer stop are first driven through."""
        if self._detached:
            return
        door = self._door
        with suppress(*door.errors):  # a listener that comes before ours may be calling
            if (time := door.time()) is not None and self._is_next(time):
                self._step(time)
        self._due += self._loop.under_way()
        self._detached = self._ended = True
        self._leave()
        self._deliver()

    def _leave(self) -> None:
        door = self._door
        with suppress(*door.errors):  # the simulation has been closed
            if running := (time := door.time()) is not None:
                if time != self._time:  # a state was loaded, or steps were skipped
                    self._give_up()
                    return
                if self._time > door.snapshot.time:  # the last steps were coasted
                    door.read(self._time)
                    door.send(self._loop.catch_up())
                door.send(self._loop.close())
            if not running or self._finish():
                door.stop_listening()
            else:
                self._ended = False

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.detach()

    def _after_step(self) -> bool:
        """False once there is nothing left to do."""
        door = self._door
        time, before = None if self._ended else door.time(), self._time
        if time is None or time == before:
            return time is not None
        jumped = not self._is_next(time)
        if jumped and self._detached and time < before:
            self._give_up()
            return False
        if time < before:
            self._restart(time)
            self._deliver()
            return True
        if jumped and not self._detached:
            raise RunError(
                f"The simulation jumped from {before:g} s to {time:g} s without control. "
                "Call simulationStep() with no time, once per step."
            )
        self._step(time)
        self._deliver()
        return not (self._ended or (self._detached and self._finish()))

    def _is_next(self, time: float) -> bool:
        return 0 < time - self._time < 1.5 * self._door.margins.step

    def _deliver(self) -> None:
        """Only between steps, since the user's function may detach."""
        while self._due:
            self._on_record(self._due.popleft())

    def _start(self, time: float) -> None:
        door, listeners = self._door, Listeners(self._hand_over, self._note)
        self._loop = Loop(
            door.sites, door.neighbours, self._options, door.margins, door.snapshot, listeners
        )
        self._step(time)

    def _restart(self, time: float) -> None:
        """A state was loaded, so these are other vehicles, and the signals are as it had them."""
        self._due += self._loop.under_way()
        self._door.start_afresh()
        self._door.signals.hold_all(at_red=True)
        self._start(time)

    def _make_way(self) -> None:
        if self._detached and self._door.time() != self._time:
            self._give_up()

    def _give_up(self) -> None:
        """After a jump in time, its plans mean nothing any more."""
        self._ended = True
        self._door.restore_vehicles()
        self._door.signals.hold_all(at_red=False)
        self._door.withdraw_claim()

    def _step(self, time: float) -> None:
        door, loop, self._time = self._door, self._loop, time
        if loop.coast and door.as_expected(loop.coast):
            door.send_speeds(loop.coast_on())
        else:
            door.read(time)
            door.send(loop.step())

    def _finish(self) -> bool:
        """Hand back as much as is safe by now. True once that is everything."""
        if not (self._handed_back or self._loop.busy):
            self._handed_back = True
            self._door.send(self._loop.hand_back())
            self._door.signals.hold_all(at_red=False)
        if done := self._handed_back and self._loop.settled:
            self._door.withdraw_claim()
        return done

    def _note(self, intervention: Intervention) -> None:
        self._interventions.append(intervention)
        if intervention.cause == "fallback":
            warnings.warn(fallback_warning(intervention), FallbackWarning, stacklevel=1)

    def _hand_over(self, record: Record) -> None:
        if not self._detached:
            self._due.append(record)
