import math

import pytest
from scenarios import crossroads

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.site.sites import sites_of
from sumo_platoon.control.site.survey import survey
from sumo_platoon.experiment.drill.closeness import Body, Closeness, distance
from sumo_platoon.experiment.drill.places import Lookout
from sumo_platoon.experiment.running.simulator import simulation

HALF = math.sqrt(0.5)


@pytest.mark.parametrize(
    ("other", "metres"),
    [
        (Body(7, 0, 1, 0, 2, 1), 3),  # ahead
        (Body(7, 6, 1, 0, 2, 1), 5),  # corner to corner
        (Body(0, 4, HALF, HALF, 1, 1), 3 - math.sqrt(2)),  # corner to side
        (Body(0, 0, 0, 1, 5, 0.5), 0),  # across it, with no corner inside
    ],
)
def test_the_distance_between_two_bodies(other, metres):
    body = Body(0, 0, 1, 0, 2, 1)
    assert distance(body, other) == distance(other, body) == pytest.approx(metres)


def test_the_closest_approach_to_a_vehicle_that_stands_at_the_line(tmp_path):
    stop = '<stop lane="south-centre_0" endPos="-1" duration="99"/>'
    routes = f"""
        <trip id="waits" type="car" depart="0" from="south-centre" to="centre-north">{stop}</trip>
        <trip id="queues" type="car" depart="3" from="south-centre" to="centre-north"/>
        <trip id="passes" type="car" depart="20" from="west-centre" to="centre-east"/>
    """
    config = crossroads("priority", reach=100).scenario(tmp_path, routes, "--no-turnarounds")
    net = read_network(tmp_path / "test.net.xml")
    with simulation(["-c", str(config), "--step-length", "0.1"]) as sumo:
        gauge = Closeness(Lookout(sumo, *sites_of(survey(net, []), ["centre"], 90, {})))
        for _ in range(450):
            sumo.simulationStep()
            gauge.look_at_junction()
            gauge.look_along_lanes()
    # It stands 1 m before a line at y = -7.2. The other's side passes at y = -1.6 - 0.9.
    assert gauge.crossing == pytest.approx(5.7, abs=0.02)
    assert gauge.following == pytest.approx(2.5, abs=0.02)  # SUMO's minGap
