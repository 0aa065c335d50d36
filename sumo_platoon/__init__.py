"""Signal-free junction control for SUMO. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sumo_platoon.api.results import RunResult, StudyResult, load
    from sumo_platoon.api.running import run
    from sumo_platoon.api.studying import benchmark, compare, sweep
    from sumo_platoon.control.plugin import Control, attach
    from sumo_platoon.control.records import Intervention, Record
    from sumo_platoon.errors import InputError, RunError
    from sumo_platoon.experiment.inputs.arrivals_file import read_arrivals
    from sumo_platoon.model.arrivals import Arrival, generate_arrivals
    from sumo_platoon.model.capacity import capacity, rates_for_loads
    from sumo_platoon.model.planning import plan
    from sumo_platoon.model.separation import SeparationTable
    from sumo_platoon.model.timetable import Request, Timetable
    from sumo_platoon.model.vehicles import CAR, TRUCK, VehicleType

__version__ = "0.2.0"
__all__ = [
    "CAR",
    "TRUCK",
    "Arrival",
    "Control",
    "InputError",
    "Intervention",
    "Record",
    "Request",
    "RunError",
    "RunResult",
    "SeparationTable",
    "StudyResult",
    "Timetable",
    "VehicleType",
    "attach",
    "benchmark",
    "capacity",
    "compare",
    "generate_arrivals",
    "load",
    "plan",
    "rates_for_loads",
    "read_arrivals",
    "run",
    "sweep",
]

# Each is imported on first use, so that the command line starts quickly.
_HOMES = {
    "api.results": ("RunResult", "StudyResult", "load"),
    "api.running": ("run",),
    "api.studying": ("benchmark", "compare", "sweep"),
    "control.plugin": ("Control", "attach"),
    "control.records": ("Intervention", "Record"),
    "errors": ("InputError", "RunError"),
    "experiment.inputs.arrivals_file": ("read_arrivals",),
    "model.arrivals": ("Arrival", "generate_arrivals"),
    "model.capacity": ("capacity", "rates_for_loads"),
    "model.planning": ("plan",),
    "model.separation": ("SeparationTable",),
    "model.timetable": ("Request", "Timetable"),
    "model.vehicles": ("CAR", "TRUCK", "VehicleType"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
