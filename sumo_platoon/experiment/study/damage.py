"""Whether a saved run can still be believed."""

import json
from pathlib import Path

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.tables import read_csv

_NEEDED = {"controller", "settings", "vehicles", "mean_delay", "collisions", "warnings"}


def damaged_file(folder: Path) -> Path | None:
    """The first that is cut short or garbled. A bulky one that was deleted is no damage."""
    path = folder / "summary.json"
    try:
        summary = json.loads(path.read_bytes())
        if not summary.keys() >= _NEEDED:
            return path
        if (path := folder / "vehicles.csv").exists():
            delays = [float(x["trip_delay"]) for x in read_csv(path) if int(x["measured"])]
            if len(delays) != summary["vehicles"] or not path.read_bytes().endswith(b"\n"):
                return path
        if (path := folder / "trajectories.json").exists():
            return None if "vehicles" in json.loads(path.read_bytes()) else path
    except (OSError, InputError, ValueError, KeyError, TypeError, AttributeError):
        return path
    return None
