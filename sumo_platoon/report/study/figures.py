"""Choosing a study's figures, and saving each as PNG and PDF."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.measuring.encroachment import NEAR_MISS
from sumo_platoon.experiment.scenario.preparation import NETWORK
from sumo_platoon.report.study.comparison import Standing, best_baseline
from sumo_platoon.report.study.delay_figures import curve_axis, curves, dots
from sumo_platoon.report.study.group_figures import group_bars
from sumo_platoon.report.study.movements import volumes
from sumo_platoon.report.study.panels import MOST_LINES, Looks, narrow, panels, spread
from sumo_platoon.report.study.saved import Contender, Study
from sumo_platoon.report.study.wording import axis_title, label, name_of
from sumo_platoon.report.style import as_png, save, styled
from sumo_platoon.report.time_space import diagram, read_trajectories
from sumo_platoon.report.volume_map import volume_map

FOLDER = "figures"
_NAMES = (
    *("volumes", "mean-delay", "near-misses", "delay-distribution", "delay-by-*"),
    "time-space-[0-9]*",
)
_MOST_DIAGRAMS = 4  # conditions
_LONG_TAIL = 200.0  # s
_SHARES = np.linspace(0, 1, 501)


class Drawing(NamedTuple):
    figure: Figure
    title: str
    caption: str


@dataclass(frozen=True)
class Picture:
    path: Path  # of the PNG
    title: str
    caption: str
    narrow: bytes = b""  # the same, laid out for a phone


@dataclass(frozen=True)
class Pictures:
    map: Picture | None = None
    delay: Picture | None = None
    margins: Picture | None = None
    distribution: Picture | None = None
    diagrams: Sequence[Picture] = ()
    groups: Sequence[Picture] = ()


def save_figures(study: Study, standings: Sequence[Standing], names: Mapping[str, str]) -> Pictures:
    """`names` are those of the approaches."""
    folder = study.folder / FOLDER
    folder.mkdir(exist_ok=True)
    for name in _NAMES:  # a figure of an earlier grid must not pass for one of this
        for path in [*folder.glob(f"{name}.png"), *folder.glob(f"{name}.pdf")]:
            path.unlink()
    if not (measured := [standing for standing in standings if standing.delay]):
        return Pictures()

    def saved(stem: str, draw: Callable[[], Drawing | None]) -> Picture | None:
        if (wide := draw()) is None:
            return None
        with narrow():
            small = as_png((draw() or wide).figure)
        return Picture(save(wide.figure, folder / stem), wide.title, wide.caption, small)

    # Without a share, those with a driver are the cyclists and trams, which have a figure.
    mixed = any(run.settings.get("automated_share") is not None for run in study.runs())
    by_mode = saved("delay-by-mode", lambda: _groups(study, "mode"))
    by_driver = (mixed or not by_mode) and saved(
        "delay-by-driver", lambda: _groups(study, "driver")
    )
    return Pictures(
        _map(study, measured, names),
        saved("mean-delay", lambda: _delay(measured)),
        saved("near-misses", lambda: _margins(study)),
        saved("delay-distribution", lambda: _distribution(study)),
        list(_diagrams(study, names)),
        [picture for picture in (by_mode, by_driver) if picture],
    )


def _map(study: Study, standings: Sequence[Standing], names: Mapping[str, str]) -> Picture | None:
    """Only where every run is on one network."""
    first, counts = standings[0], volumes(study, standings[0].contender)
    if not counts or len({run.settings["scenario"] for run in study.runs()}) > 1:
        return None
    run = next(run for run in first.contender.runs if run.summary)
    with suppress(InputError, KeyError):  # the network may have been cleared out
        figure = volume_map(read_network(study.folder / run.folder / NETWORK), counts, names)
        others = {k: v for k, v in first.condition.traffic.items() if k != "automated_share"}
        caption = f"Traffic as simulated{' at ' * bool(others)}{label(others)}."
        return Picture(save(figure, study.folder / FOLDER / "volumes"), "Traffic volumes", caption)
    return None


def _delay(standings: Sequence[Standing]) -> Drawing:
    axis = curve_axis(standings)
    figure, left_out = curves(standings, axis) if axis else dots(standings)
    title = "Mean delay"
    if axis:
        words = "demand" if axis in ("rate", "scale") else axis_title(axis).partition(" (")[0]
        title = f"Delay against {'the ' * (words != 'demand')}{words.lower()}"
    intervals = any(standing.delay and standing.delay.margin for standing in standings)
    caption = "Means over seeds, with 95% intervals." if intervals else "No intervals."
    if axis == "automated_share":
        caption += " Any gain at 0% comes from seeing every vehicle, not from automation."
    if "log" in (figure.axes[0].get_xscale(), figure.axes[0].get_yscale()):
        caption += " The delay scale is logarithmic."
    return Drawing(figure, title, caption + _omitted(left_out))


def _groups(study: Study, name: str) -> Drawing | None:
    figure = group_bars(study, f"by_{name}")
    caption = "Beside the baseline with the least vehicle delay, with 95% intervals."
    return Drawing(figure, f"Delay by {name}", caption) if figure else None


@styled()
def _margins(study: Study) -> Drawing | None:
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
                axes.errorbar(misses.mean, delay.mean, delay.margin, elinewidth=0.8, **look)
                axes.plot(misses.mean, delay.mean, **look, clip_on=False, zorder=4)
        axes.set_xscale("symlog", linthresh=10)
        axes.set_xlim(0, max(10.0, 1.5 * axes.dataLim.x1) if axes.lines else 10)
        axes.xaxis.set_major_formatter("{x:g}")
    if not delays:
        return None
    grid[0].set_ylim(0, 1.25 * max(delays) + 0.5)
    looks.legend(figure, {})
    caption = (
        f"A near miss is a pair of bodies that cover one spot within {NEAR_MISS:g} s. "
        "The lower left corner is best. The scale of near misses is logarithmic above 10."
    )
    caption += _omitted(len(study.conditions) - len(shown))
    return Drawing(figure, "Delay against near misses", caption)


@styled()
def _distribution(study: Study) -> Drawing | None:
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
    return Drawing(figure, "Delay distributions", caption)


def _delays(study: Study, contender: Contender) -> list[float]:
    """None at all if a run's file is gone, since the rest would pass for every seed."""
    paths = [study.folder / run.folder / "vehicles.csv" for run in contender.runs if run.summary]
    with suppress(InputError):
        rows = (row for path in paths for row in read_csv(path))
        return [float(row["trip_delay"]) for row in rows if row["measured"] == "1"]
    return []


