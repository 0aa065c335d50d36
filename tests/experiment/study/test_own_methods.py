"""Users' own disciplines and controllers, in runs and studies."""

import json
import textwrap

import pytest
from scenarios import crossroads, flow, write

import sumo_platoon
from sumo_platoon import InputError, RunError
from sumo_platoon.experiment.study.experiment_file import experiment_named, read_experiment
from sumo_platoon.report.study.tables import Cell, Table
from sumo_platoon.report.study.typeset import latex, markdown

SHORT = {"duration": 40, "step_length": 0.5, "quiet": True}
POLICY = """
from helper import by_arrival

def copy(queues, timetable):
    return sorted((one for lane in sorted(queues) for one in queues[lane]), key=by_arrival)

def wrong(queues, timetable):
    return 1 / 0

def endless(queues, timetable):
    while True:
        pass

class AllGreen:
    def __init__(self, connection, junctions):
        self.sumo = connection

    def step(self):
        for name in self.sumo.vehicle.getIDList():
            self.sumo.vehicle.setSpeedMode(name, 32)
            self.sumo.vehicle.setSpeed(name, 20)
"""
STUDY = """
leaderboard = true
controllers = ["fcfs & co", "policy.py:copy", "policy.py:wrong", "policy.py:AllGreen", "as-is"]
seeds = 1
duration = 60
rate = 0.6
step_length = 0.25

[controller."fcfs & co"]
base = "platoon-smooth"
discipline = "fcfs"
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "policy.py").write_text(POLICY)
    (tmp_path / "helper.py").write_text("def by_arrival(one):\n    return one.arrival\n")
    return tmp_path


def made(study):
    return {path.name for path in (study / "runs").iterdir()}


def test_own_methods_enter_the_race(folder):
    (folder / "study.toml").write_text(STUDY)
    result = sumo_platoon.sweep(folder / "study.toml", out=(out := folder / "out"), quiet=True)
    rows = result.results.set_index("controller")
    assert rows.mean_delay["copy"] == rows.mean_delay["fcfs & co"] > 0
    assert rows.error["wrong"] == (
        "wrong failed (policy.py, line 8): ZeroDivisionError: division by zero."
    )
    assert "return 1 / 0" in next((out / "failed").iterdir()).read_text()
    assert rows.controlled_collisions["AllGreen"] == rows.collisions["AllGreen"] > 0
    board = result.leaderboard.set_index("controller")
    assert board.not_ranked["AllGreen"] == "collides"
    assert set(board["rank"].dropna().index) == {"copy", "fcfs & co", "as-is"}
    assert r"fcfs \& co" in (out / "leaderboard.tex").read_text()
    assert "<h2>copy</h2>" in (out / "replay.html").read_text()

    (folder / "helper.py").write_text("raise SystemExit('imported')\n")
    assert len(sumo_platoon.load(out).comparison) == 5


def test_editing_code_renames_its_runs_and_no_others(folder):
    from sumo_platoon.experiment.study.sweep import Sweep

    def entries():
        return set(Sweep(read_experiment(folder / "study.toml"))._entries)

    (folder / "study.toml").write_text(STUDY)
    before = entries()
    (folder / "helper.py").write_text("def by_arrival(one):\n    return -one.arrival\n")
    assert {name.split("-")[0] for name in entries() & before} == {"runs/fcfs", "runs/as"}


def test_a_notebooks_function_runs_and_is_run_again_once_edited(tmp_path):
    def study(order):
        cell = {"__name__": "__main__"}
        exec(f"def mine(queues, _): return sum(sorted(queues.values(), {order}), [])", cell)
        controllers = {"mine": cell["mine"], "signal": "as-is"}
        return sumo_platoon.compare("crossing", controllers, seeds=1, out=tmp_path, **SHORT)

    assert study("key=len").ok
    before = made(tmp_path)
    assert list(study("key=len, reverse=True").comparison.best_baseline) == ["signal"] * 2
    assert [name[:4] for name in made(tmp_path) - before] == ["mine"]


def test_a_function_that_never_returns_fails_in_time(folder):
    with pytest.raises(RunError, match=r"line 1[12]\): it has not returned after 0.2 s"):
        sumo_platoon.run(
            controller=f"{folder}/policy.py:endless", time_limit=0.2, out=folder / "out", **SHORT
        )


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("policy.py:absent", "no function or class"),
        ("none.py:f", "no file"),
        ("no.such:f", "module"),
    ],
)
def test_code_that_is_not_there_is_bad_input(folder, monkeypatch, name, message):
    monkeypatch.chdir(folder)
    with pytest.raises(InputError, match=message):
        sumo_platoon.compare(controllers=[name])


def test_a_policy_is_told_what_it_needs(tmp_path):
    seen, conflicts = {}, set()

    def spy(queues, timetable):
        every = [one for queue in queues.values() for one in queue]
        for one in every:
            seen.setdefault(one.id, (one, one.parameter("value", "1")))
            conflicts.update(timetable.conflict(one, x) for x in every if x.lane != one.lane)
        return every

    routes = """<vType id="coach" vClass="bus"><param key="value" value="9"/></vType>
        <trip id="a" type="coach" depart="0" from="west-centre" to="centre-north"/>
        <trip id="b" type="car" depart="0" from="south-centre" to="centre-north">
        <param key="platoon.automated" value="false"/></trip>"""
    sumo_platoon.run(crossroads().scenario(tmp_path, routes), spy, out=tmp_path / "out", **SHORT)
    (a, its_value), (b, default) = seen["a"], seen["b"]
    assert (a.type, a.vclass, a.turn, a.automated, a.site) == ("coach", "bus", "L", True, "centre")
    assert (its_value, default, b.turn, b.automated, conflicts) == ("9", "1", "", False, {True})
    assert a.distance == pytest.approx(180, abs=5)


def test_two_signal_plans_stand_side_by_side(tmp_path):
    crossroads().scenario(tmp_path, flow("west-centre", "centre-east", 4, duration=30))
    phase = f'<phase duration="99" state="{"G" * 16}"/>'
    program = f'<tlLogic id="centre" programID="new" type="static">{phase}</tlLogic>'
    write(tmp_path / "plan.xml", "additional", program)
    study = """scenario = "test.sumocfg"\nseeds = 1\nstep_length = 0.5
        [controller.old]\nbase = "as-is"
        [controller.new]\nbase = "as-is"\nsignal_file = "plan.xml"
    """
    (tmp_path / "two.toml").write_text(textwrap.dedent(study))
    result = sumo_platoon.sweep(tmp_path / "two.toml", out=tmp_path / "out", quiet=True)
    assert list(result.comparison.best_baseline) == ["new", "new"]
    assert json.loads((tmp_path / "out/study.json").read_text())["format_version"] == 1


def test_the_benchmark_takes_more_controllers(folder):
    ready = experiment_named("benchmark-1")
    points = read_experiment(ready, [f"{folder}/policy.py:copy", "optimal", "fixed"]).points
    added = [one.settings.name for one in points]
    assert len(added) == 12 * 6 * 3
    assert list(dict.fromkeys(added))[-2:] == ["copy", "optimal"]


def test_labels_stay_text_when_typeset():
    table = Table(["A"], [("", [[Cell(r"50% _x_ | \input{a} <b>", "1")]])])
    assert (
        r"50\% \_x\_ \textbar{} \textbackslash{}input\{a\} \textless{}b\textgreater{} $\pm$ 1"
        in (latex(table))
    )
    assert markdown(table).splitlines()[-1] == r"| 50% \_x\_ \| \\input{a} \<b\> ± 1 |"
