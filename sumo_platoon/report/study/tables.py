"""A study's tables as cells of text, for the terminal and the page alike."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from sumo_platoon.model.statistics import Estimate
from sumo_platoon.report.study.comparison import Standing
from sumo_platoon.report.study.conclusion import rivals
from sumo_platoon.report.study.findings import TONES
from sumo_platoon.report.study.saved import Condition, Contender, Study
from sumo_platoon.report.study.wording import (
    counted,
    label,
    name_of,
    number,
    per_run,
    percent,
    plain,
)

_NOTHING = "–"
_SAFETY = {
    "Vehicles": "vehicles",
    "Collisions": "collisions",
    "Of those, controlled": "controlled_collisions",
    "Teleports": "teleports",
    "Emergency brakings": "emergency_brakings",
    "Unfinished": "unfinished",
    "Never got in": "never_inserted",
}
_MARGINS = {"near_misses": "Near misses", "least_pet": "Least PET (s)"}
_TRAFFIC = {  # the summary's key, and decimals
    "Throughput (veh/h)": ("throughput", 0),
    "Stops per vehicle": ("mean_stops", 2),
    "Mean queue (veh)": ("mean_queue", 1),
    "Longest queue (m)": ("max_queue_length", 0),
    "Braking, 95th pct (m/s²)": ("p95_braking", 1),
    "Jerk, 95th pct (m/s³)": ("p95_jerk", 1),
    "Fuel (g/veh)": ("mean_fuel", 0),
    "CO₂ (g/veh)": ("mean_co2", 0),
}


@dataclass(frozen=True)
class Cell:
    text: str
    margin: str = ""  # of the 95% interval
    tone: str = ""
    note: str = ""
    controller: str = ""  # whose colour it shows


Row = list[Cell]


@dataclass(frozen=True)
class Table:
    columns: Sequence[str]
    groups: list[tuple[str, list[Row]]]  # each under a heading, which may be empty
    words: Sequence[int] = (0,)  # the columns that do not hold numbers
    spans: Sequence[tuple[str, int]] = ()  # headings above several columns each


def side_by_side(standings: Sequence[Standing]) -> Table:
    """The few figures that a decision rests on."""
    columns = ["", "Delay (s)", "Stops", "Longest delay (s)", "Fuel (g)", "Near misses"]

    def row(one: Contender, name: str) -> Row:
        means = [one.estimate(key) for key in ("mean_delay", "mean_stops", "mean_fuel")]
        delay, stops, fuel = (
            Cell(_mean(mean, decimals).text)
            for mean, decimals in zip(means, (1, 2, 0), strict=True)
        )
        safety = _near_misses(one), _count(one.total("collisions"), "bad")
        title = Cell(name, controller=one.controller)
        return [title, delay, stops, _largest(one, "max_delay", 0), fuel, *safety]

    groups = [
        (label(one.condition.traffic), [row(*x) for x in rivals(one).items() if x[0].summaries])
        for one in standings
    ]
    return Table([*columns, "Collisions"], groups)


def result_table(standings: Sequence[Standing]) -> Table:
    columns = ["Controller", "Mean delay (s)", "Against best baseline", "Paired difference (s)"]
    columns += ["95th pct (s)", "Worst (s)", "Near misses", "Collisions"]
    compared = any(standing.best for standing in standings)
    groups = defaultdict(list)
    for standing in standings:
        one = standing.contender
        groups[standing.condition].append(
            [
                Cell(name_of(one), note=", ".join(_cautions(one)), controller=one.controller),
                _mean(standing.delay),
                *(_against(standing) if compared else ()),
                _mean(one.estimate("p95_delay")),
                _largest(one, "max_delay", 1),
                _near_misses(one),
                _count(one.total("collisions"), "bad") if one.summaries else Cell(_NOTHING),
            ]
        )
    headed = [(label(condition.traffic), rows) for condition, rows in groups.items()]
    return Table(columns, headed, (0, 2)) if compared else Table(columns[:2] + columns[4:], headed)


def _near_misses(contender: Contender) -> Cell:
    found = contender.estimate("near_misses")
    return Cell(per_run(found.mean) if found else _NOTHING)


def _cautions(contender: Contender) -> Iterator[str]:
    done = len(contender.summaries)
    if done < len(contender.runs):
        yield f"{done} of {counted(len(contender.runs), 'run')}"
    if saturated := contender.total("saturated"):
        yield "saturated" + ("" if saturated == done else f" in {saturated} of {done}")
    if jammed := contender.count("jams"):
        yield "jammed" + ("" if jammed == done else f" in {jammed} of {done}")
    if left := contender.total("unfinished") + contender.total("never_inserted"):
        yield f"{left:,} not finished"
    if teleports := contender.total("teleports"):
        yield counted(teleports, "teleport")


def _against(standing: Standing) -> Row:
    if (difference := standing.difference) is None:
        return [Cell("best baseline" * (standing.contender is standing.best)), Cell(_NOTHING)]
    verdict, share = difference.verdict, difference.share
    text: str = verdict
    if share is not None and difference.seconds.significant:
        text = f"{percent(abs(share))} {verdict.removesuffix(' delay')}"
    elif share is not None and difference.seconds.margin is None:
        text = f"{percent(share, signed=True)}, one seed"
    tone = TONES[verdict] if standing.contender.challenges else ""
    return [Cell(text, tone=tone), _mean(difference.seconds, signed=True)]


def safety_table(study: Study) -> Table:
    """Totals over all of a controller's runs."""
    summaries = defaultdict(list)
    for summary in study.summaries():
        summaries[summary["controller"]].append(summary)
    rows, walkers = (
        [],
        ["With people"] * any(x.get("persons") for x in study.summaries()),
    )
    for controller, own in summaries.items():
        row = [Cell(controller, controller=controller), _count(len(own))]
        for key in _SAFETY.values():
            tone = "" if key == "vehicles" else "bad" if "collisions" in key else "caution"
            row.append(_count(sum(summary[key] for summary in own), tone))
        counts, least = ([one[key] for one in own if one.get(key) is not None] for key in _MARGINS)
        if walkers:
            row.insert(5, _count(sum(one.get("person_collisions", 0) for one in own), "bad"))
        row.append(_count(sum(counts), "caution") if counts else Cell(_NOTHING))
        rows.append([*row, Cell(number(min(least)) if least else _NOTHING)])
    columns = ["Controller", "Runs", *_SAFETY, *_MARGINS.values()]
    return Table([*columns[:5], *walkers, *columns[5:]], [("", rows)])


