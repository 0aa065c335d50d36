"""One hour of one junction, from all the counts in a sheet."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.counts import APPROACHES, LETTERS
from sumo_platoon.experiment.counts.headings import Meaning
from sumo_platoon.experiment.counts.sheet import Count, Sheet, moment
from sumo_platoon.experiment.inputs.clock_times import days_of
from sumo_platoon.experiment.inputs.numbers import NumberError
from sumo_platoon.experiment.inputs.tables import fold

_DAY = 24 * 60  # minutes
_MOST_SHOWN = 12
Series = dict[int, Count]  # by minutes from a fixed midnight


@dataclass(frozen=True)
class Hour:
    junction: str
    start: str  # in words; empty if the sheet has no times
    vehicles: dict[str, list[float]]  # by movement, in each of the hour's equal intervals
    heavy: dict[str, float]  # a share, by movement
    people: dict[str, float]  # in the hour, by the approach whose leg they cross

    @property
    def volumes(self) -> dict[str, int]:
        return {movement: round(sum(counts)) for movement, counts in self.vehicles.items()}

    @property
    def peak_factor(self) -> float | None:
        """The hour's volume over four times that of its busiest quarter."""
        totals = [sum(each) for each in zip(*self.vehicles.values(), strict=True)]
        size, rest = divmod(len(totals), 4)
        quarters = [sum(totals[n * size : (n + 1) * size]) for n in range(4)]
        return None if rest else sum(totals) / (4 * max(quarters))


def choose_hour(sheet: Sheet, junction: str | None, start: str | None) -> Hour:
    """By default the busiest."""
    junction, counts = _of_one_junction(sheet, junction)
    table = _Table(sheet, counts)
    if counts[0].minute is None and start is not None:
        raise InputError(f"{sheet.path} has one hour and no times. Leave out --hour.")
    first = table.busiest() if start is None else table.named(start)
    if first is None:
        raise InputError(f"{sheet.path} has no whole hour of counts. Add the missing intervals.")
    if gap := table.gap(first):
        whole = table.busiest(whole=True)
        other = (
            ""
            if whole is None
            else f', or take the busiest whole hour: --hour "{table.name(whole)}"'
        )
        which = "chosen" if start else "peak"
        hour = f"the {which} hour, from {table.name(first)}," if table.name(first) else "the hour"
        raise InputError(f"{sheet.path}: {hour} has a gap, {gap}. Fill it in{other}.")
    return table.hour(junction, first)


def _of_one_junction(sheet: Sheet, wanted: str | None) -> tuple[str, list[Count]]:
    names = list(dict.fromkeys(count.junction for count in sheet.counts))
    matching = [x for x in names if wanted is None or _key(x) == _key(wanted)]
    if len({_key(name) for name in matching}) != 1:
        problem = "several junctions" if matching else f"no junction {wanted!r}"
        fix = f"Give --junction with one of: {_some(names)}" if any(names) else "Leave it out"
        raise InputError(f"{sheet.path} has counts of {problem}. {fix}.")
    return matching[0], [count for count in sheet.counts if count.junction in matching]


def _key(name: str) -> str:
    """A spreadsheet may write 7 as 7.0 or 007."""
    with suppress(ValueError):
        return f"{float(name.replace(',', '.')):.15g}"
    return fold(name)


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_SHOWN
    return ", ".join(names[:_MOST_SHOWN]) + (f" and {more} more" if more > 0 else "")


