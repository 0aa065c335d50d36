"""Ceilings: how far ahead a vehicle's stopping point may lie at each time.

The stopping point is x + v²/2b, where the front would come to rest under full braking. It never
moves backwards, so a vehicle under a ceiling can always stay under it by braking.
"""

import math
from typing import NamedTuple

from sumo_platoon.model.trajectory import Segment, Trajectory

POSITION_TOLERANCE = 1e-6  # m


class Ceiling(NamedTuple):
    """A curve of stopping points that holds until `until`."""

    curve: Trajectory
    until: float = math.inf
    # For comfort alone, stopping points are taken with this braking. It may be broken gently.
    decel: float | None = None


def fixed_ceiling(position: float, now: float, until: float = math.inf) -> Ceiling:
    return Ceiling(Trajectory([Segment(now, position, 0.0, 0.0)]), until)


def ceiling_behind(
    leader: Trajectory,
    decel: float,
    response: float,
    distance: float,
    now: float,
    floor: float = -math.inf,
    until: float = math.inf,
) -> Ceiling:
    """`distance` behind the leader's stopping point of `response` seconds ago.

    `decel` is the stronger of the two vehicles' brakes: then the order of the stopping points
    also keeps the bodies apart on the way there. The curve is never below `floor`.
    """
    first = leader.segments[0]
    begin = now - response
    history = []
    if first.start > begin:
        history.append(
            Segment(begin, first.position - first.speed * (first.start - begin), first.speed, 0.0)
        )
    segments: list[Segment] = []
    for start, position, speed, accel in (*history, *leader.segments):
        if start <= begin:
            segments.clear()
        gain = max(0.0, 1 + accel / decel)
        stop = position + speed * speed / (2 * decel) - distance
        segments.append(Segment(start + response, stop, speed * gain, accel * gain))
    curve = Trajectory(segments)
    if segments[0].position < floor:
        passes = curve.time_at(floor)
        raised = [Segment(min(now, passes), floor, 0.0, 0.0)]
        if passes < math.inf:
            raised.append(Segment(passes, floor, curve.state(passes)[1], curve.piece(passes)[0][3]))
            raised += [segment for segment in segments if segment.start > passes]
        curve = Trajectory(raised)
    return Ceiling(curve, until)


def time_to_close(gap: float, rate: float, accel: float) -> float:
    """When gap + rate·t + accel·t²/2 first falls below zero by more than the tolerance."""
    gap += POSITION_TOLERANCE
    if gap <= 0:
        return 0.0
    square = rate * rate - 2 * accel * gap
    if square < 0:
        return math.inf
    total = math.sqrt(square) - rate
    return 2 * gap / total if total > 0 else math.inf


def first_breach(
    ceiling: Ceiling, segment: Segment, decel: float, span: float, slack: float = 0.0
) -> float:
    """How long a segment's stopping point stays under the ceiling; infinity if for all `span`."""
    start, position, speed, accel = segment
    gain = 1 + accel / decel
    stop, rate, bend = position + speed * speed / (2 * decel) - slack, speed * gain, accel * gain
    time, end, curve = start, min(start + span, ceiling.until), ceiling.curve
    while time < end:
        (since, top, slope, turn), change = curve.piece(time)
        mine, theirs = time - start, time - since
        ceiling_now = top + (slope + 0.5 * turn * theirs) * theirs
        gap = ceiling_now - stop - (rate + 0.5 * bend * mine) * mine
        lasts = time_to_close(gap, slope + turn * theirs - rate - bend * mine, turn - bend)
        if time + lasts < change and time + lasts < end:
            return mine + lasts
        time = change
    return math.inf


def breach_time(
    trajectory: Trajectory, decel: float, ceiling: Ceiling, begin: float, end: float, slack: float
) -> float:
    """When the stopping point is first `slack` metres over the ceiling, or infinity."""
    time = begin
    while time < end:
        segment, change = trajectory.piece(time)
        here = Segment(time, *trajectory.state(time), segment.accel)
        lasts = first_breach(ceiling, here, decel, min(change, end) - time, slack)
        if lasts < math.inf:
            return time + lasts
        time = change
    return math.inf


def needed_decel(room: float, speed: float, leader_speed: float, leader_decel: float) -> float:
    """The weakest braking that misses a leader `room` metres ahead, which brakes to rest."""
    closing = speed - leader_speed
    if room <= 0:
        return math.inf if closing > 0 else 0.0
    needed = speed * speed / (2 * room + leader_speed**2 / leader_decel)
    if closing > 0 and 2 * room / closing < leader_speed / leader_decel:
        # They are closest while both still move.
        needed = max(needed, leader_decel + closing * closing / (2 * room))
    return needed
