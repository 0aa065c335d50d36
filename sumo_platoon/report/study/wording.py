"""Settings and numbers as readers see them."""

from collections.abc import Sequence
from pathlib import Path, PurePath
from typing import Any

from sumo_platoon.report.study.saved import Contender, Values

_SETTINGS = {  # a name in words, and its unit
    "rate": ("Arrival rate per lane", "1/s"),
    "scale": ("Demand scale", ""),
    "trucks": ("Share of trucks", ""),
    "automated_share": ("Share of automated vehicles", ""),
    "pedestrians": ("Pedestrians", "an hour"),
    "max_walk_wait": ("Longest wait for a walk signal", "s"),
    "region": ("Control region", "m"),
    "max_wait": ("Waiting limit", "s"),
    "min_pet": ("Least post-encroachment time", "s"),
    "latency": ("Latency each way", "s"),
    "message_loss": ("Share of messages lost", ""),
    "loss_burst": ("Length of a burst of losses", "s"),
    "position_noise": ("Position noise", "m"),
    "duration": ("Duration of demand", "s"),
    "warm_up": ("Warm-up", "s"),
    "step_length": ("Step length", "s"),
}
GROUPS = {
    "motor": "Motor vehicles",
    "bicycle": "Cyclists",
    "tram": "Trams",
    "walking": "Pedestrians",
    "automated": "Automated vehicles",
    "human": "Human drivers",
}
SHARES = {"automated_share": "automated", "message_loss": "of messages lost"}
_SELF_EXPLAINING = ("case", "discipline", "scenario")


def axis_title(name: str) -> str:
    words, unit = _SETTINGS.get(name, (name.replace("_", " "), ""))
    return f"{words} ({unit})" if unit else words


def plain(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(plain, value))
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def label(values: Values) -> str:
    """Varied settings, as in "rate 0.2, region 600 m"."""
    parts = []
    for name, value in values.items():
        unit = "" if name == "rate" else _SETTINGS.get(name, ("", ""))[1]
        lead = "" if name in _SELF_EXPLAINING else name.replace("_", " ")
        if name in SHARES and value is not None:
            parts.append(f"{100 * value:.10g}% {SHARES[name]}")
        else:
            parts.append(" ".join(filter(None, (lead, plain(value), unit))))
    return ", ".join(parts)


def name_of(contender: Contender) -> str:
    return ", ".join(filter(None, (contender.controller, label(contender.control))))


def scenario_name(scenario: str) -> str:
    return PurePath(scenario).name


def scenario_title(scenario: str) -> str:
    """`build` gives every scenario the same file name, so its folder says more."""
    path = Path(scenario).absolute()
    return path.parent.name if path.stem == "scenario" and path.parent.name else path.stem


def number(value: float, decimals: int = 1, *, signed: bool = False) -> str:
    return f"{value:{'+' if signed else ''}z,.{decimals}f}".replace("-", "−")


def percent(share: float, *, signed: bool = False) -> str:
    """A saving short of all the delay is never rounded up to 100%."""
    decimals = 1 if 0 < abs(share) < 0.01 or 0.99 < abs(share) < 1 else 0
    return number(100 * share, decimals, signed=signed) + "%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int = 4) -> str:
    """With semicolons, since labels have commas."""
    rest = [f"and {len(items) - most} more"] if len(items) > most else []
    return "; ".join([*items[:most], *rest])


def per_run(mean: float) -> str:
    """A mean count. A rare event must not be rounded away."""
    return number(mean, 1 if 0 < mean < 10 else 0)
