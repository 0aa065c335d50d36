"""On random sites, nobody overlaps, everybody gets through, and safety alone never locks."""

import math
import random

import pytest
from driving import NO_U_TURNS
from scenarios import Plan
from streets import CROSSINGS
from world import Walker, World

from sumo_platoon import CAR, TRUCK, VehicleType
from sumo_platoon.control.loop.right_of_way import bookings
from sumo_platoon.control.loop.right_of_way.cycles import knots, story
from sumo_platoon.control.loop.right_of_way.wait_graph import WaitGraph
from sumo_platoon.control.loop.state.constraints import Firmness
from sumo_platoon.control.loop.state.snapshot import Traits
from sumo_platoon.control.options import PRESETS, Options
from sumo_platoon.control.site.sites import sites_of
from sumo_platoon.control.site.survey import survey

BUS = VehicleType("bus", 12, 1.2, 3, 2.5)
TRAITS = [Traits(kind, 2 * kind.decel, 2.0, 1.0, 30.0) for kind in (CAR, CAR, CAR, TRUCK, BUS)]
SITES, ROUNDS = 8, 4


@pytest.fixture(scope="module", params=range(SITES))
def sites(request, tmp_path_factory):
    """Three to five skewed arms of one or two lanes. Every other site has crossings."""
    draw, plan = random.Random(request.param), Plan().node("centre", 0, 0, type="traffic_light")
    arms = draw.choice([3, 4, 4, 5])
    for arm in range(arms):
        angle = (arm + draw.uniform(-0.15, 0.15)) * 2 * math.pi / arms
        plan.node(f"arm{arm}", 200 * math.cos(angle), 200 * math.sin(angle))
        plan.road(f"arm{arm}", "centre", numLanes=draw.choice([1, 1, 2]))
    options = (*CROSSINGS[: 4 * (request.param % 2)], *["--lefthand"] * (draw.random() < 0.25))
    found = survey(
        plan.read(tmp_path_factory.mktemp("site"), NO_U_TURNS, *options), [], humans=True
    )
    found.demand.largest = TRAITS[-1].size
    return sites_of(found, ["centre"], 300, {})


def populated(sites, draw):
    options = Options.of(draw.choice(list(PRESETS)))
    world, (site,) = World(sites, options, draw.choice([0.2, 0.5]), draw.random()), sites
    share = draw.uniform(0.2, 0.8)
    for lane in site.approaches:
        movements = [movement for movement in site.interior.movements if movement.source == lane]
        position = -draw.uniform(45, 70)
        for number in range(draw.randint(1, 3)):
            traits, human = draw.choice(TRAITS), draw.random() > share
            world.add(
                f"{lane}.{number}",
                traits,
                draw.choice(movements),
                position,
                draw.uniform(0, 8),
                human,
            )
            position -= traits.type.length + draw.uniform(25, 35)
    for number in range(draw.randint(2, 6) if site.crossings else 0):
        speed = draw.uniform(0.6, 1.6)
        world.walkers[number] = Walker(draw.choice(site.crossings), -draw.uniform(1, 30), speed)
    world.snapshot.has_people = bool(world.walkers)
    return world


def play(sites, seed):
    """One road user, of either kind, stalls for a while near the line.

    Returns the world once somebody touches, everybody is through, or five minutes are up.
    """
    draw = random.Random(seed)
    world = populated(sites, draw)
    victim, until = draw.choice(list(world.cars.values())), None
    mark = world.roads.length(victim.lanes[0]) + draw.uniform(-15, 20)
    while (world.cars or world.walkers) and (time := world.snapshot.time) < 300:
        if until is None and victim.along + victim.body.stop - victim.body.position > mark:
            until = time + draw.uniform(4, 12)
        if victim.broken and time > until:
            victim.command = None
        victim.broken = until is not None and time <= until
        world.step()
        if world.touching():
            break
    return world


def test_nobody_overlaps_and_everybody_gets_through(sites, monkeypatch):
    review, graphs = WaitGraph.review, []

    def checked(self, now, commands):
        review(self, now, commands)
        safety = {
            node: [x for x in waits if x.is_ours and x.cause.firmness is Firmness.SAFETY]
            for node, waits in self.graph.items()
        }
        assert [story(safety, knot[0]) for knot in knots(safety)] == []
        graphs.append(any(safety.values()))

    monkeypatch.setattr(WaitGraph, "review", checked)
    for seed in range(ROUNDS):
        world = play(sites, seed)
        assert world.touching() == [], seed
        assert [world.loop.why_waiting(name) for name in world.cars] == [], seed
        assert not world.walkers, seed
        assert "fallback" not in {one.cause for one in world.interventions}, seed
    assert any(graphs)


def test_without_the_constraints_for_drivers_and_people_they_would_touch(sites, monkeypatch):
    monkeypatch.setattr(bookings, "for_drivers", lambda *_: [])
    monkeypatch.setattr(bookings, "for_people", lambda *_: [])
    assert any(play(sites, seed).touching() for seed in range(10 * ROUNDS))
