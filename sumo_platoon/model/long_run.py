"""Algorithm 1 and the closed forms' braking points on arrays, for millions of vehicles.

The tests hold both to the results of `scheduling.schedule` and `closed_form.closed_form`.
"""

import math
from array import array
from collections.abc import Mapping, Sequence
from operator import add
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_platoon.model.closed_form import DELAY_TOLERANCE, closed_form
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.timetable import TIE
from sumo_platoon.model.vehicles import VehicleType

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
_CHUNK = 1 << 15  # vehicles worked on at once: short arrays stay in the processor's cache


class Served(NamedTuple):
    """One lane's vehicles in order. `heads` marks the first of each platoon."""

    arrivals: Floats
    kinds: Indices
    crossings: Floats
    heads: NDArray[np.bool_]


def serve(
    lanes: Mapping[str, tuple[Floats, Indices]],
    types: Sequence[VehicleType],
    table: SeparationTable,
) -> dict[str, Served]:
    """Exhaustive service of each lane's arrival times and type indices."""
    names = sorted(lanes)
    classes = [(lane, kind) for lane in names for kind in types]
    before = [[table.between(a, b, one, two) for a, one in classes] for b, two in classes]
    # Memory views index as fast as lists, without an object for every vehicle. Each lane ends in
    # a vehicle that never comes.
    times = [np.append(lanes[lane][0], math.inf).data for lane in names]
    kinds = [(np.append(lanes[lane][1], 0) + i * len(types)).data for i, lane in enumerate(names)]
    crossings, heads = _poll(times, kinds, before)
    served = {}
    for lane, crossing, head in zip(names, crossings, heads, strict=True):
        marks = np.zeros(len(crossing), dtype=bool)
        marks[np.asarray(head)] = True
        served[lane] = Served(*lanes[lane], np.asarray(crossing), marks)
    return {lane: served[lane] for lane in lanes}


def _poll(
    times: Sequence[Sequence[float]], kinds: Sequence[Sequence[int]], before: list[list[float]]
) -> tuple[list["array[float]"], list["array[int]"]]:
    """Crossing times, and the places of platoon heads. `before[k]` holds separations to class k."""
    lanes = range(len(times))
    crossings, heads = [array("d") for _ in lanes], [array("q") for _ in lanes]
    others = [[*lanes[lane + 1 :], *lanes[:lane]] for lane in lanes]
    places = [0 for _ in lanes]
    latest = [-math.inf for _ in before]  # each class's last crossing

    def earliest(lane: int) -> float:
        place = places[lane]
        return max(times[lane][place], *map(add, latest, before[kinds[lane][place]]))

    lane = min(lanes, key=earliest)
    while (time := earliest(lane)) < math.inf:
        place, arrivals, classes, record = places[lane], times[lane], kinds[lane], crossings[lane]
        heads[lane].append(place)
        while True:
            kind = classes[place]
            latest[kind] = time
            record.append(time)
            place += 1
            arrival, separations = arrivals[place], before[classes[place]]
            if arrival > time + separations[kind] + TIE:
                break
            time = max(arrival, *map(add, latest, separations))
        places[lane] = place
        waiting = [other for other in others[lane] if times[other][places[other]] <= time + TIE]
        lane = waiting[0] if waiting else min(lanes, key=earliest)
    return crossings, heads


def braking_distances(lane: Served, types: Sequence[VehicleType], speed: float) -> Floats:
    """How far before the line each vehicle starts to brake, in m. 0 if it never does."""
    starts = np.flatnonzero(lane.heads)
    cuts = starts[np.diff(starts // _CHUNK, prepend=0) > 0]
    chunks = zip(*(np.split(column, cuts) for column in lane), strict=True)
    return np.concatenate([_braking(Served._make(chunk), types, speed) for chunk in chunks])


def instant_braking_distances(lane: Served, speed: float) -> Floats:
    """The same with infinite acceleration: each waits at its place in the crossing platoon."""
    behind_head = lane.crossings - lane.crossings[_last_marked(lane.heads)]
    return np.where(lane.crossings - lane.arrivals > DELAY_TOLERANCE, speed * behind_head, 0.0)


def _last_marked(marks: NDArray[np.bool_]) -> Indices:
    """For each place, the last marked place up to it, or -1."""
    return np.maximum.accumulate(np.where(marks, np.arange(len(marks)), -1))


def _braking(lane: Served, types: Sequence[VehicleType], speed: float) -> Floats:
    delays = lane.crossings - lane.arrivals
    limits = sorted({(types[kind].accel, types[kind].decel) for kind in np.unique(lane.kinds)})
    growing = np.diff(delays)[~lane.heads[1:]] > DELAY_TOLERANCE
    if not 0 < len(limits) <= 2 or limits[0][1] > limits[-1][1] or growing.any():
        return _one_by_one(lane, types, speed)
    (truck_accel, truck_decel), (car_accel, car_decel) = limits[0], limits[-1]

    def dip(delay: Floats, accel: float | Floats, decel: float) -> tuple[Floats, Floats]:
        """How long braking, waiting and accelerating take, and the speed that is lost."""
        stop_and_go = speed / 2 * (1 / accel + 1 / decel)
        depth = np.sqrt(np.minimum(delay / stop_and_go, 1))
        return np.maximum(delay - stop_and_go, 0) + 2 * stop_and_go * depth, speed * depth

    is_truck = np.array([(kind.accel, kind.decel) == limits[0] for kind in types])[lane.kinds]
    head, truck = _last_marked(lane.heads), _last_marked(is_truck)
    held = truck >= head  # a truck counts as following itself
    length, _ = dip(delays, np.where(held, truck_accel, car_accel), car_decel)
    if saving := (1 / truck_decel - 1 / car_decel) / 2:
        spare = delays[truck] - delays
        drop = np.sqrt(speed * np.where(spare > DELAY_TOLERANCE, spare, 0) / saving)
        truck_length, truck_drop = dip(delays[truck], truck_accel, truck_decel)
        length = np.where(held & (drop < truck_drop), truck_length - 2 * saving * drop, length)
    distances = speed * (lane.arrivals - lane.crossings[head] + length)
    return np.where(delays > DELAY_TOLERANCE, distances, 0.0)


def _one_by_one(lane: Served, types: Sequence[VehicleType], speed: float) -> Floats:
    """For mixes beyond the paper's two kinds of limits."""
    distances, profile = [], None
    for arrival, kind, crossing, head in zip(*(column.tolist() for column in lane), strict=True):
        profile = closed_form(types[kind], arrival, crossing, None if head else profile, speed)
        braking = profile.trajectory.first_braking
        distances.append(-braking.position if braking else 0.0)
    return np.array(distances)
