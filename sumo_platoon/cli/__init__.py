"""The command line: parses, calls, prints."""

import atexit
import errno
import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from sumo_platoon.cli.help_pages import Page, Program
from sumo_platoon.errors import InputError, RunError

# Each is a module of this package with a function `command`.
COMMANDS = (
    *("build", "run", "compare", "sweep", "benchmark", "report", "replay", "inspect", "drill"),
    *("plan", "capacity"),
)
FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
_DEBUG = "SUMO_PLATOON_DEBUG"


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"sumo-platoon {version('sumo-platoon')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Signal-free junction control for SUMO, with platoons and fair signal baselines.

    Exit status: 0 done, 1 the run failed or a controlled vehicle collided, 2 bad input.
    """


def _application(arguments: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        cls=Program,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    named = [name for name in COMMANDS if name in arguments[:1]]
    for name in named or COMMANDS:
        module = import_module(f"{__name__}.{name}")
        app.command(name, cls=getattr(module, "Parser", Page))(module.command)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every console can show ± or a user's names
    atexit.register(gc.freeze)  # or Python ends by searching all that is loaded for garbage
    # A batch system's SIGTERM keeps the results, as Ctrl-C does.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say(f"Warning: {message}")
            _application(arguments)(arguments, prog_name="sumo-platoon")
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except (InputError, RunError, OSError) as error:
        full = isinstance(error, OSError) and error.errno == errno.ENOSPC
        _say(f"Error: {'The disk is full. Free some space, and try again.' if full else error}")
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except Exception as error:
        if os.environ.get(_DEBUG):
            raise
        _say(f"Error: sumo-platoon has a fault: {error!r}. Set {_DEBUG}=1 for details to report.")
        return FAILED
    finally:
        signal.signal(signal.SIGTERM, previous)
    return 0


def _say(message: str) -> None:
    print(message, file=sys.stderr)
