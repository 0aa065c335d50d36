"""One row for each controller, over all of a study's settings."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from statistics import fmean, geometric_mean

from sumo_platoon.report.study.comparison import Standing
from sumo_platoon.report.study.saved import Study
from sumo_platoon.report.study.spreadsheets import Sheet
from sumo_platoon.report.study.tables import Cell, Table
from sumo_platoon.report.study.wording import counted, name_of, number

_LEAST = 1e-3  # a ratio of 0 would make any geometric mean 0


@dataclass
class Place:
    """Ratios are to the best signal of each setting. The figures are None without a full set."""

    rank: int | None
    controller: str
    delay_ratio: float | None
    max_delay: float | None
    stops: float | None
    fuel_ratio: float | None
    near_misses_per_1000: float | None
    collisions: int
    cpu_time: float | None
    not_ranked: str  # why


def places(study: Study, standings: Sequence[Standing]) -> list[Place]:
    """Empty unless the study asks for a leaderboard."""
    by_name = defaultdict(list)
    for standing in standings if study.manifest.get("leaderboard") else ():
        by_name[name_of(standing.contender)].append(standing)
    found = [_place(name, own) for name, own in by_name.items()]
    found.sort(key=lambda one: (bool(one.not_ranked), one.delay_ratio or 1e9))
    for rank, place in enumerate(found, 1):
        place.rank = None if place.not_ranked else rank
    return found


def _place(name: str, standings: Sequence[Standing]) -> Place:
    contenders = [standing.contender for standing in standings]
    runs = [run for one in contenders for run in one.runs]
    summaries = [run.summary for run in runs if run.summary]
    collisions, missing = sum(x["collisions"] for x in summaries), len(runs) - len(summaries)
    if missing or not all(standing.best for standing in standings):
        why = f"{counted(missing, 'run')} missing" if missing else "no signal to compare with"
        return Place(None, name, None, None, None, None, None, collisions, None, why)
    vehicles = sum(x["vehicles"] for x in summaries)
    return Place(
        rank=None,
        controller=name,
        delay_ratio=_ratio(standings, "mean_delay"),
        max_delay=max(x["max_delay"] or 0.0 for x in summaries),
        stops=fmean(x["mean_stops"] or 0.0 for x in summaries),
        fuel_ratio=_ratio(standings, "mean_fuel"),
        near_misses_per_1000=1000 * sum(x["near_misses"] for x in summaries) / max(1, vehicles),
        collisions=collisions,
        cpu_time=sum(run.cpu_time for run in runs),
        not_ranked="collides" * bool(collisions),
    )


def _ratio(standings: Sequence[Standing], key: str) -> float | None:
    pairs = [(x.contender.estimate(key), x.best and x.best.estimate(key)) for x in standings]
    ratios = [max(_LEAST, a.mean / b.mean) for a, b in pairs if a and b and b.mean > 0]
    return geometric_mean(ratios) if ratios else None


def sheet(found: Sequence[Place]) -> Sheet:
    return [column.name for column in fields(Place)], [asdict(place) for place in found]


def table(found: Sequence[Place]) -> Table:
    def cell(value: float | None, decimals: int) -> Cell:
        return Cell("–" if value is None else number(value, decimals))

    rows = [
        [
            Cell(
                x.controller,
                note=x.not_ranked and f"not ranked: {x.not_ranked}",
                controller=x.controller,
            ),
            cell(x.rank, 0),
            cell(x.delay_ratio, 2),
            cell(x.max_delay, 0),
            cell(x.stops, 2),
            cell(x.fuel_ratio, 2),
            cell(x.near_misses_per_1000, 1),
            Cell(f"{x.collisions:,}", tone="bad" * bool(x.collisions)),
            cell(x.cpu_time, 0),
        ]
        for x in found
    ]
    columns = ["Controller", "Rank", "Delay ratio", "Worst wait (s)", "Stops", "Fuel ratio"]
    columns += ["Near misses per 1,000", "Collisions", "CPU (s)"]
    return Table(columns, [("", rows)] * bool(rows))
