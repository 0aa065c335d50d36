"""`sumo-platoon report`."""

from pathlib import Path
from typing import Annotated

import typer

from sumo_platoon.cli import FAILED

Folder = Annotated[
    Path, typer.Argument(metavar="DIR", help="A folder that compare or sweep wrote.")
]


def command(folder: Folder) -> None:
    """Rebuild a study's report, tables and figures from its saved runs."""
    from sumo_platoon.api.studying import report

    if not report(folder).ok:
        raise typer.Exit(FAILED)
