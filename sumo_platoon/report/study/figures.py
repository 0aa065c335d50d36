"""Choosing a study's figures, and saving each as PNG and PDF."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.measuring.encroachment import NEAR_MISS
from sumo_platoon.report.study.comparison import Standing, best_baseline
from sumo_platoon.report.study.delay_figures import curve_axis, curves, dots
from sumo_platoon.report.study.group_figures import group_bars
from sumo_platoon.report.study.panels import MOST_LINES, Looks, panels, spread
from sumo_platoon.report.study.saved import Contender, Study
from sumo_platoon.report.study.wording import label, name_of
from sumo_platoon.report.style import save, styled
from sumo_platoon.report.time_space import diagram, read_trajectories

FOLDER = "figures"
_NAMES = ("mean-delay", "near-misses", "delay-distribution", "delay-by-*", "time-space-[0-9]*")
_MOST_DIAGRAMS = 4  # conditions
_LONG_TAIL = 200.0  # s
_SHARES = np.linspace(0, 1, 501)


@dataclass(frozen=True)
class Picture:
    path: Path  # of the PNG
    title: str
    caption: str


@dataclass(frozen=True)
class Pictures:
    delay: Picture | None
    margins: Picture | None
    distribution: Picture | None
    diagrams: list[Picture]
    groups: list[Picture]


def save_figures(study: Study, standings: Sequence[Standing]) -> Pictures:
    folder = study.folder / FOLDER
    folder.mkdir(exist_ok=True)
    for name in _NAMES:  # a figure of an earlier grid must not pass for one of this
        for path in [*folder.glob(f"{name}.png"), *folder.glob(f"{name}.pdf")]:
            path.unlink()
    measured = [standing for standing in standings if standing.delay]
    if not measured:
        return Pictures(None, None, None, [], [])
    return Pictures(
        _delay(measured, folder),
        _margins(study),
        _distribution(study),
        list(_diagrams(study)),
        list(_groups(study)),
    )


def _delay(standings: Sequence[Standing], folder: Path) -> Picture:
    axis = curve_axis(standings)
    figure, left_out = curves(standings, axis) if axis else dots(standings)
    title = "Mean delay"
    if axis:
        title = f"Delay against {'demand' if axis in ('rate', 'scale') else axis}"
        title = title.replace("automated_share", "the share of automated vehicles")
    intervals = any(standing.delay and standing.delay.margin for standing in standings)
    caption = "Means over seeds, with 95% intervals." if intervals else "No intervals."
    if axis == "automated_share":
        caption += " Any gain at share 0 comes from seeing every vehicle, not from automation."
    if "log" in (figure.axes[0].get_xscale(), figure.axes[0].get_yscale()):
        caption += " The delay scale is logarithmic."
    return Picture(save(figure, folder / "mean-delay"), title, caption + _omitted(left_out))


def _groups(study: Study) -> Iterator[Picture]:
    for name in ("mode", "driver"):
        if figure := group_bars(study, f"by_{name}"):
            path = save(figure, study.folder / FOLDER / f"delay-by-{name}")
            caption = "Beside the baseline with the least vehicle delay, with 95% intervals."
            yield Picture(path, f"Delay by {name}", caption)


@styled()
def _margins(study: Study) -> Picture | None:
    shown, looks, delays = spread(study.conditions), Looks(), []
    titles = [label(condition.traffic) for condition in shown]
    figure, grid = panels(titles, "Near misses in a run", "Mean delay (s)", sharex=False)
    for axes, condition in zip(grid, shown, strict=True):
        few = len(condition.contenders) <= 2 * MOST_LINES
        for one in condition.contenders if few else condition.first_variants():
            misses, delay = one.estimate("near_misses"), one.estimate("mean_delay")
            if misses and delay:
                delays.append(delay.mean)
                look = looks.of(name_of(one), one.controller)
                look |= {"linestyle": "", "markersize": 7}
                axes.errorbar(
                    misses.mean, delay.mean, delay.margin, misses.margin, elinewidth=0.8, **look
                )
        axes.set_xscale("symlog", linthresh=10)
        axes.set_xlim(-1, max(10.0, 1.5 * axes.dataLim.x1) if axes.lines else 10)
        axes.xaxis.set_major_formatter("{x:g}")
    if not delays:
        return None
    grid[0].set_ylim(0, 1.25 * max(delays) + 0.5)
    looks.legend(figure, {})
    caption = (
        f"A near miss is a pair of bodies that cover one spot within {NEAR_MISS:g} s. "
        "The lower left corner is best. The scale of near misses is logarithmic above 10."
    )
    path = save(figure, study.folder / FOLDER / "near-misses")
    return Picture(
        path, "Delay against near misses", caption + _omitted(len(study.conditions) - len(shown))
    )


@styled()
def _distribution(study: Study) -> Picture | None:
    shown, looks, drawn = spread(study.conditions), Looks(markers=False), False
    titles = [label(condition.traffic) for condition in shown]
    figure, grid = panels(titles, "Delay (s)", "Vehicles with at most this delay", sharex=False)
    for axes, condition in zip(grid, shown, strict=True):
        few = len(condition.contenders) <= MOST_LINES
        for one in condition.contenders if few else condition.first_variants():
            if delays := _delays(study, one):
                look, drawn = looks.of(name_of(one), one.controller), True
                axes.plot(np.quantile(delays, _SHARES, method="inverted_cdf"), _SHARES, **look)
        worst = [np.max(line.get_xdata()) for line in axes.lines]
        if worst and max(worst) > max(_LONG_TAIL, 10 * min(worst)):
            axes.set_xscale("symlog", linthresh=1, linscale=0.4)
            axes.set(xlim=(0, None), xlabel="Delay (s), logarithmic above 1")
            axes.xaxis.set_major_formatter("{x:g}")
        axes.set_ylim(0, 1.02)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    if not drawn:
        return None
    looks.legend(figure, {})
    caption = "All seeds together. Further left is better, and each line ends at the worst delay."
    caption += _omitted(len(study.conditions) - len(shown))
    path = save(figure, study.folder / FOLDER / "delay-distribution")
    return Picture(path, "Delay distributions", caption)


def _delays(study: Study, contender: Contender) -> list[float]:
    """None at all if a run's file is gone, since the rest would pass for every seed."""
    paths = [study.folder / run.folder / "vehicles.csv" for run in contender.runs if run.summary]
    with suppress(InputError):
        rows = (row for path in paths for row in read_csv(path))
        return [float(row["trip_delay"]) for row in rows if row["measured"] == "1"]
    return []


