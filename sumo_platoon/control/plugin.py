"""Joining a running simulation, and leaving it again."""

import math
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from traci.step import StepListener

from sumo_platoon.control.claim import Claim
from sumo_platoon.control.detectors import marked_regions
from sumo_platoon.control.driver import Fleet
from sumo_platoon.control.junction import Junction
from sumo_platoon.control.margins import Margins
from sumo_platoon.control.network import Site, read_network
from sumo_platoon.control.options import Options
from sumo_platoon.control.records import Intervention, Record
from sumo_platoon.control.roads import links_through, signal_of
from sumo_platoon.control.signals import RedSignals
from sumo_platoon.control.survey import choose_junctions
from sumo_platoon.errors import InputError, RunError
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.timetable import Discipline
from sumo_platoon.model.vehicles import TRUCK, VehicleType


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
        import traci

        # The traci module follows `traci.switch`. We stay with the simulation that we joined.
        self._errors = _errors_of(connection)
        try:
            if not hasattr(connection, "simulation"):
                raise traci.TraCIException("not a connection")
            if connection is traci:
                connection = traci.getConnection(traci.getLabel())
            self._time: float = connection.simulation.getTime()
        except self._errors:
            raise InputError(
                "No simulation is running. Start one, then pass traci, libsumo or a connection."
            ) from None
        self._connection = connection
        self._records: list[Record] = []
        self._interventions: list[Intervention] = []
        self._on_record = options.on_record or self._records.append
        self._detached = self._handed_back = False
        self._margins = _margins(connection, options)
        self._fleet = Fleet(connection, self._margins, self._errors[0])
        net, names = _network(connection, options)
        self._claim = Claim(connection, names)
        marked = marked_regions(connection)
        self._junctions = {
            name: Junction(
                connection,
                _site(net, name, options.region, marked, names),
                options,
                self._fleet,
                names,
                self._hold_at,
                self._hand_over,
                self._interventions.append,
            )
            for name in names
        }
        self._junctions_by_lane: dict[str, list[Junction]] = {}
        for junction in self._junctions.values():
            for lane in junction.site.entries:
                self._junctions_by_lane.setdefault(lane, []).append(junction)
        self._signals = RedSignals(connection, [signal_of(net.getNode(name)) for name in names])
        self._claim.stake()
        self._listener = connection.addStepListener(_Listener(self._after_step))
        self._control(())

    @property
    def junctions(self) -> tuple[str, ...]:
        """The ids of the controlled junctions."""
        return tuple(self._junctions)

    def records(self) -> list[Record]:
        """One record per passage, finished ones first. With `on_record`, only those under way."""
        return self._records + ([] if self._detached else self._under_way())

    def interventions(self) -> list[Intervention]:
        """Each time that the guard overruled a plan."""
        return list(self._interventions)

    def detach(self) -> None:
        """Give the junctions back. Vehicles that can no longer stop are first driven through."""
        if self._detached:
            return
        for record in self._under_way():
            self._on_record(record)
        self._detached = True
        try:
            running = self._claim.stands() and self._connection.simulation.getTime() >= self._time
            if running:
                for junction in self._junctions.values():
                    junction.close(self._now)
            if not running or self._finish():
                self._connection.removeStepListener(self._listener)
        except self._errors:
            self._handed_back, self._time = True, math.inf  # the simulation has been closed

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.detach()

    @property
    def _now(self) -> float:
        """When the next command takes effect, on the clock of SUMO's outputs."""
        margins = self._margins
        return self._time - margins.step - margins.lead + margins.latency

    def _after_step(self) -> bool:
        """False once there is nothing left to do."""
        simulation = self._connection.simulation
        time = simulation.getTime()
        # libsumo keeps listeners when it is closed, and calls them in the next simulation.
        if time < self._time or not self._claim.stands():
            return False
        if time == self._time:
            return True
        if time - self._time > 1.5 * self._margins.step and not self._detached:
            raise RunError(
                f"The simulation jumped from {self._time:g} s to {time:g} s without control. "
                "Call simulationStep() with no time, once per step."
            )
        self._time = time
        self._control(simulation.getStartingTeleportIDList())
        return not (self._detached and self._finish())

    def _control(self, teleported: Sequence[str]) -> None:
        fleet, now = self._fleet, self._now
        if fleet.settling:
            fleet.before_junctions()
        if not self._handed_back:
            for junction in self._junctions.values():
                junction.step(now, teleported)
        if fleet.late:
            fleet.after_junctions()

    def _finish(self) -> bool:
        """Hand back as much as is safe by now. True once that is everything."""
        if not (self._handed_back or any(j.busy for j in self._junctions.values())):
            self._handed_back = True
            for junction in self._junctions.values():
                junction.hand_back()
            self._signals.restore()
        if done := self._handed_back and not self._fleet.settling:
            self._claim.withdraw()
        return done

    def _under_way(self) -> list[Record]:
        found = (
            junction.log.record(vehicle)
            for junction in self._junctions.values()
            for vehicle in junction.lineup.vehicles.values()
        )
        return [record for record in found if record]

    def _hand_over(self, record: Record) -> None:
        if not self._detached:
            self._on_record(record)

    def _hold_at(self, lane: str, vehicle: VehicleType) -> float:
        junctions = self._junctions_by_lane.get(lane, ())
        return min((junction.hold_on(lane, vehicle) for junction in junctions), default=0.0)


