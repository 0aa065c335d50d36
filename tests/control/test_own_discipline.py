import re
from pathlib import Path

from scenarios import crossroads, every_turn

import sumo_platoon
from sumo_platoon.experiment.running.simulator import simulation

PAGE = Path(__file__).parents[2] / "docs" / "disciplines.md"


def test_the_manuals_discipline_serves_everyone_without_a_collision(tmp_path):
    (example,) = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    plan, statistics = crossroads(), tmp_path / "statistics.xml"
    config = plan.scenario(tmp_path, every_turn(plan, 20), "--no-turnarounds")
    options = ["--step-length", "0.2", "--collision.check-junctions", "--statistic-output"]
    with simulation(["-c", str(config), *options, str(statistics)]) as sumo:
        exec(example, {"sumo_platoon": sumo_platoon, "traci": sumo})
    assert 'collisions="0"' in statistics.read_text()
    assert '<teleports total="0"' in statistics.read_text()
