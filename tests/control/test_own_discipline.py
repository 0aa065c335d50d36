import runpy
from pathlib import Path

from scenarios import crossroads, every_turn

import sumo_platoon
from sumo_platoon.experiment.running.simulator import simulation

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "auction.py"


def test_the_manuals_discipline_serves_everyone_without_a_collision(tmp_path):
    auction = runpy.run_path(str(EXAMPLE))["auction"]
    plan, statistics = crossroads(), tmp_path / "statistics.xml"
    config = plan.scenario(tmp_path, every_turn(plan, 20), "--no-turnarounds")
    options = ["--step-length", "0.2", "--collision.check-junctions", "--statistic-output"]
    with (
        simulation(["-c", str(config), *options, str(statistics)]) as sumo,
        sumo_platoon.attach(sumo, controller="platoon-smooth", discipline=auction) as control,
    ):
        while sumo.simulation.getMinExpectedNumber():
            sumo.simulationStep()
    assert control.records()
    assert 'collisions="0"' in statistics.read_text()
    assert '<teleports total="0"' in statistics.read_text()