def _diagrams(study: Study) -> Iterator[Picture]:
    count = 0
    for condition in spread(study.conditions, _MOST_DIAGRAMS):
        best, variants = best_baseline(condition), condition.first_variants()
        pairs = [[one, best] for one in variants if one.challenges and best]
        for pair in pairs or [[one for one in variants if one.summaries][:2]]:
            with suppress(FileNotFoundError):  # bulky files may have been cleared out
                if seeds := set.intersection(*[set(one.summaries) for one in pair] or [set()]):
                    figure, count = _side_by_side(study, pair, min(seeds)), count + 1
                    title = " beside ".join(map(name_of, pair))
                    yield Picture(
                        save(figure, study.folder / FOLDER / f"time-space-{count}"),
                        ": ".join(filter(None, (label(condition.traffic), title))),
                        f"The arrivals of seed {min(seeds)}, as SUMO drove them. A flat stretch "
                        "is a vehicle at rest. A signal's colour runs along the stop line.",
                    )


def _side_by_side(study: Study, pair: Sequence[Contender], seed: int) -> Figure:
    folders = [run.folder for one in pair for run in one.runs if run.seed == seed]
    return diagram([read_trajectories(study.folder / folder) for folder in folders])


def _omitted(count: int) -> str:
    return f" The table has {count} more settings than fit here." if count else ""
