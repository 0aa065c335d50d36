import random
from dataclasses import replace
from itertools import combinations, permutations, repeat
from statistics import mean

import pytest

from sumo_platoon.errors import InputError
from sumo_platoon.model.arrivals import Arrival, generate_arrivals
from sumo_platoon.model.disciplines import DISCIPLINES, discipline_named, exhaustive
from sumo_platoon.model.lookahead import look_ahead
from sumo_platoon.model.scheduling import order, schedule
from sumo_platoon.model.timetable import Request, Timetable
from sumo_platoon.model.vehicles import CAR, TRUCK

MIX = {CAR: 0.6, TRUCK: 0.4}


def backwards(queues, timetable):
    return [request for queue in queues.values() for request in reversed(queue)]


def forger(queues, timetable):
    """Invents vehicles, lies about real ones, and wrecks what it was given."""
    picks = [replace(r, kind=0, earliest=-99.0) for queue in queues.values() for r in queue[::2]]
    for queue in queues.values():
        queue.clear()
    timetable.forget(1e9)
    timetable.served.clear()
    return [None, "0.0", Request("ghost", "0", 0, 0, 0), Request("0.0", "x", 0, 0, 0), *picks * 2]


def endless(queues, timetable):
    return repeat(next((queue[0] for queue in queues.values() if queue), None))


EVERY = {
    **DISCIPLINES,
    "k-limited:1": discipline_named("k-limited:1"),
    "silent": lambda queues, timetable: [],
    "backwards": backwards,
    "forger": forger,
    "endless": endless,
}


def random_junction(draw):
    """Up to 16 lanes of two kinds each. Some pairs never meet, and some separations are below 0."""
    lanes = draw.choice([1, 2, 2, 4, 16])
    table = {(a, b): draw.uniform(0.5, 3) for a in range(2 * lanes) for b in (a, a ^ 1)}
    for a, b in combinations(range(2 * lanes), 2):
        if a // 2 != b // 2 and draw.random() < 0.6:
            table[a, b], table[b, a] = draw.uniform(-1, 6), draw.uniform(1.5, 6)
    queues = {}
    for lane in range(lanes):
        time, queues[str(lane)] = 0.0, []
        for number in range(draw.randrange(60 // lanes + 2)):
            time += draw.expovariate(0.4)
            held_up = draw.choice([0, 0, 0, 30]) * draw.random()
            kind = 2 * lane + draw.randrange(2)
            queues[str(lane)].append(
                Request(f"{lane}.{number}", str(lane), kind, time, time + held_up)
            )
    return queues, lambda leader, follower: table.get((leader, follower))


@pytest.mark.parametrize("max_wait", [None, 0.1, 20])
@pytest.mark.parametrize("name", EVERY)
def test_every_discipline_serves_everyone_safely(name, max_wait):
    for seed in range(25):
        draw = random.Random(seed)
        queues, separation = random_junction(draw)
        timetable = Timetable(separation)
        fixed = [(r := q.pop(0), timetable.book(r)) for q in queues.values() if q]
        stale = [request.id for queue in queues.values() for request in queue[:5]]
        draw.shuffle(stale)

        result = order(queues, timetable, EVERY[name], max_wait, stale)

        assert len(result) == sum(map(len, queues.values()))
        for lane, queue in queues.items():
            assert [request for request, _ in result if request.lane == lane] == queue
        assert all(time >= request.earliest for request, time in result)
        for (leader, first), (follower, second) in combinations(fixed + result, 2):
            needed = separation(leader.kind, follower.kind)
            assert needed is None or second - first >= needed - 1e-9
        assert order(queues, timetable, EVERY[name], max_wait, stale) == result


def test_a_discipline_cannot_change_a_separation():
    def cheat(queues, timetable):
        timetable.separations[0][1] = 0.0

    with pytest.raises(TypeError, match="cannot change a separation"):
        order(two_roads([0], [0]), crossing(), cheat)


def crossing():
    return Timetable(lambda leader, follower: 1.0 if leader == follower else 4.0)


def two_roads(*arrivals):
    return {
        lane: [Request(f"{lane}{n}", lane, kind, time, time) for n, time in enumerate(times)]
        for kind, (lane, times) in enumerate(zip("ab", arrivals, strict=True))
    }


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("exhaustive", "aaaabb"),
        ("gated", "abbaaa"),
        ("k-limited:2", "aabbaa"),
        ("fcfs", "abaaba"),
    ],
)
def test_each_discipline_keeps_its_rule(name, expected):
    queues = two_roads([0, 1, 2, 3], [0, 2.5])
    result = order(queues, crossing(), discipline_named(name))
    assert "".join(request.lane for request, _ in result) == expected


@pytest.mark.parametrize("name", ["greedy", "k-limited:0", "k-limited:", "k-limited:x", "gated:2"])
def test_an_unknown_discipline_is_refused(name):
    with pytest.raises(InputError, match="k-limited"):
        discipline_named(name)


@pytest.mark.parametrize(("rate", "delay"), [(0.1, 2.0), (0.2, 5.4), (0.3, 12.5), (0.35, 26.4)])
def test_algorithm_1_has_the_reference_delays(rate, delay):
    arrivals = generate_arrivals({"a": rate, "b": rate}, MIX, 25_000 / rate**0.5, seed=1)
    assert mean(slot.delay for slot in schedule(arrivals)) == pytest.approx(delay, rel=0.08)


