import pytest
from scenarios import crossroads, flow

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.site.sites import sites_of
from sumo_platoon.control.site.survey import survey
from sumo_platoon.experiment.drill import Faults, breakdowns
from sumo_platoon.experiment.drill.places import Lookout
from sumo_platoon.experiment.running.simulator import simulation
from sumo_platoon.experiment.scenario.fleet import Fleet


def break_down(folder, count, each_step=lambda sumo, log: None):
    """SUMO drives, so that this tests the drill alone."""
    routes = flow("west-centre", "centre-east", duration=2000)
    config = crossroads("priority").scenario(folder, routes, "--no-turnarounds")
    (site,) = sites_of(survey(read_network(folder / "test.net.xml"), []), ["centre"], 150, {})
    options = ["--step-length", "0.2", "--step-method.ballistic", "--time-to-teleport", "-1"]
    with simulation(["-c", str(config), *options]) as sumo:
        breaker = breakdowns.Breaker(sumo, [Lookout(sumo, site)], Faults(count, 3), Fleet(seed=1))
        for _ in breaker.script():
            each_step(sumo, breaker.log)
            sumo.simulationStep()
    return breaker.log


def test_vehicles_brake_at_their_limit_where_they_are_aimed(tmp_path):
    log = break_down(tmp_path, 30)
    assert len(log) == 30
    for fault in log:
        decel = 4.5 if fault.type == "car" else 3
        assert fault.rest_position - fault.position == pytest.approx(
            fault.speed**2 / (2 * decel), abs=0.1
        )
        assert -120 <= fault.position <= 14.4
        assert fault.long == (fault.type != "car")
        assert fault.recovered
    for trait in ("long", "accelerating", "rests_in_junction"):
        assert {getattr(fault, trait) for fault in log} == {True, False}


def test_traffic_that_stays_stuck_is_reported(tmp_path, monkeypatch):
    def sabotage(sumo, log):
        if log:
            sumo.vehicle.setSpeed(log[0].vehicle, 0)

    monkeypatch.setattr(breakdowns, "STALL", 30)
    (fault,) = break_down(tmp_path, 5, sabotage)
    assert fault.recovered is False