def _diagrams(study: Study, names: Mapping[str, str]) -> Iterator[Picture]:
    count = 0
    for condition in spread(study.conditions, _MOST_DIAGRAMS):
        best, variants = best_baseline(condition), condition.first_variants()
        pairs = [[one, best] for one in variants if one.challenges and best]
        pairs = pairs[: None if len(study.conditions) == 1 else 1]
        for pair in pairs or [[one for one in variants if one.summaries][:2]]:
            with suppress(FileNotFoundError):  # bulky files may have been cleared out
                if seeds := set.intersection(*[set(one.summaries) for one in pair] or [set()]):
                    figure, count = _side_by_side(study, pair, min(seeds), names), count + 1
                    title = " beside ".join(map(name_of, pair))
                    yield Picture(
                        save(figure, study.folder / FOLDER / f"time-space-{count}"),
                        ": ".join(filter(None, (label(condition.traffic), title))),
                        f"The arrivals of seed {min(seeds)}, as SUMO drove them. A flat stretch "
                        "is a vehicle at rest. A signal's colour runs along the stop line.",
                    )


def _side_by_side(
    study: Study, pair: Sequence[Contender], seed: int, names: Mapping[str, str]
) -> Figure:
    folders = [run.folder for one in pair for run in one.runs if run.seed == seed]
    return diagram([read_trajectories(study.folder / folder) for folder in folders], names=names)


def _omitted(count: int) -> str:
    return f" The table has {count} more settings than fit here." if count else ""
