"""The paper's whole method for arrivals that are known in advance: schedule, then profile."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

from sumo_platoon.errors import InputError
from sumo_platoon.model.arrivals import Arrival, keep_headways
from sumo_platoon.model.closed_form import DELAY_TOLERANCE, ENVELOPE, closed_form
from sumo_platoon.model.disciplines import discipline_named
from sumo_platoon.model.envelope import behind, largest_lead
from sumo_platoon.model.scheduling import Slot, schedule
from sumo_platoon.model.separation import SeparationTable, crossing_lanes, same_lane
from sumo_platoon.model.timetable import Discipline
from sumo_platoon.model.trajectory import Trajectory
from sumo_platoon.model.vehicles import FULL_SPEED, REGION, VehicleType

SOLVERS = ("closed-form", "lp", "lp-sequential")
GRID = 0.1  # s between the linear programme's nodes
REGION_STEP = 10  # m; advice on a region's length is rounded up to this
DISTANCE_TOLERANCE = 1e-4  # m


@dataclass(frozen=True, slots=True)
class PlannedVehicle:
    """Times in s. The trajectory's position is in m, and 0 at the stop line."""

    id: str
    lane: str
    type: VehicleType
    arrival: float
    crossing: float
    platoon: int
    case: str
    trajectory: Trajectory

    @property
    def delay(self) -> float:
        return self.crossing - self.arrival

    @property
    def braking_distance(self) -> float:
        """How far before the line it starts to brake, in m. 0 if it never does."""
        braking = self.trajectory.first_braking
        return -braking.position if braking else 0.0

    def fits(self, region: float) -> bool:
        """Whether it is still at full speed on entering a region of this length, in m."""
        return self.braking_distance <= region + DISTANCE_TOLERANCE

    def objective(self, region: float) -> float:
        """The paper's criterion in m·s: distance to the line, integrated over time.

        It counts from when the vehicle would enter a region of this length at full speed.
        """
        state, segments = self.trajectory.state, self.trajectory.segments
        entry = self.arrival - region / segments[-1].speed
        inner = [segment.start for segment in segments if entry < segment.start < self.crossing]
        return -sum(  # Simpson's rule is exact for parabolas
            (end - start) * (state(start)[0] + 4 * state((start + end) / 2)[0] + state(end)[0]) / 6
            for start, end in pairwise([entry, *inner, self.crossing])
        )


def plan(
    arrivals: Iterable[Arrival],
    *,
    separation: SeparationTable | None = None,
    discipline: str | Discipline = "exhaustive",
    speed: float = FULL_SPEED,
    solver: str = SOLVERS[0],
    region: float = REGION,
    grid: float = GRID,
) -> list[PlannedVehicle]:
    """Crossing times and trajectories, in crossing order. All lanes conflict with one another.

    Closed forms brake wherever they must. The linear programmes ("lp" and "lp-sequential") use a
    time `grid` in s, and raise InputError if a vehicle would have to brake before the `region`.
    """
    if solver not in SOLVERS:
        raise InputError(f"There is no solver {solver!r}. Choose from {', '.join(SOLVERS)}.")
    check_range("region", region, 1, 1e6, "m")
    check_range("grid", grid, 0.001, 1, "s")
    arrivals = list(arrivals)
    table = at_speed(separation, {arrival.type for arrival in arrivals}, speed)
    _check_arrivals(arrivals, table)
    rule = discipline_named(discipline) if isinstance(discipline, str) else discipline
    slots = schedule(arrivals, table, rule)
    queues = [_profile(queue, table, speed) for queue in _queues(slots, table)]
    if solver != SOLVERS[0]:
        # The queue that needs the longest region goes first, so that infeasibility shows at once.
        queues.sort(key=lambda queue: -max(vehicle.braking_distance for vehicle in queue))
        queues = [_optimise(queue, table, speed, solver, region, grid) for queue in queues]
    return sorted((vehicle for queue in queues for vehicle in queue), key=lambda v: v.crossing)


def check_range(quantity: str, value: float, low: float, high: float, unit: str) -> None:
    """Refuse a value outside its bounds, or NaN."""
    if not low <= value <= high:
        raise InputError(
            f"The {quantity} is {value:g}. Give a number from {low:,.10g} to {high:,.10g} ({unit})."
        )


