"""Putting a scenario into a run folder, the same for every controller."""

import os
import shutil
import xml.etree.ElementTree as ET
from collections.abc import Callable
from pathlib import Path

from sumo_platoon.control.demand.drivers import may_hand_over
from sumo_platoon.control.network.reading import read_network, signal_of
from sumo_platoon.control.network.spellings import number
from sumo_platoon.control.site.detectors import IDLE
from sumo_platoon.control.site.survey import choose_junctions, survey, with_riders
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.limits import check_demand
from sumo_platoon.experiment.running.simulator import simulation
from sumo_platoon.experiment.scenario import (
    HOUR,
    Scenario,
    built_in,
    config,
    drivers,
    four_way,
    routing,
)
from sumo_platoon.experiment.scenario.census import take_census
from sumo_platoon.experiment.scenario.config import Options, files
from sumo_platoon.experiment.scenario.copies import Copier, UnreadableError, check_network
from sumo_platoon.experiment.scenario.demand import cut_demand, expected_count
from sumo_platoon.experiment.scenario.fleet import Fleet
from sumo_platoon.experiment.scenario.run_options import combine, seconds
from sumo_platoon.experiment.scenario.turn_limits import limit_turns
from sumo_platoon.experiment.settings import BUILT_IN, Settings

NETWORK = "network.net.xml"
_COPIED = {"additional-files": "additional-{}.add.xml", "route-files": "routes-{}.rou.xml"}


def prepare(
    settings: Settings,
    folder: Path,
    seed: int | None = None,
    progress: Callable[[float], object] = float,
) -> Scenario:
    """Write the network and the demand into `folder`, and check that SUMO takes them.

    `seed` replaces that of the settings, and may be the one that is kept for tuning.
    `progress` is told the share of the demand that has been loaded.
    """
    own, added = config.read_config(settings.scenario), config.parse_options(settings.sumo_options)
    options, warnings = combine(settings, own, added)
    if settings.signal_file:
        plans = [options["additional-files"], str(Path(settings.signal_file).absolute())]
        options["additional-files"] = ",".join(filter(None, plans))  # the last is in force
    scenario = Scenario(settings, _without_comma(folder), options, warnings)
    scenario.settings = settings.replace(step_length=scenario.step, seed=options["seed"])
    options["seed"] = str(scenario.settings.seed if seed is None else seed)
    scenario.fleet = Fleet(settings.automated_share, int(options["seed"]), scenario.step)
    scenario.begin = seconds(options.get("begin", "0"))
    copier, originals = Copier(folder), dict(options)
    for name in filter(config.is_output, own.keys() & options.keys() - added.keys()):
        options[name] = ",".join(map(copier.output, files(options, name)))
    try:
        _copy_inputs(scenario, copier, seconds(own.get("end", "-1")))
    except UnreadableError as error:
        with simulation(_loading(error.path, originals)):  # raises SUMO's own reason
            raise
    scenario.warnings += [
        f"The scenario's {name} is ignored. Every vehicle is measured, and checked for collisions."
        for name in sorted(copier.dropped)
    ]
    _count_demand(scenario, originals, progress)
    scenario.warnings += limit_turns(scenario.paths("net-file")[0], settings.turn_limit)
    if routing.adapts(scenario):
        scenario.warnings.append("Routes adapt to the traffic, so they differ between controllers.")
    _choose_junctions(scenario)
    return scenario


def _without_comma(folder: Path) -> Path:
    """SUMO splits file names at commas, even those that come from the folder's name."""
    for path in (folder.absolute(), Path(os.path.relpath(folder))):
        if "," not in str(path):
            return path
    raise InputError(f"SUMO cannot read from {folder}. Give --out a path without a comma.")


def _loading(path: Path, options: Options) -> list[str]:
    """Arguments that make SUMO read all of a file without writing anything that it names."""
    routes = files(options, "route-files")
    before = routes[: routes.index(path)] if path in routes else []
    kind = "route" if path.exists() or path in routes else "additional"
    names = ",".join(map(str, [*before, path]))
    return ["-n", options["net-file"], f"--{kind}-files", names, "--route-steps", "0", "-W"]


def _copy_inputs(scenario: Scenario, copier: Copier, own_end: float) -> None:
    options = scenario.options
    _copy_network(scenario)
    roots = {
        name: {pattern.format(n): copier.read(p) for n, p in enumerate(files(options, name), 1)}
        for name, pattern in _COPIED.items()
    }
    end = own_end if own_end > scenario.begin else None
    scenario.duration = scenario.settings.duration or min(HOUR, (end or 1e99) - scenario.begin)
    _set_demand(scenario, roots)
    trees = roots["additional-files"] | roots["route-files"]
    cut = scenario.begin + scenario.duration
    shortened = [cut_demand(root, scenario.begin, cut, end) for root in trees.values()]
    expected = sum(expected_count(root, scenario.begin, cut) for root in trees.values())
    check_demand(expected * (number(options.get("scale")) or 1))
    own = scenario.settings.scenario not in BUILT_IN
    if own and any(shortened) and scenario.settings.duration is None and cut != end:
        scenario.warnings.append("Only the first hour of demand is run. --duration changes that.")
    scenario.settings = scenario.settings.replace(duration=scenario.duration)
    kind = scenario.settings.drivers
    if kind == "as-is" and not own:
        kind = "automated" if scenario.fleet.share is None else "human"
    if kind == "human" and not own and scenario.settings.scenario != "crossing":
        drivers.vary_speeds(list(trees.values()))
    scenario.fleet.own_speeds.update(drivers.with_own_speeds(list(trees.values())))
    drivers.set_drivers(list(trees.values()), drivers.attributes(kind, scenario.step))
    _tame_devices(options, list(trees.values()), copier)
    for name, root in trees.items():
        config.write_xml(root, scenario.folder / name)
    options.update({name: ",".join(roots[name]) for name in _COPIED})


