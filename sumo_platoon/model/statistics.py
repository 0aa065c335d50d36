"""Means over independent seeds, with Student's t intervals."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

CONFIDENCE = 0.95


@dataclass(frozen=True, slots=True)
class Estimate:
    """A mean and the half-width of its 95% interval, which one sample cannot give."""

    mean: float
    margin: float | None
    samples: int

    @property
    def significant(self) -> bool:
        """Whether the interval excludes zero."""
        return self.margin is not None and abs(self.mean) > self.margin


def estimate(samples: Sequence[float]) -> Estimate:
    """The mean of independent samples, with its interval."""
    count = len(samples)
    mean = statistics.fmean(samples)
    if count == 1:
        return Estimate(mean, None, 1)
    from scipy.special import stdtrit  # scipy.stats takes five times as long to import

    quantile = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2))
    return Estimate(mean, quantile * statistics.stdev(samples) / math.sqrt(count), count)


def paired_difference(values: Mapping[int, float], baseline: Mapping[int, float]) -> Estimate:
    """The mean of `values` minus `baseline`, seed by seed. No seed may be missing from either."""
    if values.keys() != baseline.keys():
        raise ValueError(f"Seeds {sorted(values.keys() ^ baseline.keys())} have no partner.")
    return estimate([values[seed] - baseline[seed] for seed in sorted(values)])
