"""Each vehicle's hardest braking and jerk, from its speed over half-seconds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

_EVERY = 0.2  # s between samples, as nearly as the step allows
_BATCH = 500  # samples


class Ride(NamedTuple):
    braking: float  # m/s²
    jerk: float  # m/s³


class Rides:
    def __init__(self, step: float) -> None:
        self.stride = max(1, round(_EVERY / step))  # steps between samples
        interval = self.stride * step
        whole = max(2, round(1 / interval))
        self._lags = whole - whole // 2, whole // 2  # samples in the two halves of a second
        self._spans = [lag * interval for lag in self._lags]
        self._names: list[Sequence[str]] = []
        self._speeds: list[Sequence[float]] = []
        self._worst: dict[str, Ride] = {}

    def add(self, names: Sequence[str], speeds: Sequence[float]) -> None:
        self._names.append(names)
        self._speeds.append(speeds)
        if len(self._names) >= _BATCH:
            self._digest()

    def by_vehicle(self) -> dict[str, Ride]:
        self._digest()
        return self._worst

    def _digest(self) -> None:
        (first, second), (before, after) = self._lags, self._spans
        columns, rows, last, where = dict[str, int](), [], None, np.zeros(0, int)
        for names in self._names:
            if names is not last:
                where = np.array([columns.setdefault(name, len(columns)) for name in names], int)
            rows.append(where)
            last = names
        speeds = np.full((len(rows), len(columns)), np.nan)
        for row, where, values in zip(speeds, rows, self._speeds, strict=True):
            row[where] = values
        early = (speeds[first:-second] - speeds[: -first - second]) / before
        late = (speeds[first + second :] - speeds[first:-second]) / after
        jerks = np.abs(late - early) * 2 / (before + after)
        peaks = (np.fmax.reduce(values, initial=0.0).tolist() for values in (-late, jerks))
        for name, braking, jerk in zip(columns, *peaks, strict=True):
            known = self._worst.get(name, Ride(0.0, 0.0))
            self._worst[name] = Ride(max(known.braking, braking), max(known.jerk, jerk))
        del self._names[: -first - second], self._speeds[: -first - second]
