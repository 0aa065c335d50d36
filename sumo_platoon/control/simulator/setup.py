"""What a started simulation says about itself: its step, its network, and its regions."""

import warnings
from pathlib import Path
from typing import Any, NamedTuple

from sumo_platoon.control.demand.drivers import may_hand_over
from sumo_platoon.control.loop.state.margins import Margins
from sumo_platoon.control.network.reading import read_network, signal_of
from sumo_platoon.control.network.regulations import Regulations, read_regulations
from sumo_platoon.control.network.spellings import is_on, seconds
from sumo_platoon.control.options import Options
from sumo_platoon.control.radio.radio import timing_of
from sumo_platoon.control.records import AFTERMATH
from sumo_platoon.control.site.detectors import MARK, is_marked
from sumo_platoon.control.site.neighbours import Neighbours
from sumo_platoon.control.site.sites import Site, sites_of
from sumo_platoon.control.site.survey import choose_junctions, survey, with_riders
from sumo_platoon.errors import InputError
from sumo_platoon.model.disciplines import is_unweighted
from sumo_platoon.model.vehicles import CAR

_USERS_LINE = 6  # the stack level of the call to `attach`


class Setup(NamedTuple):
    margins: Margins
    sites: list[Site]
    neighbours: Neighbours
    regulations: Regulations


def read_setup(connection: Any, options: Options) -> Setup:
    margins = _margins(connection, options)
    if options.priority and is_unweighted(options.discipline):
        warnings.warn(
            "This discipline does not weigh delays, so the priority changes nothing. "
            "Use platoon-smooth, or the discipline look-ahead or optimal.",
            stacklevel=_USERS_LINE - 1,
        )
    sites = _sites(connection, options, margins.sideways)
    for site in sites if margins.latency else ():
        _check_reach(site, margins, options.latency)
    return Setup(
        margins,
        sites,
        Neighbours(sites, AFTERMATH),
        read_regulations(_files(connection, "net-file", "additional-files")),
    )


def _check_reach(site: Site, margins: Margins, latency: float) -> None:
    """Short approaches begin at another junction, so the longest speaks for the region."""
    lane, reach = max(site.approaches.items(), key=lambda pair: pair[1])
    speed = site.net.getLane(lane).getSpeed()
    braking = speed**2 / (2 * CAR.decel)
    if braking <= reach < (needed := braking + speed * margins.guard_response):
        raise InputError(
            f"With a latency of {latency:g} s each way, a vehicle needs {needed:.0f} m to stop, "
            f"and the region of junction {site.id!r} has {reach:.0f} m. "
            "Lower the latency, or lengthen the region."
        )


def _margins(connection: Any, options: Options) -> Margins:
    simulation = connection.simulation
    step = simulation.getDeltaT()
    if step > 1:
        raise InputError(f"The step length is {step:g} s. Start SUMO with --step-length 1 or less.")
    # If SUMO has turned the ballistic update on by itself, the reader sees it in the first moves.
    ballistic = is_on(simulation.getOption("step-method.ballistic"))
    latency = timing_of(options, step).lead * step
    gradual = map(simulation.getOption, ("lateral-resolution", "lanechange.duration"))
    sideways = any((seconds(value) or 0) > 0 for value in gradual)
    lead, remote = 0.0 if ballistic else step / 2, bool(latency) or options.lossy
    return Margins(step, lead, latency, options.position_noise, sideways, remote)


def _sites(connection: Any, options: Options, sideways: bool) -> list[Site]:
    option = connection.simulation.getOption
    for name in ("no-internal-links", "mesosim"):
        if is_on(option(name)):
            raise InputError(f"With --{name}, vehicles have no paths through junctions. Drop it.")
    if not is_on(option("collision.check-junctions")):
        warnings.warn(
            "SUMO will not report collisions inside junctions. "
            "Start it with --collision.check-junctions.",
            stacklevel=_USERS_LINE,
        )
    if sideways:
        warnings.warn(
            "Vehicles can leave the middle of their lane, so conflict zones cover whole lanes, "
            "which costs delay. One that straddles two lanes can still be outside its zone.",
            stacklevel=_USERS_LINE,
        )
    net = read_network(option("net-file"))
    demand = _files(connection, "additional-files", "route-files")
    mixed = options.automated is not None or options.lossy or may_hand_over(option)
    found = survey(net, demand, humans=mixed)
    names, remarks = choose_junctions(found, options.junctions)
    found = with_riders(found, names)
    for name in names if found.demand.has_humans else ():
        if not signal_of(net.getNode(name)):
            raise InputError(
                f"Junction {name!r} has no signal, and human drivers and trams follow only lights. "
                f"Give it one: netconvert -s OLD.net.xml --tls.set {name} -o NEW.net.xml"
            )
    for remark in remarks:
        warnings.warn(remark, stacklevel=_USERS_LINE)
    return sites_of(found, names, options.region, marked_regions(connection))


def _files(connection: Any, *options: str) -> list[Path]:
    names = ",".join(map(connection.simulation.getOption, options)).split(",")
    return [Path(name.strip()) for name in names if name.strip()]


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
