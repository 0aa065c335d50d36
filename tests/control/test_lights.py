"""Whatever is asked of a site's lights, they stay lawful."""

from itertools import pairwise
from random import Random

import pytest
from scenarios import crossroads
from streets import CROSSINGS

from sumo_platoon.control.loop.signals.lights import Lights
from sumo_platoon.control.site.sites import sites_of
from sumo_platoon.control.site.survey import survey

STEP = 0.25


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    net = crossroads(numLanes=2).read(tmp_path_factory.mktemp("net"), *CROSSINGS)
    return sites_of(survey(net, [], humans=True), ["centre"], 100, {})[0]


@pytest.mark.parametrize("seed", range(20))
def test_random_requests(site, seed):
    random, lights, groups, shown = Random(seed), Lights(site), site.groups, {}
    for now in (STEP * count for count in range(1200)):
        lights.tick(now)
        group, crossing = random.choice(groups.all), random.choice(site.crossings)
        if random.random() < 0.1:
            lights.open(group.lights, now)
        elif random.random() < 0.03:
            lights.walk(crossing.lights, now)
        else:
            lights.close(group.lights, now, lights.yellow(group.speed))
            lights.clear(crossing.lights, now, None)
        assert all(groups.rivals[light].isdisjoint(lights.lit) for light in lights.lit)
        for light, letter in lights.changes.items():
            shown.setdefault(light, []).append((now, letter.lower()))
        lights.changes.clear()
    for light in {light for group in groups.all for light in group.lights}:
        assert len(shown[light]) > 2
        for (since, letter), (until, then) in pairwise(shown[light]):
            assert until - since >= {"g": 5, "y": 3, "r": 1}[letter]
            assert then == {"g": "y", "y": "r", "r": "g"}[letter]
