"""Offsets for signals on a common cycle, from cyclic flow profiles as in Robertson's TRANSYT.

Each turn has a profile of arrivals over the cycle. Its queue turns that into departures, which
reach the next signal later and more spread out. Offsets are moved while the queues' sum falls.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumo_platoon.experiment.baselines.phases import USE, Signal
from sumo_platoon.experiment.baselines.programs import Phases
from sumo_platoon.experiment.baselines.webster import START_UP_LOSS, saturation_headway

BINS = 32  # of a cycle
_SPREAD = 0.1  # of a travel time: its standard deviation
_PER_NODE = 1.5  # s to get through a junction
_PASSES, _ROUNDS = 4, 3
Array = NDArray[np.float64]
Turn = tuple[str, str]  # from edge, to edge


class GreenWave:
    def __init__(self, net: Any, signals: Sequence[Signal], span: float) -> None:
        """The signals' trips take `span` seconds to depart."""
        self._signals, self._links = signals, defaultdict[Turn, list[Any]](list)
        for link in (link for signal in signals for link in signal.links):
            self._links[link.getFrom().getID(), link.getTo().getID()].append(link)
        number = {turn: n for n, turn in enumerate(self._links)}
        self._flow, self._fresh, busy = np.zeros((3, len(number)))
        journeys = defaultdict[tuple[int, int], list[float]](list)
        for trip in {trip.id: trip for signal in signals for trip in signal.trips}.values():
            last, seconds = None, 0.0
            for turn in pairwise(trip.edges):
                edge = net.getEdge(turn[0])
                seconds += edge.getLength() / trip.speed(edge.getSpeed()) + _PER_NODE
                if (here := number.get(turn)) is not None:
                    self._flow[here] += 1 / span
                    busy[here] += saturation_headway(trip, edge.getSpeed()) / span
                    if last is None:
                        self._fresh[here] += 1 / span
                    else:
                        journeys[last, here].append(seconds)
                    last, seconds = here, 0.0
        self._saturation = self._flow / np.maximum(busy, 1e-9)  # of one lane, a second
        self._shares, self._travel = np.zeros((2, len(number), len(number)))
        for pair, times in journeys.items():
            self._shares[pair] = len(times) / span / self._flow[pair[0]]
            self._travel[pair] = np.median(times)

    def offsets(self, timings: Mapping[str, Phases], cycle: float) -> dict[str, float]:
        capacity = np.array([self._capacity(turn, timings, cycle) for turn in self._links])
        capacity *= self._saturation[:, None] * cycle / BINS
        waves = 2 * np.pi * np.arange(BINS // 2 + 1)[:, None, None] / cycle * self._travel
        onward = self._shares * np.exp(-1j * waves - (_SPREAD * waves) ** 2 / 2)
        names = [signal.id for signal in self._signals]
        owner = np.array([names.index(links[0].getTLSID()) for links in self._links.values()])
        shifts, bins = np.zeros(len(names), dtype=int), np.arange(BINS)
        # Moving all signals from one on keeps the wave among them, which single moves would break.
        order = np.argsort([sum(one.links[0].getJunction().getCoord()) for one in self._signals])
        moves = [part for n in range(1, len(names)) for part in (order[n:], order[n - 1 : n])]
        for moved in moves * _ROUNDS:
            tried = shifts + bins[:, None] * np.isin(np.arange(len(names)), moved)
            shifted = (bins - tried[:, owner, None]) % BINS
            served = capacity[np.arange(len(owner))[:, None], shifted]
            shifts = tried[np.argmin(self._queues(served, onward, cycle).round(6))] % BINS
        return {
            name: round(float(n * cycle / BINS), 1) for name, n in zip(names, shifts, strict=True)
        }

    def _capacity(self, turn: Turn, timings: Mapping[str, Phases], cycle: float) -> Array:
        """The lanes that serve it in each bin, with no offset."""
        phases = timings[self._links[turn][0].getTLSID()]
        ends = np.cumsum([float(phase["duration"]) for phase in phases])
        times = ((np.arange(BINS) + 0.5) * cycle / BINS - START_UP_LOSS) % ends[-1]
        states = [str(phases[n]["state"]) for n in np.searchsorted(ends, times)]
        lights = [link.getTLLinkIndex() for link in self._links[turn]]
        return np.array([sum(USE.get(state[n], 0.0) for n in lights) for state in states])

    def _queues(self, capacity: Array, onward: NDArray[Any], cycle: float) -> Array:
        """Their sum for each trial. Both `capacity` and the profiles go by trial, turn and bin."""
        arrivals = np.broadcast_to(self._flow[:, None] * cycle / BINS, capacity.shape)
        for _ in range(_PASSES):
            excess = np.tile(arrivals - capacity, 2).cumsum(axis=2)
            queue = excess - np.minimum(0.0, np.minimum.accumulate(excess, axis=2))
            departures = arrivals - np.diff(queue[..., BINS - 1 :])
            passed_on = np.fft.rfft(departures).transpose(2, 0, 1) @ onward
            arrivals = np.fft.irfft(passed_on.transpose(1, 2, 0), BINS)
            arrivals = arrivals + self._fresh[:, None] * cycle / BINS
        total: Array = queue[..., BINS:].sum(axis=(1, 2))
        return total
