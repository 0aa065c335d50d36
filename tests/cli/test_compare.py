import json
import re
import shlex

import pytest
from studies import own_scenario

from sumo_platoon.cli import main
from sumo_platoon.experiment.inputs.tables import read_csv


def test_from_a_users_scenario_to_a_report(tmp_path, capsys):
    config, out = own_scenario(tmp_path / "theirs"), tmp_path / "out"
    theirs = {path: path.stat().st_mtime_ns for path in (tmp_path / "theirs").rglob("*")}
    arguments = ["compare", str(config), "--controllers", "platoon,as-is", "--seeds", "1"]
    arguments += ["--seed", "4", "--scale", "1,2", "--duration", "40"]
    added = ["--", "--fcd-output", "fcd.xml"]

    assert main([*arguments, "--out", str(out), *added]) == 0

    assert {path: path.stat().st_mtime_ns for path in (tmp_path / "theirs").rglob("*")} == theirs
    rows, printed = read_csv(out / "results.csv"), capsys.readouterr().out
    assert [(row["scale"], row["controller"], row["seed"]) for row in rows] == [
        (scale, name, "4") for scale in ("1.0", "2.0") for name in ("platoon", "as-is")
    ]
    light, same, heavy, also = (int(row["vehicles"]) for row in rows)
    assert light == same < heavy == also
    page = (out / "report.html").read_text(encoding="utf-8")
    for row in rows:
        summary = json.loads((out / row["folder"] / "summary.json").read_bytes())
        assert float(row["mean_delay"]) == summary["mean_delay"]
        assert f" {summary['mean_delay']:.1f} " in printed
        assert f">{summary['mean_delay']:.1f}<" in page
        assert (out / row["folder"] / "fcd.xml").exists()
    command = json.loads((out / "study.json").read_bytes())["command"]
    assert shlex.split(command) == ["sumo-platoon", *arguments, *added]
    assert "drivers as-is" in page
    figures = {"mean-delay", "near-misses", "delay-distribution", "time-space-1", "time-space-2"}
    assert {path.stem for path in out.glob("figures/*.pdf")} == {"volumes", *figures}
    links = re.findall(r'(?:src|href)="(.{5})', page)
    assert links[0] == "repla" and set(links[1:]) == {"data:"}
    assert page.count("<figure>") == len(figures) + 1  # and the map


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--controllers", "platoon,actuted"], "The nearest is 'actuated'"),
        (["--seeds", "0"], "number of seeds is 0"),
        (["--jobs", "0"], "number of jobs is 0"),
        (["--scale", "0,5"], "with decimal points"),
        (["--trucks", "2"], "trucks is 2"),
        (["gone.sumocfg"], "gone.sumocfg"),
    ],
)
def test_bad_input_leaves_nothing_behind(arguments, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["compare", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
