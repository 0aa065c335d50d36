"""A give-way junction just before the site, with human drivers about."""

import pytest
from driving import NO_U_TURNS
from scenarios import side_road
from streets import steering


def trip(name, kind, depart, before, start, end, speed="max"):
    return (
        f'<trip id="{name}" type="{kind}" depart="{depart}" departPos="{-before}" departLane="0" '
        f'departSpeed="{speed}" from="{start}" to="{end}"/>'
    )


@pytest.mark.parametrize("late", [2.8, 3.2, 3.6, 4])
def test_a_driver_pulls_out_before_a_vehicle_with_priority(tmp_path, late):
    """A queue fills the road beyond, so the driver expects the junction to be kept clear."""
    routes = (
        trip("cross", "car", 0, 30, "north-centre", "centre-south", speed=0)
        + trip("queue", "car", 1, 1, "near-centre", "centre-east", speed=0)
        + trip("car", "car", 2, 100, "west-near", "centre-east")
        + trip("side", "bus", late, 20, "side-near", "near-west")
    )
    config = side_road(23, speed=4.5).scenario(tmp_path, routes, NO_U_TURNS)
    entered = {}
    with steering(config, "cross") as sumo:
        while sumo.simulation.getTime() < 25:
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
            for name in sumo.vehicle.getIDList():
                if sumo.vehicle.getLaneID(name).startswith(":near"):
                    entered[name] = None
    assert list(entered) == ["side", "car"]


def test_a_turning_bus_does_not_wait_for_the_queue_behind_it(tmp_path):
    """Its rear sweeps the next lane, which those drivers could reach but for the queue."""
    fleet = ("car", "bus", 0), ("first", "car", 2), ("second", "car", 4), ("third", "car", 6)
    routes = "".join(trip(*one, 60, "west-near", "centre-south") for one in fleet)
    config = side_road(26, numLanes=2).scenario(tmp_path, routes, NO_U_TURNS)
    with steering(config, "car") as sumo:
        while sumo.simulation.getTime() < 25:
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
            for name in sumo.simulation.getDepartedIDList():
                sumo.vehicle.setLaneChangeMode(name, 0)
        assert sumo.vehicle.getRoadID("third") == "centre-south"
