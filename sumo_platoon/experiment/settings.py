"""Everything that defines one run. `docs/reference/results.md` lists what a run saves."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from sumo_platoon.control.demand.priority import weights
from sumo_platoon.control.network.spellings import number
from sumo_platoon.errors import InputError
from sumo_platoon.model.disciplines import discipline_named
from sumo_platoon.own_code import is_named

FORMAT_VERSION = 1
BUILT_IN = ("crossing", "four-way", "arterial")
Controller = Literal[
    "platoon-smooth",
    "platoon",
    "platoon-tight",
    "fixed",
    "actuated",
    "delay-based",
    "max-pressure",
    "coordinated",
    "all-way-stop",
    "as-is",
]
CONTROLLERS: tuple[str, ...] = get_args(Controller)
OWN = "own"  # a user's whole controller
PLATOON_CONTROLLERS = ("platoon-smooth", "platoon", "platoon-tight")
TUNED_SIGNALS = ("fixed", "actuated", "delay-based", "max-pressure", "coordinated")
FIXED_TIMES = ("fixed", "coordinated")
# No baseline reads these, so one baseline run serves all of their values.
PLATOON_ONLY = (
    *("region", "separation", "discipline", "spacing", "max_wait", "max_walk_wait", "min_pet"),
    *("guard", "priority", "latency", "message_loss", "loss_burst", "position_noise"),
)
SEPARATION_RULES = ("paper", "braking-safe")
TUNING_SEED = 2**31 - 1  # SUMO's largest seed, kept from runs so that none reports on it
LONGEST_DURATION = 1_000_000.0  # s

Positive = Annotated[float, Field(gt=0)]
Layout = Literal["own", "opposites", "permissive", "incoming"]


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class TypeSettings(_Frozen):
    """A built-in network's vehicle type, in m and m/s². What is left out keeps its value."""

    length: Positive | None = None
    accel: Positive | None = None
    decel: Positive | None = None
    width: Positive | None = None
    share: Annotated[float, Field(ge=0, le=1)] | None = None  # of traffic, for an added type


class SignalPlan(_Frozen):
    """The timings of a baseline signal, in s and m. The defaults are SUMO's."""

    layout: Layout = "own"  # the scenario's phases, or one of netconvert's layouts
    min_green: Positive = 5.0
    max_green: Positive = 50.0
    max_gap: Positive = 3.0  # actuated: the headway that ends a green
    detector_gap: Positive = 2.0  # actuated: driving time from the detector to the line
    detector_range: Positive = 100.0  # delay-based and max-pressure
    rest: bool = False  # actuated: a green lasts until another is asked for
    switch_margin: Annotated[float, Field(ge=0)] = (
        1.0  # max-pressure: the vehicles that a change needs
    )
    min_time_loss: Annotated[float, Field(ge=0)] = 1.0  # delay-based: the loss that holds a green
    extra_red: Annotated[float, Field(ge=0, le=60)] = 0.0  # added to every all-red
    greens: dict[str, tuple[Positive, ...]] = {}  # fixed, coordinated: by signal, in phase order
    cycle: Annotated[float, Field(gt=0, le=600)] | None = None  # coordinated
    offsets: dict[str, float] = {}  # coordinated: by signal, when its first green begins
    advice: Annotated[float, Field(ge=0)] = 0.0  # coordinated: the range of speed advice

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min_green > self.max_green:
            raise ValueError("The signal's min_green is above its max_green. Swap them.")
        return self


