"""Measure the offline model: python runs/benchmark_model.py [PART...]

The parts are capacity, speed, agreement, types and high-load; by default all run. Times are CPU
times. The exit status is 1 if a target is missed. The capacity part needs Linux or macOS.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import cycle, groupby, islice, pairwise
from random import Random
from statistics import fmean, median, stdev

from sumo_platoon.model.arrivals import generate_arrivals
from sumo_platoon.model.capacity import capacity
from sumo_platoon.model.closed_form import CASES, ENVELOPE, closed_form
from sumo_platoon.model.envelope import largest_lead
from sumo_platoon.model.planning import GRID, PlannedVehicle, plan
from sumo_platoon.model.programme import Member, solve_joint, solve_sequential
from sumo_platoon.model.separation import same_lane
from sumo_platoon.model.vehicles import CAR, FULL_SPEED, REGION, TRUCK, VehicleType

PAPER = {CAR: 0.6, TRUCK: 0.4}
FIVE = {
    CAR: 0.2,
    TRUCK: 0.2,
    VehicleType("bus", length=12, accel=1.2, decel=3): 0.2,
    VehicleType("van", length=6, accel=3, decel=3): 0.2,
    VehicleType("coach", length=14, accel=2.5, decel=1.5): 0.2,
}
PLATOONS = 200
FINE_GRID = 0.05  # s
ROUNDING = 1e-4  # m, m/s or m/s²

Platoon = list[PlannedVehicle]


def platoons(shares: Mapping[VehicleType, float], rate: float) -> list[Platoon]:
    """The platoons of a long seeded run, in random order."""
    vehicles = plan(generate_arrivals({"1": rate, "2": rate}, shares, 100_000, seed=1))
    groups = [list(group) for _, group in groupby(vehicles, lambda vehicle: vehicle.platoon)]
    Random(1).shuffle(groups)
    return groups


def covering(candidates: Sequence[Platoon], cases: Sequence[str]) -> Iterator[Platoon]:
    """Platoons of 2 to 10 vehicles. Each case picks one in turn, so that rare ones count too."""
    left = [platoon for platoon in candidates if 2 <= len(platoon) <= 10]
    for case in islice(cycle(cases), PLATOONS):
        yield left.pop(next(i for i, p in enumerate(left) if case in {v.case for v in p}))


def members(platoon: Platoon) -> list[Member]:
    gaps = [0.0, *(FULL_SPEED * same_lane(a.type, b.type) for a, b in pairwise(platoon))]
    return [Member(v.type, v.arrival, v.crossing, g) for v, g in zip(platoon, gaps, strict=True)]


def against_programme(platoon: Platoon, solve: Callable = solve_joint) -> tuple[float, float]:
    """The largest difference in position (m), and the objective's excess as a share."""
    # In the shortest region, the least of the objective is free flow that both have in common.
    region = max(vehicle.braking_distance for vehicle in platoon) + 5
    found = solve(members(platoon), region, FULL_SPEED, FINE_GRID)
    pairs = [(v, replace(v, trajectory=t)) for v, t in zip(platoon, found, strict=True)]
    apart = max(
        largest_lead(one.trajectory, other.trajectory)
        for pair in pairs
        for one, other in (pair, pair[::-1])
    )
    ours, best = (sum(v.objective(region) for v in side) for side in zip(*pairs, strict=True))
    return apart, ours / best - 1


def worst_violation(platoon: Platoon) -> float:
    """By how much a limit, an end condition or a gap is broken."""
    excesses = [
        largest_lead(behind.trajectory, ahead.trajectory) + member.gap
        for (ahead, behind), member in zip(pairwise(platoon), members(platoon)[1:], strict=True)
    ]
    for vehicle in platoon:
        kind, trajectory = vehicle.type, vehicle.trajectory
        for start, position, speed, accel in trajectory.segments:
            before = trajectory.state(start - 1e-7)
            excesses += [abs(before[0] - position), abs(before[1] - speed)]
            excesses += [-speed, speed - FULL_SPEED, accel - kind.accel, -accel - kind.decel]
        start, position, speed, _ = trajectory.segments[0]
        excesses += [abs(position - FULL_SPEED * (start - vehicle.arrival)), FULL_SPEED - speed]
        position, speed = trajectory.state(vehicle.crossing)
        excesses += [abs(position), FULL_SPEED - speed]
    return max(excesses)


def cpu_time(work: Callable[[], object], repeats: int = 1) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def agreement() -> bool:
    """Closed forms against both linear programmes, for cars and trucks."""
    chosen = list(covering(platoons(PAPER, 0.25), CASES))
    counts = Counter(vehicle.case for platoon in chosen for vehicle in platoon)
    print(f"{len(chosen)} platoons, {counts.total()} vehicles, grid {FINE_GRID} s")
    print(f"{len(counts)} cases, each at least {min(counts.values())} times")
    worst = 0.0
    for solve in (solve_joint, solve_sequential):
        apart = max(against_programme(platoon, solve)[0] for platoon in chosen)
        print(f"{solve.__name__}: positions differ by at most {apart:.4f} m (target 0.05)")
        worst = max(worst, apart)
    return worst <= 0.05