def traffic_table(study: Study) -> Table:
    def rows(one: Contender) -> Iterator[Row]:
        yield [_mean(one.estimate(key), decimals) for key, decimals in _TRAFFIC.values()]

    return _by_contender(study, list(_TRAFFIC), rows)


def platoon_table(study: Study) -> Table:
    def rows(one: Contender) -> Iterator[Row]:
        if one.platoons:
            yield [
                _mean(one.estimate("mean_platoon_size")),
                _largest(one, "max_platoon_size", 0),
                _mean(one.estimate("overflow_share"), factor=100),
                _mean(one.estimate("imperfect_entry_share"), factor=100),
                _largest(one, "max_tracking_error", 2),
                _mean(one.estimate("guard_interventions")),
            ]

    columns = ["Mean platoon (veh)", "Largest (veh)", "Overflow (%)", "Imperfect entry (%)"]
    columns += ["Largest tracking error (m)", "Guard interventions per run"]
    return _by_contender(study, columns, rows)


def breakdown_table(
    study: Study, key: str, heading: str, titles: Mapping[str, str], least: int = 1
) -> Table:
    """Delay for each name in the summaries' table `key`, where there are at `least` so many."""

    def rows(one: Contender) -> Iterator[Row]:
        names = one.groups(key)
        for name in names if len(names) >= least else ():
            yield [
                Cell(titles.get(name, name)),
                _count(int(sum(one.values(key, name, "vehicles").values()))),
                _mean(one.estimate(key, name, "mean_delay")),
                _mean(one.estimate(key, name, "p95_delay")),
                Cell(number(max(one.values(key, name, "max_delay").values()))),
            ]

    columns = [heading, "Trips", "Mean delay (s)", "95th pct (s)", "Worst (s)"]
    return _by_contender(study, columns, rows, words=(0, 1))


def timings_table(study: Study) -> Table:
    """What each tuned signal ran with. Its seeds share one tuning."""
    shown = {
        "fixed": ("greens",),
        "coordinated": ("cycle", "greens", "offsets", "advice"),
        "actuated": ("min_green", "max_green", "max_gap", "detector_gap"),
        "delay-based": ("min_green", "max_green", "detector_range", "min_time_loss"),
        "max-pressure": ("min_green", "max_green", "detector_range", "switch_margin"),
    }

    def rows(one: Contender) -> Iterator[Row]:
        plan = next(iter(one.summaries.values()))["settings"]["signal"]
        if plan and one.base in shown:
            greens = "; ".join(f"{plain(times)} at {at}" for at, times in plan["greens"].items())
            offsets = "; ".join(f"{plain(x)} at {at}" for at, x in plan.get("offsets", {}).items())
            values = {**plan, "greens": greens, "offsets": offsets}
            keys = [*shown[one.base], *filter(plan.get, ("rest", "extra_red"))]
            text = ", ".join(f"{key} {plain(values[key])}" for key in keys)
            yield [Cell(plan["layout"]), Cell(text)]

    return _by_contender(study, ["Layout", "Timings (s, m)"], rows, words=(0, 1, 2))


def _by_contender(
    study: Study,
    columns: Sequence[str],
    rows: Callable[[Contender], Iterator[Row]],
    words: Sequence[int] = (0,),
) -> Table:
    groups: dict[Condition, list[Row]] = defaultdict(list)
    for condition, one in study.contenders():
        for index, row in enumerate(rows(one) if one.summaries else ()):
            groups[condition].append(
                [Cell("") if index else Cell(name_of(one), controller=one.controller), *row]
            )
    headed = [(label(condition.traffic), found) for condition, found in groups.items()]
    return Table(["Controller", *columns], headed, words)


def _mean(
    value: Estimate | None, decimals: int = 1, *, factor: float = 1, signed: bool = False
) -> Cell:
    if value is None:
        return Cell(_NOTHING)
    margin = ""
    if value.margin is not None:
        lost = 0 < factor * value.margin < 0.5 / 10**decimals  # it would be rounded to zero
        margin = number(factor * value.margin, decimals + lost)
    return Cell(number(factor * value.mean, decimals, signed=signed), margin)


def _largest(contender: Contender, key: str, decimals: int) -> Cell:
    values = contender.values(key).values()
    return Cell(number(max(values), decimals) if values else _NOTHING)


def _count(count: int, tone: str = "") -> Cell:
    return Cell(f"{count:,}", tone=tone if count else "")
