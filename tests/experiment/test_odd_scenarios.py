"""What plain SUMO runs, runs here."""

import re
import subprocess

import pytest
from scenarios import crossroads, flow
from short_runs import short_run, vehicles

from sumo_platoon.cli import main
from sumo_platoon.experiment.running.simulator import binary

TRAFFIC = flow("west-centre", "centre-east", 4, duration=30, type="car")


@pytest.mark.parametrize("encoding", ["GB2312", "Shift_JIS", "UTF-16"])
def test_every_file_in_another_encoding(tmp_path, encoding):
    config = crossroads().scenario(tmp_path, TRAFFIC.replace('id="', 'id="中'))
    for path in tmp_path.glob("test.*.xml"):
        text = re.sub(r"<\?xml.*?>", "", path.read_text("utf-8"))
        path.write_bytes(f'<?xml version="1.0" encoding="{encoding}"?>{text}'.encode(encoding))
    assert short_run(tmp_path / "out", config, "platoon-tight")["finished"] > 2
    assert all(row["id"].startswith("中") for row in vehicles(tmp_path / "out"))


def test_a_type_with_an_at_sign_keeps_its_name(tmp_path):
    routes = '<vType id="car@fleet"/>' + TRAFFIC.replace('type="car"', 'type="car@fleet"')
    config = crossroads().scenario(tmp_path, routes)
    summary = short_run(tmp_path / "out", config, "platoon-tight", automated_share=0.5)
    assert list(summary["by_type"]) == ["car@fleet"]


def test_a_calibrator_and_phases_in_clock_time(tmp_path):
    phases = "".join(f'<phase duration="00:00:20" state="{x * 2}"/>' for x in ("GGgrrr", "rrrGGg"))
    additional = (
        f'<tlLogic id="centre" programID="own" type="static">{phases}</tlLogic>'
        '<calibrator id="k" edge="west-centre" pos="9" output="k.xml">'
        '<flow begin="0" end="20" speed="10"/></calibrator>'
    )
    config = crossroads().scenario(tmp_path, TRAFFIC, "--no-turnarounds", additional=additional)
    assert short_run(tmp_path / "out", config, "fixed")["finished"] > 2
    assert [path.name for path in tmp_path.rglob("k.xml")] == ["k.xml"]
    assert (tmp_path / "out/outputs/k.xml").exists()


def test_a_saved_state(tmp_path):
    config = crossroads().scenario(tmp_path, TRAFFIC)
    saving = ["--save-state.times", "16", "--save-state.files", tmp_path / "state.xml"]
    subprocess.run([binary("sumo"), "-c", config, "--step-length", "0.4", *saving], check=True)
    crossroads().scenario(tmp_path, TRAFFIC, sumo={"load-state": "state.xml", "begin": 16})
    summary = short_run(tmp_path / "out", config, "platoon-tight")
    assert summary["finished"] == short_run(tmp_path / "signal", config)["finished"] > 2


def test_verbose_names_no_file_of_ours(tmp_path, capfd):
    config = crossroads().scenario(tmp_path, TRAFFIC, sumo={"verbose": "true"})
    short_run(tmp_path / "out", config)
    assert capfd.readouterr() == ("", "")


def test_odd_names_are_drawn_without_a_python_warning(tmp_path, capsys, recwarn):
    (tmp_path / "a.csv").write_text("lane,arrival\n中山路,1\n$\\frac$,2", encoding="utf-8")
    assert main(["plan", str(tmp_path / "a.csv"), "--out", str(tmp_path / "out")]) == 0
    assert "Glyph" not in capsys.readouterr().err
    assert not recwarn.list
