"""Which of one vehicle's messages are lost: a good and a bad state, after Gilbert and Elliott."""

from random import Random


class Losses:
    def __init__(self, share: float, burst: float, seed: str) -> None:
        """`burst` is the mean length of a bad state, in messages."""
        self._random, self._share = Random(seed).random, share
        # No burst can be shorter on average than those that chance alone gives.
        self._recovers = 1 / burst if burst * (1 - share) > 1 else None
        self._bad = self._random() < share

    def draw(self) -> tuple[bool, bool]:
        """Whether the next message up, and the next one down, get through."""
        if self._recovers is None:
            return self._random() >= self._share, self._random() >= self._share
        odds = 1.0 if self._bad else self._share / (1 - self._share)
        self._bad ^= self._random() < odds * self._recovers
        return not self._bad, not self._bad
