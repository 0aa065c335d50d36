"""What a controller is made of."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from sumo_platoon.control.demand.priority import weights
from sumo_platoon.control.network.turn_speeds import TURN_LIMIT
from sumo_platoon.errors import InputError
from sumo_platoon.model.disciplines import discipline_named
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.timetable import Discipline
from sumo_platoon.model.vehicles import REGION

PRESETS: dict[str, dict[str, Any]] = {
    "platoon": {"separation": "paper", "discipline": "exhaustive", "spacing": "paper"},
    "platoon-tight": {
        "separation": "braking-safe",
        "discipline": "look-ahead",
        "spacing": "compact",
    },
    "platoon-smooth": {
        "separation": "braking-safe",
        "discipline": "optimal",
        "spacing": "compact",
        "min_pet": 1.5,
        "gentle": True,
    },
}
_CHOICES = {
    "spacing": ("paper", "compact"),
    "guard": ("strict", "reactive"),
    "colour": (None, "speed", "platoon"),
}


@dataclass(frozen=True)
class Options:
    """The keywords of `attach`, and the faults that the drills add."""

    separation: str | SeparationTable
    discipline: Discipline
    spacing: str
    junctions: tuple[str, ...] | None = None
    region: float = REGION
    max_wait: float | None = None
    max_walk_wait: float = 45.0  # s
    priority: Mapping[str, float] = field(default_factory=dict)  # weights by vehicle class
    min_pet: float = 0.0  # s
    gentle: bool = False
    turn_limit: float | None = TURN_LIMIT  # m/s² sideways
    guard: str = "strict"
    colour: str | None = None
    on_record: Any = None
    automated: Callable[[str], object] | None = None  # by vehicle id
    separation_scale: float = 1.0  # of the separations between crossing lanes
    latency: float = 0.0  # s that a message takes, each way
    message_loss: float = 0.0  # a share
    loss_burst: float | None = None  # s that a run of losses lasts on average
    outages: bool = False  # a drill may cut vehicles off
    sealed: bool = False  # no loop of a user's changes the vehicles
    position_noise: float = 0.0  # m, standard deviation
    seed: int = 0  # of the noise and the losses

    @classmethod
    def of(cls, controller: str = "platoon", **changes: Any) -> Self:
        """A named controller with some parts changed. None keeps the controller's own."""
        if controller not in PRESETS:
            raise InputError(
                f"There is no controller {controller!r} to attach. Choose {', '.join(PRESETS)}."
            )
        values: dict[str, Any] = dict(PRESETS[controller])
        values |= {name: value for name, value in changes.items() if value is not None}
        if not callable(values["discipline"]):
            values["discipline"] = discipline_named(str(values["discipline"]))
        if "priority" in values:
            values["priority"] = weights(values["priority"])
        if "junctions" in values:
            names = values["junctions"]
            values["junctions"] = (names,) if isinstance(names, str) else tuple(names)
        return cls(**values)

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in choices:
                listed = " or ".join(choice for choice in choices if choice)
                raise InputError(f"The {name} is {getattr(self, name)!r}. Choose {listed}.")
        if not (self.automated is None or callable(self.automated)):
            raise InputError(
                f"automated is {self.automated!r}. Give a function from a vehicle's id to a bool."
            )
        rule = self.separation
        if not isinstance(rule, SeparationTable) and rule not in ("paper", "braking-safe"):
            raise InputError(
                f"The separation is {rule!r}. Choose paper, braking-safe or a SeparationTable."
            )
        if not (isinstance(self.message_loss, int | float) and 0 <= self.message_loss <= 1):
            raise InputError(
                f"The message loss is {self.message_loss!r}. Give a share from 0 to 1, such as 0.1."
            )
        for name in ("region", "max_wait", "max_walk_wait", "separation_scale", "loss_burst"):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, int | float) and 0 < value < math.inf):
                raise InputError(f"The {name} is {value!r}. Give a number above 0.")
        for name in ("latency", "position_noise", "min_pet"):
            value = getattr(self, name)
            if not (isinstance(value, int | float) and 0 <= value < math.inf):
                raise InputError(f"The {name} is {value!r}. Give 0 or more.")

    @property
    def lossy(self) -> bool:
        """Then any vehicle may fall silent, and has to follow the lights."""
        return bool(self.message_loss or self.outages)

    @property
    def braking_safe(self) -> bool:
        return self.separation == "braking-safe"
