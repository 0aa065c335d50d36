"""From lane positions to motion along a path, with the drills' noise and late commands."""

import random
from collections.abc import Iterable

from sumo_platoon.control.loop.state.commands import Mode
from sumo_platoon.control.loop.state.margins import Margins
from sumo_platoon.control.loop.state.vehicle import Vehicle

_FILTER_TIME = 2.0  # s over which noisy positions are averaged


class Sensor:
    def __init__(self, margins: Margins, seed: int) -> None:
        self._margins, self._random = margins, random.Random(seed)
        self._faulty = bool(margins.noise or margins.latency)
        self._none_pending = [(None, None)] * round(margins.latency / margins.step)

    def read(self, vehicles: Iterable[Vehicle], first_time: bool = False) -> None:
        if self._faulty:
            for vehicle in vehicles:
                self._estimate(vehicle, first_time)
            return
        lead = self._margins.lead
        for vehicle in vehicles:
            body, motion = vehicle.body, vehicle.motion
            motion.v = v = body.speed
            motion.x = motion.seen_x = x = motion.start + body.position - v * lead
            motion.stop = x + v * v / (2.0 * vehicle.type.decel)

    def _estimate(self, vehicle: Vehicle, first_time: bool) -> None:
        margins, step = self._margins, self._margins.step
        body, motion, kind = vehicle.body, vehicle.motion, vehicle.type
        v = body.speed
        x = motion.start + body.position - v * margins.lead
        if margins.noise:
            x += self._random.gauss(0.0, margins.noise)
            reckoned = motion.seen_x + (body.was_speed + v) * step / 2
            if not first_time and abs(x - reckoned) < 6 * margins.noise:
                x = reckoned + (x - reckoned) * step / (_FILTER_TIME + step)
        motion.seen_x = x
        if body.human:  # it follows lights, which have no latency
            motion.x, motion.v, motion.stop = x, v, x + v * v / (2 * kind.decel)
            return
        # While its own driver drives, it most likely goes on as it does, but may speed up at once.
        planned = vehicle.told.mode in (Mode.PLANNED, Mode.WAITING)
        trend = kind.accel * step if planned else v - body.was_speed
        motion.x, motion.v, motion.gain = self._ahead(vehicle, x, v, trend)
        motion.stop = motion.x + motion.v**2 / (2 * kind.decel)
        gain = 0.0 if motion.overridden else kind.accel * step
        alike = gain == trend
        motion.boldest = (motion.x, motion.v) if alike else self._ahead(vehicle, x, v, gain)[:2]

    def _ahead(
        self, vehicle: Vehicle, x: float, v: float, trend: float
    ) -> tuple[float, float, float]:
        """Its position, speed and last gain in speed, once the commands under way have arrived."""
        pending, kind, step = vehicle.told.pending, vehicle.type, self._margins.step
        gain, up, down = v - vehicle.body.was_speed, kind.accel * step, kind.decel * step
        for speed, mode in pending or self._none_pending:
            if speed is None:
                after = min(max(0.0, v + trend), max(v, vehicle.way.top))
            else:
                after = speed if speed < v + up else v + up
            if after < v - down and mode is not Mode.EMERGENCY:
                after = v - down
            x, v, gain = x + (v + after) * step / 2, after, after - v
        return x, v, gain
