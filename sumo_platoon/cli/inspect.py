"""`sumo-platoon inspect`."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from sumo_platoon.api.progress import progress_bar
from sumo_platoon.cli import options

if TYPE_CHECKING:
    from sumo_platoon.control.site.layout import Layout
    from sumo_platoon.experiment.scenario.inspection import Inspection

MOST_OTHERS = 15  # rows for junctions that are not controlled; junctions.csv has them all
MOST_DETAILED = 12  # sites printed and drawn in full


def command(
    scenario: options.Scenario,
    junction: options.Junction = None,
    region: options.Region = None,
    automated_share: options.AutomatedShare = None,
    out: options.Out = None,
) -> None:
    """List and draw a scenario's sites, with their volumes, regions and conflicts."""
    from sumo_platoon.experiment.folders import fresh_folder
    from sumo_platoon.experiment.scenario.inspection import inspect, write_tables
    from sumo_platoon.experiment.settings import Settings

    settings = Settings.create(
        scenario=scenario, junctions=junction, region=region, automated_share=automated_share
    )
    with progress_bar("Finding sites and conflicts"):
        found = inspect(settings)
    folder = fresh_folder(out, f"{Path(scenario).stem}-inspect")
    write_tables(found, folder)
    _print_junctions(found)

    from sumo_platoon.report.junction_figures import junction_figure, network_figure
    from sumo_platoon.report.style import save

    for number, layout in enumerate(found.layouts[:MOST_DETAILED], 1):
        _print_layout(number, layout, found)
        name = re.sub(r"[^\w-]+", "-", layout.site.id)[:40]
        figure = junction_figure(layout, found.names)
        drawing = save(figure, folder / f"junction-{number}-{name}", pdf=False)
        print(f"  Drawing: {drawing}")
    if (more := len(found.layouts) - MOST_DETAILED) > 0:
        print(f"\n{more} more sites would be controlled. Name them with --junction to see them.")
    save(network_figure(found.net, found.findings, found.layouts), folder / "network", pdf=False)
    print(f"\nThe map (network.png), junctions.csv and conflicts.csv are in {folder}")


def _print_junctions(found: "Inspection") -> None:
    from sumo_platoon.control.network.reading import connections_through

    chosen = found.sites
    links = {f.id: len(connections_through(found.net.getNode(f.id))) for f in found.findings}
    ranked = sorted(
        found.findings,
        key=lambda f: (
            f.id not in chosen,
            chosen.get(f.id),
            not f.signal,
            not f.refusal,
            -links[f.id],
        ),
    )
    shown = ranked[: len(chosen) + MOST_OTHERS]
    causes = list(dict.fromkeys(f.refusal for f in shown if f.refusal))
    numbers: dict[str | None, str] = {x.site.id: str(n) for n, x in enumerate(found.layouts, 1)}
    rows = [("Controlled", "Site", "Type", "Movements", "Junction")]
    for f in shown:
        status = "yes" if f.id in chosen else "with --junction"
        if f.refusal:
            status = f"no, see [{causes.index(f.refusal) + 1}]"
        signal = f" (signal {f.signal})" if f.signal not in (None, f.id) else ""
        rows.append(
            (status, numbers.get(chosen.get(f.id), ""), f.type, str(links[f.id]), f.id + signal)
        )
    _print_table(rows, "")
    if len(ranked) > len(shown):
        print(f"and {len(ranked) - len(shown):,} more in junctions.csv")
    for number, cause in enumerate(causes, 1):
        print(f"[{number}] {cause}")


def _print_layout(number: int, layout: "Layout", found: "Inspection") -> None:
    from sumo_platoon.control.network.reading import edge_of
    from sumo_platoon.experiment.scenario.turns import TURN_NAMES, Turn

    kinds = Counter(meeting.kind for meeting in layout.meetings)
    counts = ", ".join(f"{count} {kind}" for kind, count in kinds.most_common())
    print(f"\nSite {number}: {layout.title}\n  Conflicts between movements: {counts or 'none'}")
    rows = [("No.", "Approach", "Lane", "Region", "Turns", "Meets lanes")]
    for lane, region in layout.site.approaches.items():
        turns, foes = ", ".join(layout.turns(lane)), " ".join(map(str, layout.foes(lane)))
        name = found.names.get(edge_of(lane), "")
        rows.append(
            (str(layout.number(lane)), name, lane, f"{region:.0f} m", turns, foes or "none")
        )
    _print_table(rows, "  ")
    volumes = [("Vehicles an hour", *TURN_NAMES.values())]
    for edge in dict.fromkeys(map(edge_of, layout.site.approaches)) if found.volumes else ():
        each = (found.volumes.get(Turn(layout.site.id, edge, x)) for x in TURN_NAMES)
        volumes.append((found.names.get(edge, edge), *(f"{x:,.0f}" if x else "-" for x in each)))
    if volumes[1:]:
        _print_table(volumes, "  ")


def _print_table(rows: Sequence[Sequence[str]], indent: str) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(indent + "  ".join(map(str.ljust, row, widths)).rstrip())
