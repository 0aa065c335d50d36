"""What the figures of a study share: a grid of panels, and a look for each line."""

import math
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sumo_platoon.report.style import colour_of

T = TypeVar("T")
MOST_PANELS = 6
MOST_LINES = 9
_WIDE, _NARROW = 9.0, 4.0  # inches
_width = ContextVar("width", default=_WIDE)
_DASHES = ("-", "--", ":", "-.", (0, (7, 2)), (0, (3, 1, 1, 1, 1, 1)))
_MARKERS = "osv^DPX<>"


def width() -> float:
    """Of a figure, in inches."""
    return _width.get()


@contextmanager
def narrow() -> Iterator[None]:
    """Inside this, figures are laid out for a phone."""
    before = _width.set(_NARROW)
    try:
        yield
    finally:
        _width.reset(before)


def spread(items: Sequence[T], most: int = MOST_PANELS) -> list[T]:
    """Evenly spaced, with the first and the last: a choice that no result influences."""
    if len(items) <= most:
        return list(items)
    return [items[round(index * (len(items) - 1) / max(1, most - 1))] for index in range(most)]


def panels(
    titles: Sequence[str], x: str, y: str, *, sharex: bool = True
) -> tuple[Figure, list[Axes]]:
    columns = 1 if len(titles) == 1 or width() < _WIDE else 2 if len(titles) in (2, 4) else 3
    rows = math.ceil(len(titles) / columns)
    figure = Figure(figsize=(width(), 4.2 if len(titles) == 1 else 0.8 + 2.6 * rows))
    grid = list(figure.subplots(rows, columns, sharex=sharex, sharey=True, squeeze=False).flat)
    for index, axes in enumerate(grid):
        if index >= len(titles):
            axes.remove()
            continue
        axes.set_title(
            textwrap.fill(titles[index], int(12 * width()) // columns)
        )  # its own wrapping parses $
        axes.set(xlabel=x * (index + columns >= len(titles)), ylabel=y * (index % columns == 0))
        axes.tick_params(labelbottom=True)
    return figure, grid[: len(titles)]


class Looks:
    """A colour for each controller, dashes for its variants, and markers for grey print."""

    def __init__(self, *, markers: bool = True) -> None:
        self._markers = markers
        self._looks: dict[str, dict[str, Any]] = {}
        self._variants: Counter[str] = Counter()

    def of(self, name: str, controller: str) -> dict[str, Any]:
        if name not in self._looks:
            self._looks[name] = {
                "color": colour_of(controller),
                "linestyle": _DASHES[self._variants[controller] % len(_DASHES)],
                "marker": _MARKERS[len(self._looks) % len(_MARKERS)] if self._markers else "",
                "markersize": 5.5,
            }
            self._variants[controller] += 1
        return self._looks[name]

    def legend(self, figure: Figure, others: Mapping[str, Line2D]) -> None:
        entries = {name: Line2D([], [], **look) for name, look in self._looks.items()} | {**others}
        if entries:
            columns = max(1, int(14 * width()) // (max(map(len, entries)) + 7))
            figure.legend(entries.values(), entries, loc="outside upper center", ncols=columns)
