"""Finding bad values before anything runs, where only the scenario can tell that they are bad."""

import tempfile
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.separation_file import read_separations
from sumo_platoon.experiment.running import takeover
from sumo_platoon.experiment.scenario import built_in
from sumo_platoon.experiment.scenario.preparation import prepare
from sumo_platoon.experiment.settings import (
    BUILT_IN,
    PLATOON_CONTROLLERS,
    SEPARATION_RULES,
    Settings,
)
from sumo_platoon.model.disciplines import discipline_named
from sumo_platoon.own_code import OwnCodeError


def check(runs: Sequence[Settings]) -> None:
    """Raise InputError for the first bad value. Each distinct scenario is loaded once."""
    by_inputs = defaultdict(list)
    for run in runs:
        if run.seed == runs[0].seed:
            _check_values(run)
            roads = len(run.rate or ())
            by_inputs[
                run.scenario, run.arrivals, run.junctions, run.sumo_options, run.signal_file, roads
            ].append(run)
    for alike in by_inputs.values():
        run = max(alike, key=_demands)
        with tempfile.TemporaryDirectory() as scratch:
            scenario = prepare(run, Path(scratch))
            if run.controller in PLATOON_CONTROLLERS:
                takeover.install_regions(scenario)


def _demands(run: Settings) -> tuple[bool, bool, float]:
    """A scenario that takes the highest of these takes the others too."""
    return run.controller != "as-is", run.controller in PLATOON_CONTROLLERS, run.region or 0


def _check_values(run: Settings) -> None:
    if run.discipline is not None:
        with suppress(OwnCodeError):  # its runs fail with that, and the others go on
            discipline_named(run.discipline)
    if run.scenario in BUILT_IN:
        built_in.vehicle_shares(run)
    if run.separation_file is not None:
        path = Path(run.separation_file)
        if not path.is_file():
            rule = get_close_matches(path.name, SEPARATION_RULES, n=1, cutoff=0)[0]
            raise InputError(
                f"The separation {path.name!r} is not a rule, and there is no file {path}. "
                f"The nearest rule is {rule!r}."
            )
        read_separations(path)
