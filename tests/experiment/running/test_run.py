import gzip
import json
import os
import signal
import subprocess
import xml.etree.ElementTree as ET
from statistics import fmean

import pytest
from scenarios import crossroads, every_turn, flow
from short_runs import contents, short_run, trips, vehicles

from sumo_platoon.experiment.running.run import run
from sumo_platoon.experiment.running.simulator import binary
from sumo_platoon.experiment.settings import CONTROLLERS, Settings

BLOCKER = """<trip id="blocker" type="car" depart="0" from="west-centre" to="centre-east">
    <stop lane="west-centre_0" endPos="30" duration="9999"/></trip>"""
STEADY = '<flow id="f" type="car" from="{}-centre" to="centre-east" end="60" period="3"/>'


def test_mean_delay_counts_vehicles_that_never_finish_or_never_get_in(tmp_path):
    south = STEADY.format("south").replace('"f"', '"g"')
    routes = BLOCKER + STEADY.format("west") + south
    config = crossroads().scenario(tmp_path / "in", routes, sumo={"time-to-teleport": -1})
    summary = short_run(tmp_path / "out", config)

    infos = trips(tmp_path / "out" / "tripinfo.xml")
    outside = [trip for trip in infos if float(trip["depart"]) < 0]
    assert summary["vehicles"] == len(infos) == 41
    assert summary["finished"] == 20
    assert summary["never_inserted"] == len(outside) > 10
    assert min(float(trip["departDelay"]) for trip in outside) >= 1800  # the whole drain
    delays = [float(trip["timeLoss"]) + float(trip["departDelay"]) for trip in infos]
    assert summary["mean_delay"] == pytest.approx(fmean(delays))
    assert summary["max_delay"] == pytest.approx(max(delays))
    assert not summary["saturated"] and not summary["partial"]
    (jam,) = summary["jams"]
    assert (jam["lane"], jam["junction"]) == ("west-centre_0", "centre")
    assert jam["time"] < 30 and jam["seconds"] > 1700
    assert f"on lane 'west-centre_0', from {jam['time']:.0f} s" in summary["warnings"][0]


def test_vehicles_that_sumo_discards_are_counted(tmp_path):
    options = {"time-to-teleport": -1, "max-depart-delay": 5}
    config = crossroads().scenario(tmp_path / "in", BLOCKER + STEADY.format("west"), sumo=options)
    summary = short_run(tmp_path / "out", config)
    assert summary["vehicles"] == 21
    assert summary["never_inserted"] > 10


@pytest.mark.parametrize("controller", ["actuated", "platoon"])
def test_the_seed_alone_decides_the_vehicles_table(tmp_path, controller):
    for name, seed in (("a", 3), ("b", 3), ("c", 4)):
        short_run(tmp_path / name, controller=controller, seed=seed, signal={})
    a, b, c = ((tmp_path / name / "vehicles.csv").read_bytes() for name in "abc")
    assert a == b != c


def test_every_controller_gets_the_same_random_demand(tmp_path):
    plan = crossroads()
    routes = '<vType id="varied" speedDev="0.15"/>' + every_turn(plan, 80, type="varied")
    config = plan.scenario(tmp_path / "in", routes + flow("west-centre", "centre-east", id="mixed"))
    demands = []
    for controller in CONTROLLERS:
        short_run(tmp_path / controller, config, controller, signal={})
        infos = trips(tmp_path / controller / "tripinfo.xml")
        due = {t["id"]: round(float(t["depart"]) - float(t["departDelay"]), 2) for t in infos}
        demands.append({t["id"]: (t["vType"].split("@")[0], t["speedFactor"]) for t in infos})
        demands[-1]["due"] = due
    assert len(demands[0]) > 8
    assert all(demand == demands[0] for demand in demands)


def test_a_warm_up_leaves_early_vehicles_out_of_the_measures(tmp_path):
    summary = short_run(tmp_path, warm_up=30)
    rows = vehicles(tmp_path)
    late = [row for row in rows if float(row["arrival"]) >= 130]  # the approach takes 100 s
    assert 0 < summary["vehicles"] == len(late) < len(rows)
    expected = fmean(float(row["trip_delay"]) for row in late)
    assert summary["mean_delay"] == pytest.approx(expected, abs=1e-3)


