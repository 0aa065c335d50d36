"""The highest trajectory that stays under given bounds without braking harder than allowed.

Describe a moving vehicle by when and where it would come to rest if it braked at its limit b:
θ = t + v/b and S = x + v²/2b. Full braking is then a single point, any gentler constant
acceleration is a parabola with slope dS/dθ = v, and "can stay under every bound" is the pointwise
minimum of the bounds' parabolas. Each kink of that minimum is one phase of full braking.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from sumo_platoon.model.trajectory import Segment, Trajectory
from sumo_platoon.model.vehicles import VehicleType

POSITION_TOLERANCE = 1e-9  # m; bounds closer than this coincide
DURATION_TOLERANCE = 1e-9  # s; shorter phases are rounding
SPEED_TOLERANCE = 1e-9  # m/s
ACCEL_TOLERANCE = 1e-9  # m/s²


class _Arc(NamedTuple):
    """A bound's segment in (θ, S): S = rest + speed·u + bend·u²/2, with u = θ − origin."""

    origin: float
    rest: float
    speed: float
    bend: float
    accel: float

    def at(self, theta: float) -> tuple[float, float]:
        """S and the speed."""
        span = theta - self.origin
        return self.rest + (self.speed + self.bend * span / 2) * span, self.speed + self.bend * span

    def segment(self, theta: float, decel: float, accel: float) -> Segment:
        """A phase that starts from this arc's state at `theta`."""
        rest, speed = self.at(theta)
        return Segment(theta - speed / decel, rest - speed**2 / (2 * decel), max(speed, 0.0), accel)


class _Piece(NamedTuple):
    """An arc, from θ = `low` to `high`."""

    low: float
    high: float
    arc: _Arc


def highest_below(bounds: Iterable[Trajectory], decel: float) -> Trajectory:
    """The highest curve under all bounds that brakes no harder than `decel` m/s².

    The bounds must have continuous speed, and never go backwards.
    """
    pieces = _lowest([piece for bound in bounds for piece in _pieces(bound, decel)])
    pieces = [piece for piece in pieces if piece.high - piece.low > DURATION_TOLERANCE]
    segments: list[Segment] = []
    for old, new in pairwise(pieces):
        _extend(segments, old.arc.segment(new.low, decel, -decel))
        _extend(segments, new.arc.segment(new.low, decel, new.arc.accel))
    return Trajectory(segments or [pieces[0].arc.segment(pieces[0].arc.origin, decel, 0.0)])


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
    ahead = leader.moved(-gap, -crossing)
    free_flow = Trajectory([Segment(arrival - crossing, 0.0, speed, 0.0)])
    end = Segment(at_speed - crossing, speed * (at_speed - crossing), speed, 0.0)
    # A weaker vehicle can match the end of its leader's acceleration only from further back.
    ends = [after for phase, after in pairwise(ahead.segments) if phase.accel > type.accel]
    hardest = max(type.accel, *(phase.accel for phase in ahead.segments))
    run_ups = [_run_up(state, type.accel, hardest, speed) for state in (end, *ends)]
    return highest_below([free_flow, *run_ups, ahead], type.decel).moved(0.0, crossing)


def largest_lead(one: Trajectory, other: Trajectory) -> float:
    """The most that `one` is ever ahead of `other`, in m. Both start and end at one speed."""
    times = sorted(segment.start for segment in (*one.segments, *other.segments))
    closing = [one.state(time)[1] - other.state(time)[1] for time in times]
    peaks = [
        start + (end - start) * before / (before - after)
        for (start, end), (before, after) in zip(pairwise(times), pairwise(closing), strict=True)
        if before > 0 > after
    ]
    return max(one.state(time)[0] - other.state(time)[0] for time in times + peaks)


def _run_up(end: Segment, accel: float, onward: float, speed: float) -> Trajectory:
    """A standing start at `accel` up to the state `end`, and from there to full speed at `onward`.

    With an `onward` that the leader never exceeds, this bounds nothing after `end`.
    """
    start, position = end.start - end.speed / accel, end.position - end.speed**2 / (2 * accel)
    left = (speed - end.speed) / onward
    cruise = Segment(end.start + left, end.position + (end.speed + speed) / 2 * left, speed, 0.0)
    return Trajectory([Segment(start, position, 0.0, accel), end._replace(accel=onward), cruise])


