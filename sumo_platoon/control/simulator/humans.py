"""Which vehicles have human drivers. Only SUMO's take-over device changes that."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from sumo_platoon.control.demand.drivers import HANDS_OVER, MARK, marked
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.network.spellings import is_on


class Humans:
    def __init__(
        self, connection: Any, automated: Callable[[str], object] | None, riders: Collection[str]
    ) -> None:
        self._vehicles, self._types = connection.vehicle, connection.vehicletype
        self._automated, self._riders = automated, riders
        self._may_change: set[str] = set()

    def drive(self, name: str, vclass: str) -> bool:
        """A mark, its class, the user's function or a take-over is enough to make it so."""
        if self._always(name, vclass):
            return True
        if is_on(self._vehicles.getParameter(name, HANDS_OVER)):
            self._may_change.add(name)
        return name in self._may_change and self._has_taken_over(name)

    def changed(self, bodies: Mapping[str, Body]) -> list[str]:
        """Those outside a junction whose driver has taken the wheel, or has given it back."""
        self._may_change &= bodies.keys()
        found = (bodies[name] for name in sorted(self._may_change))
        return [x.id for x in found if x.lane[0] != ":" and x.human != self._has_taken_over(x.id)]

    def parameter(self, name: str, key: str) -> str:
        """The vehicle's own, or else its type's."""
        own = self._vehicles.getParameter(name, key)
        return str(own or self._types.getParameter(self._vehicles.getTypeID(name), key))

    def _has_taken_over(self, name: str) -> bool:
        """From the request on, since the device then drives in ways of its own."""
        return bool(self._vehicles.getParameter(name, "device.toc.state") != "AUTOMATED")

    def _always(self, name: str, vclass: str) -> bool:
        mark = marked(self.parameter(name, MARK))
        if mark is False or (mark is None and vclass in self._riders):
            return True
        return not (self._automated is None or self._automated(name))
