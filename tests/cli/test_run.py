import json
import xml.etree.ElementTree as ET

import pytest
from scenarios import crossroads, flow
from short_runs import vehicles

from sumo_platoon.cli import main

SHORT = ["--duration", "40", "--step-length", "0.4"]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_run_prints_its_summary_and_fills_its_folder(tmp_path, capsys):
    assert main(["run", *SHORT, "--", "--fcd-output", "fcd.xml"]) == 0
    folder = tmp_path / "results" / "crossing-platoon"
    summary = json.loads((folder / "summary.json").read_text())
    assert f"mean {summary['mean_delay']:.1f} s" in capsys.readouterr().out
    assert summary["collisions"] == summary["teleports"] == summary["emergency_brakings"] == 0
    rows = vehicles(folder)
    assert all(row["platoon"] and row["case"] and row["crossing"] for row in rows)
    seen = {sample.get("id") for sample in ET.parse("fcd.xml").iter("vehicle")}
    assert seen == {row["id"] for row in rows}
    assert (folder / "time-space.png").read_bytes().startswith(b"\x89PNG")
    drawn = json.loads((folder / "trajectories.json").read_text())["vehicles"]
    errors = [
        abs(driven - planned)
        for one in drawn
        for driven, planned in zip(one["driven"], one["planned"], strict=True)
        if planned is not None and driven < 0
    ]
    assert errors and max(errors) <= summary["max_tracking_error"] + 0.02


def test_a_forced_crash_is_reported_with_exit_status_1(tmp_path, capsys):
    (tmp_path / "pair.csv").write_text("lane,arrival,type\nwest,0,car\nsouth,0,car\n")
    (tmp_path / "rash.csv").write_text("lanes,leader,follower,seconds\ncrossing,car,car,0.05\n")
    command = ["run", "--arrivals", "pair.csv", "--separation", "rash.csv"]
    assert main([*command, "--guard", "reactive", "--out", "crash"]) == 1
    assert "involved a controlled vehicle" in capsys.readouterr().err
    summary = json.loads((tmp_path / "crash" / "summary.json").read_text())
    assert summary["collisions"] == summary["controlled_collisions"] == 1
    assert main([*command, "--out", "guarded"]) == 0


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("--rate -1", "rate is '-1'"),
        ("--rate nan", "finite"),
        ("--rate 1,2,3", "3 rates for 2 roads"),
        ("--trucks 1.5", "trucks is 1.5"),
        ("--region 2500", "longer than the road"),
        ("--region 100", "Give at least 108 m"),
        ("--warm-up 40", "warm-up"),
        ("--controller fast", "platoon-tight"),
        ("--discipline gate", "gated"),
        ("--separation tight", "braking-safe"),
        ("--junction center", "Did you mean 'centre'"),
        ("--arrivals none.csv", "none.csv"),
        ("none.sumocfg", "does not exist"),
        ("-- --fcd-outputs x", "fcd-outputs"),
        ("-- --fcd-output none/fcd.xml", "none/fcd.xml"),
        ("-- --collision.action none", "always checked"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(tmp_path, capfd, arguments, named):
    assert main(["run", *SHORT, "--out", "out", *arguments.split()]) == 2
    assert named in capfd.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "content", "named"),
    [
        ("test.net.xml", None, "test.net.xml' is not accessible"),
        ("test.net.xml", "<net/>", "not a SUMO network"),
        ("test.net.xml", '<net version="1.20"><edge', "in/test.net.xml"),
        ("test.rou.xml", "<routes><trip", "in/test.rou.xml"),
        ("test.rou.xml", '<routes><route id="r" edges="lost"/></routes>', "'lost'"),
        ("test.add.xml", None, "test.add.xml' is not accessible"),
        ("test.sumocfg", "plain words", "SUMO says"),
    ],
)
def test_a_broken_scenario_gets_sumos_reason(tmp_path, capfd, name, content, named):
    config = crossroads().scenario(tmp_path / "in", flow("west-centre", "centre-east"))
    path = config.with_name(name)
    path.unlink() if content is None else path.write_text(content)
    assert main(["run", str(config), "--out", "out"]) == 2
    assert named in capfd.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_folder_in_use_is_left_alone(tmp_path, capsys):
    (tmp_path / "summary.json").write_text("mine")
    assert main(["run", "--out", "."]) == 2
    assert "already in use" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
