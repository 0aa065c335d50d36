"""The same routes under every controller, though a rebuilt network would route trips otherwise."""

from contextlib import suppress
from typing import Any

from sumo_platoon.experiment.running.simulator import failures
from sumo_platoon.experiment.scenario import Scenario


def adapts(scenario: Scenario) -> bool:
    """Whether the scenario itself has routes follow the traffic."""
    return scenario.options.get("device.rerouting.adaptation-interval") != "0"


class Routes:
    def __init__(self, scenario: Scenario) -> None:
        needed = scenario.rebuilt and not adapts(scenario)
        self._edges = {trip.id: trip.edges for trip in scenario.trips if needed}

    def restore(self, sumo: Any) -> None:
        """After each step: give those that have just departed their routes on the original."""
        for name in sumo.simulation.getDepartedIDList() if self._edges else ():
            with suppress(*failures()):  # it has arrived, or turned off, within the step
                if (edges := self._edges.get(name)) and edges != sumo.vehicle.getRoute(name):
                    sumo.vehicle.setRoute(name, edges)
