"""What a started simulation says about itself: its step, its network, and its regions."""

import math
import warnings
from pathlib import Path
from typing import Any

from sumo_platoon.control.loop.margins import Margins
from sumo_platoon.control.options import Options
from sumo_platoon.control.site.detectors import MARK, is_marked
from sumo_platoon.control.site.network import read_network
from sumo_platoon.control.site.roads import Roads
from sumo_platoon.control.site.sites import Site, sites_of
from sumo_platoon.control.site.survey import choose_junctions
from sumo_platoon.errors import InputError

_USERS_LINE = 5  # the stack level of the call to `attach`


def read_margins(connection: Any, options: Options) -> Margins:
    simulation = connection.simulation
    step = simulation.getDeltaT()
    if step > 1:
        raise InputError(f"The step length is {step:g} s. Start SUMO with --step-length 1 or less.")
    # Action steps longer than the step turn the ballistic update on by themselves.
    ballistic = simulation.getOption("step-method.ballistic") == "true" or (
        float(simulation.getOption("default.action-step-length") or 0) > step
    )
    latency = math.ceil(options.latency / step - 1e-9) * step
    return Margins(step, 0.0 if ballistic else step / 2, latency, options.position_noise)


def read_sites(connection: Any, options: Options) -> list[Site]:
    option = connection.simulation.getOption
    for name in ("no-internal-links", "mesosim"):
        if option(name) == "true":
            raise InputError(f"With --{name}, vehicles have no paths through junctions. Drop it.")
    if option("collision.check-junctions") != "true":
        warnings.warn(
            "SUMO will not report collisions inside junctions. "
            "Start it with --collision.check-junctions.",
            stacklevel=_USERS_LINE,
        )
    if float(option("lateral-resolution")) > 0 or float(option("lanechange.duration")) > 0:
        warnings.warn(
            "Conflict zones assume that vehicles keep to the middle of their lane. "
            "Drop --lateral-resolution and --lanechange.duration, or check for collisions.",
            stacklevel=_USERS_LINE,
        )
    net = read_network(option("net-file"))
    files = f"{option('route-files')},{option('additional-files')}".split(",")
    demand = [Path(name.strip()) for name in files if name.strip()]
    names, remarks = choose_junctions(net, demand, options.junctions)
    for remark in remarks:
        warnings.warn(remark, stacklevel=_USERS_LINE)
    return sites_of(Roads(net), names, options.region, marked_regions(connection))


def marked_regions(connection: Any) -> dict[str, float]:
    """Region lengths in m by last lane, from the simulation's detectors."""
    detectors, regions = connection.lanearea, dict[str, float]()
    for name in detectors.getIDList():
        if is_marked(name, detectors.getParameter(name, MARK)):
            lane, length = detectors.getLaneID(name), detectors.getLength(name)
            if length < connection.lane.getLength(lane):  # it may end short of the line
                length = connection.lane.getLength(lane) - detectors.getPosition(name)
            regions[lane] = max(length, regions.get(lane, 0.0))
    return regions
