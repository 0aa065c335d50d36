"""Gymnasium and PettingZoo environments, in which a policy picks the order behind the guard."""

try:
    import gymnasium
    import pettingzoo  # noqa: F401
except ImportError as error:
    raise ImportError(
        "Learning needs Gymnasium and PettingZoo. In the project's folder, run: "
        'pip install ".[learning]"'
    ) from error

from sumo_platoon.learning.choices import Choice, as_discipline
from sumo_platoon.learning.environments import JunctionEnv, parallel_env
from sumo_platoon.learning.features import less_delay, observe

__all__ = ["Choice", "JunctionEnv", "as_discipline", "less_delay", "observe", "parallel_env"]

gymnasium.register("Junction-v0", f"{__name__}:JunctionEnv")
