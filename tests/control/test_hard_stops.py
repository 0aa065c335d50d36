"""A speed from us takes away a driver's emergency brakes. Nobody may crash for want of them."""

import pytest
from driving import NO_U_TURNS
from scenarios import crossroads, side_road, trip
from streets import STEP, watch

CLOSE = '<vType id="close" sigma="0" speedDev="0" tau="0.3" minGap="1"/>'


def after_a_hard_stop(tmp_path, routes, when, plan=None, **keywords):
    """`first` stops at 9 m/s² once `when(position, speed)` holds, and stands for a while."""
    began = []

    def brake(sumo, _):
        cars, now = sumo.vehicle, sumo.simulation.getTime()
        if "first" not in cars.getIDList():
            return
        if not began and when(cars.getLanePosition("first"), cars.getSpeed("first")):
            began.append(now)
        if began and now < began[0] + 5:
            cars.setSpeedMode("first", 0)
            cars.setSpeed("first", max(0, cars.getSpeed("first") - 9 * STEP))
        elif began and now < began[0] + 5 + STEP:
            cars.setSpeedMode("first", 31)
            cars.setSpeed("first", -1)

    config = (plan or crossroads()).scenario(tmp_path, CLOSE + routes, NO_U_TURNS)
    seen = watch(config, each_step=brake, **keywords)
    assert began and "next0" in seen.commanded
    return seen


def column(before, speed, apart, way="west-centre centre-east"):
    names = ("first", "next0", "next1", "next2")
    return "".join(
        trip(name, way, before=before + apart * n, speed=speed, kind="close")
        for n, name in enumerate(names)
    )


@pytest.mark.parametrize("speed", [9, 11, 13])
def test_one_that_is_only_eased_brakes_as_hard_as_its_driver_would(tmp_path, speed):
    routes = '<vType id="slow" accel="0.8" sigma="0" speedDev="0"/>'
    routes += column(170, 0, 6.2).replace('type="close"', 'type="slow"', 1)
    seen = after_a_hard_stop(
        tmp_path, routes, lambda _, now: now > speed, automated=lambda name: name != "first"
    )
    assert not seen.collisions and seen.hardest["next0"] > 4.6


@pytest.mark.parametrize("position", range(130, 190, 8))
def test_those_who_lose_their_plans_are_still_braked_for_the_one_ahead(tmp_path, position):
    seen = after_a_hard_stop(tmp_path, column(120, "max", 14), lambda now, _: now > position)
    assert not seen.collisions


@pytest.mark.parametrize("position", range(92, 102, 2))
def test_one_that_is_being_stopped_for_a_junction_next_door_can_brake_harder(tmp_path, position):
    across = (
        '<trip id="bus" type="bus" depart="0" departPos="-1" from="side-near" to="near-west">'
        '<stop lane="near-west_0" startPos="0" endPos="1" duration="25"/></trip>'
    )
    seen = after_a_hard_stop(
        tmp_path,
        across + column(60, "max", 13, "west-near centre-east").replace('depart="0"', 'depart="4"'),
        lambda now, _: now > position,
        side_road(80),
        automated=lambda name: name == "next0",
    )
    assert seen.hardest["next0"] > 4.6 and not any("next0" in pair for pair in seen.collisions)
