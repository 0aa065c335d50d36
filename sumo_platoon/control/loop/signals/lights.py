"""A site's lights. Whoever asks for a change, they stay lawful."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from sumo_platoon.control.demand.drivers import MIN_GREEN, MIN_YELLOW
from sumo_platoon.control.network.roads import Light
from sumo_platoon.control.site.signal_groups import SignalGroup
from sumo_platoon.control.site.sites import Site

REACTION = 1.0  # s that a driver may take to brake for a yellow
_MIN_RED = 1.0  # s
_ROUNDING = 1e-6  # s


class Aspect(Enum):
    RED = auto()
    YELLOW = auto()
    GREEN = auto()


@dataclass(slots=True)
class Lamp:
    aspect: Aspect = Aspect.RED
    since: float = -math.inf
    until: float = -math.inf  # at least
    withheld: bool = False  # it shows red all through this green

    def binds_from(self, now: float) -> float:
        """The first time at which a driver can be counted on to brake for it."""
        if self.aspect is Aspect.RED:
            return -math.inf
        return REACTION + (max(now, self.until) if self.aspect is Aspect.GREEN else self.since)


class Lights:
    def __init__(self, site: Site) -> None:
        self._site = site
        self.decel = 4.5  # m/s²; the weakest brakes seen, from those of SUMO's car
        self.lit: dict[Light, Lamp] = {}  # those that are not red
        self.changes: dict[Light, str] = {}  # yet to be sent

    @cached_property
    def _lamps(self) -> dict[Light, Lamp]:
        return {light: Lamp() for light in self._site.groups.rivals}

    def of(self, group: SignalGroup) -> Lamp:
        return self._lamps[group.entry[0]] if group.entry else Lamp()

    def allow_for(self, decel: float) -> None:
        self.decel = min(self.decel, decel)

    def yellow(self, speed: float) -> float:
        """Until the last driver who cannot stop has reached the line."""
        return max(MIN_YELLOW, REACTION + speed / (2 * self.decel))

    def opens_at(self, group: SignalGroup, now: float) -> float:
        """The soonest that it can be green."""
        own, rivals = self.of(group), self._site.groups.rivals
        if own.aspect is Aspect.GREEN:
            return now
        time, yellow = (
            own.until + _MIN_RED * (own.aspect is Aspect.YELLOW),
            self.yellow(group.speed),
        )
        for light, lamp in self.lit.items():
            if not rivals[light].isdisjoint(group.lights):
                time = max(time, max(now, lamp.until) + yellow * (lamp.aspect is Aspect.GREEN))
        return max(time, now)

    def can_open(self, lights: Iterable[Light], now: float) -> bool:
        for light in lights:
            lamp = self._lamps[light]
            if lamp.aspect is not Aspect.GREEN and (
                lamp.aspect is Aspect.YELLOW
                or now < lamp.until
                or not self._site.groups.rivals[light].isdisjoint(self.lit)
            ):
                return False
        return True

    def open(self, lights: Iterable[Light], now: float, but: Collection[Light | None] = ()) -> None:
        """All of them, or none. Those in `but` count as open, and stay red for the drivers."""
        if self.can_open(lights := sorted(lights), now):
            for light in lights:
                if light not in self.lit:
                    letter = "g" if light in self._site.groups.yielding else "G"
                    self._lamps[light].withheld = light in but
                    self._set(light, Aspect.GREEN, letter, now, MIN_GREEN)

    def close(self, lights: Iterable[Light], now: float, yellow: float) -> None:
        """Those that have been green for long enough."""
        for light in lights:
            if self._lamps[light].aspect is Aspect.GREEN and now >= self._lamps[light].until:
                self._set(light, Aspect.YELLOW, "y", now, yellow)

    def prolong(self, group: SignalGroup, others: Iterable[SignalGroup], now: float) -> None:
        """Its yellow lasts until the others are red, or their greens can end."""
        for lamp in map(self.of, others):
            end = max(lamp.until, now + _ROUNDING) if lamp.aspect is Aspect.GREEN else lamp.until
            for light in group.entry:
                self._lamps[light].until = max(self._lamps[light].until, end)

    def walk(self, lights: Collection[Light], now: float) -> bool:
        """Give a crossing green, if its rivals are red. People may still be on it from before."""
        if any(not self._site.groups.rivals[light].isdisjoint(self.lit) for light in lights):
            return False
        for light in lights:
            self._set(light, Aspect.GREEN, "G", now, MIN_GREEN)
        return True

    def clear(self, lights: Collection[Light], now: float, until: float | None) -> None:
        """Show a crossing red. It counts as yellow while a time is given for it to be clear."""
        for light in filter(self.lit.__contains__, lights):
            if until is None:
                self._set(light, Aspect.RED, "r", now, 0.0)
            elif self.lit[light].aspect is Aspect.GREEN:
                self._set(light, Aspect.YELLOW, "r", now, _MIN_RED)
            else:
                self.lit[light].until = max(until, now + _MIN_RED)

    def take_over(self, lit: Collection[Light], now: float) -> None:
        """What the signal's own program had open ends with a yellow."""
        groups = self._site.groups.all
        for light in sorted({light for group in groups for light in group.lights if light in lit}):
            self._set(light, Aspect.YELLOW, "y", now, self.yellow(max(x.speed for x in groups)))

    def tick(self, now: float) -> None:
        for light, lamp in list(self.lit.items()):
            if lamp.aspect is Aspect.YELLOW and now >= lamp.until:
                self._set(light, Aspect.RED, "r", now, _MIN_RED)

    def reset(self) -> None:
        """The signal has run its own program, and is now all red."""
        self.lit, self.changes = {}, {}
        self.__dict__.pop("_lamps", None)

    def _set(self, light: Light, aspect: Aspect, letter: str, now: float, least: float) -> None:
        lamp = self._lamps[light]
        lamp.withheld &= aspect is not Aspect.RED
        self.changes[light] = "r" if lamp.withheld else letter
        lamp.aspect, lamp.since, lamp.until = aspect, now, now + least - _ROUNDING
        if aspect is Aspect.RED:
            del self.lit[light]
        else:
            self.lit[light] = lamp
