"""A scenario in a run folder. `preparation.prepare` puts it there."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from sumo_platoon.control.demand.files import Demand
from sumo_platoon.control.site.survey import Survey
from sumo_platoon.experiment.scenario import config
from sumo_platoon.experiment.scenario.built_in import Naming
from sumo_platoon.experiment.scenario.census import Trip
from sumo_platoon.experiment.scenario.config import Options, files
from sumo_platoon.experiment.scenario.fleet import Fleet
from sumo_platoon.experiment.scenario.run_options import seconds
from sumo_platoon.experiment.settings import Settings

HOUR = 3600.0  # s, the default duration
SHORTEST_DRAIN = 1800.0  # s
DRAIN_FACTOR = 2.0  # times the duration
_DEVICE_FILES = ("vehroute-output", "device.ssm.file")


@dataclass
class Scenario:
    """A scenario on disk. The options name files in `folder` by relative paths."""

    settings: Settings  # with the defaults filled in
    folder: Path
    options: Options
    warnings: list[str]
    begin: float = 0.0
    duration: float = HOUR
    naming: Naming = field(default_factory=Naming)
    trips: list[Trip] = field(default_factory=list)
    survey: Survey = field(default_factory=lambda: Survey(None, Demand(), []))
    junctions: list[str] = field(default_factory=list)
    fleet: Fleet = field(default_factory=Fleet)
    rebuilt: bool = False  # the network, for a signal layout

    @property
    def net(self) -> Any:
        return self.survey.net

    @property
    def has_humans(self) -> bool:
        """Whether signals must be fit for human drivers."""
        return self.survey.demand.has_humans

    @property
    def has_state(self) -> bool:
        """Whether it begins from a saved state, which names the lanes inside its junctions."""
        return bool(self.options.get("load-state"))

    @property
    def step(self) -> float:
        return seconds(self.options["step-length"])

    @property
    def end(self) -> float:
        """When the run stops even if it has not drained."""
        if seconds(self.options.get("end", "-1")) >= 0:
            return seconds(self.options["end"])
        return self.begin + self.duration + max(SHORTEST_DRAIN, DRAIN_FACTOR * self.duration)

    def reseed(self, seed: int) -> None:
        """For one more simulation, where SUMO draws the demand."""
        self.options["seed"], self.settings = str(seed), self.settings.replace(seed=seed)
        self.fleet = replace(self.fleet, seed=seed, chosen={}, _riding={})
        self.warnings.clear()

    def paths(self, option: str) -> list[Path]:
        return [self.folder / path for path in files(self.options, option)]

    def add(self, name: str) -> None:
        """Load the additional file `name` after the others."""
        names = [*map(str, files(self.options, "additional-files")), name]
        self.options["additional-files"] = ",".join(names)

    def write(self, name: str, options: Options | None = None) -> list[str]:
        """Save a configuration, and return the arguments that load it."""
        config.write_config(self.options if options is None else options, self.folder / name)
        return ["--configuration-file", str(self.folder / name)]

    def silent_options(self) -> Options:
        """For simulations that only prepare the real one."""
        kept = {name: value for name, value in self.options.items() if not config.is_output(name)}
        # A type that asks for one of these devices needs a file, or would choose one.
        kept |= dict.fromkeys(self.options.keys() & _DEVICE_FILES, config.NO_FILE[0])
        return kept | {"no-warnings": "true", "verbose": "false", "end": ""}
