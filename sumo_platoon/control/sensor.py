"""Reading positions and speeds, with the drills' noise and late commands allowed for."""

import random
from collections.abc import Iterable
from typing import Any

from sumo_platoon.control.driver import CAPPED, EMERGENCY
from sumo_platoon.control.margins import Margins
from sumo_platoon.control.vehicle import Vehicle

_FILTER_TIME = 2.0  # s over which noisy positions are averaged


class Sensor:
    def __init__(self, connection: Any, margins: Margins, seed: int) -> None:
        self._position = connection.vehicle.getLanePosition
        self._speed = connection.vehicle.getSpeed
        self._margins, self._random = margins, random.Random(seed)
        self._faulty = bool(margins.noise or margins.latency)

    def read(self, vehicles: Iterable[Vehicle], every_step: bool = True) -> None:
        """`every_step` says that they were also read a step ago."""
        if self._faulty:
            for vehicle in vehicles:
                self._estimate(vehicle, every_step)
            return
        position, speed, lead = self._position, self._speed, self._margins.lead
        for vehicle in vehicles:
            vehicle.was_v = vehicle.seen_v
            vehicle.v = vehicle.seen_v = v = speed(vehicle.id)
            vehicle.x = vehicle.seen_x = vehicle.start + position(vehicle.id) - v * lead

    def _estimate(self, vehicle: Vehicle, every_step: bool) -> None:
        margins, step = self._margins, self._margins.step
        v = self._speed(vehicle.id)
        x = vehicle.start + self._position(vehicle.id) - v * margins.lead
        if margins.noise:
            x += self._random.gauss(0.0, margins.noise)
            reckoned = vehicle.seen_x + (vehicle.seen_v + v) * step / 2
            if every_step and abs(x - reckoned) < 6 * margins.noise:
                x = reckoned + (x - reckoned) * step / (_FILTER_TIME + step)
        vehicle.was_v, vehicle.seen_x, vehicle.seen_v = vehicle.seen_v, x, v
        pending, kind = vehicle.driver.pending, vehicle.type
        trend = v - vehicle.was_v if every_step else 0.0
        for index in range(round(margins.latency / step)):
            speed, mode = pending[index] if pending else (None, None)
            after = min(max(0.0, v + trend), max(v, vehicle.top))
            if speed is not None:
                after = min(speed, after if mode == CAPPED else v + kind.accel * step)
            if mode != EMERGENCY:
                after = max(after, v - kind.decel * step)
            x, v = x + (v + after) * step / 2, after
        vehicle.x, vehicle.v = x, v
