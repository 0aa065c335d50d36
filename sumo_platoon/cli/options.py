"""Options that several commands share. `with_settings` gives a command those of a run.

Values are checked by `Settings.create`, so that files and flags get the same messages.
"""

import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from sumo_platoon.cli.help_pages import Page

DEMAND, CONTROL, RADIO, SIMULATION = "Demand", "Platoon control", "Messages", "Simulation"
CONTROLLERS = (
    *("platoon-smooth", "platoon", "platoon-tight"),
    *("fixed", "actuated", "delay-based", "max-pressure", "coordinated", "all-way-stop", "as-is"),
)
DISCIPLINES = (
    "exhaustive, gated, k-limited[:K], fcfs, batch, look-ahead, optimal, or your own FILE.py:NAME."
)
SUMO_OPTIONS = "sumo_platoon.sumo_options"
Command = Callable[..., None]


def option(
    flag: str,
    metavar: str,
    text: str,
    default: str | bool = True,
    panel: str | None = None,
    choices: Sequence[str] = (),
) -> Any:
    """`default` words a default that the value alone does not explain."""

    def complete(incomplete: str) -> list[str]:
        return [choice for choice in choices if choice.startswith(incomplete)]

    return typer.Option(
        flag,
        metavar=metavar,
        help=f"{text} Default: {default}." if isinstance(default, str) else text,
        show_default=default is True,
        rich_help_panel=panel,
        autocompletion=complete if choices else None,
    )


Scenario = Annotated[
    str,
    typer.Argument(metavar="SCENARIO", help="crossing, four-way, arterial, or a .sumocfg file."),
]
Out = Annotated[
    Path | None,
    option("--out", "DIR", "A new or empty folder for the results.", "a new one in ./results"),
]
Jobs = Annotated[
    int | None, option("--jobs", "N", "How many runs go at a time.", "one for each core")
]
Cluster = Annotated[
    str | None,
    option("--cluster", "ADDRESS", "Run on the workers of this Dask scheduler, as in "
           "tcp://HOST:8786.", "this machine"),
]  # fmt: skip
Rate = Annotated[
    str | None,
    option("--rate", "R,…", "Built-in networks: arrival rate λ per lane, in 1/s. One for all "
           "roads, or one each.", "0.25 on crossing", DEMAND),
]  # fmt: skip
Trucks = Annotated[
    float | None,
    option("--trucks", "SHARE", "Built-in networks: share of trucks, from 0 to 1.",
           "0.4 on crossing", DEMAND),
]  # fmt: skip
Pedestrians = Annotated[
    float | None,
    option("--pedestrians", "N", "Give four-way sidewalks and crossings, and so many pedestrians "
           "an hour.", "none", DEMAND),
]  # fmt: skip
Types = Annotated[
    list[str] | None,
    option("--vehicle-type", "SPEC", "Built-in networks: add a type or change one, as in "
           "bus:length=12,accel=1.2,decel=3,share=0.1 (m and m/s²). Repeatable.",
           "car and truck", DEMAND),
]  # fmt: skip
Arrivals = Annotated[
    str | None,
    option("--arrivals", "FILE", "Replay a table with columns lane, arrival and type.",
           "random arrivals", DEMAND),
]  # fmt: skip
Scale = Annotated[float, option("--scale", "FACTOR", "Multiply the demand.", panel=DEMAND)]
Duration = Annotated[
    float | None,
    option("--duration", "S", "How long demand lasts, in s. The run then drains.",
           "3600, or up to the scenario's end if sooner", DEMAND),
]  # fmt: skip
WarmUp = Annotated[
    float,
    option("--warm-up", "S", "Leave vehicles due in the first S seconds out of the measures.",
           panel=DEMAND),
]  # fmt: skip
Seed = Annotated[int, option("--seed", "N", "Seed of the demand and of SUMO.", panel=DEMAND)]
Drivers = Annotated[
    str,
    option("--drivers", "NAME", "as-is, automated or human: how every vehicle type follows, "
           "under any controller.", panel=SIMULATION),
]  # fmt: skip
AutomatedShare = Annotated[
    float | None,
    option("--automated-share", "SHARE", "The share of automated vehicles, from 0 to 1. The others "
           "have human drivers, who follow lights.", "all but those marked as human", DEMAND),
]  # fmt: skip
StepLength = Annotated[
    float | None,
    option("--step-length", "S", "Simulation step in s, at most 1.",
           "0.1 built in; else the scenario's own, or 0.2", SIMULATION),
]  # fmt: skip
Junction = Annotated[
    str | None,
    option("--junction", "ID,…", "The junctions or signals to take over.",
           "every signalised one", SIMULATION),
]  # fmt: skip
Region = Annotated[
    float | None,
    option("--region", "METRES", "Length of the control region before each stop line, in m.",
           "600, or as the road and its detectors allow", CONTROL),
]  # fmt: skip
Separation = Annotated[
    str | None,
    option("--separation", "RULE", "paper, braking-safe, or a file with a table in s.",
           "the controller's", CONTROL),
]  # fmt: skip
Discipline = Annotated[
    str | None,
    option("--discipline", "NAME", f"Order of service: {DISCIPLINES}",
           "the controller's", CONTROL),
]  # fmt: skip
Spacing = Annotated[
    str | None,
    option("--spacing", "NAME", "paper (a fixed distance) or compact (shrinks with speed).",
           "the controller's", CONTROL),
]  # fmt: skip
MaxWait = Annotated[
    float | None,
    option("--max-wait", "S", "Serve a vehicle first once its delay would pass this, in s.",
           "no limit", CONTROL),
]  # fmt: skip
MaxWalkWait = Annotated[
    float | None,
    option("--max-walk-wait", "S", "The longest that a pedestrian waits for a walk signal, in s.",
           "45", CONTROL),
]  # fmt: skip
MinPet = Annotated[
    float | None,
    option("--min-pet", "S", "Keep a spot empty for this long between crossing or merging "
           "vehicles, in s.", "1.5 for platoon-smooth, else 0", CONTROL),
]  # fmt: skip
TurnLimit = Annotated[
    str | None,
    option("--turn-limit", "ACCEL|off", "Sideways acceleration in turns, in m/s², under any "
           "controller.", "5.5 where the network has no limit", SIMULATION),
]  # fmt: skip
Priority = Annotated[
    str | None,
    option("--priority", "CLASS[=W],…", "Count the delay of these vehicle classes for more, as "
           "in bus,emergency or bus=20.", "all alike", CONTROL),
]  # fmt: skip
Latency = Annotated[
    float, option("--latency", "S", "How long a message takes each way, in s.", panel=RADIO)
]
MessageLoss = Annotated[
    float, option("--message-loss", "SHARE", "The share of messages that are lost.", panel=RADIO)
]
LossBurst = Annotated[
    float | None,
    option("--loss-burst", "S", "How long a run of losses lasts on average, in s.",
           "each is lost by itself", RADIO),
]  # fmt: skip
Noise = Annotated[
    float,
    option("--position-noise", "METRES", "Standard deviation of the error in the positions that "
           "the controller reads, in m.", panel=RADIO),
]  # fmt: skip
TimeLimit = Annotated[
    float | None,
    option("--time-limit", "S", "How long one call of your own code may take, in s.", "30",
           SIMULATION),
]  # fmt: skip
Breakdowns = Annotated[
    int,
    option("--breakdowns", "N", "Break down up to N vehicles, one at a time, as a drill does.",
           panel=DEMAND),
]  # fmt: skip
Guard = Annotated[
    str,
    option("--guard", "NAME", "strict raises separations to the braking-safe rule; reactive "
           "drives them as given, and can crash.", panel=CONTROL),
]  # fmt: skip

