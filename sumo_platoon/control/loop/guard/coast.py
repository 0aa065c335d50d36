"""Steps that need no new decision.

Plans leave more response time than a short step takes. When the guard finds them safe for all of
that time, whatever the others do, the speeds of the steps between are known beforehand.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from sumo_platoon.control.loop.command.commander import Wish
from sumo_platoon.control.loop.state.vehicle import Vehicle


@dataclass(slots=True)
class Coast:
    """It lasts only while `vehicles` drive the speeds sent, and nothing else is new."""

    vehicles: Sequence[Vehicle]
    names: list[str]
    sent: list[float]  # for each vehicle
    booked: list[str]  # those for which a new route cannot wait
    script: list[list[Wish]]  # the changes of speed in each step that is left

    @classmethod
    def after(cls, wishes: Sequence[Wish], now: float, step: float, steps: int) -> "Coast":
        """`wishes` are for the first of `steps` steps, and all come from plans."""
        script: list[list[Wish]] = [[] for _ in range(1, steps)]
        for vehicle, speed in wishes:
            tracking, plan, kind = vehicle.tracking, vehicle.plan, vehicle.type
            assert tracking is not None and plan is not None
            steady = tracking.piece[3] == 0 and tracking.piece_ends > now + steps * step
            if steady and speed == tracking.planned_speed:
                continue
            for number, changes in enumerate(script, 2):
                planned = plan.trajectory.state(now + number * step)[1]
                if planned != speed:
                    slowest = speed - kind.decel * step
                    speed = max(min(planned, speed + kind.accel * step), slowest, 0.0)
                    changes.append((vehicle, speed))
        vehicles = [vehicle for vehicle, _ in wishes]
        names = [vehicle.body.id for vehicle in vehicles]
        booked = [vehicle.body.id for vehicle in vehicles if vehicle.life.booking]
        return cls(vehicles, names, [speed for _, speed in wishes], booked, script)

    def advance(self) -> list[Wish]:
        changes = self.script.pop(0)
        for vehicle, speed in changes:
            self.sent[self.vehicles.index(vehicle)] = speed
        return changes
