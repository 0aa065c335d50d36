"""Joining a running simulation, and leaving it again."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from types import TracebackType
from typing import Any, Self

from sumo_platoon.control.loop.log import Listeners
from sumo_platoon.control.loop.step import Loop
from sumo_platoon.control.options import Options
from sumo_platoon.control.records import Intervention, Record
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
    guard: str = "strict",
    colour: str | None = None,
    on_record: Callable[[Record], None] | None = None,
) -> "Control":
    """Control junctions of a started simulation after each of its steps, until detached.

    `connection` is the traci or libsumo module, or a traci connection. `controller` is "platoon" or
    "platoon-tight". A keyword left at None keeps the controller's own choice; docs/plugin.md
    describes them all.
    """
    options = Options.of(
        controller,
        junctions=junctions,
        region=region,
        separation=separation,
        discipline=discipline,
        spacing=spacing,
        max_wait=max_wait,
        guard=guard,
        colour=colour,
        on_record=on_record,
    )
    return Control(connection, options)


class Control:
    """The junctions under one attachment. Made by `attach`; leaving its `with` block detaches."""

    def __init__(self, connection: Any, options: Options) -> None:
        self._records: list[Record] = []
        self._interventions: list[Intervention] = []
        self._on_record = options.on_record or self._records.append
        self._detached = self._handed_back = self._ended = False
        self._door = door = Door(connection, options)
        listeners = Listeners(self._hand_over, self._interventions.append)
        self._loop = Loop(door.sites, options, door.margins, door.snapshot, listeners)
        door.open(self._after_step)
        self._step(door.time() or 0.0)

    @property
    def junctions(self) -> tuple[str, ...]:
        """The ids of the controlled junctions."""
        return tuple(site.id for site in self._door.sites)

    def records(self) -> list[Record]:
        """One record per passage, finished ones first. With `on_record`, only those under way."""
        return self._records + ([] if self._detached else self._loop.under_way())

    def interventions(self) -> list[Intervention]:
        """Each time that the guard overruled a plan."""
        return list(self._interventions)

    def detach(self) -> None:
        """Give the junctions back. Vehicles that can no longer stop are first driven through."""
        if self._detached:
            return
        for record in self._loop.under_way():
            self._on_record(record)
        door, self._detached, self._ended = self._door, True, True
        with suppress(*door.errors):  # the simulation has been closed
            if running := door.time() is not None:
                if self._time > door.snapshot.time:  # the last steps were coasted
                    door.read(self._time)
                    door.send(self._loop.step())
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
        if time - before > 1.5 * door.margins.step and not self._detached:
            raise RunError(
                f"The simulation jumped from {before:g} s to {time:g} s without control. "
                "Call simulationStep() with no time, once per step."
            )
        self._step(time)
        return not (self._detached and self._finish())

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
            self._door.restore_signals()
        if done := self._handed_back and self._loop.settled:
            self._door.withdraw_claim()
        return done

    def _hand_over(self, record: Record) -> None:
        if not self._detached:
            self._on_record(record)
