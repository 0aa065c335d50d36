"""A discipline that asks whenever there is a choice. Training and later runs share it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumo_platoon.model.sequencing import Sequencing
from sumo_platoon.model.timetable import TIE, Discipline, Request, Timetable

ACTIONS = 6


@dataclass(frozen=True)
class Choice:
    """Who may go next at one site. Action n lets candidate n go."""

    site: str = ""
    time: float = 0.0
    candidates: Sequence[Request] = ()  # each is first in its lane; the soonest comes first
    queues: Mapping[str, Sequence[Request]] = field(default_factory=dict)  # all yet to be ordered
    timetable: Timetable = field(default_factory=lambda: Timetable(lambda *_: None))
    delay: float = 0.0  # s in all: of those ordered so far, and the least that the others will have

    @property
    def mask(self) -> NDArray[np.int8]:
        return (np.arange(ACTIONS) < max(1, len(self.candidates))).astype(np.int8)


class Chooser:
    """Each choice is made as late as it can be, and then stands."""

    def __init__(self, decide: Callable[[Choice], int]) -> None:
        self._decide = decide
        self.watches_clock = True  # so it is called at every review, and not only for news
        self._ordered: dict[str, list[str]] = {}  # by site: those that are yet to be booked
        self.delays: dict[str, float] = {}  # by site: of all that it has ordered

    def __call__(
        self, queues: Mapping[str, Sequence[Request]], timetable: Timetable
    ) -> list[Request]:
        rest = {lane: list(queues[lane]) for lane in sorted(queues) if queues[lane]}
        site, order = next((x[0].site for x in rest.values()), ""), list[Request]()

        def take(request: Request) -> float:
            order.append(rest[request.lane].pop(0))
            if not rest[request.lane]:
                del rest[request.lane]
            return timetable.book(request) - request.arrival

        for name in self._ordered.get(site, ()):
            for head in [queue[0] for queue in rest.values() if queue[0].id == name]:
                take(head)
        while candidates := _candidates(rest, timetable):
            action, delay = 0, self.delays.get(site, 0.0)
            if candidates[1:]:
                waiting = {lane: tuple(queue) for lane, queue in rest.items()}
                sure = delay + sum(_least_delay(queue, timetable) for queue in rest.values())
                choice = Choice(site, timetable.now, candidates, waiting, timetable.copy(), sure)
                action = int(self._decide(choice))
            self.delays[site] = delay + take(
                candidates[action if 0 <= action < len(candidates) else 0]
            )
        self._ordered[site] = [request.id for request in order]
        others = [request for queue in rest.values() for request in queue]
        guess = Sequencing(others, [1.0] * len(others), timetable).busiest()
        return [*order, *(others[number] for number in guess)]


def _candidates(rest: Mapping[str, Sequence[Request]], timetable: Timetable) -> list[Request]:
    """The soonest, if it is about to be booked, and those whom it would hold up."""
    heads = sorted((queue[0] for queue in rest.values()), key=timetable.time_for)
    if not heads or (time := timetable.time_for(heads[0])) > timetable.due_by:
        return []
    behind = timetable.separations[heads[0].kind]
    rivals = (x for x in heads[1:] if time + behind[x.kind] > timetable.time_for(x) + TIE)
    return [heads[0], *rivals][:ACTIONS]


def _least_delay(queue: Sequence[Request], timetable: Timetable) -> float:
    return sum(time - x.arrival for x, time in zip(queue, alone(queue, timetable), strict=True))


def alone(queue: Sequence[Request], timetable: Timetable) -> list[float]:
    """When a lane's vehicles would cross, if they all went next."""
    times, last, kind = [], -math.inf, queue[0].kind
    for request in queue:
        last = max(timetable.time_for(request), last + timetable.separations[kind][request.kind])
        times.append(last)
        kind = request.kind
    return times


def as_discipline(
    policy: Callable[[Any, NDArray[np.int8]], int],
    observation: Callable[[Choice], Any] | None = None,
) -> Discipline:
    """`policy` gets an observation and the mask, as in training, and returns an action."""
    from sumo_platoon.learning.features import observe

    return Chooser(lambda choice: policy((observation or observe)(choice), choice.mask))
