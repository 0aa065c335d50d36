"""Which vehicles have human drivers. That is asked once for each."""

from collections.abc import Callable
from typing import Any

from sumo_platoon.control.site.drivers import MARK, marked


class Humans:
    def __init__(self, connection: Any, automated: Callable[[str], object] | None) -> None:
        self._vehicles, self._types = connection.vehicle, connection.vehicletype
        self._automated = automated

    def drive(self, name: str) -> bool:
        """Either a mark or the user's function is enough to make it so."""
        own = self._vehicles.getParameter(name, MARK)
        mark = marked(own or self._types.getParameter(self._vehicles.getTypeID(name), MARK))
        return mark is False or not (self._automated is None or self._automated(name))
