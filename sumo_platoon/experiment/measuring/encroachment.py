"""Post-encroachment time (PET): from one body leaving a spot to the next one covering it."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

NEAR_MISS = 1.5  # s
SQUARE = 0.5  # m; the spots are the centres of a grid
_ANGLE = 30.0  # degrees between headings, below which one simply follows the other
_FINEST = 0.2  # s; poses that are further apart get others put between them
_BATCH = 600  # poses; few enough for the arrays to stay in the cache
_ROWS = 1 << 26  # of the grid, to give each square one number


class Pose(NamedTuple):
    """The front of a body or of one of its parts, with its heading in SUMO's degrees."""

    time: float
    x: float
    y: float
    angle: float
    vehicle: int
    road: int  # that it came from
    length: float
    width: float


class Encroachments:
    def __init__(self) -> None:
        self.by_pair: dict[tuple[int, int], float] = {}  # the least, by earlier and later vehicle
        self._poses: list[Pose] = []
        # For each square, its latest covering: columns of square, time, angle, vehicle and road.
        self._latest = np.zeros((5, 0))

    def add(self, pose: Pose, before: Pose | None) -> None:
        if before and (parts := math.ceil((pose.time - before.time) / _FINEST - 1e-6)) > 1:
            turned = (pose.angle - before.angle + 180) % 360 - 180
            change = (*(b - a for a, b in zip(before[:3], pose[:3], strict=True)), turned)
            for part in range(1, parts):
                time, x, y, angle = (
                    a + d * part / parts for a, d in zip(before, change, strict=False)
                )
                self._poses.append(pose._replace(time=time, x=x, y=y, angle=angle))
        self._poses.append(pose)

    def digest(self, force: bool = False) -> None:
        """Call it between steps."""
        if len(self._poses) < (1 if force else _BATCH):
            return
        poses, self._poses = np.array(self._poses), []
        sizes = {(length, width) for length, width in poses[:, 6:].tolist()}
        parts = [_covered(poses[(poses[:, 6:] == size).all(axis=1)], *size) for size in sizes]
        rows = np.hstack([self._latest, *parts])
        square, time, angle, vehicle, road = rows = rows[:, np.lexsort((rows[1], rows[0]))]
        same = square[1:] == square[:-1]
        at = np.flatnonzero(same & (vehicle[1:] != vehicle[:-1]) & (road[1:] != road[:-1]))
        at = at[np.abs((angle[at + 1] - angle[at] + 180) % 360 - 180) > _ANGLE]
        found = zip(
            vehicle[at].tolist(),
            vehicle[at + 1].tolist(),
            (time[at + 1] - time[at]).tolist(),
            strict=True,
        )
        for first, second, seconds in found:
            pair = int(first), int(second)
            self.by_pair[pair] = min(seconds, self.by_pair.get(pair, math.inf))
        self._latest = rows[:, np.append(~same, True)] if len(square) else rows


def _covered(poses: NDArray[np.float64], length: float, width: float) -> NDArray[np.float64]:
    """The squares whose centres lie under bodies of one size."""
    x, y, angle = (poses[:, column, None] for column in (1, 2, 3))
    ux, uy = np.sin(np.radians(angle)), np.cos(np.radians(angle))
    back, side = _lattice(length, width)
    i = np.rint((x - back * ux + side * uy) / SQUARE)
    j = np.rint((y - back * uy - side * ux) / SQUARE)
    dx, dy = x - i * SQUARE, y - j * SQUARE
    under = np.abs(dx * ux + dy * uy - length / 2) <= length / 2
    under &= np.abs(dx * uy - dy * ux) <= width / 2
    squares = i * _ROWS + j
    under[:, 1:] &= squares[:, 1:] != squares[:, :-1]  # neighbouring points often share one
    return np.vstack([squares[under], poses.T[[0, 3, 4, 5]].repeat(under.sum(axis=1), axis=1)])


@cache
def _lattice(length: float, width: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Points of a body, so close together that every square under it has one."""
    along = np.linspace(0, length, math.ceil(length / (0.7 * SQUARE)) + 1)
    across = np.linspace(-width / 2, width / 2, math.ceil(width / (0.7 * SQUARE)) + 1)
    back, side = np.meshgrid(along, across)
    return back.ravel(), side.ravel()
