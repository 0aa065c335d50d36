"""Breakdowns and outages, one at a time, and watching traffic recover from each."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING, Any

from sumo_platoon.control.demand.drivers import type_name
from sumo_platoon.experiment.drill import Faults
from sumo_platoon.experiment.drill.places import Lookout, Place
from sumo_platoon.experiment.scenario.fleet import Fleet

if TYPE_CHECKING:
    from sumo_platoon.control.plugin import Control

REACH = 120.0  # m before the stop line
LONG = 7.5  # m; a longer vehicle counts as a truck or bus
SPEEDING_UP = 0.1  # m/s²
SLOWEST = 1.0  # m/s; a slower vehicle has nothing to brake
PAUSE = 10.0  # s at most between a recovery and the next aim
CHOOSY = 20.0  # s to wait for a vehicle that fits the aim, before another aim is drawn
STALL = 600.0  # s in which none of those held up gets through, after which traffic is stuck
_LOOK_EVERY = 1.0  # s, during a recovery


@dataclass
class Breakdown:
    """A row of breakdowns.csv. Positions are the front's, in m past the stop line."""

    seed: int
    time: float
    junction: str
    vehicle: str
    type: str
    lane: str
    position: float
    speed: float
    long: bool
    accelerating: bool
    rest_position: float | None = None
    rests_in_junction: bool = False
    recovered: bool | None = None  # None if the drill was interrupted first
    recovery_time: float | None = None
    collisions: int = 0
    automated: bool = True
    fault: str = "breakdown"  # or a blackout or a dropout, which begins as the vehicle gets there


class Breaker:
    """Advance `script` once after each simulation step."""

    def __init__(
        self,
        sumo: Any,
        lookouts: Sequence[Lookout],
        faults: Faults,
        fleet: Fleet,
        control: "Control | None" = None,
    ) -> None:
        self._sumo, self._lookouts, self._faults = sumo, lookouts, faults
        self._fleet, self._control = fleet, control
        self._step: float = sumo.simulation.getDeltaT()
        self._random = Random(self._fleet.seed)
        self.log: list[Breakdown] = []

    @property
    def busy(self) -> bool:
        return bool(self.log) and self.log[-1].recovered is None

    def script(self, done: int = 0) -> Iterator[None]:
        """Ends after the last recovery, or at the first that fails. Some faults may be `done`."""
        kinds = self._faults.kinds[done:]
        while len(self.log) < len(kinds):
            yield from self._wait(self._random.uniform(0, PAUSE))
            if found := (yield from self._aim()):
                lookout, place = found
                fault = self._describe(lookout, place)
                fault.fault = kinds[len(self.log)]
                if fault.fault == "dropout" and not fault.automated:
                    continue
                self.log.append(fault)
                stops = fault.fault == "breakdown"
                yield from self._stop(lookout, fault) if stops else self._cut_off(fault)
                yield from self._recover(lookout, fault)
                if not fault.recovered:
                    return

    def _wait(self, seconds: float) -> Iterator[None]:
        for _ in range(round(seconds / self._step)):
            yield

    def _aim(self) -> Generator[None, None, tuple[Lookout, Place] | None]:
        """Wait for a vehicle of a random sort to pass a random mark."""
        vehicles, draw = self._sumo.vehicle, self._random
        lookout = draw.choice(self._lookouts)
        sort = draw.choice(("any", "any", "long", "accelerating"))
        # Few vehicles that brake at a uniform place end up across the others' way, which is the
        # hard case. So half of the marks are for where the vehicle will come to rest.
        aim = draw.choice(("approach", "junction", "rest", "rest"))
        mark = draw.uniform(-REACH, 0) if aim == "approach" else draw.uniform(0, lookout.width)
        mark += draw.uniform(0, LONG) if aim == "rest" else 0.0
        before: set[str] = set()
        for _ in range(round(CHOOSY / self._step)):
            for place in lookout.places(REACH):
                name, position = place.vehicle, place.position
                if aim == "rest":
                    position += vehicles.getSpeed(name) ** 2 / (2 * vehicles.getDecel(name))
                if position < mark:
                    before.add(name)
                elif name in before:
                    before.remove(name)
                    if self._fits(name, sort) and lookout.movement(name, place.lane):
                        return lookout, place
            yield
        return None

    def _fits(self, name: str, sort: str) -> bool:
        vehicles = self._sumo.vehicle
        if sort == "long" and vehicles.getLength(name) <= LONG:
            return False
        if sort == "accelerating" and vehicles.getAcceleration(name) <= SPEEDING_UP:
            return False
        return bool(vehicles.getSpeed(name) >= SLOWEST)

    def _describe(self, lookout: Lookout, place: Place) -> Breakdown:
        vehicles, name = self._sumo.vehicle, place.vehicle
        return Breakdown(
            seed=self._fleet.seed,
            time=round(self._sumo.simulation.getTime() - self._step, 3),
            junction=lookout.site.id,
            vehicle=name,
            type=type_name(vehicles.getTypeID(name), name),
            lane=place.lane,
            position=round(place.position, 2),
            speed=round(vehicles.getSpeed(name), 2),
            long=self._fits(name, "long"),
            accelerating=self._fits(name, "accelerating"),
            automated=self._fleet.is_automated(self._sumo, name),
        )

    def _stop(self, lookout: Lookout, fault: Breakdown) -> Iterator[None]:
        """Brake to rest, stand, and let go. The command is repeated, to outlast any other."""
        vehicles, name = self._sumo.vehicle, fault.vehicle
        movement = lookout.movement(name, fault.lane)
        assert movement is not None
        clear = movement.length + vehicles.getLength(name)
        loss, start = vehicles.getDecel(name) * self._step, vehicles.getDistance(name)
        speed, standing = vehicles.getSpeed(name), round(self._faults.hold / self._step)
        while speed > 0 or standing > 0:
            standing -= speed == 0
            speed = max(0.0, min(speed, vehicles.getSpeed(name)) - loss)
            vehicles.setSpeed(name, speed)
            yield
            if name in self._sumo.simulation.getArrivedIDList():
                return
        rest = fault.position + vehicles.getDistance(name) - start
        fault.rest_position, fault.rests_in_junction = round(rest, 2), 0 < rest < clear
        vehicles.setSpeed(name, -1)

    def _cut_off(self, fault: Breakdown) -> Iterator[None]:
        assert self._control is not None
        who, seconds = fault.vehicle if fault.fault == "dropout" else None, self._faults.outage
        self._control._cut_off(who, seconds)
        yield from self._wait(seconds)

    def _recover(self, lookout: Lookout, fault: Breakdown) -> Iterator[None]:
        """Traffic has recovered once all who are now in the region or the junction are through."""
        clock, vehicles = self._sumo.simulation.getTime, self._sumo.vehicle
        released = progress = clock()
        held_up = {place.vehicle for place in lookout.places()}
        rest = vehicles.getDistance(fault.vehicle) if fault.rest_position is not None else None
        while held_up or rest is not None:
            if clock() - progress > STALL:
                fault.recovered = False
                return
            yield from self._wait(_LOOK_EVERY)
            # It may have come to rest beyond the junction, and must drive on from there too.
            if rest is not None and (
                fault.vehicle not in vehicles.getIDList()
                or vehicles.getDistance(fault.vehicle) > rest + LONG
            ):
                rest = None
            still = held_up & {place.vehicle for place in lookout.places()}
            still = {name for name in still if not vehicles.isStopped(name)}  # as at a bus stop
            if len(still) < len(held_up):
                held_up, progress = still, clock()
        fault.recovered, fault.recovery_time = True, round(clock() - released, 3)
