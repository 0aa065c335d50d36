"""The paper's optimisation problem as a sparse linear programme, solved by HiGHS.

It shares nothing with the closed forms, and so checks them. Each vehicle has a constant
acceleration between the nodes of one time grid, which includes every entry and crossing. Its
unknowns are measured from the line x = speed × (t − crossing): its lead over that line, its
shortfall from full speed, and its acceleration. Gaps hold at the nodes, until the leader crosses.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linprog

from sumo_platoon.errors import InputError, RunError
from sumo_platoon.model.trajectory import Segment, Trajectory
from sumo_platoon.model.vehicles import VehicleType

MOST_NODES = 100_000  # in one programme, over all its vehicles; HiGHS needs minutes beyond this
_SAME_NODE = 1e-5  # s
_SAME_ACCEL = 1e-5  # m/s², above the solver's own tolerance
_INFEASIBLE = 2  # linprog's status

Floats = NDArray[np.float64]


class Member(NamedTuple):
    """A vehicle of a queue. `gap` is the least distance from its front to its leader's, in m."""

    type: VehicleType
    arrival: float
    crossing: float
    gap: float


class _Block(NamedTuple):
    """One vehicle's part. Its unknowns are all leads, then all shortfalls, then accelerations."""

    member: Member
    first: int  # the node at which it enters
    times: Floats
    cost: Floats
    motion: Any
    bounds: Floats


def solve_joint(
    members: Sequence[Member], region: float, speed: float, grid: float
) -> list[Trajectory] | None:
    """Minimise the summed distance to the line over time, or return None if nothing is feasible."""
    _check_size(sum(_nodes(member, region, speed, grid) for member in members))
    blocks = _blocks(members, region, speed, grid)
    offsets = np.cumsum([0, *(len(block.cost) for block in blocks)])
    behind, ahead, slack = [np.empty(0, int)], [np.empty(0, int)], [np.empty(0)]
    for index in range(1, len(blocks)):
        own, leaders, room = _shared(blocks[index - 1], blocks[index], speed)
        behind.append(offsets[index] + own)
        ahead.append(offsets[index - 1] + leaders)
        slack.append(np.full(len(own), room))
    pick = sparse.identity(offsets[-1], format="csr")
    solution = _solve(
        np.concatenate([block.cost for block in blocks]),
        sparse.block_diag([block.motion for block in blocks]),
        np.concatenate([block.bounds for block in blocks]),
        A_ub=pick[np.concatenate(behind)] - pick[np.concatenate(ahead)],
        b_ub=np.concatenate(slack),
    )
    if solution is None:
        return None
    parts = np.split(solution, offsets[1:-1])
    return [_trajectory(block, part, speed) for block, part in zip(blocks, parts, strict=True)]


def solve_sequential(
    members: Sequence[Member], region: float, speed: float, grid: float
) -> list[Trajectory] | None:
    """Optimise one vehicle at a time, behind its leader's solution."""
    _check_size(max(_nodes(member, region, speed, grid) for member in members))
    trajectories = []
    leader: tuple[_Block, Floats] | None = None
    for block in _blocks(members, region, speed, grid):
        if leader:
            own, leaders, room = _shared(leader[0], block, speed)
            block.bounds[own, 1] = np.minimum(block.bounds[own, 1], leader[1][leaders] + room)
        solution = _solve(block.cost, block.motion, block.bounds)
        if solution is None:
            return None
        trajectories.append(_trajectory(block, solution, speed))
        leader = block, solution
    return trajectories


def _nodes(member: Member, region: float, speed: float, grid: float) -> float:
    return (region / speed + member.crossing - member.arrival) / grid


def _check_size(nodes: float) -> None:
    if nodes > MOST_NODES:
        raise InputError(
            f"One linear programme would have {nodes:,.0f} grid points, and the limit is "
            f"{MOST_NODES:,}. Use a coarser --grid, or the solver lp-sequential or closed-form."
        )


def _blocks(members: Sequence[Member], region: float, speed: float, grid: float) -> list[_Block]:
    spans = np.array([(member.arrival - region / speed, member.crossing) for member in members])
    events = np.sort(spans.ravel())
    events = events[np.diff(events, prepend=-math.inf) > _SAME_NODE]
    steps = np.ceil(np.diff(events) / grid - 1e-9).astype(int).clip(1)
    stretches = zip(events[:-1], events[1:], steps, strict=True)
    times = np.concatenate(
        [*(np.linspace(*each, endpoint=False) for each in stretches), events[-1:]]
    )
    nodes = np.searchsorted(times, spans, side="right") - 1
    return [
        _block(member, first, times[first : last + 1], speed)
        for member, (first, last) in zip(members, nodes, strict=True)
    ]


def _block(member: Member, first: int, times: Floats, speed: float) -> _Block:
    count, steps = len(times), np.diff(times)
    before, after = sparse.eye(count - 1, count), sparse.eye(count - 1, count, k=1)
    step = sparse.diags(steps)
    motion = sparse.bmat(
        [[after - before, step @ (after + before) / 2, None], [None, after - before, step]]
    )
    lead = speed * (member.crossing - member.arrival)
    limits = [(0.0, lead), (0.0, speed), (-member.type.decel, member.type.accel)]
    bounds = np.repeat(limits, [count, count, count - 1], axis=0)
    bounds[0] = lead
    bounds[[count - 1, count, 2 * count - 1]] = 0.0
    cost = np.zeros(len(bounds))
    cost[:count] = -(np.append(steps, 0) + np.append(0, steps)) / 2
    cost[2 * count :] = steps**3 / 12  # what the trapezium rule misses under a parabola
    return _Block(member, first, times, cost, motion, bounds)


def _shared(
    leader: _Block, follower: _Block, speed: float
) -> tuple[NDArray[np.intp], NDArray[np.intp], float]:
    """The nodes that both have, in each one's numbering, and how far the leads may differ."""
    nodes = np.arange(follower.first, leader.first + len(leader.times))
    ahead, behind = leader.member, follower.member
    gap = min(behind.gap, speed * (behind.arrival - ahead.arrival))  # rounding, at equal delays
    room = max(0.0, speed * (behind.crossing - ahead.crossing) - gap)
    return nodes - follower.first, nodes - leader.first, room


def _solve(cost: Floats, motion: Any, bounds: Floats, **gaps: Any) -> Floats | None:
    result = linprog(cost, A_eq=motion, b_eq=np.zeros(motion.shape[0]), bounds=bounds, **gaps)
    if result.status == _INFEASIBLE:
        return None
    if not result.success:
        raise RunError(f"The solver gave up: {result.message} Try another --grid.")
    return np.asarray(result.x)


def _trajectory(block: _Block, solution: Floats, speed: float) -> Trajectory:
    """One segment for each run of equal accelerations."""
    count, crossing = len(block.times), block.member.crossing
    positions = solution[:count] + speed * (block.times - crossing)
    speeds = (speed - solution[count : 2 * count]).clip(0, speed)
    accels = np.append(solution[2 * count :], 0.0)
    accels[abs(accels) < _SAME_ACCEL] = 0.0
    changes = abs(np.diff(accels, prepend=0.0)) >= _SAME_ACCEL
    rows = np.column_stack([block.times, positions, speeds, accels])[changes].tolist()
    return Trajectory([Segment(*row) for row in rows] or [Segment(crossing, 0.0, speed, 0.0)])