def test_throughput_is_over_the_time_that_demand_really_lasts(tmp_path):
    steady = STEADY.format("west").replace('end="60"', 'end="300"')
    config = crossroads("priority").scenario(tmp_path / "in", steady)
    summary = short_run(tmp_path / "out", config, duration=None, junctions="centre")
    assert summary["throughput"] == pytest.approx(3600 / 3, rel=0.03)


def test_a_lone_vehicle_on_green_has_no_delay(tmp_path):
    (tmp_path / "one.csv").write_text("lane,arrival,type\nwest,1007.5,car\nsouth,1007.75,truck\n")
    short_run(tmp_path / "out", arrivals=str(tmp_path / "one.csv"), duration=None)
    west, south = vehicles(tmp_path / "out")
    assert (south["lane"], south["type"], south["arrival"]) == ("south", "truck", "1007.75")
    assert float(south["crossing"]) == pytest.approx(1007.75, abs=0.01)
    assert west["stops"] == "1" and float(west["delay"]) > 30  # its green starts 35 s later


@pytest.mark.parametrize("controller", ["delay-based", "platoon"])
def test_a_users_files_stay_in_effect_and_untouched(tmp_path, controller):
    folder = tmp_path / "my café"
    loop = '<inductionLoop id="mine" lane="west-centre_0" pos="20" period="9999" file="loop.xml"/>'
    options = {"begin": 500, "summary-output": "summary.xml", "tripinfo-output": "mine.xml"}
    routes = flow("west-centre", "centre-east", begin=500)
    config = crossroads().scenario(folder, routes, additional=loop, sumo=options)
    for name in ("test.net.xml", "test.rou.xml"):
        (folder / f"{name}.gz").write_bytes(gzip.compress((folder / name).read_bytes()))
        (folder / name).unlink()
        config.write_text(config.read_text().replace(name, f"{name}.gz"))
    before = contents(folder)

    summary = short_run(tmp_path / "out", config, controller, drivers="automated")
    assert contents(folder) == before
    outputs = tmp_path / "out" / "outputs"
    counted = ET.parse(outputs / "loop.xml").find("interval").get("nVehContrib")
    assert int(counted) == summary["finished"] == len(trips(outputs / "mine.xml")) > 0
    assert (outputs / "summary.xml").exists()


@pytest.mark.parametrize("controller", ["fixed", "platoon"])
def test_plain_sumo_loads_a_moved_run_and_overwrites_nothing(tmp_path, controller):
    short_run(tmp_path / "out", controller=controller, region=400, signal={})
    folder = (tmp_path / "out").rename(tmp_path / "moved")
    before = contents(folder)
    subprocess.run([binary("sumo"), "-c", folder / "run.sumocfg"], cwd=tmp_path, check=True)
    assert before.items() <= contents(folder).items()
    repeated = trips(folder / "again-tripinfo.xml") == trips(folder / "tripinfo.xml")
    assert repeated == (controller == "fixed")


def test_saved_settings_repeat_the_run(tmp_path):
    first = short_run(tmp_path / "a", controller="actuated", rate=(0.3, 0.1), duration=40)
    saved = json.loads((tmp_path / "a" / "summary.json").read_text())
    assert run(Settings(**saved["settings"]), tmp_path / "b") == first


@pytest.mark.parametrize("controller", ["as-is", "platoon"])
def test_ctrl_c_keeps_what_was_gathered(tmp_path, controller):
    sent = []

    def interrupt(stage, share):
        if stage == "Simulating" and share > 0.05 and not sent:
            sent.append(os.kill(os.getpid(), signal.SIGINT))

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        summary = run(Settings(controller=controller, step_length=0.4), tmp_path, interrupt)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert summary["partial"] and summary["interrupted"] and not summary["saturated"]
    assert 0 < summary["finished"] < summary["vehicles"] == len(vehicles(tmp_path)) < 150
