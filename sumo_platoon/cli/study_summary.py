"""Writing a study's report, and printing its result."""

import sys
from collections import defaultdict
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from sumo_platoon.experiment.study.store import failure_file
from sumo_platoon.report.study.comparison import standings
from sumo_platoon.report.study.findings import alarms, design, findings
from sumo_platoon.report.study.page import warnings, write_report
from sumo_platoon.report.study.saved import Study, read_study
from sumo_platoon.report.study.tables import Cell, Table, result_table
from sumo_platoon.report.study.wording import counted

_STYLES = {"good": "green", "bad": "bold red", "caution": "yellow", "": ""}
_MOST_ROWS = 60  # printed
_LOG_WIDTH = 200  # characters; nothing is folded when the output is not a terminal


def publish(folder: Path) -> bool:
    """Returns whether every run ended, with no controlled vehicle in a collision."""
    study = read_study(folder)
    compared = standings(study)
    page = write_report(study, compared)
    console = Console(soft_wrap=True)
    console.width = console.width if console.is_terminal else _LOG_WIDTH
    console.print(Text(study.manifest["title"], "bold"), Text(design(study)), sep="\n")
    if len(compared) <= _MOST_ROWS:
        console.print(_grid(result_table(compared)), soft_wrap=False)
    else:
        console.print(Text(f"\nThe table has {len(compared):,} rows: see the report.\n"))
    for finding in findings(compared):
        headline = (finding.headline, _STYLES[finding.tone])
        console.print(Text.assemble((f"{finding.controller}: ", "bold"), headline))
        for sentence, tone in finding.details:
            console.print(Text(f"  {sentence}", _STYLES[tone]))
    print(f"Report: {page}\nRuns:   {folder / 'results.csv'}", flush=True)
    for warning in (*warnings(study), *alarms(study)):
        print(f"Warning: {warning}", file=sys.stderr)
    _print_failures(study)
    return all(run.summary and not run.summary["controlled_collisions"] for run in study.runs())


def _print_failures(study: Study) -> None:
    by_cause = defaultdict(list)
    for run in study.runs():
        if run.failure is not None:
            by_cause[run.failure].append(study.folder / failure_file(run.folder))
    for cause, logs in by_cause.items():
        print(f"Error: {counted(len(logs), 'run')} failed. {cause} See {logs[0]}", file=sys.stderr)


def _grid(table: Table) -> Grid:
    grid = Grid(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for index, column in enumerate(table.columns):
        heading = column.replace(" ", "\n", 1) if " " in column else column
        heading = heading.replace("\nbest ", " best\n")
        grid.add_column(
            heading, justify="left" if index in table.words else "right", overflow="fold"
        )
    for heading, rows in table.groups:
        if heading:
            grid.add_row(Text(heading, "bold underline"))
        for row in rows:
            grid.add_row(*map(_text, row), end_section=row is rows[-1])
    return grid


def _text(cell: Cell) -> Text:
    return Text.assemble(
        (cell.text, _STYLES[cell.tone]),
        (cell.margin and f" ±{cell.margin}", "dim"),
        (cell.note and f"\n  {cell.note}", _STYLES["caution"]),
    )
