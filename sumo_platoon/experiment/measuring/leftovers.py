"""Who is left as a run ends, and why. SUMO's outputs do not say."""

from typing import Any, NamedTuple


class Leftovers(NamedTuple):
    waiting: frozenset[str] = frozenset()  # to get on the road. A car without its driver is not.
    resting: frozenset[str] = frozenset()  # at a stop, or parked

    @classmethod
    def of(cls, sumo: Any) -> "Leftovers":
        resting = filter(sumo.vehicle.isStopped, sumo.vehicle.getIDList())
        return cls(frozenset(sumo.simulation.getPendingVehicles()), frozenset(resting))
