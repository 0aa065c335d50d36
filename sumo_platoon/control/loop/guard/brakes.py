"""The guard's arithmetic: the speeds for the next step from which braking is still enough."""

import math

from sumo_platoon.control.loop.state.commands import SPEED_TOLERANCE
from sumo_platoon.control.loop.state.constraints import Lead
from sumo_platoon.control.loop.state.margins import LAST_GAP, Margins
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.model.ceiling import needed_decel

_LANE_END = 0.02  # m


class Brakes:
    def __init__(self, margins: Margins) -> None:
        self._margins, self._step = margins, margins.step

    def to_stop(
        self, vehicle: Vehicle, wall: float, state: tuple[float, float] | None = None
    ) -> float:
        """The highest next speed from which it stops by `wall`, or else its hardest braking."""
        decel, step = vehicle.type.decel, self._step
        x, speed = state or (vehicle.motion.x, vehicle.motion.v)
        half = decel * step / 2
        square = half * half + 2 * decel * (wall - x - speed * step / 2)
        limit = math.sqrt(square) - half if square > 0 else 0.0
        return max(limit if limit > SPEED_TOLERANCE else 0.0, speed - decel * step)

    def to_lane_end(self, vehicle: Vehicle, end: float) -> float:
        """It must get on to even the shortest lane, so it creeps where a pad would keep it off."""
        motion, step, kind = vehicle.motion, self._step, vehicle.type
        creep = (end - _LANE_END - motion.x - motion.v * step / 2) / step
        creep = min(creep, kind.decel * step) if creep > SPEED_TOLERANCE else 0.0
        return max(self.to_stop(vehicle, end - _LANE_END - self._margins.pad(kind)), creep)

    def to_stop_hard(self, vehicle: Vehicle, wall: float) -> float:
        """With as much of its emergency braking as it needs."""
        motion = vehicle.motion
        needed = motion.v**2 / (2 * (wall - motion.x)) if wall > motion.x else math.inf
        decel = min(needed, vehicle.body.traits.emergency_decel)
        return max(0.0, min(self.to_stop(vehicle, wall), motion.v - decel * self._step))

    def within_reserve(self, vehicle: Vehicle, lead: Lead, wish: float) -> bool:
        """The rule, with the vehicle's emergency braking in place of its normal limit."""
        other, motion = lead.blocker, vehicle.motion
        wish, seen_v = min(wish, motion.v + 1.0), other.body.speed
        decel = max(other.type.decel, (other.body.was_speed - seen_v) / self._step)
        speed = max(0.0, seen_v - decel * self._margins.guard_response)
        room = other.motion.seen_x + (seen_v**2 - speed**2) / (2 * decel) - lead.distance
        room -= motion.x + (motion.v + wish) * self._step / 2
        return needed_decel(room, wish, speed, decel) <= vehicle.body.traits.emergency_decel

    def needed_decel(self, vehicle: Vehicle, lead: Lead, reserve: bool) -> float:
        """To miss the leader as it brakes now, or with no reserve left as it could brake."""
        other, latency, seen_v = lead.blocker, self._margins.latency, lead.blocker.body.speed
        decel = max((other.body.was_speed - seen_v) / self._step, 1e-6)
        if not reserve:
            decel = max(decel, other.type.decel)
        speed = max(0.0, seen_v - decel * latency)
        room = other.motion.seen_x + (seen_v + speed) / 2 * latency - vehicle.motion.x
        room += lead.margin - lead.distance - min(LAST_GAP, vehicle.body.traits.min_gap)
        room -= min(lead.corner, room / 2)  # on a straight it may be nearer than that already
        return needed_decel(room, vehicle.motion.v, speed, decel) if room > 0 else 0.0
