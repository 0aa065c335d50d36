"""Human drivers in a site of several nodes, where they could go many ways."""

import pytest
from driving import NO_U_TURNS
from scenarios import Plan, flow, triangle, trip, two_junctions
from streets import half, steering, watch

from sumo_platoon.control.demand.sizes import CAR_SIZE
from sumo_platoon.control.network.roads import roads_of
from sumo_platoon.control.site.movements import Interior
from sumo_platoon.control.site.zones import Zones


def lowest_speed(sumo, seconds):
    """The automated vehicle's. Everybody must get through unharmed within that time."""
    speeds = []
    while sumo.simulation.getMinExpectedNumber():
        sumo.simulationStep()
        assert not sumo.simulation.getCollisions()
        assert sumo.simulation.getTime() < seconds
        speeds += [sumo.vehicle.getSpeed(x) for x in sumo.vehicle.getIDList() if x == "car"]
    return min(speeds, default=None)


def test_drivers_who_may_turn_through_a_median_from_both_sides_take_turns(tmp_path):
    plan = Plan().node("n", 0, 2).node("s", 0, -2).node("top", 0, 80).node("bottom", 0, -80)
    for side, middle, sign in (("west", "s", -1), ("east", "n", 1)):
        plan.node(side, sign * 150, sign * 2).node(f"{side}.exit", -sign * 150, sign * 2)
        plan.node(f"{side}.light", sign * 12, sign * 2, type="traffic_light")
        plan.road(side, f"{side}.light", middle, f"{side}.exit", both_ways=False, priority=5)
    plan.road("n", "s").road("n", "top", both_ways=False).road("s", "bottom", both_ways=False)
    routes = trip("one", "west-west.light n-top", before=100)
    routes += trip("other", "east-east.light s-bottom", before=100)
    with steering(plan.scenario(tmp_path, routes, NO_U_TURNS), "one") as sumo:
        assert lowest_speed(sumo, 45) is None


@pytest.mark.parametrize(("to", "late"), [("east", 0), ("top", 0), ("top", 1.5), ("top", 3)])
def test_a_driver_gives_way_at_the_second_node_as_at_the_first(tmp_path, to, late):
    routes = trip("driver", f"west-centre next-{to}", before=150)
    routes += trip("car", "east-next centre-west", late, before=150)
    plan = two_junctions(16, {"tl": "both"}, {"tl": "both"})
    plan.edges["centre-next"]["length"] = plan.edges["next-centre"]["length"] = 2
    config = plan.scenario(tmp_path, routes, NO_U_TURNS, "--default.connection.cont-pos", "0")
    with steering(config, "driver") as sumo:
        slowest = lowest_speed(sumo, 50)
    assert late or slowest > 12


def test_a_driver_alongside_is_not_expected_to_change_lanes_inside(tmp_path):
    plan = two_junctions(25, {"tl": "both"}, {"tl": "both"})
    for edge in plan.edges.values():
        edge["numLanes"] = 2
    routes = trip("driver", "west-centre next-east", before=150, lane=1)
    routes += trip("car", "west-centre next-east", before=150)
    with steering(plan.scenario(tmp_path, routes, NO_U_TURNS), "driver") as sumo:
        sumo.vehicle.setLaneChangeMode("car", 0)
        assert lowest_speed(sumo, 50) > 12


def test_a_short_road_that_leads_back_to_its_site_holds_a_queue(tmp_path):
    plan = triangle(22)
    roads = roads_of(plan.read(tmp_path / "net", NO_U_TURNS))
    interior = Interior.of(roads, ["fork", "link", "cross"], ["cross-link", "link-fork"])
    assert Zones.of(interior).first_zone("fork-cross_0", CAR_SIZE, CAR_SIZE) > -3

    routes = flow("south-fork", "cross-west", 5, type="car")
    routes += flow("top-cross", "link-bottom", 3, type="car")
    assert not watch(plan.scenario(tmp_path, routes, NO_U_TURNS), automated=half).collisions
