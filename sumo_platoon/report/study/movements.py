"""A study's movements.csv files as a table for each condition, and as a map."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from statistics import fmean

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.measuring import MOVEMENTS, level_of_service
from sumo_platoon.experiment.scenario.turns import TURN_NAMES, Turn
from sumo_platoon.report.study.comparison import Standing
from sumo_platoon.report.study.conclusion import rivals
from sumo_platoon.report.study.saved import Contender, Study
from sumo_platoon.report.study.tables import Cell, Row, Table
from sumo_platoon.report.study.wording import number

MOST_JUNCTIONS = 8
_EACH = ("Delay (s)", "Level", "Stops", "Queue (m)")
Rows = list[Mapping[str, str]]  # one for each seed that has the movement


def _rows(folder: Path) -> Rows:
    """None for a run that was saved without them."""
    try:
        rows = read_csv(folder / MOVEMENTS)
        return [x for x in rows if "edge" in x and float(x["delay"]) >= 0 < int(x["vehicles"])]
    except (InputError, KeyError, ValueError):
        return []


def _by_turn(study: Study, contender: Contender) -> dict[Turn, Rows]:
    found: dict[Turn, Rows] = defaultdict(list)
    for run in (run for run in contender.runs if run.summary):
        for row in _rows(study.folder / run.folder):
            found[Turn(row["junction"], row["edge"], row["turn"])].append(row)
    return found


def approach_names(study: Study) -> dict[str, str]:
    """By edge."""
    firsts = (one.runs[0] for _, one in study.contenders())
    return {x["edge"]: x["approach"] for run in firsts for x in _rows(study.folder / run.folder)}


def volumes(study: Study, contender: Contender) -> dict[Turn, float]:
    """Vehicles an hour, as a mean over the seeds."""
    used = [summary["settings"] for summary in contender.summaries.values()]
    found = _by_turn(study, contender)
    hours = sum(one["duration"] - one["warm_up"] for one in used if found) / 3600
    return {turn: sum(int(x["vehicles"]) for x in rows) / hours for turn, rows in found.items()}


def movement_table(study: Study, standing: Standing) -> Table:
    shown, counts = rivals(standing), volumes(study, standing.contender)
    found, totals = {one: _by_turn(study, one) for one in shown}, Counter[str]()
    for turn, count in counts.items():
        totals[turn.junction] += round(count)
    own, groups = found[standing.contender], []
    for junction, _ in totals.most_common(MOST_JUNCTIONS):
        turns = [turn for turn in own if turn.junction == junction]
        turns.sort(key=lambda turn: (own[turn][0]["approach"], [*TURN_NAMES].index(turn.letter)))
        lines = [(own[x][0]["approach"], TURN_NAMES[x.letter], [x]) for x in turns]
        table: list[Row] = []
        for approach, name, chosen in (*lines, ("All", "", turns)):
            row = [
                Cell(approach),
                Cell(name),
                Cell(number(sum(map(counts.__getitem__, chosen)), 0)),
            ]
            for one, each in found.items():
                row += _cells([x for turn in chosen for x in each[turn]], one, bool(name))
            table.append(row)
        groups.append((f"Junction {junction}" * (len(totals) > 1), table))
    spans = [("", 3), *((name, len(_EACH)) for name in shown.values())]
    return Table(
        ["Approach", "Turn", "Vehicles an hour", *_EACH * len(shown)], groups, (0, 1), spans
    )


def _cells(rows: Sequence[Mapping[str, str]], contender: Contender, queue: bool) -> Iterator[Cell]:
    if not rows:
        yield from [Cell("–")] * len(_EACH)
        return
    weights = [int(row["vehicles"]) for row in rows]
    delay, stops = (fmean([float(x[key]) for x in rows], weights) for key in ("delay", "stops"))
    level = level_of_service(delay, contender.base == "all-way-stop")
    lengths = [float(row["queue_p95"]) for row in rows if queue and row["queue_p95"]]
    yield Cell(number(delay))
    yield Cell(level, tone={"E": "caution", "F": "bad"}.get(level, ""))
    yield Cell(number(stops, 2))
    yield Cell(number(fmean(lengths), 0) if lengths else "")
