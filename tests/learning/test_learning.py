"""The environments, in real SUMO."""

import subprocess
import sys
from pathlib import Path

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from pettingzoo.test import parallel_api_test
from scenarios import every_turn, two_junctions

import sumo_platoon
from sumo_platoon import InputError, RunError
from sumo_platoon.learning import as_discipline, parallel_env

NAME = "sumo_platoon.learning:Junction-v0"
SHORT = {"scenario": "four-way", "duration": 30, "step_length": 0.4, "scale": 1.5}


def last(seen, mask):
    return int(mask.sum()) - 1


def play(env, seed, policy):
    (seen, info), ended, steps = env.reset(seed=seed), False, []
    while not ended:
        assert info["has_choice"] and info["action_mask"].sum() > 1
        steps.append(seen)
        seen, _, ended, _, info = env.step(policy(seen, info["action_mask"]))
    return np.array(steps), info


def test_gymnasiums_checker_passes_and_an_image_is_drawn():
    with gymnasium.make(NAME, render_mode="rgb_array", **SHORT) as env:
        check_env(env.unwrapped)
    with gymnasium.make(NAME, render_mode="rgb_array", **SHORT | {"duration": 90}) as env:
        env.reset(seed=1)
        while env.step(0)[4]["time"] < 40:
            pass
        assert (env.render() == (0x56, 0xB4, 0xE9)).all(axis=2).any()  # an automated vehicle


def test_pettingzoos_checker_passes(tmp_path):
    plan = two_junctions(150)
    scenario = plan.scenario(tmp_path, every_turn(plan, duration=20))
    env = parallel_env(scenario, automated_share=0.5, step_length=0.4)
    assert env.possible_agents == ["centre", "next"]
    parallel_api_test(env, num_cycles=200)
    env.close()


@pytest.mark.parametrize("share", [None, 0.5])
def test_a_policy_sees_in_a_run_what_it_saw_in_training(tmp_path, share):
    with gymnasium.make(NAME, automated_share=share, **SHORT) as env:
        _, other = play(env, 4, lambda *_: 0)
        trained, info = play(env, 4, last)
    seen = []
    policy = as_discipline(lambda *given: seen.append(given[0]) or last(*given))
    run = sumo_platoon.run(
        controller=policy, seed=4, automated_share=share, out=tmp_path, quiet=True, **SHORT
    )
    assert np.array_equal(seen, trained)
    assert info["mean_delay"] == pytest.approx(run.summary["mean_delay"], abs=0.01)
    assert info["mean_delay"] != other["mean_delay"]
    assert info["controlled_collisions"] == info["fallbacks"] == 0


def test_choices_are_made_late_enough_to_beat_the_order_of_arrival(tmp_path):
    busy = {"scale": 2, "duration": 120, "step_length": 0.25, "quiet": True}
    soonest, fcfs = (
        sumo_platoon.run("four-way", "platoon-smooth", discipline=x, out=tmp_path / str(n), **busy)
        for n, x in enumerate((as_discipline(lambda *_: 0), "fcfs"))
    )
    assert soonest.summary["mean_delay"] < 0.4 * fcfs.summary["mean_delay"]


def test_two_environments_run_side_by_side_with_the_users_functions():
    own = {"observation": lambda choice: np.array([len(choice.candidates)], np.float32)}
    own["reward"] = lambda before, after: 7
    envs = gymnasium.make_vec(NAME, 2, "async", **SHORT | {"duration": 200}, **own)
    envs.reset(seed=1)
    seen, rewards, *_, infos = envs.step([0, 1])
    envs.close()
    assert seen[:, 0].tolist() == infos["action_mask"].sum(axis=1).tolist()
    assert rewards.tolist() == [7, 7]


def test_faults_are_told_plainly():
    with pytest.raises(InputError, match="Choose from centre"):
        gymnasium.make(NAME, site="x", **SHORT)
    env = gymnasium.make(NAME, reward=lambda *_: 1 / 0, **SHORT)
    with env, pytest.raises(RunError, match="ZeroDivisionError"):
        env.reset()


def test_without_the_extra_the_import_says_what_to_install():
    code = "import sys; sys.modules['gymnasium'] = None; import sumo_platoon.learning"
    said = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    assert 'pip install ".[learning]"' in said


def test_the_example_trains_a_discipline(tmp_path):
    example = Path(__file__).parents[2] / "docs/examples/train.py"
    few = ["--generations", "1", "--population", "3", "--duration", "10"]
    subprocess.run([sys.executable, example, *few], cwd=tmp_path, check=True)
    trained = f"{tmp_path}/trained.py:trained"
    summary = sumo_platoon.run(controller=trained, out=tmp_path / "out", **SHORT).summary
    assert (summary["controller"], summary["unfinished"]) == ("trained", 0)
