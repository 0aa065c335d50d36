"""How each contender stands against the best baseline of its condition."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from sumo_platoon.model.statistics import Estimate, paired_difference
from sumo_platoon.report.study.saved import Condition, Contender, Study

Verdict = Literal["less delay", "more delay", "not significant", "one seed, untested"]


@dataclass(frozen=True)
class Difference:
    """In mean delay, over the seeds that both sides finished."""

    seconds: Estimate
    share: float | None  # of the baseline's delay, if it has any

    @property
    def verdict(self) -> Verdict:
        if self.seconds.margin is None:
            return "one seed, untested"
        if not self.seconds.significant:
            return "not significant"
        return "less delay" if self.seconds.mean < 0 else "more delay"


@dataclass(frozen=True)
class Standing:
    condition: Condition
    contender: Contender
    delay: Estimate | None
    best: Contender | None  # the baseline with the least mean delay
    difference: Difference | None  # None for that baseline itself


def standings(study: Study) -> list[Standing]:
    found = []
    for condition in study.conditions:
        best = best_baseline(condition)
        for one in condition.contenders:
            difference = _difference(one, best) if best and one is not best else None
            found.append(Standing(condition, one, one.estimate("mean_delay"), best, difference))
    return found


def best_baseline(condition: Condition) -> Contender | None:
    """Judged on the seeds that all baselines finished, so that a lost run favours none."""
    baselines = {
        one: one.values("mean_delay") for one in condition.contenders if not one.challenges
    }
    delays = {one: values for one, values in baselines.items() if values}
    if not delays:
        return None
    shared = set.intersection(*map(set, delays.values()))
    return min(delays, key=lambda one: fmean(delays[one][seed] for seed in shared or delays[one]))


def hidden_by_jams(condition: Condition) -> list[Contender]:
    """The baselines that beat the best one on the seeds on which they did not jam."""
    if (best := best_baseline(condition)) is None:
        return []
    found, theirs = [], best.values("mean_delay")
    for one in condition.contenders:
        jammed = {seed for seed, summary in one.summaries.items() if summary.get("jams")}
        ours = one.values("mean_delay")
        leads = [theirs[seed] - ours[seed] for seed in ours.keys() & theirs.keys() - jammed]
        if jammed and not one.challenges and sum(leads) > 0:
            found.append(one)
    return found


def _difference(contender: Contender, baseline: Contender) -> Difference | None:
    ours, theirs = contender.values("mean_delay"), baseline.values("mean_delay")
    seeds = ours.keys() & theirs.keys()
    if not seeds:
        return None
    seconds = paired_difference({s: ours[s] for s in seeds}, {s: theirs[s] for s in seeds})
    reference = fmean(theirs[seed] for seed in seeds)
    return Difference(seconds, seconds.mean / reference if reference > 0 else None)


def unequal_demand(condition: Condition) -> bool:
    """Whether controllers saw different numbers of vehicles on one seed."""
    counts = defaultdict(set)
    for contender in condition.contenders:
        for seed, count in contender.values("vehicles").items():
            counts[seed].add(count)
    return any(len(seen) > 1 for seen in counts.values())