_SETTINGS: dict[str, tuple[Any, object]] = {
    "rate": (Rate, None),
    "trucks": (Trucks, None),
    "pedestrians": (Pedestrians, None),
    "vehicle_type": (Types, None),
    "arrivals": (Arrivals, None),
    "scale": (Scale, 1.0),
    "duration": (Duration, None),
    "warm_up": (WarmUp, 0.0),
    "seed": (Seed, 1),
    "drivers": (Drivers, "as-is"),
    "automated_share": (AutomatedShare, None),
    "step_length": (StepLength, None),
    "turn_limit": (TurnLimit, None),
    "junction": (Junction, None),
    "region": (Region, None),
    "separation": (Separation, None),
    "discipline": (Discipline, None),
    "spacing": (Spacing, None),
    "max_wait": (MaxWait, None),
    "max_walk_wait": (MaxWalkWait, None),
    "min_pet": (MinPet, None),
    "guard": (Guard, "strict"),
    "priority": (Priority, None),
    "latency": (Latency, 0.0),
    "message_loss": (MessageLoss, 0.0),
    "loss_burst": (LossBurst, None),
    "position_noise": (Noise, 0.0),
    "breakdowns": (Breakdowns, 0),
    "time_limit": (TimeLimit, None),
}


def with_settings(*but: str) -> Callable[[Command], Command]:
    """Show Typer these options in place of a command's `**given`, unless it has its own."""

    def decorate(command: Command) -> Command:
        *own, _ = inspect.signature(command).parameters.values()
        skipped = {*but, *(parameter.name for parameter in own)}
        added = [
            inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind
            )
            for name, (kind, default) in _SETTINGS.items()
            if name not in skipped
        ]
        command.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
        return command

    return decorate


def keywords(context: typer.Context, given: dict[str, Any]) -> dict[str, Any]:
    """The options of `with_settings` that were changed, and those for SUMO."""
    changed = {name: value for name, value in given.items() if value != _SETTINGS[name][1]}
    return changed | {"sumo_options": context.meta.get(SUMO_OPTIONS, ())}


class Parser(Page):
    """Keeps what follows `--` for SUMO, where it would otherwise be taken for the scenario."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        split = args.index("--") if "--" in args else len(args)
        ctx.meta[SUMO_OPTIONS] = args[split + 1 :]
        return super().parse_args(ctx, args[:split])

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[-- SUMO OPTIONS]"]
