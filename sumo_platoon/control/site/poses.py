"""Where a body can be on a movement, as SUMO places it: front and rear on their lanes' middle."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.network.roads import Roads
from sumo_platoon.control.site.movements import Movement, Piece

SAMPLING = 0.25  # m between poses
RUN_UP = 20.0  # m before the line: a long turning vehicle can sweep over a neighbour's approach
RUN_OUT = 5.0  # m after the rear has left the site
_ROAD = 45.0  # m of real lane shapes on either side of the site
_FAR = 100.0  # m by which a line goes straight on beyond those
_GAP = 3.0  # m
_CACHED = 2048

# Rows of the front's position, the centre's x and y, and the heading's x and y.
Array = NDArray[np.float64]
Track = tuple[Piece, ...]


class Strand(NamedTuple):
    """Lanes under a body while its front is between two positions."""

    track: Track
    first: float = -np.inf
    last: float = np.inf


class Poses:
    def __init__(self, roads: Roads) -> None:
        self._roads = roads
        self.on = lru_cache(_CACHED)(self._on)
        self._line = lru_cache(_CACHED)(self._trace)

    def at(self, lane: str, first: float, last: float, length: float) -> Array:
        """Of a body that SUMO puts on `lane`, with its front between two of its positions."""
        fronts = np.arange(first, last + SAMPLING, SAMPLING).clip(max=last)
        tracks = self._under(Piece(lane, 0.0), first - length)
        return np.hstack([self._along(track, fronts, length) for track in tracks])

    def _on(self, movement: Movement, length: float) -> Array:
        """In rising position. Around a lane change, a position has several poses."""
        first = -RUN_UP if movement.enters else movement.pieces[0].start
        last = movement.length + (length + RUN_OUT if movement.leaves else SAMPLING)
        fronts = np.arange(first, last, SAMPLING)
        found = [
            self._along(
                track, fronts[(fronts > low - SAMPLING) & (fronts < high + SAMPLING)], length
            )
            for track, low, high in self._strands(movement, length)
        ]
        if len(found) == 1:
            return found[0]
        poses = np.hstack(found)
        for change in movement.changes:  # it needs a gap before and behind it
            there = poses[:, (poses[0] >= change.start) & (poses[0] <= change.end)]
            for shift in (-_GAP, _GAP):
                found.append(np.vstack([there[:1], there[1:3] + shift * there[3:], there[3:]]))
        return np.unique(np.hstack(found).round(9), axis=1)

    def _strands(self, movement: Movement, length: float) -> Iterator[Strand]:
        roads, lanes = self._roads, movement.lanes
        first, since = movement.pieces[0], -np.inf
        tracks = (
            [self._coming_to(first)]
            if movement.enters
            else self._under(first, first.start - length)
        )
        for index, (lane, after) in enumerate(pairwise(lanes)):
            start = movement.starts[lane]
            if edge_of(lane) == edge_of(after):
                yield from (Strand(track, since, start + roads.length(lane)) for track in tracks)
                kept = [(*track[:-1], Piece(after, start)) for track in tracks]
                tracks, since = list(dict.fromkeys([*kept, *map(self._shifted, kept)])), start
                continue
            if index:
                yield from self._forks(tracks[0], lanes[index + 1 :])
            tracks = [self._then(track, after) for track in tracks]
        yield from (Strand(self._going_on(track), since) for track in tracks)

    def _forks(self, track: Track, ahead: Sequence[str]) -> Iterator[Strand]:
        """Inside a site SUMO may yet choose another lane, if that leads as far."""
        edges = [edge_of(ahead[0])]
        for before, lane in pairwise(ahead):
            if edge_of(before) == edge_of(lane):
                break
            edges.append(edge_of(lane))
        tracks, links_from = [track], self._roads.links_from
        for edge in edges:
            tracks = [
                self._then(track, lane)
                for track in tracks
                for lane in links_from(track[-1].lane)
                if edge_of(lane) == edge and lane not in ahead[:1]
            ]
        whole = len(edges) == len(ahead)
        for fork in tracks:
            end = fork[-1].start + self._roads.length(fork[-1].lane)
            yield Strand(self._going_on(fork), track[-1].start, np.inf if whole else end)

    def _shifted(self, track: Track) -> Track:
        """In a lane change, SUMO moves the rear over too, as far back as there is a lane for it."""
        pieces = list(track)
        for index in reversed(range(len(pieces) - 1)):
            lane, start = pieces[index]
            before = self._roads.lanes_before(pieces[index + 1].lane)
            if not (beside := [other for other in before if edge_of(other) == edge_of(lane)]):
                break
            pieces[index] = Piece(beside[0], start)
        return tuple(pieces)

    def _under(self, piece: Piece, rear: float) -> list[Track]:
        """Each way back to position `rear`. The rear of an inserted vehicle can be on any."""
        before = self._roads.lanes_before(piece.lane) if piece.start > rear else ()
        earlier = (Piece(lane, piece.start - self._roads.length(lane)) for lane in before)
        tracks = [(*track, piece) for one in earlier for track in self._under(one, rear)]
        return tracks or [(piece,)]

    def _coming_to(self, piece: Piece) -> Track:
        pieces, roads = [piece], self._roads
        for lane in roads.straight_on(piece.lane, _ROAD, upstream=True)[1:]:
            pieces.append(Piece(lane, pieces[-1].start - roads.length(lane)))
        return tuple(reversed(pieces))

    def _then(self, track: Track, lane: str) -> Track:
        return self._extended(track, (*self._roads.links_from(track[-1].lane)[lane].via, lane))

    def _going_on(self, track: Track) -> Track:
        return self._extended(track, self._roads.straight_on(track[-1].lane, _ROAD)[1:])

    def _extended(self, track: Track, lanes: Sequence[str]) -> Track:
        for lane in lanes:
            track = (*track, Piece(lane, track[-1].start + self._roads.length(track[-1].lane)))
        return track

    def _along(self, track: Track, fronts: Array, length: float) -> Array:
        along, points = self._line(track)
        nose, tail = (
            np.array([np.interp(at, along, points[:, axis]) for axis in (0, 1)])
            for at in (fronts, fronts - length)
        )
        heading = (nose - tail) / np.maximum(np.hypot(*(nose - tail)), 1e-9)
        return np.vstack([fronts, nose - heading * length / 2, heading])

    def _trace(self, track: Track) -> tuple[Array, Array]:
        """Positions and points along it, continued straight on at both ends."""
        roads, positions, shapes = self._roads, [], []
        for lane, start in track:
            shape = np.array(roads.net.getLane(lane).getShape(), dtype=float)
            steps = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(shape, axis=0).T))])
            # A lane's stated length need not be the length of its shape.
            positions.append(start + steps * roads.length(lane) / max(steps[-1], 1e-9))
            shapes.append(shape)
        along, points = np.maximum.accumulate(np.concatenate(positions)), np.vstack(shapes)
        distinct = np.concatenate([[True], np.hypot(*np.diff(points, axis=0).T) > 1e-3])
        if distinct.sum() < 2:  # a lane whose shape is a point
            points[-1, 0], distinct[-1] = points[-1, 0] + 1e-2, True
        along, points = along[distinct], points[distinct]
        back, on = points[0] - points[1], points[-1] - points[-2]
        before = points[0] + back * _FAR / np.hypot(*back)
        after = points[-1] + on * _FAR / np.hypot(*on)
        ends = [along[0] - _FAR], along, [along[-1] + _FAR]
        return np.concatenate(ends), np.vstack([before, points, after])
