"""The guard's promise: from a safe state, no bodies touch when any one vehicle brakes fully."""

import random

import pytest
from scenarios import divided
from world import World

from sumo_platoon import CAR, TRUCK, VehicleType
from sumo_platoon.control.loop.guard.guard import Guard
from sumo_platoon.control.loop.state.snapshot import Traits
from sumo_platoon.control.loop.trajectory.planner import Planner
from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.options import Options
from sumo_platoon.control.site.sites import sites_of
from sumo_platoon.control.site.survey import survey
from sumo_platoon.experiment.scenario.config import networks
from sumo_platoon.model.profile import State, general_profile

BUS = VehicleType("bus", 12, 1.2, 3, 2.5)
# With no emergency braking to fall back on.
TRAITS = [Traits(kind, kind.decel, 1.0, 0.5, 30.0) for kind in (CAR, CAR, TRUCK, BUS)]


@pytest.fixture(scope="module", params=["crossing", "four-way", "divided"])
def sites(request, tmp_path_factory):
    if request.param == "divided":
        net = divided(3).read(tmp_path_factory.mktemp("divided"))
        return sites_of(survey(net, []), ["ne"], 300, {})
    net = read_network(networks() / request.param / f"{request.param}.net.xml")
    return sites_of(survey(net, []), ["centre"], 300, {})


@pytest.fixture
def reckless(monkeypatch):
    """Plans that ignore everyone, which leaves safety to the guard alone."""

    def plan(self, vehicle, booking, earlier, now):
        start = State(now, vehicle.motion.x, vehicle.motion.v)
        return general_profile(vehicle.type, start, vehicle.way.limits, 200)

    monkeypatch.setattr(Planner, "plan", plan)


def safe_state(sites, draw):
    """On each of a few lanes, vehicles that can stop before the junction and behind each other."""
    world = World(sites, Options.of("platoon-tight"), draw.choice([0.1, 0.2, 0.5]))
    (site,) = sites
    lanes = draw.sample(list(site.approaches), min(5, len(site.approaches)))
    for lane in lanes:
        movements = [movement for movement in site.interior.movements if movement.source == lane]
        wall = rear = -22.0
        for number in range(draw.randint(1, 3)):
            traits, speed = draw.choice(TRAITS), draw.uniform(0, world.snapshot.limits[lane])
            kind = traits.type
            position = min(rear, wall - speed**2 / (2 * kind.decel)) - speed - draw.uniform(1, 10)
            if -position + kind.length < min(300, site.roads.length(lane)):
                world.add(f"{lane}.{number}", traits, draw.choice(movements), position, speed)
            rear = position - kind.length
            wall = rear + speed**2 / (2 * CAR.decel)
    return world


def touches(sites, seed):
    """Break one vehicle down as it nears or passes the line, then let all drive on."""
    draw = random.Random(seed)
    world = safe_state(sites, draw)
    victim, mark = draw.choice(list(world.cars.values())), draw.uniform(-15, 25)
    mark += world.roads.length(victim.lanes[0])
    until = None
    while world.cars:
        time, body = world.snapshot.time, victim.body
        if until is None and victim.along + body.speed**2 / (2 * body.traits.type.decel) > mark:
            until = time + body.speed / body.traits.type.decel + 4
        if victim.broken and time > until:
            victim.command = None
        victim.broken = until is not None and time <= until
        world.step()
        if found := world.touching():
            return found
        assert time < 200, f"seed {seed} locks"
    assert until is not None
    return []


def test_no_bodies_touch_after_a_breakdown(sites):
    assert {seed: found for seed in range(25) if (found := touches(sites, seed))} == {}


def test_the_guard_alone_keeps_bodies_apart(sites, reckless):
    assert {seed: found for seed in range(25, 50) if (found := touches(sites, seed))} == {}


def test_without_the_guard_they_would_touch(sites, reckless, monkeypatch):
    monkeypatch.setattr(Guard, "_overrule", lambda self, vehicle, wish, *_: wish)
    assert any(touches(sites, seed) for seed in range(25, 50))
