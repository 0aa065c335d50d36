"""Which vehicles have human drivers. That is asked once for each."""

from collections.abc import Callable, Collection
from typing import Any

from sumo_platoon.control.demand.drivers import MARK, marked


class Humans:
    def __init__(
        self, connection: Any, automated: Callable[[str], object] | None, riders: Collection[str]
    ) -> None:
        self._vehicles, self._types = connection.vehicle, connection.vehicletype
        self._automated, self._riders = automated, riders

    def drive(self, name: str, vclass: str) -> bool:
        """A mark, its class or the user's function is enough to make it so."""
        own = self._vehicles.getParameter(name, MARK)
        mark = marked(own or self._types.getParameter(self._vehicles.getTypeID(name), MARK))
        if mark is False or (mark is None and vclass in self._riders):
            return True
        return not (self._automated is None or self._automated(name))