class _Table:
    def __init__(self, sheet: Sheet, counts: Sequence[Count]) -> None:
        self._path, self._timed = sheet.path, counts[0].minute is not None
        self._days = _days(counts)
        minutes = sorted({count.minute or 0 for count in counts})
        gaps = Counter(later - minute for minute, later in pairwise(minutes))
        self._step = min(gaps, key=lambda gap: (-gaps[gap], gap), default=60)
        if 60 % self._step:
            raise InputError(
                f"{sheet.path} has counts every {self._step} minutes. Give 5, 10, 15, 30 or 60."
            )
        every: dict[Meaning, Series] = defaultdict(dict)
        for count in counts:
            time = self._days[count.date] * _DAY + (count.minute or 0) - self._step * sheet.ends
            if (other := every[count.meaning].setdefault(time, count)).value != count.value:
                what = " at ".join(filter(None, (_movement(count.meaning), self.name(time))))
                raise InputError(
                    f"{sheet.path} has two counts for {what}, on lines {other.line} and "
                    f"{count.line}. Remove one, or add a column that says its Date or Junction."
                )
        # A column that never has a vehicle is a movement that does not exist.
        self._series = {x: one for x, one in every.items() if any(c.value for c in one.values())}
        self._traffic = [x for x in self._series if x.turn and x.kind != "people" and not x.percent]
        absent = {_movement(x) for x in every if x.turn} - set(map(_movement, self._traffic))
        sheet.remarks += [f"Left out, with no vehicle: {', '.join(sorted(absent))}."] * bool(absent)
        self.times = sorted({time for one in every.values() for time in one})
        self._check_kinds()

    def _check_kinds(self) -> None:
        if not self._traffic:
            raise InputError(f"{self._path} counts no vehicle at this junction. Check the numbers.")
        whole = {_movement(x) for x in self._traffic if not x.kind}
        for one in (x for x in self._series if x.kind != "people" and not x.percent):
            if not one.turn or (one.kind and _movement(one) in whole):
                raise InputError(
                    f"{self._path}: the {one.part or 'vehicles'} of {_movement(one)} could be "
                    "among the other counts, or on top of them. Give each turn's Cars and Trucks, "
                    "or all its vehicles and a Heavy %."
                )

    def name(self, time: int) -> str:
        date = next((text for text, day in self._days.items() if day == time // _DAY), "")
        clock = f"{time % _DAY // 60:02}:{time % 60:02}"
        return f"{date if len(self._days) > 1 else ''} {clock}".strip() * self._timed

    def named(self, text: str) -> int:
        if (when := moment(text)) is None:
            raise InputError(f"--hour is {text!r}. Give the hour's start, like 16:30.")
        dates = [x for x in self._days if not (when[0] and x) or _alike(x, when[0])]
        found = [self._days[date] * _DAY + when[1] for date in dates]
        if len(found) > 1:
            choices = _some([f'"{self.name(time)}"' for time in found])
            raise InputError(f"{self._path} has several days. Give --hour with one of: {choices}.")
        if not found or not any(map(self.times.__contains__, self._window(found[0]))):
            raise InputError(
                f"{self._path} has no interval from {text}. They begin every {self._step} minutes, "
                f"from {self.name(self.times[0])} to {self.name(self.times[-1])}."
            )
        return found[0]

    def _window(self, first: int) -> range:
        return range(first, first + 60, self._step)

    def busiest(self, whole: bool = False) -> int | None:
        """A short gap counts as its neighbours do, so that it cannot move the peak unnoticed."""
        totals = {time: self._likely(time) for start in self.times for time in self._window(start)}
        hours = {
            x: [*map(totals.get, self._window(x))] for x in totals if not (whole and self.gap(x))
        }
        found = {x: sum(filter(None, each)) for x, each in hours.items() if None not in each}
        return max(found, key=lambda time: (found[time], -time), default=None)

    def _likely(self, time: int) -> float | None:
        total = 0.0
        for meaning in self._traffic:
            if (value := self._value(meaning, time)) is None:
                sides = (range(time + x, time + 3 * x, x) for x in (-self._step, self._step))
                near = [[self._value(meaning, at) for at in side] for side in sides]
                known = [next((x for x in side if x is not None), None) for side in near]
                if None in known and time not in self._series[meaning]:
                    return None  # counting had ended, or not begun
                value = fmean([x for x in known if x is not None] or [0])
            total += value
        return total

    def _value(self, meaning: Meaning, time: int) -> float | None:
        return count.value if (count := self._series[meaning].get(time)) else None

    def gap(self, first: int) -> str:
        """In words. Empty if the hour is whole."""
        for time in self._window(first):
            for one in (one for one in self._traffic if self._value(one, time) is None):
                count = self._series[one].get(time)
                if count is None:
                    return f"with no count of {_movement(one)} at {self.name(time)}"
                return f"with no count of {_movement(one)} on line {count.line}"
        return ""

    def hour(self, junction: str, first: int) -> Hour:
        values = {
            x: [self._value(x, at) or 0.0 for at in self._window(first)] for x in self._series
        }
        vehicles, heavy = dict[str, list[float]](), dict[str, float]()
        for movement in (approach + letter for approach in APPROACHES for letter in LETTERS):
            if parts := [x for x in self._traffic if _movement(x) == movement]:
                vehicles[movement] = [*map(sum, zip(*map(values.get, parts), strict=True))]
                trucks = sum(sum(values[x]) for x in parts if x.kind == "heavy")
                given = [x for x in values if x.percent and movement.startswith(_movement(x))]
                share = fmean(values[max(given, key=_movement)]) / 100 if given else 0.0
                heavy[movement] = trucks / sum(vehicles[movement]) if trucks else share
        if not any(map(any, vehicles.values())) or max(heavy.values()) > 1:
            raise InputError(
                f"{self._path} has no vehicle in that hour, or over 100% of heavy ones. "
                "Check the numbers, or choose another --hour."
            )
        people = Counter[str]()
        for one in (one for one in values if one.kind == "people"):
            people[one.approach] += round(sum(values[one]))
        return Hour(junction, self.name(first), vehicles, heavy, dict(+people))


def _movement(meaning: Meaning) -> str:
    return meaning.approach + meaning.turn


def _days(counts: Sequence[Count]) -> dict[str, int]:
    """Days whose order cannot be told are kept apart, so that no hour spans two of them."""
    lines = {count.date: count.line for count in counts}
    with suppress(NumberError):
        return days_of(lines)[0]
    return {text: 2 * number for number, text in enumerate(lines)}


def _alike(written: str, wanted: str) -> bool:
    with suppress(NumberError):
        return len(set(days_of({written: 0, wanted: 0})[0].values())) == 1
    return written == wanted
