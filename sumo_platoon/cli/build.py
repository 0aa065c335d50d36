"""`sumo-platoon build`."""

import shlex
import shutil
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sumo_platoon.cli import options
from sumo_platoon.cli.options import option
from sumo_platoon.errors import InputError

if TYPE_CHECKING:
    from sumo_platoon.experiment.counts.design import Design
    from sumo_platoon.experiment.counts.existing_plan import Plan
    from sumo_platoon.experiment.counts.hour import Hour

ROADS, SIGNAL = "Roads", "Existing signal"
Counts = Annotated[
    Path, typer.Argument(metavar="COUNTS", help="Turning counts, as CSV, .xlsx or .xls.")
]
Junction = Annotated[
    str | None, option("--junction", "ID", "Which of the sheet's junctions.", "the only one")
]
SheetName = Annotated[
    str | None, option("--sheet", "NAME", "Which sheet of a workbook.", "the one with counts")
]
Start = Annotated[
    str | None,
    option("--hour", "START", "The hour to build, as in 16:30 or '2026-03-24 16:30'.", "the peak"),
]
Heavy = Annotated[
    float | None,
    option("--trucks", "SHARE", "The share of heavy vehicles, from 0 to 1.", "as counted, or 0"),
]
Lanes = Annotated[
    list[str] | None,
    option("--lanes", "EB=L,T,TR", "An approach's lanes from the driver's left, each with its "
           "turns. Repeatable.", "enough for the volumes", ROADS),
]  # fmt: skip
Speeds = Annotated[
    list[str] | None,
    option("--speed", "[EB=]KMH", "The speed limit, as in 60, 35mph or EB=70. Repeatable.", "50",
           ROADS),
]  # fmt: skip
LeftHand = Annotated[
    bool, typer.Option("--left-hand", help="Traffic keeps left.", rich_help_panel=ROADS)
]
Phases = Annotated[
    str | None,
    option("--plan", "PHASES", "Each phase's movements and its green in s, as in "
           "EBL+WBL=10,EB+WB=35,NB+SB=25. It becomes as-is.", "SUMO's own guess", SIGNAL),
]  # fmt: skip
Yellow = Annotated[float, option("--yellow", "S", "After each phase, in s.", panel=SIGNAL)]
AllRed = Annotated[float, option("--all-red", "S", "After each yellow, in s.", panel=SIGNAL)]


def command(
    counts: Counts,
    out: options.Out = None,
    junction: Junction = None,
    sheet: SheetName = None,
    hour: Start = None,
    trucks: Heavy = None,
    lanes: Lanes = None,
    speed: Speeds = None,
    left_hand: LeftHand = False,
    plan: Phases = None,
    yellow: Yellow = 3.0,
    all_red: AllRed = 2.0,
) -> None:
    """Make a SUMO scenario from a sheet of turning counts."""
    from sumo_platoon.experiment.counts import writing
    from sumo_platoon.experiment.counts.design import design
    from sumo_platoon.experiment.counts.existing_plan import read_plan
    from sumo_platoon.experiment.counts.hour import choose_hour
    from sumo_platoon.experiment.counts.sheet import read_sheet
    from sumo_platoon.experiment.folders import fresh_folder, room_in

    if trucks is not None and not 0 <= trucks <= 1:
        raise InputError(f"--trucks is {trucks:g}. Give a share from 0 to 1, such as 0.05 for 5%.")
    found = read_sheet(counts, sheet)
    chosen = choose_hour(found, junction, hour)
    if trucks is not None:
        chosen = replace(chosen, heavy=dict.fromkeys(chosen.heavy, trucks))
    roads = design(chosen.volumes, lanes or (), speed or (), left_hand)
    signal = None if plan is None else read_plan(plan, yellow, all_red, roads.movements)
    existed, folder = out is not None and out.exists(), fresh_folder(out, counts.stem)
    try:
        with room_in(folder):
            remarks = writing.write_scenario(chosen, roads, signal, folder)
            _draw(chosen, folder)
    except InputError:
        shutil.rmtree(folder)
        if existed:
            folder.mkdir()
        raise
    print(*_lines(chosen, roads, signal, peak=hour is None), sep="\n")
    config = shlex.quote(str(folder / writing.CONFIG))
    print(f"Picture: {folder / 'junction.png'}")
    print(f"Next: sumo-platoon compare {config} --automated-share 0.2,0.5 --quick", flush=True)
    for remark in (*found.remarks, *remarks):
        print(f"Note: {remark}", file=sys.stderr)


def _draw(hour: "Hour", folder: Path) -> None:
    from sumo_platoon.control.network.reading import read_network
    from sumo_platoon.experiment.counts.writing import CENTRE, NETWORK
    from sumo_platoon.experiment.scenario.turns import Turn
    from sumo_platoon.report.style import save
    from sumo_platoon.report.volume_map import volume_map

    volumes = {Turn(CENTRE, name[:2], name[2]): count for name, count in hour.volumes.items()}
    names = {turn.edge: turn.edge for turn in volumes}
    save(volume_map(read_network(folder / NETWORK), volumes, names), folder / "junction")


def _lines(hour: "Hour", roads: "Design", plan: "Plan | None", peak: bool) -> Iterator[str]:
    volumes, factor = hour.volumes, hour.peak_factor
    when = f"{'Peak hour' if peak else 'Hour'} from {hour.start}" if hour.start else "One hour"
    yield (
        (f"Junction {hour.junction}. " if hour.junction else "")
        + f"{when}: {sum(volumes.values()):,} vehicles"
        + (f", peak hour factor {factor:.2f}" if factor else ", spread evenly")
    )
    yield f"    {'U':>6}{'L':>6}{'T':>6}{'R':>6}  Heavy  People  km/h  Lanes"
    for at, lanes in roads.lanes.items():
        own = {name: count for name, count in volumes.items() if name[:2] == at}
        heavy = sum(hour.heavy[x] * count for x, count in own.items()) / max(1, sum(own.values()))
        counts = "".join(f"{own.get(at + turn, '-'):>6}" for turn in "ULTR")
        yield (
            f"  {at}{counts}{heavy:>7.1%}{hour.people.get(at, 0):>8.0f}{roads.speeds[at]:>6.0f}  "
            f"{','.join(lanes)}{' (chosen)' * (at in roads.chosen)}"
        )
    if roads.chosen:
        yield "Those lanes were chosen for the volumes. --lanes gives the real ones."
    yield f"Traffic keeps {'left' if roads.left_hand else 'right'}."
    if plan:
        yield f"as-is runs your plan, with a cycle of {plan.cycle:g} s."
    else:
        yield "as-is runs SUMO's own guess of a signal plan. --plan gives the real one."
