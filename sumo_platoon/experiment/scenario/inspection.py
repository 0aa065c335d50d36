"""What the controller would make of a scenario's junctions."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.network.spellings import is_on
from sumo_platoon.control.site.detectors import marked_in_files
from sumo_platoon.control.site.layout import Layout, turn
from sumo_platoon.control.site.sites import sites_of
from sumo_platoon.control.site.survey import Finding, choose_junctions, survey, with_riders
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.tables import write_csv
from sumo_platoon.experiment.scenario import HOUR
from sumo_platoon.experiment.scenario.config import files, read_config
from sumo_platoon.experiment.scenario.turns import Turn, Turns
from sumo_platoon.experiment.settings import BUILT_IN, Settings
from sumo_platoon.model.vehicles import REGION

_SWITCHED_OFF = (
    "The configuration sets no-internal-links, so SUMO cannot check for collisions in it. "
    "Remove that option."
)
_LEAST_SPAN = 60.0  # s


@dataclass(frozen=True)
class Inspection:
    net: Any
    findings: list[Finding]
    layouts: list[Layout]  # of the sites that a run with the same settings would control
    names: dict[str, str]  # of their approaches, by edge
    volumes: dict[Turn, float]  # vehicles an hour

    @property
    def sites(self) -> dict[str, str]:
        """The site of each controlled node."""
        return {node: one.site.id for one in self.layouts for node in one.site.nodes}


def inspect(settings: Settings) -> Inspection:
    """Uses the scenario, junctions, region and share of the settings. Nothing drives."""
    options = read_config(settings.scenario)
    additional, mixed = files(options, "additional-files"), settings.automated_share is not None
    try:
        net = read_network(options["net-file"])
        surveyed = survey(net, additional + files(options, "route-files"), mixed)
        own_regions = not (settings.scenario in BUILT_IN and settings.region)
        marked = marked_in_files(net, additional) if own_regions else {}
    except InputError:
        _raise_sumos_reason(settings)
        raise
    if not (findings := surveyed.findings):
        _raise_sumos_reason(settings)
    if is_on(options.get("no-internal-links")):
        findings = [replace(found, refusal=found.refusal or _SWITCHED_OFF) for found in findings]
    surveyed, chosen = replace(surveyed, findings=findings), list[str]()
    if settings.junctions or any(found.signal and not found.refusal for found in findings):
        chosen, _ = choose_junctions(surveyed, settings.junctions)
    sites = sites_of(with_riders(surveyed, chosen), chosen, settings.region or REGION, marked)
    turns = Turns(net, {site.id: site.nodes for site in sites})
    volumes = _volumes(settings, turns) if sites else {}
    return Inspection(net, findings, [Layout.of(site) for site in sites], turns.names, volumes)


def _volumes(settings: Settings, turns: Turns) -> dict[Turn, float]:
    """None for a scenario whose demand cannot be run."""
    from sumo_platoon.experiment.scenario.preparation import prepare

    quick = settings.replace(controller="as-is", step_length=1, turn_limit="off", region=None)
    quick = quick.replace(sumo_options=["--pedestrian.model", "nonInteracting"])
    with tempfile.TemporaryDirectory() as scratch:
        try:
            scenario = prepare(quick, Path(scratch))
        except InputError:
            return {}
    # The demand may end long before the run would.
    span = min(scenario.duration, max(_LEAST_SPAN, scenario.trips[-1].due - scenario.begin))
    counts = turns.volumes(trip.edges for trip in scenario.trips)
    return {turn: count * HOUR / span for turn, count in counts.items()}


def _raise_sumos_reason(settings: Settings) -> None:
    from sumo_platoon.experiment.scenario.preparation import prepare

    with tempfile.TemporaryDirectory() as scratch:
        prepare(settings.replace(controller="as-is", junctions=None), Path(scratch))


def write_tables(inspection: Inspection, folder: Path) -> None:
    sites = inspection.sites
    write_csv(
        folder / "junctions.csv",
        ("junction", "type", "signal", "controlled", "refusal", "site"),
        (
            (f.id, f.type, f.signal, f.id in sites, f.refusal, sites.get(f.id))
            for f in inspection.findings
        ),
    )
    movement = ("lane", "exit_lane", "turn")
    write_csv(
        folder / "conflicts.csv",
        ("junction", "kind", *movement, *(f"other_{column}" for column in movement)),
        _conflict_rows(inspection),
    )


def _conflict_rows(inspection: Inspection) -> Iterator[list[str]]:
    for layout in inspection.layouts:
        for first, second, kind in layout.meetings:
            both = [cell for m in (first, second) for cell in (m.source, m.target, turn(m))]
            yield [layout.site.id, kind, *both]
