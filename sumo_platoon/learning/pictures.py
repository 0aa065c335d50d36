"""An image of a site as it is now, drawn like the replay."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumo_platoon.experiment.measuring.film import Film
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.report.replay.gif import still
from sumo_platoon.report.replay.reels import scenery


def picture(sumo: Any, scenario: Scenario, junction: str) -> NDArray[np.uint8]:
    """The roads alone, if no simulation runs."""
    film = Film(scenario, junction)
    for _ in range(2 if sumo else 0):  # a frame is drawn between two samples
        film.sample(sumo, sumo.simulation.getTime())
    reel = film.reel()
    return np.asarray(still(reel | {"scenery": scenery(scenario.net, reel["centre"])}))
