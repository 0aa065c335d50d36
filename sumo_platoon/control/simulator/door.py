"""The one door to a running simulation."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import traci
from traci import exceptions
from traci.step import StepListener

from sumo_platoon.control.loop.guard.coast import Coast
from sumo_platoon.control.loop.state.commands import Commands
from sumo_platoon.control.options import Options
from sumo_platoon.control.radio.radio import Radio
from sumo_platoon.control.simulator.channel import channel_for
from sumo_platoon.control.simulator.claim import Claim
from sumo_platoon.control.simulator.detours import take_detour
from sumo_platoon.control.simulator.humans import Humans
from sumo_platoon.control.simulator.reader import Reader
from sumo_platoon.control.simulator.sender import SPEED, Sender
from sumo_platoon.control.simulator.setup import read_setup
from sumo_platoon.control.simulator.signals import Signals
from sumo_platoon.errors import InputError


class Door:
    """Making one changes nothing in the simulation. `open` takes the sites over."""

    def __init__(self, connection: Any, options: Options) -> None:
        source = connection if hasattr(connection, "TraCIException") else exceptions
        # What it raises for an unknown vehicle, and for a lost simulation.
        self.errors = source.TraCIException, source.FatalTraCIError, OSError
        try:
            if not hasattr(connection, "simulation"):
                raise exceptions.TraCIException("not a connection")
            # The traci module follows `traci.switch`. We stay with the simulation that we joined.
            if connection is traci and hasattr(traci, "getLabel"):  # else it stands for libsumo
                connection = traci.getConnection(traci.getLabel())
            connection.simulation.getTime()
        except self.errors:
            raise InputError(
                "No simulation is running. Start one, then pass traci, libsumo or a connection."
            ) from None
        self._connection = connection
        self._channel = channel_for(connection)
        self._setup = read_setup(connection, options)
        self.margins, self.sites, self.neighbours, _ = self._setup
        self._options = options
        self._claim = Claim(connection, [node for site in self.sites for node in site.nodes])
        self.start_afresh()

    def start_afresh(self) -> None:
        """Forget all vehicles, as SUMO does when it loads a state."""
        options = self._options
        self.radio = Radio(options, self.margins, self.sites) if self.margins.remote else None
        silent = self.radio.is_silent if self.radio else None
        humans = Humans(self._connection, options.automated, self.sites[0].demand.riders, silent)
        self._reader = Reader(self._channel, self._setup, humans, self.errors[0], options.sealed)
        self._sender = Sender(self._connection, self._channel, self.margins)
        self.snapshot = self._reader.snapshot

    def open(self, after_step: Callable[[], bool], make_way: Callable[[], None]) -> None:
        """`after_step` is called after each step, until it returns False.

        `make_way` is called when another control asks for one of these sites.
        """
        self.signals = Signals(self._connection, (x for site in self.sites for x in site.signals))
        if self.sites[0].demand.has_humans and self._connection.vehicle.getIDCount():
            self.snapshot.lit = self.signals.lit()
        self.signals.hold_all(at_red=True)
        self._claim.stake(make_way)
        self._listener = _Listener(after_step)
        self._connection.addStepListener(self._listener)

    def time(self) -> float | None:
        """None in another simulation: libsumo keeps its listeners when it is closed."""
        return self._claim.time(self._channel)

    def as_expected(self, coast: Coast) -> bool:
        """Whether its vehicles drive the speeds sent, and nothing else is new."""
        return self._reader.as_expected(coast)

    def send_speeds(self, speeds: Mapping[str, float]) -> None:
        if speeds:
            self._channel.tell((SPEED, speeds))

    def read(self, time: float) -> None:
        for name in self._reader.read(time, self._sender.commanded, self._sender.has_plan):
            self._sender.restore(name)
        if self.signals.free:  # in the last resort
            self.snapshot.lit = self.signals.lit()
        if self.snapshot.gone:
            self._sender.forget(body.id for body in self.snapshot.gone)
        if self.radio:
            self.radio.exchange(self.snapshot)

    def send(self, commands: Commands) -> None:
        if self.radio:
            commands = self.radio.deliver(commands, self.snapshot)
        self._sender.send(commands)
        for name, detour in commands.detours.items():
            take_detour(self._connection, name, detour)
        self.signals.hold(commands.signals)
        if commands.lights:
            self.signals.show(commands.lights)

    def restore_vehicles(self) -> None:
        """At once, and whether or not they are still there."""
        for name in list(self._sender.commanded):
            with suppress(self.errors[0]):
                self._sender.restore(name)

    def withdraw_claim(self) -> None:
        self._claim.withdraw()
        if self.radio:  # some may be braking for want of a command
            self.restore_vehicles()

    def stop_listening(self) -> None:
        """TraCI drops it in the next step. To remove it within a step would break that step."""
        self._listener.after_step = bool


class _Listener(StepListener):  # type: ignore[misc]
    def __init__(self, after_step: Callable[[], bool]) -> None:
        self.after_step = after_step

    def step(self, t: float = 0) -> bool:
        return self.after_step()
