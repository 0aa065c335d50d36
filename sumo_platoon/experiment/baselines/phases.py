"""A signal's green stages, and safe transitions between them."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations
from typing import Any, NamedTuple

from sumo_platoon.control.demand.drivers import MIN_YELLOW
from sumo_platoon.control.network.crossings import Crossing, crossings_at
from sumo_platoon.control.network.roads import roads_of
from sumo_platoon.control.network.xml_files import elements
from sumo_platoon.experiment.baselines.layouts import signals
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.census import Kind, Trip
from sumo_platoon.experiment.scenario.run_options import seconds

GREEN = "Gg"
USE = {"G": 1.0, "g": 0.5}  # a green that must yield serves about half as many
CLEARING_SPEED = 1.39  # m/s; that of SUMO's pedestrian
ENTERING_TIME = 1.0  # s from a green's start until a vehicle that had to stop is in another's way

Users = dict[tuple[str, str], dict[Kind, Trip]]  # by the edges before and after a turn


class Phase(NamedTuple):
    state: str
    duration: float | None  # s; None for a green whose length the controller sets


@dataclass(frozen=True)
class Signal:
    id: str
    links: list[Any]  # sumolib connections of vehicles
    trips: list[Trip]  # those that pass it
    phases: list[Phase]
    changes: dict[tuple[int, int], list[Phase]]  # from each stage to each other one
    crossings: list[Crossing]  # those that people may need

    @property
    def stages(self) -> list[str]:
        return [phase.state for phase in self.phases if phase.duration is None]


def read_signals(scenario: Scenario, extra_red: float = 0.0) -> list[Signal]:
    """The chosen signals, with the greens of the program in force and new transitions."""
    programs = {}
    for logic in elements(
        scenario.paths("net-file") + scenario.paths("additional-files"), {"tlLogic"}
    ):
        if listed := logic.findall("phase"):  # the last program loaded is the one in force
            programs[logic.get("id")] = [
                Phase(phase.attrib["state"], seconds(phase.attrib["duration"])) for phase in listed
            ]
    return [
        _signal(scenario, name, programs[name], extra_red)
        for name in sorted({*signals(scenario).values()})
    ]


def _signal(scenario: Scenario, name: str, program: Sequence[Phase], extra_red: float) -> Signal:
    links = [
        link
        for lane in {entry[0] for entry in scenario.net.getTLS(name).getConnections()}
        for link in lane.getOutgoing()
        if link.getTLSID() == name and not link.getFrom().isSpecial()
    ]
    nodes = sorted({link.getJunction().getID() for link in links})
    crossings = [one for node in nodes for one in crossings_at(scenario.net, node) if one.lights]
    crossings = crossings if scenario.survey.demand.has_people else []
    links.sort(key=lambda link: (link.getTLLinkIndex(), link.getFromLane().getID()))
    turns = {(link.getFrom().getID(), link.getTo().getID()) for link in links}
    trips = [trip for trip in scenario.trips if not turns.isdisjoint(pairwise(trip.edges))]
    stages = list(_stages(program, links, crossings))
    fastest: Users = {}  # the fastest driver of each kind decides the transitions
    for trip in sorted(trips, key=lambda one: one.speed_factor):
        for turn in turns.intersection(pairwise(trip.edges)):
            fastest.setdefault(turn, {})[trip.kind] = trip

    def change(before: str, after: str) -> list[Phase]:
        for_vehicles = list(_transition(scenario, (before, after), links, fastest, extra_red))
        return _with_clearance(before, after, crossings, for_vehicles, scenario.step)

    phases = []
    for stage, following in zip(stages, [*stages[1:], *stages[:1]], strict=True):
        states = stage.state, following.state
        phases += [stage, *change(*states)]
    phases = phases or list(program)
    greens = [phase.state for phase in phases if phase.duration is None]
    changes = {
        (first, second): change(before, after)
        for (first, before), (second, after) in permutations(enumerate(greens), 2)
    }
    return Signal(name, links, trips, phases, changes, crossings)


def _stages(
    program: Sequence[Phase], links: Sequence[Any], crossings: Sequence[Crossing]
) -> Iterator[Phase]:
    """The program without its transitions. A phase that only ends a walk signal is one."""
    last, walking = None, set[int]()
    for state, _ in program:
        shown = [state[link.getTLLinkIndex()] for link in links]
        if set(shown) & set("yYu"):
            continue
        walks = {index for one in crossings for _, index in one.lights if state[index] in GREEN}
        if (shown != last and set(shown) & set(GREEN)) or walks - walking:
            yield Phase(state, None)
        last, walking = shown, walks


def _with_clearance(
    before: str, after: str, crossings: Sequence[Crossing], phases: list[Phase], step: float
) -> list[Phase]:
    """A walk signal ends so early that the last to set off is over when the next stage begins."""
    ending = {
        index: crossing.length
        for crossing in crossings
        for _, index in crossing.lights
        if before[index] in GREEN and after[index] not in GREEN
    }
    needed = max(ending.values(), default=0.0) / CLEARING_SPEED - ENTERING_TIME
    if (missing := needed - sum(phase.duration or 0.0 for phase in phases)) <= 0:
        return phases
    state = "".join("r" if index in ending else light for index, light in enumerate(before))
    return [Phase(state, _whole_steps(missing, step)), *phases]


def _transition(
    scenario: Scenario,
    states: tuple[str, str],
    links: Sequence[Any],
    users: Users,
    extra_red: float,
) -> Iterator[Phase]:
    before, after = states
    ending = [
        link
        for link in links
        if before[index := link.getTLLinkIndex()] in GREEN
        and (after[index] not in GREEN or before[index] + after[index] == "Gg")
    ]
    if not ending:
        return
    indices = {link.getTLLinkIndex() for link in ending}
    # Between two plain yellows SUMO lets the faster go first, so a turner would cut across.
    yellows = {"g": "y", "G": "Y" if any(before[index] == "g" for index in indices) else "y"}
    state = "".join(
        yellows[old] if index in indices else "r" if old in GREEN and new not in GREEN else old
        for index, (old, new) in enumerate(zip(before, after, strict=True))
    )
    yellow, red = intergreen(scenario, ending, users)
    yield Phase(state, _whole_steps(yellow, scenario.step))
    if red + extra_red > 0:
        yield Phase(re.sub("[yY]", "r", state), _whole_steps(red + extra_red, scenario.step))


def intergreen(scenario: Scenario, links: Sequence[Any], users: Users) -> tuple[float, float]:
    """Yellow and all-red in s.

    Yellow lasts until the last vehicle that cannot stop has reached the line. All-red lasts until
    it will have left the junction before another could be in its way.
    """
    yellow, cleared, roads = MIN_YELLOW, 0.0, roads_of(scenario.net)
    for link in links:
        lane, limit = link.getFromLane(), link.getFromLane().getSpeed()
        path = roads.inside(roads.links_from(lane.getID())[link.getToLane().getID()])
        for kind, trip in users.get((link.getFrom().getID(), link.getTo().getID()), {}).items():
            if lane.allows(kind.vclass):
                speed = min(limit, kind.top_speed, kind.desired_speed)
                to_line = speed / (2 * kind.decel)
                # Response time is allowed for at the limit. Who speeds must still be able to stop.
                speeding = trip.speed(limit) / (2 * kind.decel) + 2 * scenario.step
                yellow = max(yellow, kind.tau + to_line, speeding)
                cleared = max(cleared, to_line + (path + kind.length) / speed)
    return yellow, max(0.0, cleared - yellow - ENTERING_TIME)


def _whole_steps(duration: float, step: float) -> float:
    return round(math.ceil(round(duration / step, 6)) * step, 3)
