"""Printing a study's result."""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rich.console import Console
from rich.text import Text

from sumo_platoon.report.study import leaderboard
from sumo_platoon.report.study.comparison import Standing
from sumo_platoon.report.study.findings import alarms, design, findings, quick_note
from sumo_platoon.report.study.page import warnings
from sumo_platoon.report.study.saved import Study
from sumo_platoon.report.study.tables import Cell, Table, result_table
from sumo_platoon.report.study.wording import counted, listed

_STYLES = {"good": "green", "bad": "bold red", "caution": "yellow", "": ""}
_MOST_ROWS, _MOST_CAUSES = 60, 5  # printed; the report has them all
_NOT_PRINTED = ("95th pct (s)", "Worst (s)")


def print_study(study: Study, compared: Sequence[Standing], page: Path) -> None:
    _print(_result(study, compared, page))
    for warning in (*warnings(study), *alarms(study)):
        print(f"Warning: {warning}", file=sys.stderr)
    _print_failures(study)


def _print_failures(study: Study) -> None:
    by_cause = defaultdict(list)
    for run in study.runs():
        if run.failure is not None:
            by_cause[run.failure].append(study.folder / run.evidence)
    for cause, logs in list(by_cause.items())[:_MOST_CAUSES]:
        files = listed(list(map(str, logs)))
        print(f"Error: {counted(len(logs), 'run')} failed. {cause} See {files}", file=sys.stderr)


def _result(study: Study, compared: Sequence[Standing], page: Path) -> Iterator[Text]:
    yield Text(study.manifest["title"], "bold")
    yield Text(design(study))
    yield Text(f"{note}\n" if (note := quick_note(study)) else "", _STYLES["caution"])
    if ranked := leaderboard.places(study, compared):
        yield from _lines(leaderboard.table(ranked))
        yield Text(f"\nRatios are to the best signal of each scenario.\nReport: {page}")
        return
    if len(compared) <= _MOST_ROWS:
        yield from _lines(result_table(compared))
    else:
        yield Text(f"The table has {len(compared):,} rows: see the report.")
    yield Text()
    for finding in findings(compared):
        headline = (finding.headline, _STYLES[finding.tone])
        yield Text.assemble((f"{finding.controller}: ", "bold"), headline)
        for sentence, tone in finding.details:
            yield Text(f"  {sentence}", _STYLES[tone])
    yield Text(f"Report: {page}")


def _print(lines: Iterable[Text]) -> None:
    console = Console(soft_wrap=True, force_jupyter=False)
    with console.capture() as captured:
        console.print(*lines, sep="\n")
    # A minus sign must survive any encoding.
    text = captured.get().replace("−", "-").replace("–", "-")
    print(text.encode(console.encoding, "replace").decode(console.encoding), end="", flush=True)


def _lines(table: Table) -> Iterator[Text]:
    """Headings and notes stay out of the columns, so that the table fits 80 characters."""
    shown = [index for index, column in enumerate(table.columns) if column not in _NOT_PRINTED]
    halves = [[Text(half, "bold") for half in _halves(column)] for column in table.columns]
    header = list(zip(*halves, strict=True))
    body = [list(map(_text, row)) for _, rows in table.groups for row in rows]
    widths = [max(cell.cell_len for cell in column) for column in zip(*header, *body, strict=True)]

    def line(cells: Sequence[Text]) -> Text:
        for index, cell in enumerate(cells):
            cell.align("left" if index in table.words else "right", widths[index])
        return Text("  ").join(cells[index] for index in shown)

    yield from map(line, header)
    for heading, rows in table.groups:
        if heading:
            yield Text(heading, "bold underline")
        for row in rows:
            yield line(list(map(_text, row)))
            if row[0].note:
                yield Text(f"  {row[0].note}", _STYLES["caution"])


def _halves(heading: str) -> tuple[str, str]:
    words = heading.split()
    splits = [(" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(len(words))]
    return min(splits, key=lambda halves: max(map(len, halves)))


def _text(cell: Cell) -> Text:
    return Text.assemble(
        (cell.text, _STYLES[cell.tone]), (cell.margin and f" ±{cell.margin}", "dim")
    )
