"""Which vehicles are automated. They are the same ones under every controller."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from hashlib import blake2b
from typing import Any

from sumo_platoon.control.demand.drivers import KEEPS_ACTION_STEP, MARK, RIDERS, marked
from sumo_platoon.control.network.spellings import is_on
from sumo_platoon.experiment.running.simulator import failures
from sumo_platoon.experiment.scenario.drivers import automated_tau
from sumo_platoon.model.vehicles import TOLERANCE


@dataclass(frozen=True)
class Fleet:
    share: float | None = None  # None leaves every vehicle as it is
    seed: int = 0
    step: float = 0.0
    chosen: dict[str, bool] = field(default_factory=dict)  # of the vehicles seen so far
    own_speeds: set[str] = field(default_factory=set)  # vehicles and flows with a `speedFactor`
    riders: set[str] = field(default_factory=lambda: set(RIDERS))  # classes with human drivers
    _riding: dict[str, str] = field(default_factory=dict)  # the class of each who is human by it

    def is_automated(self, sumo: Any, name: str) -> bool:
        """For a vehicle that SUMO has loaded."""
        if name not in self.chosen:
            own = sumo.vehicle.getParameter(name, MARK)
            mark = marked(own, sumo.vehicletype.getParameter(sumo.vehicle.getTypeID(name), MARK))
            if mark is None and (vclass := sumo.vehicle.getVehicleClass(name)) in self.riders:
                mark, self._riding[name] = False, vclass
            self.chosen[name] = self._draws(name) if mark is None else mark
        return self.chosen[name]

    def keep_riders(self, classes: Collection[str]) -> None:
        """The other classes count as automated after all, as no light can guide them."""
        self.riders.intersection_update(classes)
        self.chosen.update({name: True for name, its in self._riding.items() if its not in classes})

    def _draws(self, name: str) -> bool:
        """Each vehicle has one number, so a larger share keeps those of a smaller one."""
        digest = blake2b(f"{self.seed} {name}".encode(), digest_size=6).digest()
        return self.share is None or int.from_bytes(digest) < self.share * 2**48

    def equip_all(self, sumo: Any) -> None:
        """Before the first step."""
        if self.share is not None:
            self._equip(sumo, sumo.vehicle.getLoadedIDList())

    def equip_new(self, sumo: Any) -> None:
        """After each step. Files cannot do this, as a flow's vehicles all have its type."""
        if self.share is not None:
            self._equip(sumo, sumo.simulation.getLoadedIDList())

    def _equip(self, sumo: Any, names: Iterable[str]) -> None:
        """Vehicle by vehicle: a copy of the type would be missed by outputs that name types."""
        vehicles = sumo.vehicle
        for name in names:
            with suppress(*failures()):  # SUMO has discarded it already
                if not self.is_automated(sumo, name):
                    continue
                if self.own_speeds.isdisjoint((name, name.rpartition(".")[0])):
                    usual = sumo.vehicletype.getSpeedFactor(vehicles.getTypeID(name))
                    vehicles.setSpeedFactor(name, usual)
                vehicles.setTau(name, automated_tau(self.step))
                vehicles.setMinGap(name, TOLERANCE)
                vehicles.setImperfection(name, 0.0)
                slow = vehicles.getActionStepLength(name) > (step := sumo.simulation.getDeltaT())
                if slow and not is_on(vehicles.getParameter(name, KEEPS_ACTION_STEP)):
                    vehicles.setActionStepLength(name, step)
