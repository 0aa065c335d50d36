"""The paper's optimal trajectories, in closed form.

Think of a vehicle's shortfall from full speed, drawn against time. The area under it is
speed × delay, and it is back at zero when the platoon's head crosses. Keeping as close to the line
as possible pushes that area as late as the limits allow: a triangle, or a trapezium if the vehicle
stops. A car behind a truck must fit its area inside the truck's, so it gives up the front corner.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from sumo_platoon.model.envelope import behind
from sumo_platoon.model.trajectory import Segment, Trajectory
from sumo_platoon.model.vehicles import FULL_SPEED, VehicleType

DELAY_TOLERANCE = 1e-6  # s; delays closer than this are equal

NO_DELAY = "no delay"
SLOWS = "slows"
STOPS = "stops"
ENVELOPE = "envelope"  # none of the paper's shapes applies
# Behind a truck. Each pair is indexed by whether the truck stops.
FOLLOWS = ("truck slows: follows", "truck stops: follows")
SWITCHES = ("truck slows: switches decelerations", "truck stops: switches decelerations")
CATCHES_UP = (
    "truck slows: catches up while accelerating",
    "truck stops: catches up while accelerating",
)
CATCHES_UP_AT_REST = "truck stops: catches up at rest"
CASES = (NO_DELAY, SLOWS, STOPS, *FOLLOWS, *SWITCHES, *CATCHES_UP, CATCHES_UP_AT_REST)


class Pace(NamedTuple):
    """The weakest limits in a platoon so far, and the delay of the "truck" that has both.

    The paper's cases hold for a follower whose braking limit is at most `decel_since`, the weakest
    of the vehicles since that truck. It is 0 when no single vehicle has both limits.
    """

    accel: float
    decel: float
    delay: float
    decel_since: float = math.inf


@dataclass(frozen=True, slots=True)
class Profile:
    """A vehicle's way to the line, and what its follower needs to know of the platoon."""

    trajectory: Trajectory
    case: str
    type: VehicleType
    arrival: float
    crossing: float
    head_crossing: float
    pace: Pace


def closed_form(
    type: VehicleType,
    arrival: float,
    crossing: float,
    leader: Profile | None,
    speed: float = FULL_SPEED,
) -> Profile:
    """The trajectory closest to the line at every moment. Times in s, `speed` in m/s.

    `leader` is the vehicle just ahead in the same platoon, or None for a head. The fronts stay
    speed × (crossing − leader.crossing) apart, or as far as they arrived if that is less.
    """
    delay = crossing - arrival
    head = leader.head_crossing if leader else crossing
    accel, decel = type.accel, type.decel
    pace = leader.pace if leader else Pace(accel, decel, delay)
    if accel <= pace.accel and decel <= pace.decel:
        pace = Pace(accel, decel, delay)
        phases = _dip(delay, accel, decel, speed)
        case = STOPS if len(phases) == 3 else SLOWS
    elif accel >= pace.accel and pace.decel <= decel <= pace.decel_since:
        phases, case = _behind_truck(delay, decel, pace, speed)
        pace = Pace(pace.accel, pace.decel, max(delay, pace.delay), decel)
    else:
        phases, case = [], ENVELOPE
        if accel < pace.accel or decel < pace.decel:
            pace = Pace(min(accel, pace.accel), min(decel, pace.decel), delay, 0.0)
    if delay <= DELAY_TOLERANCE:
        trajectory, case = Trajectory([Segment(crossing, 0.0, speed, 0.0)]), NO_DELAY
    elif leader and not phases:
        gap = speed * min(crossing - leader.crossing, arrival - leader.arrival)
        trajectory = behind(type, arrival, crossing, speed, leader.trajectory, gap, head)
    else:
        trajectory = _integrate(phases, head, speed * (head - crossing), speed)
    return Profile(trajectory, case, type, arrival, crossing, head, pace)


Phases = list[tuple[float, float, float]]  # duration, speed at its start, acceleration


def _dip(delay: float, accel: float, decel: float, speed: float) -> Phases:
    """Brake, wait if braking and accelerating lose too little time, and accelerate."""
    stop_and_go = speed / 2 * (1 / accel + 1 / decel)  # the delay of a stop with no wait
    if delay > stop_and_go:
        wait = delay - stop_and_go
        return [(speed / decel, speed, -decel), (wait, 0.0, 0.0), (speed / accel, 0.0, accel)]
    drop = speed * math.sqrt(max(delay, 0.0) / stop_and_go)
    return [(drop / decel, speed, -decel), (drop / accel, speed - drop, accel)]


def _behind_truck(delay: float, decel: float, truck: Pace, speed: float) -> tuple[Phases, str]:
    """A vehicle that brakes at `decel` until it has closed up, and moves as the truck from then."""
    phases = _dip(max(delay, truck.delay), truck.accel, truck.decel, speed)
    stops = len(phases) == 3
    spare = truck.delay - delay
    if spare <= DELAY_TOLERANCE:
        return _dip(delay, truck.accel, truck.decel, speed), FOLLOWS[stops]
    # Braking later and harder, until `drop` below full speed, saves drop² × saving in area.
    saving = (1 / truck.decel - 1 / decel) / 2
    truck_drop = speed - phases[1][1]
    if speed * spare < saving * truck_drop**2:
        drop = math.sqrt(speed * spare / saving)
        gentle = ((truck_drop - drop) / truck.decel, speed - drop, -truck.decel)
        return [(drop / decel, speed, -decel), gentle, *phases[1:]], SWITCHES[stops]
    phases = _dip(delay, truck.accel, decel, speed)
    return phases, CATCHES_UP_AT_REST if len(phases) == 3 else CATCHES_UP[stops]


def _integrate(phases: Phases, time: float, position: float, speed: float) -> Trajectory:
    """Work backwards from the moment at which the vehicle is at full speed again."""
    segments = [Segment(time, position, speed, 0.0)]
    for duration, start_speed, accel in reversed(phases):
        time -= duration
        position -= (start_speed + accel * duration / 2) * duration
        segments.append(Segment(time, position, start_speed, accel))
    return Trajectory(reversed(segments))
