"""A mark in the simulation itself that says which attachment controls a junction."""

from collections.abc import Callable, Sequence
from typing import Any
from uuid import uuid4
from weakref import WeakMethod

from traci.constants import VAR_PARAMETER

from sumo_platoon.control.simulator.channel import Channel, Getter
from sumo_platoon.control.simulator.getters import TIME
from sumo_platoon.errors import InputError

_HOLDERS: dict[str, WeakMethod[Callable[[], None]]] = {}  # by token


class Claim:
    def __init__(self, connection: Any, junctions: Sequence[str]) -> None:
        self._simulation, self._token = connection.simulation, uuid4().hex
        self._keys = [f"platoon.control.{name}" for name in junctions]
        self._holder = Getter("simulation", "getParameter", VAR_PARAMETER, self._keys[0])
        for name, key in zip(junctions, self._keys, strict=True):
            holder = _HOLDERS.get(self._simulation.getParameter("", key))
            if holder and (make_way := holder()):
                make_way()
            if self._simulation.getParameter("", key):
                raise InputError(
                    f"Junction {name!r} is already under control. Detach that control, and step "
                    "on until its last vehicles are through the junction."
                )

    def stake(self, make_way: Callable[[], None]) -> None:
        """`make_way` is a method, and may withdraw the claim."""
        _HOLDERS[self._token] = WeakMethod(make_way)
        for key in self._keys:
            self._simulation.setParameter("", key, self._token)

    def time(self, channel: Channel) -> float | None:
        """None in any other simulation than the one in which it was staked."""
        time, (token,) = channel.ask((TIME, None), (self._holder, ("",)))
        return float(time) if token == self._token else None

    def withdraw(self) -> None:
        _HOLDERS.pop(self._token, None)
        for key in self._keys:
            self._simulation.setParameter("", key, "")
