"""Putting a run's junctions under its controller."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from sumo_platoon import own_code
from sumo_platoon.control.demand.drivers import MIN_GREEN
from sumo_platoon.control.network.reading import connections_through
from sumo_platoon.control.options import Options
from sumo_platoon.control.site.detectors import write_regions
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.baselines.layouts import apply_layout, fit_for_humans
from sumo_platoon.experiment.baselines.phases import Signal, read_signals
from sumo_platoon.experiment.baselines.programs import PROGRAMS, Timings, write_programs
from sumo_platoon.experiment.inputs.separation_file import check_lanes, read_separations
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.built_in import APPROACH
from sumo_platoon.experiment.settings import PLATOON_ONLY, SignalPlan
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import REGION, VehicleType

REGIONS = "regions.add.xml"


def install_signals(scenario: Scenario, plan: SignalPlan) -> tuple[list[Signal], Timings]:
    greens = [plan.min_green, *(green for each in plan.greens.values() for green in each)]
    if scenario.has_humans and min(greens) < MIN_GREEN:
        raise InputError(
            f"The signal has a green of {min(greens):g} s. "
            f"Human drivers need {MIN_GREEN:g} s or more."
        )
    apply_layout(scenario, plan.layout)
    controller, path = scenario.settings.controller, scenario.folder / PROGRAMS
    signals = read_signals(scenario, plan.extra_red)
    timings = write_programs(signals, controller, plan, path)
    scenario.add(PROGRAMS)
    return signals, timings


def install_regions(scenario: Scenario) -> None:
    region = scenario.settings.region or REGION
    if scenario.settings.scenario == "crossing" and region > APPROACH:
        raise InputError(
            f"The region of {region:g} m is longer than the road. Give at most {APPROACH:g} m."
        )
    if scenario.settings.region is not None and region < (needed := _stopping_distance(scenario)):
        raise InputError(
            f"The region of {region:g} m is too short to stop in from full speed. "
            f"Give at least {needed} m."
        )
    if scenario.has_humans:
        fit_for_humans(scenario)
    existing = scenario.paths("additional-files")
    write_regions(scenario.net, scenario.junctions, region, scenario.folder / REGIONS, existing)
    scenario.add(REGIONS)


def _stopping_distance(scenario: Scenario) -> int:
    """The longest on the approaches, in m. A vehicle may be seen one step into the region."""
    limits = {
        edge.getID(): max(lane.getSpeed() for lane in edge.getLanes())
        for node in scenario.junctions
        for edge in scenario.net.getNode(node).getIncoming()
    }
    speeds = (
        (min(limits[edge], trip.kind.top_speed), trip.kind.decel)
        for trip in scenario.trips
        for edge in limits.keys() & trip.edges[:-1]
    )
    distances = (speed * scenario.step + speed**2 / (2 * decel) for speed, decel in speeds)
    return math.ceil(max(distances, default=0.0))


def control_options(sumo: Any, scenario: Scenario, **more: Any) -> Options:
    settings = scenario.settings
    table, limit = settings.separation_file, settings.turn_limit
    values = settings.model_dump(include={*PLATOON_ONLY, "seed"} - {"separation"})
    if settings.discipline in settings.own_code:
        values["discipline"] = own_code.discipline(settings.discipline, settings.time_limit)
    options = Options.of(
        settings.controller,
        junctions=scenario.junctions,
        sealed=not scenario.survey.demand.hands_over,
        automated=partial(scenario.fleet.is_automated, sumo) if scenario.has_humans else None,
        separation=_separations(scenario, Path(table), sumo) if table else settings.separation,
        **values | more,
    )
    return replace(options, turn_limit=None if limit == "off" else limit or options.turn_limit)


def _separations(scenario: Scenario, path: Path, sumo: Any) -> SeparationTable:
    """A user's table, with its types and lanes as SUMO names them."""
    if not path.exists():
        raise InputError(f"The separation {str(path)!r} is not paper, braking-safe or a file.")
    names = {*sumo.vehicletype.getIDList(), *(trip.kind.name for trip in scenario.trips)}
    used = {trip.kind.name for trip in scenario.trips}
    names = {name for name in names if name in used or not name.startswith("DEFAULT_")}
    # Only their names are read.
    table = read_separations(path, [VehicleType(name, 1, 1, 1) for name in sorted(names)])
    lanes = {name: lane for lane, name in scenario.naming.lanes.items()} or {
        link.getFromLane().getID(): link.getFromLane().getID()
        for node in scenario.junctions
        for link in connections_through(scenario.net.getNode(node))
    }
    if scenario.settings.scenario == "crossing" and not scenario.settings.arrivals:
        lanes |= {"west": "west_0", "south": "south_0", "1": "west_0", "2": "south_0"}
    check_lanes(table, lanes)
    by_lane = {
        (lanes[first], lanes[second], leader, follower): seconds
        for (first, second, leader, follower), seconds in table.by_lane.items()
    }
    return replace(table, by_lane=by_lane)
