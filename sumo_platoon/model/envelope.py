"""The highest trajectory that stays under given bounds without braking harder than allowed.

Describe a moving vehicle by when and where it would come to rest if it braked at its limit b:
θ = t + v/b and S = x + v²/2b. Full braking is then a single point, any gentler constant
acceleration is a parabola with slope dS/dθ = v, and "can stay under every bound" is the pointwise
minimum of the bounds' parabolas. Each kink of that minimum is one phase of full braking.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from sumo_platoon.model.trajectory import Segment, Trajectory
from sumo_platoon.model.vehicles import VehicleType

POSITION_TOLERANCE = 1e-9  # m; bounds closer than this coincide
DURATION_TOLERANCE = 1e-9  # s; shorter phases are rounding
ACCEL_TOLERANCE = 1e-9  # m/s²


class _Arc(NamedTuple):
    """A bound's segment in (θ, S): S = rest + speed·u + bend·u²/2, with u = θ − origin."""

    low: float
    high: float
    origin: float
    rest: float
    speed: float
    bend: float
    accel: float

    def at(self, theta: float) -> tuple[float, float]:
        """S and the speed."""
        span = theta - self.origin
        return self.rest + (self.speed + self.bend * span / 2) * span, self.speed + self.bend * span


def highest_below(bounds: Iterable[Trajectory], decel: float) -> Trajectory:
    """The highest curve under all bounds that brakes no harder than `decel` m/s².

    The bounds must have continuous speed, and never go backwards.
    """
    arcs = [arc for bound in bounds for arc in _arcs(bound, decel)]
    segments: list[Segment] = []
    for (_, old), (theta, new) in pairwise(_lowest(arcs)):
        for arc, accel in ((old, -decel), (new, new.accel)):
            rest, speed = arc.at(theta)
            start, position = theta - speed / decel, rest - speed * speed / (2 * decel)
            _extend(segments, Segment(start, position, max(speed, 0.0), accel))
    return Trajectory(segments or [_cruise(min(arcs, key=lambda arc: arc.at(0)[0]), decel)])


def behind(
    type: VehicleType,
    arrival: float,
    crossing: float,
    speed: float,
    leader: Trajectory,
    gap: float,
    at_speed: float,
) -> Trajectory:
    """From free flow to the line, at least `gap` m behind `leader`'s front, for any vehicle type.

    The vehicle is back at full speed at the time `at_speed`, no later than `crossing`.
    """
    # Times count from the crossing, so that rounding does not grow with the clock.
    ahead = _shifted(leader, -crossing, -gap)
    free_flow = Trajectory([Segment(arrival - crossing, 0.0, speed, 0.0)])
    end = Segment(at_speed - crossing, speed * (at_speed - crossing), speed, 0.0)
    bounds = [free_flow, ahead, _run_up(end, type.accel, speed)]
    # A weaker vehicle can match the end of its leader's acceleration only from further back.
    for phase, after in pairwise(ahead.segments):
        if phase.accel > type.accel + ACCEL_TOLERANCE:
            bounds.append(_run_up(after, type.accel, speed))
    return _shifted(highest_below(bounds, type.decel), crossing, 0.0)


def _run_up(end: Segment, accel: float, speed: float) -> Trajectory:
    """A standing start that passes through the state `end`, and goes on to full speed."""
    start = end.start - end.speed / accel
    position = end.position - end.speed**2 / (2 * accel)
    cruise = Segment(start + speed / accel, position + speed**2 / (2 * accel), speed, 0.0)
    return Trajectory([Segment(start, position, 0.0, accel), cruise])


def _shifted(trajectory: Trajectory, seconds: float, metres: float) -> Trajectory:
    return Trajectory(Segment(t + seconds, x + metres, v, a) for t, x, v, a in trajectory.segments)


def _cruise(arc: _Arc, decel: float) -> Segment:
    start = arc.origin - arc.speed / decel
    return Segment(start, arc.rest - arc.speed**2 / (2 * decel), arc.speed, 0.0)


def _arcs(bound: Trajectory, decel: float) -> Iterator[_Arc]:
    """The parts of a bound that a vehicle can drive along, which excludes full braking."""
    thetas = [segment.start + segment.speed / decel for segment in bound.segments]
    rests = [segment.position + segment.speed**2 / (2 * decel) for segment in bound.segments]
    yield _Arc(-math.inf, thetas[0], thetas[0], rests[0], bound.segments[0].speed, 0.0, 0.0)
    ends = [*thetas[1:], math.inf]
    for (_, _, speed, accel), theta, rest, end in zip(
        bound.segments, thetas, rests, ends, strict=True
    ):
        if accel > -decel + ACCEL_TOLERANCE:
            yield _Arc(theta, end, theta, rest, speed, accel * decel / (accel + decel), accel)


def _meetings(one: _Arc, other: _Arc) -> list[float]:
    """The θ at which two arcs cross."""
    low, high = max(one.low, other.low), min(one.high, other.high)
    if low >= high:
        return []
    origin = low if low > -math.inf else high
    (rest, speed), (other_rest, other_speed) = one.at(origin), other.at(origin)
    constant, linear, square = rest - other_rest, speed - other_speed, (one.bend - other.bend) / 2
    discriminant = linear * linear - 4 * square * constant
    if discriminant <= 4 * abs(square) * POSITION_TOLERANCE:  # they touch at most
        return []
    # This form of the roots stays exact as the arcs' bends become equal.
    half = -(linear + math.copysign(math.sqrt(discriminant), linear)) / 2
    roots = [constant / half, half / square] if square else [constant / half]
    return [origin + root for root in roots if low < origin + root < high]


def _lowest(arcs: list[_Arc]) -> Iterator[tuple[float, _Arc]]:
    """The pointwise minimum: each arc on it, and the θ at which it takes over."""
    marks = {theta for arc in arcs for theta in (arc.low, arc.high) if math.isfinite(theta)}
    marks.update(theta for pair in combinations(arcs, 2) for theta in _meetings(*pair))
    ordered = sorted(marks)
    current = None
    for low, high in pairwise([ordered[0] - 1, *ordered, ordered[-1] + 1]):
        if high - low < DURATION_TOLERANCE:
            continue
        middle = (low + high) / 2
        heights = {arc: arc.at(middle)[0] for arc in arcs if arc.low <= middle <= arc.high}
        best = min(heights, key=heights.__getitem__)
        if current not in heights or heights[best] < heights[current] - POSITION_TOLERANCE:
            current = best
            yield low, best


def _extend(segments: list[Segment], segment: Segment) -> None:
    """Append a phase, dropping those that it leaves no time and joining equal ones."""
    while segments and segment.start < segments[-1].start + DURATION_TOLERANCE:
        segments.pop()
    if abs(segment.accel - (segments[-1].accel if segments else 0.0)) > ACCEL_TOLERANCE:
        segments.append(segment)
