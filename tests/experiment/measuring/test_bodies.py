"""Trams and articulated vehicles bend, and SUMO gives only the heading of their first part."""

import gzip
import json
import math

import pytest
from scenarios import crossroads
from short_runs import short_run
from sumolib.geomhelper import distancePointToPolygon

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.network.roads import Roads
from sumo_platoon.experiment.measuring.bodies import Bodies
from sumo_platoon.experiment.running.simulator import simulation

TURN = '<trip id="long" type="long" depart="0" from="west-centre" to="centre-north"/>'


def rear_of(x, y, angle, length):
    return x - length * math.sin(math.radians(angle)), y - length * math.cos(math.radians(angle))


@pytest.mark.parametrize(
    ("kind", "count"),
    [
        ('vClass="passenger">', 1),
        ('vClass="tram">', 4),
        ('vClass="bus" guiShape="bus/flexible" length="18">', 2),
        ('vClass="trailer" guiShape="truck/semitrailer">', 2),
        ('vClass="trailer">', 2),
        ('vClass="bus"><param key="carriageLength" value="4"/>', 3),
    ],
)
def test_the_parts_of_a_turning_vehicle_follow_its_front(tmp_path, kind, count):
    routes = f'<vType id="long" maxSpeed="5" {kind}</vType>{TURN}'
    config = crossroads("priority", reach=60).scenario(tmp_path, routes)
    with simulation(["-c", str(config), "--step-length", "0.1"]) as sumo:
        bodies, trail = Bodies(sumo, Roads(read_network(tmp_path / "test.net.xml"))), []
        sumo.simulationStep()
        length = sumo.vehicle.getLength("long")
        while sumo.vehicle.getIDList():
            parts = bodies.parts("long")
            trail += [rear_of(*parts[-1])] * (not trail) + [sumo.vehicle.getPosition("long")]
            assert len(parts) == count and parts[0][:2] == pytest.approx(trail[-1])
            turned = parts[0].angle - sumo.vehicle.getAngle("long")
            assert (turned + 180) % 360 - 180 == pytest.approx(0, abs=0.1)
            assert 0.85 * length < sum(part.length for part in parts) < length + 0.1
            assert all(distancePointToPolygon(rear_of(*part), trail) < 0.2 for part in parts)
            sumo.simulationStep()
    assert trail[-1][1] > trail[0][1] + 50


def test_a_turning_tram_does_not_sweep_the_road_behind_its_bend(tmp_path):
    stop = '<stop lane="south-centre_0" endPos="-1" duration="1"/>'
    routes = f"""
        <vType id="long" vClass="tram" length="40" maxSpeed="4"/>{TURN}
        <trip id="car" type="car" depart="0" from="south-centre" to="centre-east">{stop}</trip>
    """
    config = crossroads("priority", reach=80).scenario(tmp_path / "in", routes, "--no-turnarounds")
    summary = short_run(tmp_path / "out", config, junctions=["centre"])
    assert summary["least_pet"] is None

    film = json.loads(gzip.decompress((tmp_path / "out" / "replay.json.gz").read_bytes()))
    parts = [body for body in film["bodies"] if body["kind"] == "tram"]
    assert sum(part["size"][0] for part in parts) == pytest.approx(40)
    for part in parts:
        poses = zip(*(part["poses"][n::3] for n in range(3)), strict=True)
        assert min(rear_of(x / 10, y / 10, a, part["size"][0])[1] for x, y, a in poses) > -3
