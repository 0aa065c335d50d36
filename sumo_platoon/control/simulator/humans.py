"""Which vehicles follow lights: those with a human driver, and those that have fallen silent."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from sumo_platoon.control.demand.drivers import HANDS_OVER, MARK, marked
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.network.spellings import is_on


class Humans:
    def __init__(
        self,
        connection: Any,
        automated: Callable[[str], object] | None,
        riders: Collection[str],
        is_silent: Callable[[str], bool] | None,
    ) -> None:
        self._vehicles, self._types = connection.vehicle, connection.vehicletype
        self._automated, self._riders = automated, riders
        self._is_silent, self._by_radio = is_silent, set[str]()
        self._may_change: dict[str, bool] = {}  # and whether a driver has taken over

    def drive(self, name: str, vclass: str) -> bool:
        """A mark, its class, the user's function or a take-over is enough to make it so."""
        if self._always(name, vclass):
            return True
        if is_on(self._vehicles.getParameter(name, HANDS_OVER)):
            self._may_change[name] = self._has_taken_over(name)
        if self._is_silent:
            self._by_radio.add(name)
        return self._follows_lights(name)

    def changed(
        self, bodies: Mapping[str, Body], has_plan: Callable[[str], bool], review: bool
    ) -> list[str]:
        """One on a plan is driven through the junction before its driver gets the wheel."""
        if review:
            self._may_change = {
                name: taken
                if has_plan(name) or bodies[name].lane[0] == ":"
                else self._has_taken_over(name)
                for name, taken in self._may_change.items()
                if name in bodies
            }
        self._by_radio &= bodies.keys()
        names = self._by_radio.union(self._may_change if review else ())
        return sorted(name for name in names if bodies[name].human != self._follows_lights(name))

    def _follows_lights(self, name: str) -> bool:
        return bool(self._is_silent and self._is_silent(name)) or self._may_change.get(name, False)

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
