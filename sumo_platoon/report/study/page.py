"""Everything that is made from a study's saved runs, with report.html on top."""

import base64
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.folders import write_atomically
from sumo_platoon.experiment.inputs.tables import write_csv
from sumo_platoon.experiment.measuring.jams import Jam, jam_warnings
from sumo_platoon.experiment.settings import BUILT_IN, PLATOON_CONTROLLERS
from sumo_platoon.report.replay.page import write_page
from sumo_platoon.report.replay.reels import study_reels
from sumo_platoon.report.study import findings, leaderboard, tables
from sumo_platoon.report.study.comparison import Standing
from sumo_platoon.report.study.conclusion import conclusion, leaders
from sumo_platoon.report.study.figures import save_figures
from sumo_platoon.report.study.movements import MOST_JUNCTIONS, approach_names, movement_table
from sumo_platoon.report.study.panels import spread
from sumo_platoon.report.study.saved import Study
from sumo_platoon.report.study.spreadsheets import comparison, write_results
from sumo_platoon.report.study.typeset import write_typeset
from sumo_platoon.report.study.wording import GROUPS, SHARES, counted, label, name_of, plain
from sumo_platoon.report.style import colour_of, coloured

PAGE = "report.html"


def write_report(study: Study, standings: Sequence[Standing]) -> Path:
    """Write the CSV files, the figures and the page, and return the page."""
    write_results(study, study.folder / "results.csv")
    write_csv(study.folder / "comparison.csv", *comparison(study, standings))
    write_typeset(tables.result_table(standings), study.folder / "comparison")
    if ranked := leaderboard.places(study, standings):
        write_csv(study.folder / "leaderboard.csv", *leaderboard.sheet(ranked))
        write_typeset(leaderboard.table(ranked), study.folder / "leaderboard")
    with coloured(one.controller for _, one in study.contenders()):
        write_atomically(study.folder / PAGE, _page(study, standings, ranked))
    return study.folder / PAGE


def _page(study: Study, standings: Sequence[Standing], ranked: Sequence[leaderboard.Place]) -> str:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["embedded"] = _embedded
    template = environment.from_string(_asset("page.html"))
    summaries, names = study.summaries(), approach_names(study)
    verdict = None if ranked else conclusion(standings)
    leading = [] if ranked else spread(leaders(standings))
    return template.render(
        style=_asset("page.css"),
        manifest=study.manifest,
        colour_of=colour_of,
        leaderboard=leaderboard.table(ranked),
        design=findings.design(study),
        quick=findings.quick_note(study),
        grave=any(one["controlled_collisions"] for one in summaries),
        alarms=list(findings.alarms(study)),
        conclusion=verdict,
        side_by_side=tables.side_by_side(verdict.shown if verdict else ()),
        movements=[(label(x.condition.traffic), movement_table(study, x)) for x in leading],
        most_junctions=MOST_JUNCTIONS,
        findings=findings.findings(standings),
        result=tables.result_table(standings),
        pictures=save_figures(study, standings, names),
        safety=tables.safety_table(study),
        incidents=list(_incidents(study)),
        traffic=tables.traffic_table(study),
        platoons=tables.platoon_table(study),
        approaches=tables.breakdown_table(study, "by_approach", "Approach", _told_apart(names)),
        types=tables.breakdown_table(study, "by_type", "Vehicle type", {}),
        modes=tables.breakdown_table(study, "by_mode", "Mode", GROUPS, least=2),
        drivers=tables.breakdown_table(study, "by_driver", "Driver", GROUPS, least=2),
        replay=_replay(study),
        timings=tables.timings_table(study),
        settings=dict(_shared_settings(study)),
        warnings=warnings(study),
        own_drivers=any(
            one["settings"]["drivers"] == "as-is"
            and one["settings"].get("automated_share") is None
            and one["scenario"] not in BUILT_IN
            and one["settings"]["controller"] in PLATOON_CONTROLLERS
            for one in summaries
        ),
    )


def warnings(study: Study) -> list[str]:
    """Those of the runs. Their jams are told as one, by `alarms`."""
    found: dict[str, None] = {}
    for summary in study.summaries():
        jams = set(jam_warnings([Jam(**jam) for jam in summary.get("jams") or ()]))
        found |= dict.fromkeys(text for text in summary["warnings"] if text not in jams)
    return list(found)


def _replay(study: Study) -> str | None:
    """Its file's name, if the runs were recorded."""
    try:
        return write_page(study.folder, study.manifest["title"], study_reels(study)).name
    except InputError:
        return None


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _embedded(png: Path | bytes) -> str:
    data = png if isinstance(png, bytes) else png.read_bytes()
    return f"data:image/png;base64,{base64.b64encode(data).decode()}"


def _told_apart(names: dict[str, str]) -> dict[str, str]:
    """For a table that does not say which junction an approach leads to."""
    counts = Counter(names.values())
    return {edge: x if counts[x] == 1 else f"{x} ({edge})" for edge, x in names.items()}


def _incidents(study: Study) -> Iterator[tuple[str, str, str]]:
    """Runs that collided or failed: which, what happened, and the file that says more."""
    for condition, contender in study.contenders():
        for run in contender.runs:
            parts = (name_of(contender), label(condition.traffic), f"seed {run.seed}")
            which = ", ".join(filter(None, parts))
            if run.failure is not None:
                yield which, f"Failed. {run.failure}", run.evidence
            elif run.summary and (count := run.summary["collisions"]):
                yield which, f"{counted(count, 'collision')}.", f"{run.folder}/collisions.xml"


def _shared_settings(study: Study) -> Iterator[tuple[str, str]]:
    """Those that have one value in every run that sets them."""
    used = [summary["settings"] for summary in study.summaries()]
    varied = {name for at, one in study.contenders() for name in (*at.traffic, *one.control)}
    yield "seeds", plain(sorted({run.seed for run in study.runs()}))
    for name in used[0] if used else ():
        values = [one[name] for one in used if one.get(name) not in (None, [], {})]
        own = name in ("controller", "seed", "signal", "label", "code", "signal_file", *varied)
        if values and not own and all(value == values[0] for value in values):
            text = json.dumps(values[0]) if isinstance(values[0], dict) else plain(values[0])
            yield name.replace("_", " "), f"{100 * values[0]:.10g}%" if name in SHARES else text