def types() -> bool:
    """Five vehicle types: safety, and the distance from the joint programme's optimum."""
    every = platoons(FIVE, 0.2)
    violation = max(map(worst_violation, every))
    print(f"{len(every):,} platoons: limits, ends and gaps hold to {violation:.1e}")
    apart, excess = zip(*map(against_programme, covering(every, [ENVELOPE])), strict=True)
    print(f"{len(apart)} platoons beyond the paper's cases: at most {max(apart):.4f} m apart")
    print(f"objective over the programme's: from {min(excess):+.5%} to {max(excess):+.5%}")
    return violation < ROUNDING


def speed() -> bool:
    """Closed forms against the joint programme, on platoons of ten."""
    tens = [p for p in platoons(PAPER, 0.3) if len(p) == 10]
    tens = [p for p in tens if all(0 < v.braking_distance < REGION - 10 for v in p)]

    def timings(platoon: Platoon) -> tuple[float, float]:
        def formulas() -> None:
            profile = None
            for vehicle in platoon:
                profile = closed_form(vehicle.type, vehicle.arrival, vehicle.crossing, profile)

        problem = (members(platoon), REGION, FULL_SPEED, GRID)
        return cpu_time(formulas, 1000), cpu_time(lambda: solve_joint(*problem))

    times = [timings(platoon) for platoon in tens[:11]]
    ratios = [slow / fast for fast, slow in times]
    fast, slow = map(median, zip(*times, strict=True))
    print(f"medians of {len(times)}: {1e6 * fast:.0f} µs against {slow:.2f} s")
    print(f"ratio: median {median(ratios):,.0f}, least {min(ratios):,.0f} (target 1,000)")
    return min(ratios) >= 1000


def scaling() -> bool:
    """The whole capacity command on a million vehicles, and the growth of its analysis."""
    million = 1e6 * 3600 / sum(lane.flow for lane in capacity([0.35, 0.35], duration=1e3).lanes)
    with tempfile.TemporaryDirectory() as folder:
        options = ["--rate", "0.35", "--duration", str(million), "--out", folder]
        command = [sys.executable, "-m", "sumo_platoon", "capacity", *options]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    seconds = usage.ru_utime + usage.ru_stime
    print(f"the command, a million vehicles: {seconds:.1f} s, {megabytes:.0f} MB (target 500)")

    def analysis(millions: float) -> float:
        return cpu_time(lambda: capacity([0.35, 0.35], duration=millions * million))

    rounds = [[analysis(millions) for millions in (0.1, 1, 10)] for _ in range(3)]
    times = list(map(median, zip(*rounds, strict=True)))
    growth = [more / less for less, more in pairwise(times)]
    print("analysis of 0.1, 1 and 10 million:", ", ".join(f"{each:.2f} s" for each in times))
    print("growth:", " and ".join(f"{each:.1f}" for each in growth), "times (target 12)")
    return status == 0 and megabytes < 500 and max(growth) <= 12


def high_load() -> bool:
    """The paper's two high-load scenarios: twelve seeds of 2,000,000 s."""
    for rates in ([0.39, 0.39], [1.34, 0.06]):
        runs = [capacity(rates, duration=2e6, seed=seed).lanes for seed in range(1, 13)]
        for lanes in zip(*runs, strict=True):
            print(f"rates {rates}, lane {lanes[0].lane}, load {lanes[0].load:.4f}")
            figures = {
                "delay (s)": [lane.mean_delay for lane in lanes],
                "queue": [lane.mean_queue for lane in lanes],
                "largest |unsuitable − P(Q > N1)|": [
                    max(abs(p.unsuitable - p.p_queue_over_n1) for p in lane.curve) for lane in lanes
                ],
                "largest |unsuitable − P(Q > N2)|, infinite acceleration": [
                    max(abs(p.unsuitable_infinite - p.p_queue_over_n2) for p in lane.curve)
                    for lane in lanes
                ],
            }
            for name, values in figures.items():
                print(
                    f"  {name}: {fmean(values):.4g} ± {stdev(values):.2g} (s.d.), "
                    f"from {min(values):.4g} to {max(values):.4g}"
                )
    return True  # these are for comparison with the paper, and have no target


# A child process starts with its parent's peak memory, so `capacity` goes first.
PARTS = {
    "capacity": scaling,
    "speed": speed,
    "agreement": agreement,
    "types": types,
    "high-load": high_load,
}


def main(names: Sequence[str]) -> int:
    if not set(names) <= PARTS.keys():
        print(__doc__, file=sys.stderr)
        return 2
    missed = []
    for name, part in PARTS.items():
        if name in names or not names:
            print(f"\n{name}: {part.__doc__}", flush=True)
            if not part():
                missed.append(name)
    if missed:
        print(f"\nTargets missed: {', '.join(missed)}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
