"""Short runs for tests, and reading what they save."""

import xml.etree.ElementTree as ET

from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.running.run import run
from sumo_platoon.experiment.settings import Settings


def short_run(folder, scenario="crossing", controller="as-is", **changes):
    values = {"scenario": str(scenario), "controller": controller, "step_length": 0.4}
    return run(Settings.create(**{**values, "duration": 60, **changes}), folder)


def vehicles(folder):
    return read_csv(folder / "vehicles.csv")


def trips(path):
    return [trip.attrib for trip in ET.parse(path).iter("tripinfo")]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
