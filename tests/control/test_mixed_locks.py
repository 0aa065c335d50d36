"""Automated vehicles and human drivers never wait for each other, or for nobody."""

from contextlib import contextmanager

import pytest
from driving import NO_U_TURNS, SUMO
from scenarios import crossroads, side_road, trip, two_junctions, write

import sumo_platoon
from sumo_platoon.experiment.running.simulator import simulation


class Street:
    def __init__(self, sumo):
        self.sumo, self.cars, self.roads = sumo, sumo.vehicle, {}

    def step(self, steps=1):
        for _ in range(steps):
            self.sumo.simulationStep()
            assert not self.sumo.simulation.getCollisions()
            self.roads |= {name: self.cars.getRoadID(name) for name in self.cars.getIDList()}

    def until(self, name, road, seconds=20):
        """`road` is the start of an edge's id."""
        for _ in range(seconds * 5):
            if self.roads.get(name, "").startswith(road):
                return
            self.step()
        pytest.fail(f"{name} is not on {road} after {seconds} s: {self.roads}")


@contextmanager
def street(config):
    """Those whose ids begin with `car` are automated."""
    with (
        simulation(["-c", str(config), *SUMO]) as sumo,
        sumo_platoon.attach(sumo, "platoon-smooth", automated=lambda name: name[:3] == "car"),
    ):
        yield Street(sumo)


def test_a_vehicle_that_starts_inside_does_not_wait_for_a_driver_at_red(tmp_path):
    """The green would in turn wait for the vehicle."""
    routes = (
        trip("first", "east-next centre-west", before=3, speed=0)
        + trip("human", "top-next next-bottom", 1, 10, speed=0)
        + trip("car", "centre-next next-east", 5, 10, speed=0)
    )
    with street(two_junctions(30).scenario(tmp_path, routes, NO_U_TURNS)) as seen:
        seen.until("car", "next-east", 15)
        seen.until("human", "next-bottom")


def test_a_vehicle_inside_a_site_lets_a_driver_into_the_next_node_first(tmp_path):
    routes = trip("human", "bottom-next next-top", before=6, speed=0)
    routes += trip("car", "centre-next next-east", 3, 8, speed=0)
    with street(two_junctions(30).scenario(tmp_path, routes, NO_U_TURNS)) as seen:
        seen.step()
        seen.cars.setSpeed("human", 0.6)
        seen.until("human", ":next")
        assert seen.roads["car"] == "centre-next"
        seen.cars.setSpeed("human", -1)
        seen.until("car", "next-east")


def test_a_vehicle_stays_outside_while_a_driver_stands_across_its_way(tmp_path):
    """Inside, it would block others, and that driver may be waiting for them."""
    routes = trip("human", "south-centre centre-north", before=3, speed=0)
    routes += trip("car", "west-centre centre-east", 10)
    with street(crossroads(numLanes=3).scenario(tmp_path, routes, NO_U_TURNS)) as seen:
        seen.until("human", ":centre")
        seen.step(4)
        seen.cars.setSpeed("human", 0)
        seen.step(120)
        assert seen.roads["car"] == "west-centre"
        seen.cars.setSpeed("human", -1)
        seen.until("car", "centre-east")


def test_a_vehicle_passes_a_standing_driver_whose_way_it_joins(tmp_path):
    """SUMO's driver waits for it there, and so is not about to change lanes ahead of it."""
    links = "".join(
        f'<connection from="west-centre" to="centre-north" fromLane="{a}" toLane="{b}"/>'
        for a in (0, 1)
        for b in (0, 1)
    )
    links = write(tmp_path / "links.xml", "connections", links)
    routes = trip("human", "west-centre centre-north", before=3, speed=0, lane=1)
    routes += trip("car", "west-centre centre-north", before=6, speed=0)
    options = NO_U_TURNS, "-x", links, "--default.junctions.radius", "15"
    with street(crossroads(numLanes=2).scenario(tmp_path, routes, *options)) as seen:
        seen.step()
        seen.cars.setLaneChangeMode("human", 0)
        seen.cars.setSpeed("human", 1)
        seen.until("car", ":centre")
        seen.cars.setSpeed("human", 0)
        seen.until("car", "centre-north")
        assert seen.roads["human"].startswith(":centre")


def test_nobody_keeps_to_the_forecast_of_a_driver_who_has_gone(tmp_path):
    """`car2` does not meet the driver. It waits for `car1`, which does."""
    routes = (
        '<vType id="slow" accel="0.05" sigma="0"/>'
        + trip("human", "north-centre centre-south", before=0.5, speed=0, kind="slow")
        + trip("car1", "west-centre centre-east", 8, 20, speed=0)
        + trip("car2", "south-centre centre-north", 10, 20, speed=0)
    )
    with street(crossroads().scenario(tmp_path, routes, NO_U_TURNS)) as seen:
        seen.until("car2", "south-centre")
        seen.step(20)
        seen.cars.remove("human")
        seen.until("car2", "centre-north", 12)


def test_a_vehicle_from_a_side_road_that_ends_at_the_line_is_booked(tmp_path):
    """Its waiting place is inside the junction where it gave way."""
    plan = side_road(14)
    plan.edges["near-centre"]["length"] = 0.2
    routes = trip("car", "side-near centre-east")
    with street(plan.scenario(tmp_path, routes, NO_U_TURNS)) as seen:
        seen.until("car", "centre-east")


@pytest.mark.parametrize("steps", range(3))
def test_a_refused_vehicle_is_removed_just_as_another_turns_up_inside(tmp_path, steps):
    routes = trip("block", "centre-east centre-east", before=185, speed=0)
    routes += trip("car", "west-centre centre-east", before=5, speed=0)
    routes += trip("car1", "west-centre centre-east", before=20, speed=0)
    with street(crossroads().scenario(tmp_path, routes, NO_U_TURNS)) as seen:
        seen.step()
        seen.cars.setSpeed("block", 0)
        seen.step(50 + steps)
        assert seen.roads["car"] == "west-centre"
        seen.sumo.route.add("across", ["north-centre", "centre-south"])
        seen.cars.add("car2", "across", "car", departPos="-0.01", departSpeed="0")
        seen.step()
        seen.cars.remove("car")
        seen.until("car2", "centre-south")
