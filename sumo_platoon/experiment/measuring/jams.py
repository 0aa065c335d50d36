"""Where and when traffic stood still for longer than any signal explains."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.run_options import seconds

STANDSTILL = 150.0  # s
_LOOK_EVERY = 10.0  # s
Explain = Callable[[str], str | None]  # from a vehicle's id to whom it waits for


class Jam(NamedTuple):
    time: float  # when the first vehicle came to rest
    junction: str  # the one that it waited at
    lane: str
    seconds: float  # the longest that one stood there
    waits: str | None = None  # under a platoon controller: who waited for whom


class JamWatch:
    def __init__(self, scenario: Scenario) -> None:
        self._net, self._next, self._jams = scenario.net, 0.0, dict[str, Jam]()
        # SUMO ends a standstill by teleporting, and the scenario may have it do so sooner.
        patience = seconds(scenario.options.get("time-to-teleport", "-1"))
        self._long = min(STANDSTILL, 0.75 * patience) if patience > 0 else STANDSTILL

    @property
    def jams(self) -> list[Jam]:
        """The first at each junction, earliest first."""
        return sorted(self._jams.values())

    def look(self, sumo: Any, time: float, explain: Explain | None = None) -> None:
        if time < self._next:
            return
        self._next = time + min(_LOOK_EVERY, self._long / 4)
        for name in sumo.vehicle.getIDList():
            waited = sumo.vehicle.getWaitingTime(name)  # a planned stop does not count
            if waited >= self._long and (lane := sumo.vehicle.getLaneID(name)):
                node = self._net.getLane(lane).getEdge().getToNode().getID()
                new = Jam(round(time - waited, 1), node, lane, round(waited, 1))
                old = self._jams.get(node, new)
                waits = old.waits or (explain(name) if explain else None)
                first = min(old, new, key=lambda jam: jam[:4])
                self._jams[node] = first._replace(
                    seconds=max(old.seconds, new.seconds), waits=waits
                )


def jam_warnings(jams: Sequence[Jam]) -> Iterator[str]:
    if jams:
        time, junction, lane, longest, waits = jams[0]
        why = f": {waits}" if waits else ""
        others = f" Others are at {len(jams) - 1} more junctions: see `jams` in summary.json."
        yield (
            f"Traffic jammed at junction {junction!r}, on lane {lane!r}, from {time:.0f} s. "
            f"A vehicle stood there for {longest:.0f} s or more{why}.{others if jams[1:] else ''}"
        )
