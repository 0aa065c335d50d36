"""The general profile: from any position and speed through the junction, as far ahead as is safe.

The vehicle accelerates whenever it may, and brakes as late as it can. Three things hold it back:
speed limits, the gate that keeps it from crossing early, and ceilings from the vehicles ahead.
Each step of the construction ends at the root of a quadratic, so no solver is involved.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from sumo_platoon.model.ceiling import Ceiling, first_breach, time_to_close
from sumo_platoon.model.trajectory import Segment, Trajectory, time_to_cover
from sumo_platoon.model.vehicles import VehicleType

CONTACT = 1e-4  # m: this close to a bound counts as on it
SPEED_TOLERANCE = 1e-5  # m/s
TIME_TOLERANCE = 1e-7  # s
# Closing in on a moving ceiling is not a parabola, so it is followed in chords this long.
CHORD = 1.0  # s
MOST_STEPS = 2000

# (position, speed) in rising position. The first also covers all before it; speed 0 is a stop.
Limits = Sequence[tuple[float, float]]


class State(NamedTuple):
    time: float
    position: float
    speed: float


class Gate(NamedTuple):
    """The final acceleration parabola: at rest at `position` until `launch`, then up to `speed`."""

    position: float
    launch: float
    speed: float


def speed_at_line(limits: Limits) -> float:
    """The highest speed at which the stop line may be crossed."""
    before = after = limits[0][1]
    for position, speed in limits:
        if position < 0:
            before = speed
        if position <= 0:
            after = speed
    return min(before, after)


def gate_for(vehicle: VehicleType, start: State, crossing: float, speed: float) -> Gate:
    """The gate that crosses at `crossing`, as fast as the vehicle still can up to `speed`.

    The vehicle must be able to stop before the line.
    """
    accel, decel = vehicle.accel, vehicle.decel
    room = max(0.0, -start.position - start.speed**2 / (2 * decel))
    reachable = math.sqrt(2 * accel * room)
    head_start = accel * (start.time + start.speed / decel - crossing)
    if head_start + reachable > 0:
        # It need not come to rest: its braking parabola touches the gate after the launch.
        share = decel / (accel + decel)
        root = math.sqrt(share * head_start**2 + (1 - share) * reachable**2)
        reachable = (share * head_start + root) / (1 - share)
    speed = min(speed, reachable)
    return Gate(-speed * speed / (2 * accel), crossing - speed / accel, speed)


def general_profile(
    vehicle: VehicleType,
    start: State,
    limits: Limits,
    end: float,
    gate: Gate | None = None,
    ceilings: Sequence[Ceiling] = (),
    hardest: float | None = None,
) -> Trajectory:
    """Drive from `start` to position `end`, or to a rest that nothing ends.

    The ceilings are for a vehicle that can brake at `hardest`, which may be above its `decel`.
    """
    drive = _Drive(vehicle, start, limits, end, gate)
    drive.hardest = hardest or vehicle.decel
    segments: list[Segment] = []
    for _ in range(MOST_STEPS):
        if drive.position >= end - CONTACT:
            break
        accel, span = drive.next_move(ceilings)
        if span == math.inf:
            break
        if not segments or abs(segments[-1].accel - accel) > 1e-9:
            segments.append(Segment(drive.time, drive.position, drive.speed, accel))
        drive.advance(accel, span)
    else:
        # Never seen to happen; stopping is under every bound.
        segments.append(Segment(drive.time, drive.position, drive.speed, -vehicle.decel))
        drive.advance(-vehicle.decel, drive.speed / vehicle.decel)
    if not segments or segments[-1].accel != 0:
        segments.append(Segment(drive.time, drive.position, drive.speed, 0.0))
    return Trajectory(segments)


class _Drive:
    """The state reached so far, and the next move from it."""

    def __init__(
        self, vehicle: VehicleType, start: State, limits: Limits, end: float, gate: Gate | None
    ) -> None:
        self.accel, self.decel, self.hardest = vehicle.accel, vehicle.decel, vehicle.decel
        self.time, self.position, self.speed = start
        self.stop = self.position + self.speed**2 / (2 * self.decel)
        self.limits, self.end, self.gate = limits, end, gate

    def advance(self, accel: float, span: float) -> None:
        self.time += span
        self.position += (self.speed + 0.5 * accel * span) * span
        speed = self.speed + accel * span
        self.speed = speed if speed > SPEED_TOLERANCE else 0.0
        self.stop = self.position + self.speed**2 / (2 * self.decel)

    def next_move(self, ceilings: Sequence[Ceiling]) -> tuple[float, float]:
        """An acceleration, and for how long it may be held."""
        top = self._top_speed()
        gate = self._gate_bound()
        target = top
        if gate and gate[0] < CONTACT:
            # At the gate's own speed it may go on accelerating, unless the gate stands still.
            allowance = SPEED_TOLERANCE if gate[2] == 0 else -SPEED_TOLERANCE
            if gate[1] < self.speed + allowance:
                target = min(top, gate[1])
        if self.speed > target + SPEED_TOLERANCE:
            accel, span = -self.decel, (self.speed - target) / self.decel
            if self.decel == self.hardest:
                return accel, span
        else:
            accel = self.accel if self.speed < target - SPEED_TOLERANCE else 0.0
            span = self._lasts(accel, top, gate)
        move = Segment(self.time, self.position, self.speed, accel)
        breach = math.inf
        for ceiling in ceilings:  # each is searched only as far as the earliest breach so far
            found = first_breach(ceiling, move, ceiling.decel or self.hardest, min(span, breach))
            if (breach := min(breach, found)) <= CHORD:
                break
        if breach == math.inf:
            return accel, span
        if breach > CHORD:
            return accel, breach - CHORD / 2
        found, chord = self._follow([c for c in ceilings if not c.decel], accel, self.hardest)
        if soft := [ceiling for ceiling in ceilings if ceiling.decel]:
            gentler, lasts = self._follow(soft, accel, self.decel)
            # A harder braking than was checked is safe for as long, and rest is safe for ever.
            rests = [t for a, t in ((found, chord), (gentler, lasts)) if a <= 0 and not self.speed]
            found, chord = min(found, gentler), max(rests, default=min(chord, lasts))
        if accel < 0:
            return found, min(chord, (self.speed - target) / -found)
        return found, min(chord, self._lasts(found, top, gate))

    def _top_speed(self) -> float:
        """The limit here, or a lower one ahead that the vehicle must already keep to."""
        top = self.limits[0][1]
        for position, speed in self.limits:
            if position <= self.position + CONTACT:
                top = speed
            elif self.stop > position + speed**2 / (2 * self.decel) - CONTACT:
                top = min(top, speed)
        return top

    def _gate_bound(self) -> tuple[float, float, float, float] | None:
        """The gate's gap, slope, bend and time to its next change, against the stopping time.

        A braking parabola is fixed by when and where it stops. Drawn that way the gate is again a
        parabola whose slope is its speed, and the vehicle's own braking is a single point.
        """
        if self.gate is None:
            return None
        position, launch, speed = self.gate
        since = self.time + self.speed / self.decel - launch
        if since < -TIME_TOLERANCE:
            return position - self.stop, 0.0, 0.0, -since
        bend = self.accel * self.decel / (self.accel + self.decel)
        left = speed / bend - since
        if left < TIME_TOLERANCE:
            return None
        return position + 0.5 * bend * since**2 - self.stop, max(0.0, bend * since), bend, left

    def _lasts(
        self, accel: float, top: float, gate: tuple[float, float, float, float] | None
    ) -> float:
        """How long until `accel` meets a speed limit, the gate, rest or the end."""
        speed, gain = self.speed, 1 + accel / self.decel
        span = time_to_cover(self.end - self.position, speed, accel)
        if accel:
            span = min(span, ((top if accel > 0 else 0.0) - speed) / accel)
        for position, limit in self.limits:
            if position > self.position + CONTACT:
                span = min(span, time_to_cover(position - self.position, speed, accel))
                room = position + limit * limit / (2 * self.decel) - self.stop
                if room > CONTACT and limit < top:
                    span = min(span, time_to_cover(room, speed * gain, accel * gain))
        if gate and gain > 1e-9:
            gap, slope, bend, left = gate
            closing = slope - speed if abs(slope - speed) > SPEED_TOLERANCE else 0.0
            meets = time_to_close(max(gap, 0.0), closing, bend - accel / gain)
            span = min(span, min(meets, left) / gain)
        return max(span, TIME_TOLERANCE)

    def _follow(
        self, ceilings: Sequence[Ceiling], accel: float, decel: float
    ) -> tuple[float, float]:
        """The highest constant acceleration up to `accel` that stays under every ceiling."""
        speed, stop = self.speed, self.position + self.speed**2 / (2 * decel)
        pieces, chord = [], CHORD
        for curve, until, _ in ceilings:
            if until <= self.time + TIME_TOLERANCE:
                continue
            (start, top, slope, bend), change = curve.piece(self.time + TIME_TOLERANCE)
            since = self.time - start
            gap = top + (slope + 0.5 * bend * since) * since - stop
            slope += bend * since
            # A moving vehicle could reach the ceiling within the chord only if it is this near.
            if gap > (speed + self.accel * CHORD) * CHORD * (1 + self.accel / decel):
                continue
            if gap < -CONTACT:
                free = max(min(until, curve.time_at(stop)) - self.time, 0.01)
                return (-decel if speed else 0.0), free
            left = min(change, until) - self.time
            if abs(slope) + abs(bend) < 1e-9 and gap < (CONTACT if speed else 0.05):
                return (-decel if speed else 0.0), left
            pieces.append((max(gap, 0.0), slope, bend))
            chord = min(chord, left)
        for gap, slope, bend in pieces:
            # The gap is a quadratic in time. It stays positive if its end and its middle
            # Bézier control point do.
            room = stop + gap + (slope + 0.5 * bend * chord) * chord - self.position
            square = (decel * chord / 2) ** 2 + decel * (2 * room - speed * chord)
            accel = min(accel, (math.sqrt(max(square, 0.0)) - decel * chord / 2 - speed) / chord)
            if speed:
                accel = min(accel, decel * ((slope + 2 * gap / chord) / speed - 1))
        return max(accel, -decel if speed else 0.0), chord