class Settings(_Frozen):
    """One run. None leaves the choice to the scenario or the controller."""

    scenario: str = "crossing"  # a built-in name, or the path of a .sumocfg file
    controller: Literal[Controller, "own"] = "platoon"
    label: str | None = None  # the user's name for this variant of it
    code: str | None = None  # the class of the controller OWN
    time_limit: Positive | None = None  # s for one call of a user's code
    seed: Annotated[int, Field(ge=0, lt=TUNING_SEED)] = 1
    duration: Annotated[float, Field(gt=0, le=LONGEST_DURATION)] | None = None
    warm_up: Annotated[float, Field(ge=0)] = 0.0
    step_length: Annotated[float, Field(ge=0.001, le=1)] | None = None
    drivers: Literal["as-is", "automated", "human"] = "as-is"
    automated_share: float | None = None
    scale: Annotated[float, Field(gt=0, le=100)] = 1.0
    turn_limit: Positive | Literal["off"] | None = None  # m/s² sideways
    breakdowns: Annotated[int, Field(ge=0, le=1_000_000)] = 0
    # Demand on built-in networks.
    rate: tuple[Annotated[float, Field(ge=0, le=100)], ...] | None = None
    trucks: Annotated[float, Field(ge=0, le=1)] | None = None
    pedestrians: Annotated[float, Field(ge=0, le=20_000)] | None = None  # an hour, on four-way
    arrivals: str | None = None  # the path of a file to replay
    vehicle_types: dict[str, TypeSettings] = {}
    # Control.
    junctions: tuple[str, ...] | None = None
    region: Positive | None = None
    separation: str | None = None  # one of SEPARATION_RULES, or the path of a table
    discipline: str | None = None
    spacing: Literal["paper", "compact"] | None = None
    max_wait: Positive | None = None
    max_walk_wait: Positive | None = None
    min_pet: Annotated[float, Field(ge=0, le=60)] | None = None
    guard: Literal["strict", "reactive"] = "strict"
    priority: dict[str, float] = {}  # weights by vehicle class
    latency: Annotated[float, Field(ge=0, le=10)] = 0.0  # s, each way
    message_loss: float = 0.0
    loss_burst: Annotated[float, Field(gt=0, le=600)] | None = None  # s
    position_noise: Annotated[float, Field(ge=0, le=100)] = 0.0  # m
    signal: SignalPlan | None = None  # tuned before the run if None
    signal_file: str | None = None  # the path of signal programs that replace the scenario's
    sumo_options: tuple[str, ...] = ()

    @classmethod
    def create(cls, **values: Any) -> Self:
        """Like the constructor, but a bad value raises InputError."""
        try:
            return cls(**values)
        except ValidationError as error:
            raise InputError("\n".join(map(_explain, error.errors()))) from None

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some values changed."""
        return self.create(**{**dict(self), **changes})

    @property
    def name(self) -> str:
        return self.label or self.controller

    @property
    def own_code(self) -> list[str]:
        """The names of the user's code that it runs."""
        return [name for name in (self.code, self.discipline) if name and is_named(name)]

    @property
    def separation_file(self) -> str | None:
        return None if self.separation in SEPARATION_RULES else self.separation

    @field_validator("rate", "junctions", mode="before")
    @classmethod
    def _listed(cls, value: Any) -> Any:
        """One value, a list, or text with commas."""
        if isinstance(value, str):
            return [part.strip() for part in value.split(",")]
        return [value] if isinstance(value, int | float) else value

    @field_validator("turn_limit", mode="before")
    @classmethod
    def _off_or_number(cls, value: Any) -> Any:
        if value is None or value == "off":
            return value
        if isinstance(value, bool) or not (number(str(value)) or 0) > 0:
            raise ValueError(f"The turn limit is {value!r}. Give m/s² above 0, or off.")
        return float(value)

    @field_validator("priority", mode="before")
    @classmethod
    def _weighted(cls, value: Any) -> dict[str, float]:
        return weights(value)

    @field_validator("automated_share", "message_loss")
    @classmethod
    def _a_share(cls, share: float | None, info: ValidationInfo) -> float | None:
        if share is not None and not 0 <= share <= 1:
            raise ValueError(
                f"The {str(info.field_name).replace('_', ' ')} is {share:g}. "
                "Give a number from 0 to 1, such as 0.3 for 30%."
            )
        return share

    @field_validator("discipline")
    @classmethod
    def _known(cls, name: str | None) -> str | None:
        if name is not None and not is_named(name):  # a check must not run the user's code
            discipline_named(name)
        return name

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        demand = [name for name in ("rate", "trucks") if getattr(self, name) is not None]
        if (self.controller == OWN) != bool(self.code and is_named(self.code)):
            raise ValueError(
                "Give your own controller as FILE.py:NAME, in place of a built-in one."
            )
        if self.rate is not None and not any(self.rate):
            raise ValueError("Every rate is 0, so nothing would arrive. Give a rate above 0.")
        near = get_close_matches(self.scenario, BUILT_IN, 1, 0.75)
        if near and self.scenario not in BUILT_IN and "." not in self.scenario:
            raise ValueError(f"There is no scenario {self.scenario!r}. Did you mean {near[0]}?")
        if self.scenario not in BUILT_IN and (demand or self.vehicle_types):
            raise ValueError(
                f"The setting {(demand or ['vehicle_types'])[0]} is for the built-in networks "
                f"({', '.join(BUILT_IN)}), not {self.scenario!r}. "
                "A .sumocfg brings its own demand: change it with scale."
            )
        if self.rate is not None and self.scenario == "arterial":
            raise ValueError(
                "The roads of arterial have rates of their own. Change them with scale."
            )
        if self.pedestrians is not None and self.scenario != "four-way":
            raise ValueError("The setting pedestrians is for four-way. A .sumocfg brings its own.")
        if self.arrivals is not None and self.scenario != "crossing":
            raise ValueError("An arrivals file is replayed on crossing. Leave out the scenario.")
        if self.arrivals is not None and (demand or self.scale != 1):
            raise ValueError("An arrivals file is the demand. Leave out rate, trucks and scale.")
        if self.duration is not None and self.warm_up >= self.duration:
            raise ValueError(
                f"The warm-up of {self.warm_up:g} s leaves nothing of the duration of "
                f"{self.duration:g} s. Shorten it, or lengthen the duration."
            )
        return self


def _explain(error: Mapping[str, Any]) -> str:
    """One of pydantic's findings as a sentence."""
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    name = ".".join(part for part in error["loc"] if isinstance(part, str))
    if error["type"] == "extra_forbidden":
        owners: dict[str, type[BaseModel]] = {"vehicle_types": TypeSettings, "signal": SignalPlan}
        owner = owners.get(error["loc"][0], Settings)
        nearest = get_close_matches(str(error["loc"][-1]), owner.model_fields, n=1, cutoff=0)
        return f"There is no setting {name!r}. The nearest is {nearest[0]!r}."
    demand = error["msg"].replace("Input should", "It must").split(", unable to")[0]
    return f"The setting {name} is {error['input']!r}. {demand}."
