"""Trajectories as immutable values. Position is the front bumper's, and 0 is the stop line."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple


class Segment(NamedTuple):
    """Constant acceleration from `start` until the next segment starts."""

    start: float
    position: float
    speed: float
    accel: float


def time_to_cover(distance: float, speed: float, accel: float) -> float:
    """The first time at which speed·t + accel·t²/2 reaches `distance`, or infinity."""
    if distance <= 0:
        return 0.0
    square = speed * speed + 2 * accel * distance
    if square < 0:
        return math.inf
    # This form of the root stays exact as the acceleration goes to zero.
    total = speed + math.sqrt(square)
    return 2 * distance / total if total > 0 else math.inf


class Trajectory:
    """Segments in time order. The last lasts for ever; before the first, speed is constant."""

    __slots__ = ("_starts", "segments")

    def __init__(self, segments: Iterable[Segment]) -> None:
        self.segments = tuple(segments)
        self._starts = [segment[0] for segment in self.segments]

    def __repr__(self) -> str:
        return f"Trajectory({list(self.segments)})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trajectory) and self.segments == other.segments

    def __hash__(self) -> int:
        return hash(self.segments)

    def state(self, time: float) -> tuple[float, float]:
        """Position and speed at `time`."""
        index = bisect_right(self._starts, time) - 1
        if index < 0:
            start, position, speed, _ = self.segments[0]
            return position + speed * (time - start), speed
        start, position, speed, accel = self.segments[index]
        span = time - start
        return position + (speed + 0.5 * accel * span) * span, speed + accel * span

    def piece(self, time: float) -> tuple[Segment, float]:
        """The segment in force at `time`, and when it ends."""
        index = bisect_right(self._starts, time)
        end = self._starts[index] if index < len(self._starts) else math.inf
        return (self.segments[index - 1] if index else self.segments[0]._replace(accel=0.0)), end

    def time_at(self, target: float) -> float:
        """When the front first reaches `target`, or infinity."""
        start, position, speed, accel = self.segments[0]
        if target < position:
            return start - (position - target) / speed if speed > 0 else -math.inf
        for segment in self.segments:
            if segment[1] >= target:
                reached = start + time_to_cover(target - position, speed, accel)
                return min(reached, segment[0])
            start, position, speed, accel = segment
        return start + time_to_cover(target - position, speed, accel)

    def then(self, later: "Trajectory") -> "Trajectory":
        """This trajectory until `later` starts, and `later` from there on."""
        begin = later.segments[0].start
        return Trajectory([*(s for s in self.segments if s.start < begin), *later.segments])

    def moved(self, metres: float, seconds: float = 0.0) -> "Trajectory":
        return Trajectory(Segment(t + seconds, x + metres, v, a) for t, x, v, a in self.segments)

    @property
    def lowest_speed(self) -> float:
        return max(0.0, min(segment.speed for segment in self.segments))

    @property
    def first_braking(self) -> Segment | None:
        """The first segment that loses speed."""
        return next((segment for segment in self.segments if segment.accel < 0), None)
