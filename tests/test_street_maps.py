"""A few of the maps that runs/street_maps.py generates."""

import runpy
from pathlib import Path

import pytest

MAPS = runpy.run_path(str(Path(__file__).parents[1] / "runs" / "street_maps.py"))


@pytest.mark.parametrize(
    ("seed", "controller"), [(1, "platoon-tight"), (4, "platoon"), (9, "platoon-tight")]
)
def test_no_collision_and_no_lock(tmp_path, seed, controller):
    summary = MAPS["drive"](seed, tmp_path, controller, duration=160, rate=0.6)
    assert summary["vehicles"] > 70 and len(summary["junctions"]) > 8
    assert MAPS["faults"](summary) == {}
