"""A give-way junction just before the site, with human drivers about."""

import pytest
from driving import NO_U_TURNS
from scenarios import crossroads, side_road, trip, write
from streets import body_of, steering, watch

from sumo_platoon.experiment.drill.closeness import distance


@pytest.mark.parametrize("late", [2.8, 3.2, 3.6, 4])
def test_a_driver_pulls_out_before_a_vehicle_with_priority(tmp_path, late):
    """A queue fills the road beyond, so the driver expects the junction to be kept clear."""
    routes = (
        trip("cross", "north-centre centre-south", 0, 30, speed=0)
        + trip("queue", "near-centre centre-east", 1, 1, speed=0)
        + trip("car", "west-near centre-east", 2, 100)
        + trip("side", "side-near near-west", late, 20, kind="bus")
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
    routes = "".join(
        trip(name, "west-near centre-south", at, 60, kind=kind) for name, kind, at in fleet
    )
    config = side_road(26, numLanes=2).scenario(tmp_path, routes, NO_U_TURNS)
    with steering(config, "car") as sumo:
        while sumo.simulation.getTime() < 25:
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
            for name in sumo.simulation.getDepartedIDList():
                sumo.vehicle.setLaneChangeMode(name, 0)
        assert sumo.vehicle.getRoadID("third") == "centre-south"


def test_a_vehicle_inside_stops_for_a_turner_whose_waiting_place_is_in_its_lane(tmp_path):
    routes = trip("car", "west-near centre-east", before=8, speed=4)
    routes += trip("turner", "centre-near near-side", before=1, speed=0)
    options = NO_U_TURNS, "--default.connection.cont-pos", "9", "--default.junctions.radius", "10"
    with steering(side_road(45).scenario(tmp_path, routes, *options), "turner") as sumo:
        sumo.vehicle.setMaxSpeed("car", 4)
        sumo.vehicle.setSpeed("turner", 0)
        while not sumo.vehicle.getLaneID("car").startswith(":"):
            sumo.simulationStep()
        waiting_place = sumo.vehicle.getNextLinks("turner")[0][4]
        sumo.vehicle.moveTo("turner", waiting_place, sumo.lane.getLength(waiting_place) - 0.1)
        while sumo.simulation.getTime() < 10:
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
        assert sumo.vehicle.getLaneID("car").startswith(":near")


@pytest.mark.parametrize("before", [46, 55, 63])
@pytest.mark.parametrize(("through", "turner"), [("car", "driver"), ("driver", "car")])
def test_nobody_is_hit_as_a_turner_pulls_up_to_such_a_place(tmp_path, before, through, turner):
    routes = trip(turner, "centre-near near-side", before=20, speed=8)
    routes += trip(through, "west-near centre-east", before=before)
    options = NO_U_TURNS, "--default.connection.cont-pos", "9", "--default.junctions.radius", "10"
    with steering(side_road(60).scenario(tmp_path, routes, *options), turner) as sumo:
        while sumo.simulation.getTime() < 20:
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
        too_near_to_stay_outside = through == "car" and before < 50
        assert too_near_to_stay_outside or all(map(sumo.vehicle.getSpeed, sumo.vehicle.getIDList()))


@pytest.mark.parametrize("late", [3, 6])
def test_a_vehicle_from_a_side_road_does_not_wait_across_the_exit(tmp_path, late):
    """Its waiting place would be inside the junction where it gives way."""
    plan = side_road(14)
    plan.nodes["side"]["y"] = 100
    plan.edges["near-centre"]["length"] = plan.edges["centre-near"]["length"] = 0.2
    routes = trip("car", "side-near centre-east", late)
    routes += "".join(trip(n, "north-centre centre-south", 1.5 * n, 100) for n in range(9))
    stood = set()

    def look(sumo, _):
        if "car" in sumo.vehicle.getIDList() and not sumo.vehicle.getSpeed("car"):
            stood.add(sumo.vehicle.getRoadID("car"))

    config = plan.scenario(tmp_path, routes, NO_U_TURNS)
    assert not watch(config, each_step=look, automated=lambda name: name == "car").collisions
    assert stood == {"side-near"}


def test_a_vehicle_keeps_behind_the_tail_of_one_that_has_changed_lanes_next_door(tmp_path):
    plan = side_road(50, numLanes=3)
    plan.edges["side-near"]["priority"] = 5
    for name in ("near-centre", "centre-near"):
        plan.edges[name]["priority"] = 5
    stop = '><stop lane="near-centre_1" endPos="4" duration="20"/></trip>'
    routes = trip("bus", "side-near centre-north", before=20, kind="bus").replace("/>", stop)
    routes += trip("car", "side-near centre-south", 8, before=60)
    only = '<connection from="side-near" to="near-centre" fromLane="0" toLane="0"/>'
    links = write(tmp_path / "links.xml", "connections", only)
    assert not watch(plan.scenario(tmp_path, routes, NO_U_TURNS, "-x", links)).collisions


def test_a_truck_and_a_turning_bus_next_door_do_not_wait_for_each_other(tmp_path):
    routes = trip("truck", "west-near centre-east", before=8, speed=3, kind="truck")
    routes += trip("bus", "centre-near near-side", 5, before=1, speed=0, kind="bus")
    options = NO_U_TURNS, "--default.connection.cont-pos", "5", "--default.junctions.radius", "10"

    def pause(sumo, _):
        cars, now = sumo.vehicle, sumo.simulation.getTime()
        assert now < 70
        if now < 14:
            inside = cars.getLaneID("truck")[0] == ":" and cars.getLanePosition("truck") > 6
            cars.setMaxSpeed("truck", 0.001 if inside else 3)
        elif now < 15:
            cars.setMaxSpeed("truck", 14)

    assert not watch(side_road(60).scenario(tmp_path, routes, *options), each_step=pause).collisions


@pytest.mark.parametrize(("before", "crawl"), [(25, 3), (40, 2), (60, 2)])
def test_a_turner_does_not_pull_up_in_the_way_of_one_who_has_pulled_out(tmp_path, before, crawl):
    """From 60 m, it has to begin braking in a step that could otherwise be coasted."""
    routes = f'<vType id="slow" maxSpeed="{crawl}" jmIgnoreFoeProb="1" jmIgnoreFoeSpeed="20"'
    routes += ' sigma="0"/>'
    routes += trip("driver", "far-near near-centre", before=1, speed=0, lane=1, kind="slow")
    routes += trip("car", "centre-near near-side", 1, before, speed=10, lane=1)
    plan = side_road(90, numLanes=2).node("far", -90, 100)
    plan.road("far", "near", "side", priority=-5, numLanes=2)
    config = plan.scenario(tmp_path, routes, NO_U_TURNS)
    assert not watch(config, automated=lambda name: name == "car").collisions


@pytest.mark.parametrize(("before", "late"), [(4, 0.2), (6, 0.4)])
def test_a_turner_with_no_waiting_place_stops_clear_of_the_oncoming_lane(tmp_path, before, late):
    plan = side_road(42, numLanes=2).node("far", -42, 100)
    plan.road("far", "near", "side", priority=5, numLanes=2)
    routes = '<vType id="bold" jmIgnoreFoeProb="1" jmIgnoreFoeSpeed="20" sigma="0"/>'
    routes += '<vType id="close" minGap="1" sigma="0"/>'
    routes += trip("car", "centre-near near-side", before=before, speed=5, lane=1, kind="close")
    routes += trip("driver", "west-near centre-east", late, 0.01, speed=0, lane=1, kind="bold")
    gaps = []

    def look(sumo, _):
        if len(names := sumo.vehicle.getIDList()) == 2:
            gaps.append(distance(*(body_of(sumo.vehicle, name) for name in names)))

    config = plan.scenario(tmp_path, routes, NO_U_TURNS)
    watch(config, each_step=look, automated=lambda name: name == "car")
    assert min(gaps) > 0.1


def test_a_follower_with_the_shorter_way_to_the_line_does_not_cost_its_leader_a_slot(tmp_path):
    plan = crossroads().split("west", "centre", "near", -90, 0, type="priority")
    plan.node("north", 0, 120).road("near", "north", both_ways=False)
    del plan.edges["centre-north"], plan.edges["centre-near"]
    routes = (
        '<trip id="leader" type="car" depart="0" departPos="-60" from="west-near" '
        'via="near-north" to="centre-south"/>'
        # It gets no slot before its stop.
        '<trip id="follower" type="car" depart="0" departPos="-90" from="west-near" '
        'to="centre-east"><stop lane="near-centre_0" endPos="30" duration="5"/></trip>'
    )
    distances = []

    def noting(queues, timetable):
        distances.extend(x.distance for queue in queues.values() for x in queue)
        return []

    watch(plan.scenario(tmp_path, routes, NO_U_TURNS), discipline=noting)
    assert max(distances) > 150 + 120 + 30  # while both are still on one lane
