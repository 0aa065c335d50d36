"""Late and lost messages: the protocol under any pattern of loss, and the layer in real SUMO."""

import json
import random
from statistics import fmean

import pytest
from scenarios import crossroads, every_turn
from short_runs import short_run

from sumo_platoon import InputError
from sumo_platoon.cli import main
from sumo_platoon.control.radio.losses import Losses
from sumo_platoon.control.radio.protocol import Link, Timing
from sumo_platoon.control.radio.radio import Radio
from sumo_platoon.experiment.drill.crawls import Crawls
from sumo_platoon.experiment.running.simulator import simulation

BAD = {"latency": 0.3, "message_loss": 0.3, "loss_burst": 1}


def any_pattern(draw, steps):
    """Runs of any length, in which each direction has a loss rate of its own."""
    while steps > 0:
        rates, length = [draw.choice((0, 0, 0.3, 0.9, 1, 1)) for _ in "ud"], draw.randint(1, 60)
        yield from (tuple(draw.random() >= x for x in rates) for _ in range(length))
        steps -= length


@pytest.mark.parametrize("seed", range(8))
def test_no_vehicle_follows_the_lights_while_the_roadside_counts_on_commanding_it(seed):
    draw, flips = random.Random(seed), 0
    for _ in range(40):
        latency = draw.randint(0, 5)
        timing = Timing(latency, draw.randint(1, 3), draw.randint(5, 30) + 2 * latency)
        link, outside = Link(timing, 0, draw.random() < 0.5), True
        for now, through in enumerate(any_pattern(draw, 600), 1):
            was = link.roadside.automated
            # It gets into a site only on commands or as a driver, and leaves it at any time.
            able = link.on_board.has_command(now) or not link.on_board.automated
            outside ^= draw.random() < 0.02 and (able or not outside)
            link.step(now, through, outside, outside and draw.random() < 0.7)
            assert link.on_board.automated or not link.roadside.automated
            flips += was != link.roadside.automated
        for later in range(now + 1, now + 4 * latency + 5):
            link.step(later, (True, True), True, True)
        assert link.roadside.automated and link.on_board.has_command(later)
    assert flips > 40


@pytest.mark.parametrize(("share", "burst"), [(0.1, 0), (0.3, 10), (0.6, 4)])
def test_losses_have_their_share_and_their_bursts(share, burst):
    losses = Losses(share, burst, "a vehicle")
    text = "".join(" x"[not losses.draw()[1]] for _ in range(100_000))
    assert text.count("x") / len(text) == pytest.approx(share, rel=0.05)
    assert fmean(map(len, text.split())) == pytest.approx(burst or 1 / (1 - share), rel=0.05)


def busy(folder, duration=25):
    plan = crossroads()
    return plan.scenario(folder, every_turn(plan, 5, duration=duration), "--no-turnarounds")


def test_a_vehicle_does_only_what_has_reached_it(tmp_path, monkeypatch):
    """Whatever the loop wants of a vehicle without a command, it acts on its own state."""
    deliver, checked = Radio.deliver, []

    def watched(radio, commands, snapshot):
        done = deliver(radio, commands, snapshot)
        for name, one in radio._vehicles.items():
            body = snapshot.bodies[name]
            if not one.link.on_board.has_command(radio._now):
                braking = max(0, body.speed - body.traits.type.decel * 0.1)
                far = body.lane[0] != ":" and body.stop + 20 < radio._roads.length(body.lane)
                assert done.speeds.get(name) in (None, pytest.approx(braking), *[body.speed] * far)
                assert name not in {**done.lanes, **done.swerves, **done.detours}
                checked.append(done.speeds.get(name))
        return done

    monkeypatch.setattr(Radio, "deliver", watched)
    summary = short_run(tmp_path / "out", busy(tmp_path), "platoon-smooth", step_length=0.1, **BAD)
    assert None in checked and any(checked)
    assert summary["messages_lost"] == pytest.approx(0.3, abs=0.06)
    assert summary["collisions"] == summary["unfinished"] == 0


def test_full_braking_counts_from_a_vehicles_own_speed(tmp_path, monkeypatch):
    deliver, slower = Radio.deliver, []

    def watched(radio, commands, snapshot):
        before = {name: one.due[0] for name, one in radio._vehicles.items()}
        done = deliver(radio, commands, snapshot)
        for name, one in radio._vehicles.items():
            body, told = snapshot.bodies[name], one.due[0]
            fully = body.traits.type.decel * 0.1
            heard = one.link.on_board.has_command(radio._now) and done.speeds.get(name)
            if heard and told and before[name] and before[name] - told >= fully:
                assert done.speeds[name] <= body.speed - fully + 1e-9
                slower.append(body.speed < told)
        return done

    monkeypatch.setattr(Radio, "deliver", watched)
    short_run(tmp_path / "out", busy(tmp_path, 15), "platoon-smooth", step_length=0.1, **BAD)
    assert any(slower)


def test_the_same_loss_collides_if_a_vehicle_keeps_its_acceleration(tmp_path, monkeypatch):
    monkeypatch.setattr(Radio, "_fail_safe", lambda _, x: max(0, 2 * x.speed - x.was_speed))
    config, settings = busy(tmp_path), BAD | {"step_length": 0.1}
    runs = (
        short_run(tmp_path / str(x), config, "platoon-smooth", seed=x, **settings)
        for x in range(6, 16)
    )
    assert any(summary["controlled_collisions"] for summary in runs)


def test_with_no_message_at_all_everybody_follows_the_lights(tmp_path):
    summary = short_run(tmp_path / "out", busy(tmp_path, 20), "platoon-smooth", message_loss=1)
    assert summary["messages_lost"] == 1
    assert summary["finished"] == summary["vehicles"] > 10
    assert summary["mean_stops"] > 0.3 and summary["guard_interventions"] == 0


def test_traffic_recovers_from_outages(tmp_path):
    line = "four-way --controller platoon-smooth --blackouts 1 --dropouts 1 --outage 12"
    line += " --duration 150 --step-length 0.2"
    assert main(["drill", *line.split(), "--out", str(tmp_path)]) == 0
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["blackouts"], summary["dropouts"], summary["recovered"]) == (1, 1, 2)
    assert summary["messages_lost"] > 0.02 and summary["collisions"] == 0


def test_a_drill_that_does_not_finish_fails(tmp_path, capsys):
    line = f"--breakdowns 0 --duration 40 --out {tmp_path}"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("sumo_platoon.experiment.scenario.SHORTEST_DRAIN", 0)
        patch.setattr("sumo_platoon.experiment.scenario.DRAIN_FACTOR", 0)
        assert main(["drill", *line.split()]) == 1
    assert "had not finished" in capsys.readouterr().err


@pytest.mark.parametrize(("speed", "count"), [(1, 1), (3, 0)])
def test_crawling_on_a_free_road_is_seen(tmp_path, speed, count):
    routes = '<trip id="v" depart="0" from="west-centre" to="centre-east"/>'
    config, crawls = crossroads().scenario(tmp_path, routes), Crawls()
    with simulation(["-c", str(config)]) as sumo:
        sumo.simulationStep()
        sumo.vehicle.setSpeed("v", speed)
        for time in range(80):
            sumo.simulationStep()
            crawls.look(sumo, time)
    assert crawls.count == count


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"message_loss": 10}, "message loss is 10.*0 to 1"),
        ({"latency": 3, "region": 60}, "latency of 3 s"),
    ],
)
def test_bad_settings_are_named(tmp_path, values, message):
    with pytest.raises(InputError, match=message):
        short_run(tmp_path / "out", busy(tmp_path), "platoon-smooth", **values)
