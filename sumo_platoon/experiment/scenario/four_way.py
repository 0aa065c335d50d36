"""Changing the demand of four-way and arterial. Their turning shares stay as they are."""

import xml.etree.ElementTree as ET
from collections import defaultdict
from itertools import permutations
from pathlib import Path

from sumo_platoon.experiment.running.simulator import netconvert
from sumo_platoon.experiment.scenario.built_in import define_types, rates_by_road
from sumo_platoon.experiment.scenario.demand import mean_period
from sumo_platoon.experiment.settings import Settings

LANES = 2  # on each arm
_ARMS = ("north", "east", "south", "west")
_FROM_THE_CORNER = 20.0  # m along an arm, where a walk begins and ends


def adjust(routes: ET.Element, settings: Settings, duration: float) -> None:
    """Apply the settings to the root of its route file."""
    for flow in routes.iter("flow"):
        flow.set("end", str(duration))
    if settings.rate is not None:
        _set_rates(routes, settings.rate)
    if settings.trucks is not None or settings.vehicle_types:
        _set_mix(routes, settings)


def add_pedestrians(
    routes: ET.Element, regions: ET.Element, net: Path, hourly: float, duration: float
) -> None:
    """From each corner to each other one, so a third of them take two crossings."""
    sidewalks = ("--sidewalks.guess", "--sidewalks.guess.max-speed", "20", "--crossings.guess")
    netconvert("-s", net, "-o", net, "--offset.disable-normalization", *sidewalks)
    for region in regions.iter("laneAreaDetector"):  # the sidewalk is now lane 0
        edge, _, index = region.attrib["lane"].rpartition("_")
        region.attrib |= {"lane": f"{edge}_{int(index) + 1}", "endPos": "-0.01"}
    pairs, place = list(permutations(_ARMS, 2)), str(-_FROM_THE_CORNER)
    for start, end in pairs if hourly else ():
        times = {"end": str(duration), "period": f"exp({hourly / 3600 / len(pairs):.9f})"}
        flow = ET.SubElement(routes, "personFlow", times, id=f"{start}-{end}", departPos=place)
        flow.set("color", "224,53,155")
        ET.SubElement(flow, "walk", {"from": start, "to": end, "arrivalPos": place})


def _set_rates(routes: ET.Element, rate: tuple[float, ...]) -> None:
    edges = {route.get("id"): route.attrib["edges"] for route in routes.iter("route")}
    arms: dict[str, dict[ET.Element, float]] = defaultdict(dict)
    for flow in routes.findall("flow"):
        arm = flow.get("from") or edges[flow.get("route")].split()[0]
        arms[arm][flow] = 1 / (mean_period(flow) or 1)
    for arm, per_lane in rates_by_road(rate, list(arms)).items():
        for flow, own in arms[arm].items():
            flow.set("period", f"exp({per_lane * LANES * own / sum(arms[arm].values()):.9f})")
            if not per_lane:
                routes.remove(flow)


def _set_mix(routes: ET.Element, settings: Settings) -> None:
    mix = routes.findall("vTypeDistribution")[0]
    names, weights = mix.attrib["vTypes"].split(), mix.attrib["probabilities"].split()
    total = sum(map(float, weights))
    shares = {name: float(weight) / total for name, weight in zip(names, weights, strict=True)}
    changed = settings.vehicle_types
    shares |= {name: kind.share for name, kind in changed.items() if kind.share is not None}
    shares |= {} if settings.trucks is None else {"truck": settings.trucks}
    define_types(routes, settings)
    others = sum(share for name, share in shares.items() if name != "car")
    shares["car"] = max(0.0, 1 - others)
    mix.set("vTypes", " ".join(shares))
    mix.set("probabilities", " ".join(map(str, shares.values())))
