"""The two environments. docs/guides/learning.md describes them."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray
from pettingzoo import ParallelEnv

from sumo_platoon.api.keywords import settings_of
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.settings import PLATOON_CONTROLLERS, TUNING_SEED, Settings
from sumo_platoon.experiment.study.inputs import anchored
from sumo_platoon.learning.choices import ACTIONS, Choice
from sumo_platoon.learning.episodes import Episodes, Moment, Task, View
from sumo_platoon.learning.features import MOST, less_delay, observe

Info = dict[str, Any]
_METADATA: dict[str, Any] = {"name": "junctions_v0", "render_modes": ["rgb_array"], "render_fps": 2}


class _Shared:
    """What both environments are made of."""

    def __init__(
        self,
        scenario: str | os.PathLike[str] = "four-way",
        *,
        observation: Callable[[Choice], Any] = observe,
        observation_space: spaces.Space[Any] | None = None,
        reward: Callable[[Choice, Choice], float] = less_delay,
        render_mode: str | None = None,
        **settings: Any,
    ) -> None:
        values = {"controller": "platoon-smooth", "duration": 300, "scenario": scenario}
        checked = anchored(Settings.create(**settings_of(values | settings)), Path())
        if checked.controller not in PLATOON_CONTROLLERS:
            raise InputError(f"A policy needs the guard of {', '.join(PLATOON_CONTROLLERS)}.")
        if render_mode not in (None, "rgb_array"):
            raise InputError(f"There is no render mode {render_mode!r}. Give rgb_array, or none.")
        self.idle = View(observation(Choice()), Choice().mask, 0.0)
        example, (low, high) = np.asarray(self.idle.observation), (-np.inf, np.inf)
        low, high = (0.0, MOST) if observation is observe else (low, high)
        self.space = observation_space or spaces.Box(low, high, example.shape, example.dtype.type)
        self.episodes = Episodes(Task(checked, observation, reward))
        self._seeds = np.random.default_rng(checked.seed)

    def begin(self, seed: int | None, sites: list[str]) -> Moment:
        """A seed is that of `run`, and also decides those of the episodes after it."""
        if seed is None:
            seed = int(self._seeds.integers(TUNING_SEED))
        else:
            self._seeds = np.random.default_rng(seed)
        moment: Moment = self.episodes.ask("reset", seed % TUNING_SEED, sites)
        return moment

    def told(self, moment: Moment, site: str) -> tuple[View, Info]:
        view = moment.views.get(site, self.idle)
        chooses = site in moment.views and moment.outcome is None
        info = {"action_mask": view.mask.copy(), "has_choice": chooses, "time": moment.time}
        return view, info | (moment.outcome or {})


class JunctionEnv(gymnasium.Env[Any, Any]):
    """One site, by default the busiest. The others keep the controller's own discipline."""

    metadata = _METADATA

    def __init__(self, scenario: Any = "four-way", *, site: str | None = None, **more: Any) -> None:
        self._shared, self.render_mode = _Shared(scenario, **more), more.get("render_mode")
        sites, self._mask = self._shared.episodes.sites, self._shared.idle.mask
        if site not in (None, *sites):
            self.close()
            raise InputError(f"There is no site {site!r}. Choose from {', '.join(sites)}.")
        self.site = site or sites[0]
        self.observation_space, self.action_space = self._shared.space, spaces.Discrete(ACTIONS)

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Any, Info]:
        super().reset(seed=seed)
        view, info = self._shared.told(self._shared.begin(seed, [self.site]), self.site)
        self._mask = view.mask
        return view.observation, info

    def step(self, action: Any) -> tuple[Any, float, bool, bool, Info]:
        moment: Moment = self._shared.episodes.ask("act", max(0, int(action)))
        view, info = self._shared.told(moment, self.site)
        self._mask, ended = view.mask, moment.outcome is not None
        return view.observation, view.reward, ended and not moment.truncated, moment.truncated, info

    def action_masks(self) -> NDArray[np.bool_]:
        """As Stable-Baselines3 asks for it."""
        return np.asarray(self._mask, dtype=bool)

    def render(self) -> Any:
        return self._shared.episodes.ask("draw", self.site) if self.render_mode else None

    def close(self) -> None:
        self._shared.episodes.close()


class parallel_env(ParallelEnv):  # type: ignore[misc]  # PettingZoo's name for it
    """An agent for each site. In each step one of them has a choice."""

    metadata: ClassVar = _METADATA

    def __init__(self, scenario: Any = "arterial", **more: Any) -> None:
        self._shared, self.render_mode = _Shared(scenario, **more), more.get("render_mode")
        self.possible_agents, self.agents = sorted(self._shared.episodes.sites), list[str]()
        self.action_spaces = {site: spaces.Discrete(ACTIONS) for site in self.possible_agents}
        self.observation_spaces = dict.fromkeys(self.possible_agents, self._shared.space)
        self._choosing = self._shared.episodes.sites[0]

    def observation_space(self, agent: str) -> spaces.Space[Any]:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> spaces.Space[Any]:
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: Info | None = None) -> tuple[Info, Info]:
        self.agents = list(self.possible_agents)
        observations, _, infos = self._told(self._shared.begin(seed, self.agents))
        return observations, infos

    def step(self, actions: Info) -> tuple[Info, Info, Info, Info, Info]:
        action = max(0, int(actions.get(self._choosing, 0)))
        moment: Moment = self._shared.episodes.ask("act", action)
        observations, rewards, infos = self._told(moment)
        ended = moment.outcome is not None
        terminated = dict.fromkeys(self.agents, ended and not moment.truncated)
        truncated = dict.fromkeys(self.agents, moment.truncated)
        self.agents = [] if ended else self.agents
        return observations, rewards, terminated, truncated, infos

    def _told(self, moment: Moment) -> tuple[Info, Info, Info]:
        self._choosing = next(iter(moment.views))
        told = {site: self._shared.told(moment, site) for site in self.agents}
        return (
            {site: view.observation for site, (view, _) in told.items()},
            {site: view.reward for site, (view, _) in told.items()},
            {site: info for site, (_, info) in told.items()},
        )

    def render(self) -> Any:
        """The site that has the choice."""
        return self._shared.episodes.ask("draw", self._choosing) if self.render_mode else None

    def close(self) -> None:
        self._shared.episodes.close()
