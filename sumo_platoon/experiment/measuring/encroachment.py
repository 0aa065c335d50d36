"""Post-encroachment time (PET): from one body leaving a spot to the next one covering it."""

import math
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

NEAR_MISS = 1.5  # s
SQUARE = 0.5  # m; the spots are the centres of a grid
_ANGLE = 30.0  # degrees between headings, below which one simply follows the other
_FINEST = 0.2  # s; poses that are further apart get others put between them
_BATCH = 600  # poses; few enough for the arrays to stay in the cache
_ROWS = 1 << 20  # of the grid, to give each square one number. That is over 500 km.
_PLACE = 23  # bits for a pose's place in time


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
        self._origin: tuple[int, int] | None = None  # a map's own may be very far away
        # Each square that has been covered, and the latest pose that did so.
        self._squares, self._latest = np.zeros(0, np.int64), np.zeros((0, len(Pose._fields)))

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
        new, self._poses = np.fromiter(chain.from_iterable(self._poses), float), []
        new = new.reshape(-1, len(Pose._fields))
        new = new[np.argsort(new[:, 0], kind="stable")]
        x, y = self._origin = self._origin or (round(new[0, 1]), round(new[0, 2]))
        keys = [self._squares << _PLACE | np.arange(len(self._squares))]
        for size in {(length, width) for length, width in new[:, 6:].tolist()}:
            places = np.flatnonzero((new[:, 6:] == size).all(axis=1))
            squares, counts = _covered(new[places], (x, y), *size)
            keys.append(squares << _PLACE | (places + len(self._squares)).repeat(counts))
        # One number for a square and a pose, as plain numbers are much the quickest to sort.
        squares, places = np.divmod(np.sort(np.concatenate(keys)), 1 << _PLACE)
        poses, same = np.vstack([self._latest, new]), squares[1:] == squares[:-1]
        vehicles = poses[:, 4].take(places)
        at = np.flatnonzero(same & (vehicles[1:] != vehicles[:-1]))
        self._compare(poses[places[at]], poses[places[at + 1]])
        last = np.flatnonzero(np.append(~same, len(squares) > 0))
        self._squares, self._latest = squares[last], poses[places[last]]

    def _compare(self, earlier: NDArray[np.float64], later: NDArray[np.float64]) -> None:
        """Poses that covered one square, one after the other."""
        seconds, _, _, turned, _, road = (later - earlier).T[:6]
        meet = (road != 0) & (np.abs((turned + 180) % 360 - 180) > _ANGLE)
        found = np.column_stack([earlier[meet, 4], later[meet, 4], seconds[meet]])
        for first, second, time in found.tolist():
            pair = int(first), int(second)
            self.by_pair[pair] = min(time, self.by_pair.get(pair, math.inf))


def _covered(
    poses: NDArray[np.float64], origin: tuple[int, int], length: float, width: float
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The squares whose centres lie under bodies of one size, and how many each pose has."""
    x, y, angle = (poses[:, column, None] for column in (1, 2, 3))
    ux, uy = np.sin(np.radians(angle)), np.cos(np.radians(angle))
    back, side = _lattice(length, width)
    i = np.rint((x - back * ux + side * uy) / SQUARE)
    j = np.rint((y - back * uy - side * ux) / SQUARE)
    dx, dy = x - i * SQUARE, y - j * SQUARE
    under = np.abs(dx * ux + dy * uy - length / 2) <= length / 2
    under &= np.abs(dx * uy - dy * ux) <= width / 2
    squares = i * _ROWS + j - (origin[0] * _ROWS + origin[1]) / SQUARE
    under[:, 1:] &= squares[:, 1:] != squares[:, :-1]  # neighbouring points often share one
    return squares[under].astype(np.int64), under.sum(axis=1)


@cache
def _lattice(length: float, width: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Points of a body, so close together that every square under it has one."""
    along = np.linspace(0, length, math.ceil(length / (0.7 * SQUARE)) + 1)
    across = np.linspace(-width / 2, width / 2, math.ceil(width / (0.7 * SQUARE)) + 1)
    back, side = np.meshgrid(along, across)
    return back.ravel(), side.ravel()