def _pieces(bound: Trajectory, decel: float) -> Iterator[_Piece]:
    """The parts of a bound that a vehicle can drive along, which excludes full braking."""
    thetas = [segment.start + segment.speed / decel for segment in bound.segments]
    rests = [segment.position + segment.speed**2 / (2 * decel) for segment in bound.segments]
    yield _Piece(-math.inf, thetas[0], _Arc(thetas[0], rests[0], bound.segments[0].speed, 0.0, 0.0))
    ends = [*thetas[1:], math.inf]
    for (_, _, speed, accel), theta, rest, end in zip(
        bound.segments, thetas, rests, ends, strict=True
    ):
        if accel > -decel + ACCEL_TOLERANCE and theta < end:
            bend = accel * decel / (accel + decel)
            yield _Piece(theta, end, _Arc(theta, rest, speed, bend, accel))


def _meetings(one: _Arc, other: _Arc, low: float, high: float) -> list[float]:
    """The θ between `low` and `high` at which two arcs cross, in order."""
    origin = low if low > -math.inf else high
    (rest, speed), (other_rest, other_speed) = one.at(origin), other.at(origin)
    constant, linear, square = rest - other_rest, speed - other_speed, (one.bend - other.bend) / 2
    discriminant = linear * linear - 4 * square * constant
    if discriminant <= 4 * abs(square) * POSITION_TOLERANCE + SPEED_TOLERANCE**2:
        return []  # they touch, or run side by side
    # This form of the roots stays exact as the arcs' bends become equal.
    half = -(linear + math.copysign(math.sqrt(discriminant), linear)) / 2
    roots = [constant / half, half / square] if square else [constant / half]
    return sorted(origin + root for root in roots if low < origin + root < high)


def _lowest(pieces: list[_Piece]) -> list[_Piece]:
    """The pointwise minimum in order of θ, merged by halves as in a merge sort."""
    if len(pieces) == 1:
        return pieces
    middle = len(pieces) // 2
    merged: list[_Piece] = []
    for low, high, arc in _lower(_lowest(pieces[:middle]), _lowest(pieces[middle:])):
        if merged and merged[-1].arc is arc and low <= merged[-1].high + DURATION_TOLERANCE:
            low = merged.pop().low
        merged.append(_Piece(low, high, arc))
    return merged


def _lower(first: list[_Piece], second: list[_Piece]) -> Iterator[tuple[float, float, _Arc]]:
    """The lower of two ordered lists of pieces. Where they coincide, that is the first."""
    marks = sorted({theta for piece in first + second for theta in piece[:2]})
    for (low, high), one, other in zip(
        pairwise(marks), _in_force(first, marks), _in_force(second, marks), strict=True
    ):
        if one and other:
            for start, end in pairwise([low, *_meetings(one, other, low, high), high]):
                inside = (end - 1 if start == -math.inf else start) / 2
                inside += (start + 1 if end == math.inf else end) / 2
                lower = other.at(inside)[0] < one.at(inside)[0] - POSITION_TOLERANCE
                yield start, end, other if lower else one
        elif only := one or other:
            yield low, high, only


def _in_force(pieces: list[_Piece], marks: list[float]) -> Iterator[_Arc | None]:
    """For each stretch between two marks, the arc that covers it."""
    index = 0
    for low in marks[:-1]:
        while index < len(pieces) and pieces[index].high <= low:
            index += 1
        yield pieces[index].arc if index < len(pieces) and pieces[index].low <= low else None


def _extend(segments: list[Segment], segment: Segment) -> None:
    """Append a phase, dropping those that it leaves no time and joining equal ones."""
    while segments and segment.start < segments[-1].start + DURATION_TOLERANCE:
        segments.pop()
    if abs(segment.accel - (segments[-1].accel if segments else 0.0)) > ACCEL_TOLERANCE:
        segments.append(segment)
