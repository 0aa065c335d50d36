from dataclasses import replace

import pytest

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.vehicle_types import parse_shares, parse_types
from sumo_platoon.model.vehicles import CAR, TRUCK, VehicleType

BUS = "bus:length=12,accel=1.2,decel=3"


def test_types_are_added_or_changed():
    assert parse_types([BUS, " Truck: Accel = 1"]) == [
        CAR,
        replace(TRUCK, accel=1),
        VehicleType("bus", 12, 1.2, 3),
    ]


def test_cars_make_up_the_rest():
    assert list(parse_shares([BUS + ",share=0.1"], 0.3).values()) == pytest.approx([0.6, 0.3, 0.1])


@pytest.mark.parametrize(
    ("specs", "message"),
    [
        (["bus:length=12"], "has no accel"),
        ([BUS + ",mass=3"], "Cannot use 'mass=3'"),
        (["car:accel=1,5"], "decimal points"),
        (["car:accel=fast"], "Give a number"),
        (["car:accel=nan"], "above 0"),
        (["<b>:length=1"], "must begin with a name"),
        ([BUS, BUS.upper()], "twice"),
        (["truck:share=0.2"], "--trucks"),
        ([BUS + ",share=0.7"], "110%"),
    ],
)
def test_bad_types(specs, message):
    with pytest.raises(InputError, match=message):
        parse_shares(specs)
