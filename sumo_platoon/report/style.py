"""One look for every figure. Nothing here needs a display or changes Matplotlib's defaults."""

import io
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from sumo_platoon.report.fonts import fit_fonts

# Okabe and Ito's colours, which readers with a colour vision deficiency can tell apart.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
CONTROLLER_COLOURS = {
    "platoon-smooth": "#332288",
    "platoon": "#0072B2",
    "platoon-tight": "#009E73",
    "fixed": "#CC79A7",
    "actuated": "#E69F00",
    "delay-based": "#D55E00",
    "max-pressure": "#882255",
    "coordinated": "#999933",
    "all-way-stop": "#AA4499",
    "as-is": "#555555",
}
_SPARE = ("#44AA99", "#CC6677", "#88CCEE", "#117733", "#DDCC77", "#000000", "#6699CC", "#661100")
_labels: ContextVar[Sequence[str]] = ContextVar("labels", default=())
_STYLE: dict[Any, Any] = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": f"cycler(color={list(PALETTE)})".replace("#", ""),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "grid.color": "#E6E6E6",
    "legend.frameon": False,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "text.parse_math": False,  # a user's "$" stays a dollar sign
}


@contextmanager
def styled() -> Iterator[None]:
    """Build and save figures inside this. It also works as a decorator: `@styled()`."""
    with matplotlib.rc_context(_STYLE):
        yield


@contextmanager
def coloured(names: Iterable[str]) -> Iterator[None]:
    """Inside this, the users' labels among `names` have a colour each."""
    before = _labels.set([x for x in dict.fromkeys(names) if x not in CONTROLLER_COLOURS])
    try:
        yield
    finally:
        _labels.reset(before)


def colour_of(controller: str) -> str:
    place = _labels.get().index(controller) if controller in _labels.get() else 0
    return CONTROLLER_COLOURS.get(controller, _SPARE[place % len(_SPARE)])


def type_colours(names: list[str]) -> dict[str, str]:
    """A colour for each vehicle type. Cars and trucks always get the same two."""
    others = sorted(set(names) - {"car", "truck"})
    spare = PALETTE[2:] if len(others) < len(set(names)) else PALETTE
    colours = {name: spare[index % len(spare)] for index, name in enumerate(others)}
    known = {"car": PALETTE[0], "truck": PALETTE[1]}
    return {name: colour for name, colour in known.items() if name in names} | colours


def as_png(figure: Figure, dpi: float = 200) -> bytes:
    data = io.BytesIO()
    with styled(), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # missing letters, or a label too long to fit
        fit_fonts(figure)
        figure.savefig(data, format="png", dpi=dpi, pil_kwargs={"compress_level": 3})
    return data.getvalue()


def save(figure: Figure, stem: Path, pdf: bool = True) -> Path:
    """Write STEM.png and STEM.pdf, and return the first. Without the PDF it is for a screen."""
    png = stem.with_name(f"{stem.name}.png")
    png.write_bytes(as_png(figure, 150 if pdf else 110))
    if pdf:
        with styled(), warnings.catch_warnings(action="ignore", category=UserWarning):
            figure.set_layout_engine("none")  # the layout stands, and finding it is half the work
            figure.savefig(png.with_suffix(".pdf"), metadata={"CreationDate": None})
    return png


def warm_up() -> None:
    """Import what saving a figure needs."""
    import fontTools.subset  # type: ignore[import-untyped]  # noqa: F401
    import matplotlib.backends.backend_agg
    import matplotlib.backends.backend_pdf  # noqa: F401