def _tame_devices(options: Options, roots: list[ET.Element], copier: Copier) -> None:
    params = [one for root in roots for one in root.iter("param")]
    keys = " ".join((*options, *(one.get("key", "") for one in params)))
    if ".ssm." in keys and not options.get("device.ssm.file"):
        # SUMO would write a file for each vehicle into the working folder, over another run's.
        options["device.ssm.file"] = copier.output(Path("ssm.xml"))
    # Bluetooth senders with no receiver write nothing, and crash libsumo's next simulation.
    if "btreceiver" not in keys:
        options.update({name: "" for name in options if "btsender" in name})
        for param in (one for one in params if "btsender" in one.get("key", "")):
            param.set("value", "0")


def _copy_network(scenario: Scenario) -> None:
    source, *others = files(scenario.options, "net-file")
    if others:
        raise InputError("The scenario has several network files. Join them with netconvert.")
    check_network(source)
    try:
        shutil.copyfile(source, scenario.folder / NETWORK)  # readers detect gzip by content
    except OSError as error:
        raise UnreadableError(source, error.strerror) from None
    scenario.options["net-file"] = NETWORK


def _set_demand(scenario: Scenario, roots: dict[str, dict[str, ET.Element]]) -> None:
    settings, seed = scenario.settings, int(scenario.options["seed"])
    routes = next(iter(roots["route-files"].values()), ET.Element("routes"))
    for root in list(roots["additional-files"].values())[: settings.scenario in BUILT_IN]:
        for region in root.findall("laneAreaDetector"):
            region.attrib.update(IDLE)
            if settings.region or settings.arrivals:
                root.remove(region)
    if settings.arrivals is not None:
        scenario.naming, span, warnings = built_in.replay(
            routes, settings, scenario.folder / NETWORK
        )
        scenario.duration = settings.duration or span
        scenario.warnings += warnings
    elif settings.scenario == "crossing":
        scenario.settings = built_in.generate(routes, settings, scenario.duration, seed)
    else:
        if settings.scenario in BUILT_IN:
            four_way.adjust(routes, settings, scenario.duration)
        if settings.pedestrians is not None:
            regions, net = next(iter(roots["additional-files"].values())), scenario.folder / NETWORK
            four_way.add_pedestrians(routes, regions, net, settings.pedestrians, scenario.duration)
        if settings.scale != 1:
            own = float(scenario.options.get("scale", "1"))
            scenario.options["scale"] = str(own * settings.scale)


def _count_demand(
    scenario: Scenario, originals: Options, progress: Callable[[float], object]
) -> None:
    options = scenario.silent_options() | {"max-depart-delay": "", "max-num-vehicles": ""}
    if scenario.settings.scenario == "crossing":
        options["step-length"] = "1"  # its vehicles are all listed, so the step draws nothing
    try:
        with simulation(scenario.write("census.sumocfg", options)) as sumo:
            begin, span = scenario.begin, scenario.duration
            scenario.trips = take_census(
                sumo, scenario.fleet, begin + span, lambda at: progress(min(1, (at - begin) / span))
            )
    except InputError as error:
        message = str(error)
        for name in ("net-file", *_COPIED):
            for copy, original in zip(scenario.paths(name), files(originals, name), strict=True):
                message = message.replace(str(copy), str(original))
        raise InputError(message) from None
    (scenario.folder / "census.sumocfg").unlink()
    if not any(trip.due >= scenario.begin + scenario.settings.warm_up for trip in scenario.trips):
        raise InputError(
            f"No vehicle departs from {scenario.begin + scenario.settings.warm_up:g} to "
            f"{scenario.begin + scenario.duration:g} s. Lengthen --duration, raise the demand, "
            "or set the scenario's begin."
        )


def _choose_junctions(scenario: Scenario) -> None:
    settings = scenario.settings
    demand = scenario.paths("additional-files") + scenario.paths("route-files")
    hands_over = may_hand_over(scenario.options.get)
    mixed = scenario.fleet.share is not None or hands_over
    scenario.survey = survey(read_network(scenario.paths("net-file")[0]), demand, mixed)
    scenario.survey.demand.hands_over |= hands_over
    try:
        scenario.junctions, warnings = choose_junctions(scenario.survey, settings.junctions)
    except InputError:
        if settings.controller != "as-is" or settings.junctions:
            raise
        # Nothing is taken over, so the junctions only say where to measure.
        scenario.junctions = [node.getID() for node in scenario.net.getNodes() if signal_of(node)]
    else:
        scenario.warnings += warnings if settings.controller != "as-is" else []
    scenario.survey = with_riders(scenario.survey, scenario.junctions)
    if scenario.fleet.share is None:
        scenario.fleet.keep_riders(scenario.survey.demand.riders)