def at_speed(
    table: SeparationTable | None, types: Iterable[VehicleType], speed: float
) -> SeparationTable:
    """`table`, with the pairs that it leaves out filled in from the formulas at `speed`."""
    check_range("speed", speed, 1, 100, "m/s")
    table, types = table or SeparationTable(), list(types)
    if len({kind.name for kind in types}) < len(types):
        raise InputError("Two different vehicle types have the same name. Rename one.")
    same, crossing = (
        {(a.name, b.name): formula(a, b, speed) for a, b in product(types, repeat=2)}
        for formula in (same_lane, crossing_lanes)
    )
    return SeparationTable(
        {**same, **table.same_lane}, {**crossing, **table.crossing_lanes}, table.by_lane
    )


def round_up(distance: float) -> int:
    """The shortest region, in whole steps, that holds a braking point this far from the line."""
    return max(1, math.ceil((distance - DISTANCE_TOLERANCE) / REGION_STEP)) * REGION_STEP


def _check_arrivals(arrivals: Sequence[Arrival], table: SeparationTable) -> None:
    for arrival in arrivals:
        if not math.isfinite(arrival.time):
            raise InputError(f"Vehicle {arrival.id!r} arrives at {arrival.time}. Give seconds.")
    if pushes := keep_headways(arrivals, table)[1]:
        raise InputError(
            f"{len(pushes)} of the arrivals follow their leader closer than the safe headway. "
            "Space them out, as read_arrivals does."
        )


def _queues(slots: Sequence[Slot], table: SeparationTable) -> Iterator[list[Slot]]:
    """Runs of one lane's vehicles in which each could be held up by the one before.

    A vehicle that arrives more than a headway after its leader has crossed is never near it.
    Exhaustive service ends a platoon only there, so its queues are exactly its platoons.
    """
    queues: dict[str, list[Slot]] = {}
    for slot in slots:
        lane = slot.arrival.lane
        if lane in queues:
            last = queues[lane][-1]
            headway = table.between(lane, lane, last.arrival.type, slot.arrival.type)
            if slot.arrival.time > last.crossing + headway + DELAY_TOLERANCE:
                yield queues.pop(lane)
        queues.setdefault(lane, []).append(slot)
    yield from queues.values()


def _profile(queue: Sequence[Slot], table: SeparationTable, speed: float) -> list[PlannedVehicle]:
    """Closed forms, except where an earlier platoon of the queue is in the way."""
    vehicles: list[PlannedVehicle] = []
    profile = None
    for arrival, crossing, platoon in queue:
        kind, lane, time = arrival.type, arrival.lane, arrival.time
        joins = vehicles and vehicles[-1].platoon == platoon
        profile = closed_form(kind, time, crossing, profile if joins else None, speed)
        case, trajectory = profile.case, profile.trajectory
        if platoon != queue[0].platoon:
            ahead = vehicles[-1]
            headway = table.between(lane, lane, ahead.type, kind)
            gap = speed * min(headway, time - ahead.arrival)
            if largest_lead(trajectory, ahead.trajectory) > DISTANCE_TOLERANCE - gap:
                case = ENVELOPE
                trajectory = behind(kind, time, crossing, speed, ahead.trajectory, gap, crossing)
        vehicles.append(
            PlannedVehicle(arrival.id, lane, kind, time, crossing, platoon, case, trajectory)
        )
    return vehicles


def _optimise(
    queue: list[PlannedVehicle],
    table: SeparationTable,
    speed: float,
    solver: str,
    region: float,
    grid: float,
) -> list[PlannedVehicle]:
    """The same queue with trajectories from the linear programme."""
    from sumo_platoon.model.programme import Member, solve_joint, solve_sequential

    if all(vehicle.delay <= DELAY_TOLERANCE for vehicle in queue):
        return queue  # full speed throughout is the only feasible point
    gaps = [
        0.0,
        *(speed * table.between(a.lane, b.lane, a.type, b.type) for a, b in pairwise(queue)),
    ]
    members = [Member(v.type, v.arrival, v.crossing, g) for v, g in zip(queue, gaps, strict=True)]
    solve = solve_joint if solver == "lp" else solve_sequential
    worst = max(queue, key=lambda vehicle: vehicle.braking_distance)
    trajectories = solve(members, region, speed, grid)
    if trajectories is None:
        enough = round_up(max(worst.braking_distance, region) + speed * grid)
        raise InputError(
            f"The linear programme is infeasible in a region of {region:g} m: vehicle {worst.id!r} "
            f"must start to brake {worst.braking_distance:.1f} m before the line to cross at "
            f"{worst.crossing:.2f} s. A region of {enough} m would do (--region {enough})."
        )
    return [replace(v, trajectory=t) for v, t in zip(queue, trajectories, strict=True)]