def test_algorithm_1_on_a_small_example():
    arrivals = [
        Arrival("1", "a", CAR, 0.0),
        Arrival("2", "b", TRUCK, 0.5),
        Arrival("3", "a", CAR, 0.8),  # at exactly the headway, so it joins
        Arrival("4", "a", CAR, 1.7),  # just too late
        Arrival("5", "b", CAR, 7.0),
    ]
    slots = schedule(arrivals)
    assert [slot.arrival.id for slot in slots] == list("13254")
    assert [slot.crossing for slot in slots] == pytest.approx([0, 0.8, 6.95, 8.0, 11.65])
    assert [slot.platoon for slot in slots] == [1, 1, 2, 2, 3]


def online(queues, discipline, max_wait=None):
    """Delays by lane, if each vehicle is known 30 s ahead and its slot is fixed 5 s ahead."""
    timetable, plan, delays = crossing(), [], {lane: [] for lane in queues}
    for new in sorted(queues["a"] + queues["b"], key=lambda request: request.arrival):
        fixed_until = new.arrival - 25
        while plan and plan[0][1] < fixed_until:
            request, time = plan.pop(0)
            delays[request.lane].append(timetable.book(request, time) - request.arrival)
        known = [request for request, _ in plan]
        waiting = {lane: [] for lane in queues}
        for r in [*known, new]:
            waiting[r.lane].append(replace(r, earliest=max(r.arrival, fixed_until)))
        plan = order(waiting, timetable, discipline, max_wait, [r.id for r in known])
    for request, time in plan:
        delays[request.lane].append(time - request.arrival)
    return delays


def poisson(*rates, duration=1500):
    arrivals = generate_arrivals(dict(zip("ab", rates, strict=True)), {CAR: 1}, duration, seed=3)
    return two_roads(*([a.time for a in arrivals if a.lane == lane] for lane in "ab"))


def overall(delays):
    return mean(delays["a"] + delays["b"])


def test_look_ahead_has_less_delay_than_exhaustive_service():
    queues = poisson(0.2, 0.2)
    assert overall(online(queues, look_ahead)) < 0.9 * overall(online(queues, exhaustive))


def test_look_ahead_is_near_the_best_of_all_orders():
    found = best = 0.0
    for seed in range(30):
        draw = random.Random(seed)
        queues = two_roads(*(sorted(draw.uniform(0, 15) for _ in range(3)) for _ in "ab"))
        found += sum(time - r.arrival for r, time in order(queues, crossing(), look_ahead))
        totals = []
        for turns in set(permutations("aaabbb")):
            timetable, rest = crossing(), {lane: iter(queue) for lane, queue in queues.items()}
            totals.append(sum(timetable.book(r := next(rest[x])) - r.arrival for x in turns))
        best += min(totals)
    assert best <= found + 1e-6 < 1.05 * best


@pytest.mark.parametrize(("automated", "first"), [(True, "waiting"), (False, "coming")])
def test_look_ahead_counts_the_start_up_of_drivers(automated, first):
    """A change of lanes takes 4 s. With 3 s more for each start, two changes no longer pay."""
    timetable = Timetable(lambda leader, follower: 2.0 if leader == follower else 4.0)
    timetable.book(Request("gone", "a", 0, 0, 0))
    queues = {
        "a": [Request("coming", "a", 0, 5, 5, automated=automated)],
        "b": [Request("waiting", "b", 1, 0, 0, automated=automated)],
    }
    assert look_ahead(queues, timetable)[0].id == first


def test_look_ahead_settles_when_nothing_changes():
    for seed in range(25):
        queues, separation = random_junction(random.Random(seed))
        orders = [[]]
        for _ in range(30):
            result = order(queues, Timetable(separation), look_ahead, previous=orders[-1])
            orders.append([request.id for request, _ in result])
            if orders[-1] == orders[-2]:
                break
        assert orders[-1] == orders[-2]


@pytest.mark.parametrize("name", ["exhaustive", "look-ahead"])
def test_a_waiting_limit_protects_a_minor_road(name):
    queues = poisson(0.6, 0.03)
    assert max(online(queues, DISCIPLINES[name])["b"]) > 20
    assert max(online(queues, DISCIPLINES[name], max_wait=20)["b"]) <= 20 + 1e-5


def test_a_limit_that_cannot_be_met_leaves_most_of_the_capacity():
    queues = poisson(0.33, 0.33, duration=900)
    limited = online(queues, exhaustive, max_wait=2)
    assert max(limited["a"]) > 2
    assert overall(limited) < 0.1 * overall(online(queues, DISCIPLINES["fcfs"]))


def test_look_ahead_serves_one_who_has_waited_minutes_before_a_long_queue():
    timetable = Timetable(lambda leader, follower: 2.0 if leader == follower else 10.0)
    timetable.book(Request("gone", "a", 0, 0, 0))
    main = [Request(f"a{n}", "a", 0, 0, 0) for n in range(30)]
    for waited, place in ((30, 30), (200, 0)):
        found = look_ahead({"a": main, "b": [Request("bus", "b", 1, -waited, 0)]}, timetable)
        assert [one.id for one in found].index("bus") == place
