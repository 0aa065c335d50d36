"""Train a linear policy with CMA-ES, and write it to a file that can enter the benchmark.

pip install ".[learning]" cma
python docs/examples/train.py
sumo-platoon benchmark trained.py:trained
"""

import argparse
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cma
import gymnasium
import numpy as np

# Both are near capacity, where the order matters.
SCENARIOS = (
    {"scenario": "crossing", "rate": 0.38},
    {"scenario": "four-way", "scale": 1.8},
)
POLICY = """import numpy as np

from sumo_platoon.learning import as_discipline

WEIGHTS = np.array({weights})
trained = as_discipline(lambda seen, mask: np.where(mask, seen @ WEIGHTS, -np.inf).argmax())
"""


def delay(env, weights, seed):
    """The mean delay of one episode, in which the candidate with the highest score goes."""
    (seen, info), ended = env.reset(seed=seed), False
    while not ended:
        action = np.where(info["action_mask"], seen @ weights, -np.inf).argmax()
        seen, _, terminated, truncated, info = env.step(action)
        ended = terminated or truncated
    return info["mean_delay"]


def train(generations, population, duration):
    envs = [
        gymnasium.make(
            "sumo_platoon.learning:Junction-v0", duration=duration, step_length=0.25, **x
        )
        for x in SCENARIOS
    ]
    options = {"popsize": population, "seed": 1, "verbose": -9}
    search = cma.CMAEvolutionStrategy(np.zeros(envs[0].observation_space.shape[1]), 1.0, options)
    with ThreadPoolExecutor() as threads:  # each environment simulates in a process of its own
        for generation in range(generations):
            tried, seed = search.ask(), 1000 + generation
            jobs = [
                threads.submit(list, map(delay, [env] * population, tried, [seed] * population))
                for env in envs
            ]
            delays = np.array([job.result() for job in jobs])
            search.tell(tried, np.log(delays).sum(axis=0).tolist())
            print(f"Generation {generation + 1}: median delays {np.median(delays, 1).round(1)} s")
    for env in envs:
        env.close()
    return search.mean


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--generations", type=int, default=16)
    parser.add_argument("--population", type=int, default=8)
    parser.add_argument("--duration", type=float, default=150, help="of an episode, in s")
    parser.add_argument("--out", type=Path, default=Path("trained.py"))
    given = parser.parse_args()
    if given.out.exists():
        parser.error(f"{given.out} exists already. Give --out another name.")
    weights = train(given.generations, given.population, given.duration)
    given.out.write_text(POLICY.format(weights=weights.round(3).tolist()))
    print(f"Now run: sumo-platoon benchmark {given.out}:trained")
