"""Options that several commands share, as annotations: `seed: options.Seed = 1`.

Values are checked by `Settings.create`, so that files and flags get the same messages.
"""

from pathlib import Path
from typing import Annotated, Any

import typer

DEMAND, CONTROL, SIMULATION = "Demand", "Platoon control", "Simulation"


def option(
    flag: str, metavar: str, text: str, default: str | bool = True, panel: str | None = None
) -> Any:
    """`default` words a default that the value alone does not explain."""
    return typer.Option(
        flag, metavar=metavar, help=text, show_default=default, rich_help_panel=panel
    )


Scenario = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="crossing, four-way, or a .sumocfg file.")
]
Out = Annotated[
    Path | None,
    option("--out", "DIR", "A new or empty folder for the results.", "a new one in ./results"),
]
Rate = Annotated[
    str | None,
    option("--rate", "R[,R…]", "Built-in networks: arrival rate λ per lane, in 1/s. One for all "
           "roads, or one each.", "0.25 on crossing", DEMAND),
]  # fmt: skip
Trucks = Annotated[
    float | None,
    option("--trucks", "SHARE", "Built-in networks: share of trucks, from 0 to 1.",
           "0.4 on crossing", DEMAND),
]  # fmt: skip
Arrivals = Annotated[
    str | None,
    option("--arrivals", "FILE", "Replay a table with columns lane, arrival (s) and type.",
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
StepLength = Annotated[
    float | None,
    option("--step-length", "S", "Simulation step in s, at most 1.",
           "0.1 built in; else the scenario's own, or 0.2", SIMULATION),
]  # fmt: skip
Junction = Annotated[
    str | None,
    option("--junction", "ID[,ID…]", "The junctions or signals to take over.",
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
    option("--discipline", "NAME", "Order of service: exhaustive, gated, k-limited[:K], "
           "fcfs or look-ahead.", "the controller's", CONTROL),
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
Guard = Annotated[
    str,
    option("--guard", "NAME", "strict raises separations to the braking-safe rule; reactive "
           "drives them as given, and can crash.", panel=CONTROL),
]  # fmt: skip
