"""Mean delay with its intervals: curves against a varied number, or else a row of dots each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter, PercentFormatter, StrMethodFormatter

from sumo_platoon.report.study.comparison import Standing
from sumo_platoon.report.study.panels import MOST_LINES, Looks, panels, spread, width
from sumo_platoon.report.study.saved import Values
from sumo_platoon.report.study.wording import SHARES, axis_title, label, name_of, number
from sumo_platoon.report.style import colour_of, styled

_FIRST = ("message_loss", "scale", "rate", "automated_share")  # the last is the most wanted
_WIDE_RANGE = 60  # largest over smallest mean, from which the scale is logarithmic
_MOST_ROWS = 60
_EDGE = 0.02  # of a panel's width; where a level line has its marker
_HOLLOW: dict[str, Any] = {"markerfacecolor": "white", "zorder": 3}
_ON_TOP: dict[str, Any] = {"zorder": 4}
_CRASH: dict[str, Any] = {"marker": "x", "color": "#CC2222", "markersize": 11, "linestyle": ""}


def curve_axis(standings: Sequence[Standing]) -> str | None:
    """The varied number to plot against. None if curves would not be readable."""
    values = defaultdict(list)
    for standing in standings:
        for name, value in _varied(standing).items():
            values[name].append(value)
    for name in sorted(values, key=lambda name: -_FIRST.index(name) if name in _FIRST else 1):
        numeric = all(isinstance(value, int | float) for value in values[name])
        lines = {_line_name(standing, name) for standing in standings}
        if numeric and len(set(values[name])) > 1 and len(lines) <= MOST_LINES:
            return name
    return None


@styled()
def curves(standings: Sequence[Standing], axis: str) -> tuple[Figure, int]:
    """Also returns how many panels were left out. Every standing must have a delay."""
    groups: dict[str, dict[str, list[Standing]]] = defaultdict(lambda: defaultdict(list))
    for standing in standings:
        panel = label(_without(standing.condition.traffic, axis))
        groups[panel][_line_name(standing, axis)].append(standing)
    shown, looks = spread(list(groups)), Looks()
    figure, grid = panels(shown, axis_title(axis), "Mean delay (s)")
    for axes, panel in zip(grid, shown, strict=True):
        for name, line in groups[panel].items():
            _curve(axes, line, axis, looks.of(name, line[0].contender.controller))
    if _wide(standings):
        grid[0].set_yscale("log")
        _plain_ticks(grid[0].yaxis)
    else:
        grid[0].set_ylim(0, min(grid[0].get_ylim()[1], _limit(standings)))
    if axis in SHARES:
        grid[0].xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    looks.legend(figure, dict(_marks(standings)))
    return figure, len(groups) - len(shown)


def _curve(axes: Axes, line: list[Standing], axis: str, look: dict[str, Any]) -> None:
    if axis not in _varied(line[0]):  # a baseline, which this setting does not touch
        mean, margin = _bar(line[0])
        axes.axhline(mean, color=look["color"], linestyle=look["linestyle"])
        axes.axhspan(mean - margin, mean + margin, color=look["color"], alpha=0.12, linewidth=0)
        edge: dict[str, Any] = look | {"transform": axes.get_yaxis_transform()}
        axes.plot(_EDGE, mean, **edge, scalex=False)
        _mark(axes, line[0], (_EDGE, mean), edge)
        return
    line = sorted(line, key=lambda standing: _varied(standing)[axis])
    places = [_varied(standing)[axis] for standing in line]
    means, margins = zip(*map(_bar, line), strict=True)
    ours = line[0].contender.challenges
    look = look | {"linewidth": 2.4 if ours else 1.1, "zorder": 2.5 if ours else 2}
    bars = axes.errorbar(places, means, margins, elinewidth=1.4 if ours else 0.8, **look)
    for whiskers in bars.lines[2]:
        whiskers.set_alpha(0.8 if ours else 0.4)
    for standing, place, mean in zip(line, places, means, strict=True):
        _mark(axes, standing, (place, mean), look)


@styled()
def dots(standings: Sequence[Standing]) -> tuple[Figure, int]:
    """Also returns how many conditions were left out. Every standing must have a delay."""
    groups = defaultdict(list)
    for standing in standings:
        groups[standing.condition].append(standing)
    longest = max(map(len, groups.values()))
    shown = spread(list(groups), max(1, _MOST_ROWS // longest))
    rows = [groups[condition][:_MOST_ROWS] for condition in shown]
    height = 0.7 + sum(0.45 + 0.34 * len(own) for own in rows)
    figure = Figure(figsize=(width(), height))
    ratios = list(map(len, rows))
    grid = figure.subplots(len(rows), sharex=True, squeeze=False, height_ratios=ratios)[:, 0]
    for axes, condition, own in zip(grid, shown, rows, strict=True):
        for row, standing in enumerate(own):
            _dot(axes, standing, row)
        axes.set_yticks(range(len(own)), [name_of(standing.contender) for standing in own])
        axes.set(title=label(condition.traffic), ylim=(len(own) - 0.5, -0.8))
        axes.tick_params(axis="y", length=0)
        axes.margins(x=0.15)
    if _wide(standings):
        grid[0].set_xscale("log")
        _plain_ticks(grid[0].xaxis)
    else:
        grid[0].set_xlim(0, min(grid[0].get_xlim()[1], _limit(standings)))
    grid[-1].set_xlabel("Mean delay (s)")
    Looks().legend(figure, dict(_marks(standings)))
    return figure, len(groups) - len(shown)


def _dot(axes: Axes, standing: Standing, row: int) -> None:
    mean, margin = _bar(standing)
    look: dict[str, Any] = {
        "color": colour_of(standing.contender.controller),
        "marker": "o",
    }
    axes.errorbar(mean, row, xerr=margin, capsize=3, **look)
    _mark(axes, standing, (mean, row), look)
    beyond = min(mean + margin, 2 * mean), row  # a huge interval runs off the figure
    lift = 6 * (margin > mean)
    axes.annotate(number(mean), beyond, (8, lift), textcoords="offset points", va="center")


def _mark(axes: Axes, standing: Standing, at: tuple[float, float], look: dict[str, Any]) -> None:
    if standing.contender.total("saturated"):
        axes.plot(*at, **look | _HOLLOW)
    if standing.contender.total("collisions"):
        axes.plot(*at, **look | _CRASH | _ON_TOP)


def _marks(standings: Sequence[Standing]) -> Iterator[tuple[str, Line2D]]:
    if any(standing.contender.total("saturated") for standing in standings):
        yield "saturated", Line2D([], [], marker="o", color="black", mfc="white", linestyle="")
    if any(standing.contender.total("collisions") for standing in standings):
        yield "with collisions", Line2D([], [], **_CRASH)


def _plain_ticks(axis: Any) -> None:
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())


def _wide(standings: Sequence[Standing]) -> bool:
    means = [_bar(standing)[0] for standing in standings]
    return min(means) > 0 and max(means) > max(100, _WIDE_RANGE * min(means))


def _limit(standings: Sequence[Standing]) -> float:
    """One huge interval may run off the figure, but must not flatten everything else."""
    return max(1.0, 2.3 * max(_bar(standing)[0] for standing in standings))


def _bar(standing: Standing) -> tuple[float, float]:
    assert standing.delay
    return standing.delay.mean, standing.delay.margin or 0.0


def _varied(standing: Standing) -> Values:
    return {**standing.condition.traffic, **standing.contender.control}


def _without(values: Values, axis: str) -> Values:
    return {name: value for name, value in values.items() if name != axis}


def _line_name(standing: Standing, axis: str) -> str:
    rest = label(_without(standing.contender.control, axis))
    return ", ".join(filter(None, (standing.contender.controller, rest)))
