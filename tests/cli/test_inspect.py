from collections import Counter

import pytest
from scenarios import crossroads, two_junctions

from sumo_platoon.cli import main
from sumo_platoon.experiment.inputs.tables import read_csv


def test_a_crossroads_has_the_textbook_conflicts(tmp_path, capsys):
    config = crossroads().scenario(tmp_path / "in", "", "--no-turnarounds")
    before = {path: path.read_bytes() for path in config.parent.iterdir()}
    out = tmp_path / "out"
    assert main(["inspect", str(config), "--region", "120", "--out", str(out)]) == 0

    assert "west-centre_0   120 m   right, straight, left  1 2 3" in capsys.readouterr().out
    kinds = Counter(row["kind"] for row in read_csv(out / "conflicts.csv"))
    assert (kinds["diverge"], kinds["merge"]) == (12, 12)  # three pairs on each arm
    assert 16 <= kinds["cross"] <= 18  # opposite left turns may touch as well
    for name in ("network.png", "junction-1-centre.png"):
        assert (out / name).read_bytes().startswith(b"\x89PNG")
    assert {path: path.read_bytes() for path in config.parent.iterdir()} == before


def test_it_says_why_a_junction_cannot_be_controlled(tmp_path, capsys):
    plan = two_junctions(200, {"type": "priority"}, {"type": "traffic_light_unregulated"})
    config = plan.scenario(tmp_path / "in", "", "--no-turnarounds")
    assert main(["inspect", str(config), "--out", str(tmp_path / "out")]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[1].startswith("no, see [1]") and lines[1].endswith("next")
    assert lines[2].startswith("with --junction") and lines[2].endswith("centre")
    assert lines[3].startswith("[1] It is unregulated")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("test.net.xml", "<net version='1.20'><edge"),
        ("test.net.xml", None),
        ("test.rou.xml", "<routes><a>"),
    ],
)
def test_a_broken_file_gets_sumos_reason(tmp_path, capsys, name, content):
    config = crossroads().scenario(tmp_path)
    (tmp_path / name).write_text(content) if content else (tmp_path / name).unlink()
    assert main(["inspect", str(config), "--out", str(tmp_path / "out")]) == 2
    message = capsys.readouterr().err
    assert "SUMO says" in message and name in message
    assert not (tmp_path / "out").exists()
