"""When SUMO will next insert a vehicle near a site: as the files say, or later if it must wait."""

import heapq
import math
from collections.abc import Mapping, Sequence

from sumo_platoon.control.demand.files import Series, Start
from sumo_platoon.control.loop.state.snapshot import Snapshot
from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel

_NOTICE = 30.0  # s
# s after which a vehicle that still waits is given up: those kept back for it may be in its way.
_PATIENCE = 45.0


class Departures:
    def __init__(
        self, channel: Channel, listed: Mapping[Start, Sequence[Series]], snapshot: Snapshot
    ) -> None:
        self._channel, self._snapshot = channel, snapshot
        self._later = sorted((series, start) for start in listed for series in listed[start])
        self._soon: list[tuple[float, Start]] = []

    def update(self) -> None:
        now, later = self._snapshot.time, self._later
        while later and later[0][0].first < now + _NOTICE:
            (first, period, number), start = heapq.heappop(later)
            missed = max(0, math.ceil((now - _PATIENCE - first) / period))
            if not missed:
                self._soon.append((first, start))
            if (left := number - (taken := max(missed, 1))) > 0:
                heapq.heappush(later, (Series(first + taken * period, period, left), start))
        if not self._soon:
            return
        # What is due between two steps is inserted in the second.
        due = list({start.edge for time, start in self._soon if time < now})
        waiting = dict(zip(due, *self._channel.ask((get.PENDING, due)), strict=True))
        self._soon = [
            (time, start)
            for time, start in self._soon
            if time > now - _PATIENCE and (time > now - 1.0 or waiting[start.edge])
        ]
        self._snapshot.departures = {
            start: time for time, start in sorted(self._soon, reverse=True)
        }
