"""What sumo-gui shows of the schedule: slots in parameter windows, and platoons by colour."""

import math
from itertools import count

from sumo_platoon.control.loop.state.commands import Commands
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import GENERAL, Vehicle

# Okabe and Ito's colours, which stay distinct for colour-blind eyes.
_PALETTE = (
    (230, 159, 0, 255),
    (86, 180, 233, 255),
    (0, 158, 115, 255),
    (240, 228, 66, 255),
    (0, 114, 178, 255),
    (213, 94, 0, 255),
    (204, 121, 167, 255),
)
_SAME_PLATOON = 1.0  # s beyond the minimum headway


class Display:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._by_platoon = scene, scene.shared.options.colour == "platoon"
        self._numbers = count()
        self._labels: dict[Vehicle, dict[str, str]] = {}
        self._platoons: dict[Vehicle, tuple[int, bool]] = {}  # its number, and whether it leads

    def show(self, commands: Commands) -> None:
        last: dict[str, Vehicle] = {}
        for vehicle in (*self._scene.booked, *self._scene.queue):
            if vehicle.body.human:
                continue
            slot, plan = _slot(vehicle), vehicle.last_plan
            labels = {
                "platoon.slot": f"{slot:.2f} s" if slot < math.inf else "none",
                "platoon.case": plan.case if plan else GENERAL,
            }
            if labels != self._labels.get(vehicle):
                commands.labels[vehicle.body.id] = self._labels[vehicle] = labels
            if self._by_platoon and vehicle.way.path:
                lane = vehicle.way.path.movement.source
                self._colour(vehicle, last.get(lane), commands)
                last[lane] = vehicle

    def forget(self, vehicle: Vehicle) -> None:
        self._labels.pop(vehicle, None)
        self._platoons.pop(vehicle, None)

    def clear(self, commands: Commands) -> None:
        commands.colours.update(dict.fromkeys(vehicle.body.id for vehicle in self._platoons))

    def _colour(self, vehicle: Vehicle, ahead: Vehicle | None, commands: Commands) -> None:
        before, separations = self._platoons.get(vehicle), self._scene.past.separations
        if ahead and _slot(vehicle) <= (
            _slot(ahead) + separations[ahead.through.kind][vehicle.through.kind] + _SAME_PLATOON
        ):
            platoon = self._platoons[ahead][0], False
        elif before and (before[1] or ahead is None):
            platoon = before
        else:
            platoon = next(self._numbers), True
        self._platoons[vehicle] = platoon
        if before is None or before[0] != platoon[0]:
            commands.colours[vehicle.body.id] = _PALETTE[platoon[0] % len(_PALETTE)]


def _slot(vehicle: Vehicle) -> float:
    return math.inf if vehicle.slot is None else vehicle.slot
