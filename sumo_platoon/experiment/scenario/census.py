"""The demand as SUMO itself expands and routes it, whatever form its files have."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from sumo_platoon.control.demand.drivers import type_name
from sumo_platoon.control.network.reading import RAIL
from sumo_platoon.experiment.running.simulator import refusals
from sumo_platoon.experiment.scenario.fleet import Fleet

_BACKLOG = 3600.0  # s after the demand's end in which vehicles may still get in
_NO_LIMIT = 1000.0  # m/s


@dataclass(frozen=True, slots=True)
class Kind:
    """A vehicle type, in m and s."""

    name: str
    length: float
    accel: float
    decel: float
    top_speed: float
    tau: float
    min_gap: float
    vclass: str = "passenger"
    desired_speed: float = _NO_LIMIT

    @property
    def mode(self) -> str:
        return "tram" if self.vclass in RAIL else "bicycle" if self.vclass == "bicycle" else "motor"


@dataclass(frozen=True, slots=True)
class Trip:
    id: str
    kind: Kind
    due: float  # when it wants to depart
    edges: tuple[str, ...]
    speed_factor: float

    def speed(self, limit: float) -> float:
        return min(min(limit, self.kind.desired_speed) * self.speed_factor, self.kind.top_speed)


def take_census(
    sumo: Any, fleet: Fleet, demand_end: float, at: Callable[[float], object]
) -> list[Trip]:
    """Run a loaded simulation, removing each vehicle as it appears. No vehicle has to drive.

    `at` is told the time.
    """
    trips, kinds, routes = [], dict[object, Kind](), dict[tuple[str, ...], tuple[str, ...]]()
    vehicle, clock = sumo.vehicle, sumo.simulation
    with refusals():
        fleet.equip_all(sumo)
        while clock.getMinExpectedNumber() and clock.getTime() < demand_end + _BACKLOG:
            at(clock.getTime())
            sumo.simulationStep()
            fleet.equip_new(sumo)
            for name in clock.getDepartedIDList():
                own = vehicle.getTypeID(name)
                if (kind := (type_name(own, name), fleet.is_automated(sumo, name))) not in kinds:
                    kinds[kind] = _kind(sumo, own, name)
                due = round(vehicle.getDeparture(name) - vehicle.getDepartDelay(name), 3)
                edges = tuple(vehicle.getRoute(name))
                edges = routes.setdefault(edges, edges)  # one copy for all who share a route
                trips.append(Trip(name, kinds[kind], due, edges, vehicle.getSpeedFactor(name)))
                vehicle.remove(name)
            if clock.getTime() > demand_end:  # by now nobody can set a vehicle off
                for name in sumo.person.getIDList():
                    sumo.person.remove(name)
    return sorted(trips, key=lambda trip: (trip.due, trip.id))


def _kind(sumo: Any, name: str, vehicle: str) -> Kind:
    getters = (
        "getLength",
        "getAccel",
        "getDecel",
        "getMaxSpeed",
        "getTau",
        "getMinGap",
        "getVehicleClass",
    )
    values = [getattr(sumo.vehicletype, getter)(name) for getter in getters]
    kind, lane = Kind(type_name(name, vehicle), *values), sumo.vehicle.getLaneID(vehicle)
    if not lane:
        return kind
    # The desired speed has no getter, but shows on a lane without a limit.
    limit = sumo.lane.getMaxSpeed(lane)
    sumo.lane.setMaxSpeed(lane, _NO_LIMIT)
    allowed = sumo.vehicle.getAllowedSpeed(vehicle)
    sumo.lane.setMaxSpeed(lane, limit)
    desired = allowed / sumo.vehicle.getSpeedFactor(vehicle)
    return replace(kind, desired_speed=desired) if allowed < kind.top_speed else kind
