"""`optimal` and `batch`."""

import random
from itertools import product

import pytest

from sumo_platoon import CAR, TRUCK, Arrival, SeparationTable, generate_arrivals, plan
from sumo_platoon.model import scheduling
from sumo_platoon.model.disciplines import DISCIPLINES, batch
from sumo_platoon.model.optimum import optimal
from sumo_platoon.model.scheduling import UnprovenWarning, least_delay
from sumo_platoon.model.timetable import Request, Timetable


def orders(queues):
    if not any(queues):
        yield []
    for lane, queue in enumerate(queues):
        if queue:
            rest = [*queues[:lane], queue[1:], *queues[lane + 1 :]]
            yield from ([queue[0], *order] for order in orders(rest))


def delay(order, timetable):
    timetable = timetable.copy()
    return sum(timetable.book(one) - one.earliest for one in order)


@pytest.mark.parametrize("seed", range(60))
def test_the_optimum_equals_brute_force(seed):
    """The tables break the triangle inequality, and some lanes do not meet."""
    draw, lanes = random.Random(seed), 2 + seed % 3
    apart = {pair for pair in product(range(lanes), repeat=2) if draw.random() < 0.15}
    table = {
        (a, b): None if a // 2 != b // 2 and (a // 2, b // 2) in apart else draw.uniform(0.3, 6)
        for a, b in product(range(2 * lanes), repeat=2)
    }
    queues = {}
    for number, time in enumerate(sorted(draw.uniform(0, 4 + seed / 2) for _ in range(7))):
        kind = draw.randrange(2 * lanes)
        request = Request(str(number), str(kind // 2), kind, time, time)
        queues.setdefault(request.lane, []).append(request)
    timetable = Timetable(lambda a, b: table[a, b])
    best = min(delay(order, timetable) for order in orders(list(queues.values())))
    assert delay(least_delay(queues, timetable), timetable) == pytest.approx(best)
    anew, searched = (
        rule(queues, timetable.copy()) for rule in (optimal, DISCIPLINES["look-ahead"])
    )
    assert best - 1e-9 <= delay(anew, timetable) <= delay(searched, timetable) + 1e-9


def total(arrivals, discipline):
    return sum(one.delay for one in plan(arrivals, discipline=discipline))


@pytest.mark.filterwarnings("error")
def test_no_discipline_beats_the_optimum_of_400_vehicles():
    arrivals = generate_arrivals({"a": 0.33, "b": 0.33}, {CAR: 0.6, TRUCK: 0.4}, 750, 1)[:400]
    best = total(arrivals, "optimal")
    assert len(arrivals) == 400
    assert all(best < total(arrivals, name) for name in DISCIPLINES if name != "optimal")


def test_a_search_that_stops_early_gives_its_bound(monkeypatch):
    arrivals = generate_arrivals(dict.fromkeys("abc", 0.3), {CAR: 0.6, TRUCK: 0.4}, 40, 1)
    best = total(arrivals, "optimal") / len(arrivals)
    monkeypatch.setattr(scheduling, "_LABELS", 1)
    monkeypatch.setattr(scheduling, "WIDTH", 2)
    with pytest.warns(UnprovenWarning, match="none has less than") as said:
        found = total(arrivals, "optimal") / len(arrivals)
    bound = float(str(said[0].message).split("less than ")[1].split()[0])
    assert bound <= best <= found <= total(arrivals, "exhaustive") / len(arrivals) + 1e-9


def test_a_batch_is_those_who_come_while_its_first_waits():
    times = {"a1": 0, "b1": 1, "a2": 2, "b2": 3, "a3": 4, "b3": 5}
    arrivals = [Arrival(name, name[0], CAR, time) for name, time in times.items()]
    table = SeparationTable({("car", "car"): 1}, {("car", "car"): 4.5})
    order = [one.id for one in plan(arrivals, separation=table, discipline=batch)]
    assert order == ["a1", "b1", "b2", "a2", "a3", "b3"]
