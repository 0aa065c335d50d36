"""From a sheet to a scenario, run in real SUMO."""

import math
import xml.etree.ElementTree as ET
from itertools import pairwise
from statistics import fmean

import pytest

import sumo_platoon
from sumo_platoon.cli import main
from sumo_platoon.control.network.reading import read_network
from sumo_platoon.experiment.inputs.tables import read_csv

FOUR_LEGS = """Approach,U,Left,Thru,Right,Heavy %,Peds
NB,0,90,200,60,5,40
SB,0,30,150,70,5,30
EB,40,110,500,90,10,20
WB,0,80,400,60,10,20"""
THREE_LEGS = "Approach,Left,Thru,Right\nNB,70,*,60\nEB,*,400,90\nWB,80,300,*"
PLAN = ["--plan", "EBL+EBU+WBL=10,EB+WB=35,NB+SB=25"]


def build(folder, sheet, *options):
    (path := folder / "counts.csv").write_text(sheet)
    return main(["build", str(path), "--out", str(folder / "built"), *options])


def run(folder, controller="as-is", **settings):
    config, out = folder / "built/scenario.sumocfg", folder / controller
    return sumo_platoon.run(config, controller, out=out, quiet=True, **settings)


@pytest.mark.parametrize(
    ("sheet", "options"),
    [(FOUR_LEGS, PLAN), (THREE_LEGS, ["--left-hand", "--speed", "30mph"])],
    ids=["four legs", "three legs, left-hand"],
)
def test_simulated_volumes_match_the_counts(tmp_path, sheet, options):
    assert build(tmp_path, sheet, *options) == 0
    counted = {x["movement"]: int(x["volume"]) for x in read_csv(tmp_path / "built/volumes.csv")}
    result = run(tmp_path, step_length=1)
    found = {x.approach + x.turn: x.vehicles for x in result.movements.itertuples()}
    assert found.keys() == counted.keys()
    for name, count in counted.items():
        assert math.sqrt(2 * (found[name] - count) ** 2 / (found[name] + count)) < 5
    assert result.summary["unfinished"] == result.summary["teleports"] == 0
    assert (
        ("truck" in result.summary["by_type"])
        == bool(result.summary["persons"])
        == (options == PLAN)
    )


@pytest.mark.parametrize("side", [[], ["--left-hand"]])
def test_a_built_junction_can_be_controlled(tmp_path, side):
    assert build(tmp_path, FOUR_LEGS, *PLAN, *side) == 0
    summary = run(tmp_path, "platoon-smooth", automated_share=0.5, duration=60).summary
    assert summary["finished"] == summary["vehicles"] > 15
    assert summary["collisions"] == summary["fallbacks"] == 0


def test_the_quarter_hours_keep_their_pattern(tmp_path):
    rows = (f"8:{15 * n:02},{count},10" for n, count in enumerate((90, 0, 180, 45)))
    assert build(tmp_path, "\n".join(["Time,NBT,EBT", *rows])) == 0
    flows = ET.parse(tmp_path / "built/scenario.rou.xml").iter("flow")
    rates = {x.get("begin"): float(x.get("period")[4:-1]) for x in flows if x.get("route") == "NBT"}
    assert rates == {"0": 0.1, "1800": 0.2, "2700": 0.05}


@pytest.mark.parametrize(
    ("side", "turns"), [([], ["r", "s", "s", "lt"]), (["--left-hand"], ["l", "s", "s", "Tr"])]
)
def test_lanes_are_listed_from_the_drivers_left(tmp_path, capsys, side, turns):
    assert build(tmp_path, FOUR_LEGS, "--lanes", "EB=L,T,T,R", "--speed", "EB=72", *side) == 0
    lanes = read_network(tmp_path / "built/scenario.net.xml").getEdge("EB").getLanes()[1:]
    assert ["".join(sorted(x.getDirection() for x in one.getOutgoing())) for one in lanes] == turns
    assert lanes[0].getSpeed() == 20
    assert capsys.readouterr().out.count("(chosen)") == 3


def test_control_delay_agrees_with_the_highway_capacity_manual(tmp_path):
    green, cycle, volume, plan = 27, 60, 500, ["--plan", "EB=27,NB=23", "--lanes", "EB=T"]
    for name, count in (("full", 1500), ("usual", volume)):
        (tmp_path / name).mkdir()
        assert build(tmp_path / name, f"Approach,Left,Thru\nEB,0,{count}\nNB,0,50", *plan) == 0
    queued = run(tmp_path / "full", duration=600, step_length=0.5).vehicles
    times = sorted(queued[queued.approach == "EB"].crossing.dropna())
    times = [time for time in times if 2 * cycle <= time < 10 * cycle]
    flow = 3600 / fmean(b - a for a, b in pairwise(times) if a % cycle > 10 and b - a < 5)
    capacity = len(times) / 8 * 3600 / cycle
    share, ratio = capacity / flow, volume / capacity
    assert share * cycle == pytest.approx(green, abs=4) and ratio < 0.8
    uniform = cycle * (1 - share) ** 2 / (2 * (1 - ratio * share))
    random = 900 * (ratio - 1 + math.sqrt((ratio - 1) ** 2 + 4 * ratio / capacity))
    movements = run(tmp_path / "usual", step_length=0.5).movements.set_index("approach")
    assert movements.delay["EB"] == pytest.approx(uniform + random, rel=0.2)
    assert movements.level_of_service["EB"] == "B"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--lanes EB=T,TR", "No lane of EB allows L, which 110 vehicles take"),
        ("--lanes EB=R,T,L", "cross"),
        ("--lanes east=L", "NB, EB, SB or WB"),
        ("--speed 500", "10 to 130 km/h"),
        ("--plan EB+WB=30", "never gives green to NBL"),
        ("--plan EB+NB=30,WB+SB=30", "EBT and NBT cross"),
        ("--plan EB+WB", "like EBL+WBL=10"),
        ("--hour 8:00", "Leave out --hour"),
        ("--trucks 5", "0.05 for 5%"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(tmp_path, capsys, options, message):
    assert build(tmp_path, FOUR_LEGS, *options.split()) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "built").exists()