class _Listener(StepListener):  # type: ignore[misc]
    def __init__(self, after_step: Callable[[], bool]) -> None:
        self._after_step = after_step

    def step(self, t: float = 0) -> bool:
        return self._after_step()


def _errors_of(connection: Any) -> tuple[type[Exception], ...]:
    """What it raises for an unknown vehicle, and for a lost simulation."""
    import traci

    source = connection if hasattr(connection, "TraCIException") else traci
    return source.TraCIException, source.FatalTraCIError, OSError


def _margins(connection: Any, options: Options) -> Margins:
    simulation = connection.simulation
    step = simulation.getDeltaT()
    if step > 1:
        raise InputError(f"The step length is {step:g} s. Start SUMO with --step-length 1 or less.")
    # Action steps longer than the step turn the ballistic update on by themselves.
    ballistic = simulation.getOption("step-method.ballistic") == "true" or (
        float(simulation.getOption("default.action-step-length") or 0) > step
    )
    latency = math.ceil(options.latency / step - 1e-9) * step
    return Margins(step, 0.0 if ballistic else step / 2, latency, options.position_noise)


def _network(connection: Any, options: Options) -> tuple[Any, list[str]]:
    """The network, and the junctions of it to control."""
    option = connection.simulation.getOption
    for name in ("no-internal-links", "mesosim"):
        if option(name) == "true":
            raise InputError(f"With --{name}, vehicles have no paths through junctions. Drop it.")
    if option("collision.check-junctions") != "true":
        warnings.warn(
            "SUMO will not report collisions inside junctions. "
            "Start it with --collision.check-junctions.",
            stacklevel=4,
        )
    if float(option("lateral-resolution")) > 0 or float(option("lanechange.duration")) > 0:
        warnings.warn(
            "Conflict zones assume that vehicles keep to the middle of their lane. "
            "Drop --lateral-resolution and --lanechange.duration, or check for collisions.",
            stacklevel=4,
        )
    net = read_network(option("net-file"))
    files = f"{option('route-files')},{option('additional-files')}".split(",")
    demand = [Path(name.strip()) for name in files if name.strip()]
    names, remarks = choose_junctions(net, demand, options.junctions)
    for remark in remarks:
        warnings.warn(remark, stacklevel=4)
    return net, names


def _site(
    net: Any, name: str, region: float, marked: dict[str, float], controlled: Sequence[str]
) -> Site:
    node = net.getNode(name)
    if not signal_of(node):
        # No red light backs us up here, so each vehicle must be seen while it can still stop.
        top = 1.2 * max(link.getFromLane().getSpeed() for link in links_through(node))
        least = top**2 / (2 * TRUCK.decel) + 2 * top
        region = max(region, least)
        marked = {lane: max(length, least) for lane, length in marked.items()}
    return Site(net, name, region, marked, controlled)
