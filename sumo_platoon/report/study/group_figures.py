"""Delay for each group of road users, so that a gain at one group's cost is plain."""

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from sumo_platoon.report.study.comparison import best_baseline
from sumo_platoon.report.study.panels import panels, spread, width
from sumo_platoon.report.study.saved import Study
from sumo_platoon.report.study.wording import GROUPS, label, number
from sumo_platoon.report.style import colour_of, styled


@styled()
def group_bars(study: Study, key: str) -> Figure | None:
    """The platoon controllers beside the best baseline and as-is. None if all are in one group."""
    mixed = [x for x in study.conditions if any(one.groups(key)[1:] for one in x.contenders)]
    if not (shown := spread(mixed)):
        return None
    figure, grid = panels([label(one.traffic) for one in shown], "", "Mean delay (s)", sharex=False)
    keys = {}
    for axes, condition in zip(grid, shown, strict=True):
        best = best_baseline(condition)
        variants = condition.first_variants()
        drawn = [one for one in variants if one.challenges or one is best or one.base == "as-is"]
        names = [name for name in GROUPS if any(name in one.groups(key) for one in drawn)]
        bar = 0.8 / len(drawn)
        for index, one in enumerate(drawn):
            colour = colour_of(one.controller)
            keys[one.controller] = Patch(color=colour)
            for place, name in enumerate(names):
                if delay := one.estimate(key, name, "mean_delay"):
                    x = place - 0.4 + (index + 0.5) * bar
                    bars = axes.bar(x, delay.mean, 0.92 * bar, yerr=delay.margin, color=colour)
                    axes.bar_label(bars, [number(delay.mean)], padding=2, fontsize=8)
        axes.set_xticks(range(len(names)), [GROUPS[name].replace(" ", "\n") for name in names])
        axes.grid(False, axis="x")
        axes.margins(y=0.12)
    grid[0].set_ylim(bottom=0)
    figure.legend(keys.values(), keys, loc="outside upper center", ncols=int(width() / 1.8))
    return figure
