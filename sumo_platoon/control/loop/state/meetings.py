"""Where an automated vehicle meets a human driver or people, and the time between them."""

import math
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from sumo_platoon.control.demand.drivers import MIN_YELLOW
from sumo_platoon.control.demand.sizes import Size
from sumo_platoon.control.loop.signals.lights import REACTION
from sumo_platoon.control.network.crossings import Crossing
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.signal_groups import SignalGroup
from sumo_platoon.control.site.sites import Site
from sumo_platoon.control.site.zones import Conflict, Cut, leaves_at
from sumo_platoon.model.vehicles import RESPONSE_TIME, VehicleType

if TYPE_CHECKING:
    from sumo_platoon.control.loop.state.vehicle import Choice

HEAD_START = 2.0  # s that whoever goes first leaves a human driver
AT_THE_LINE = -1.0  # m; where SUMO's driver waits at red
SWITCH = 1.2  # s beyond the yellow, from the last driver of one green to the first of the next
_MARGINS = 0.35  # m of a zone that are there for sampling alone
_BEHIND_ONCOMING = 1.0  # s; a driver who gives way is at its waiting place already
_GAP = 1.0  # m behind a leader in a merge
_STEPPING_OUT = 1.0  # s
_DISCHARGE = 10.0  # m/s at which a queue passes the line


class Meeting(NamedTuple):
    """Positions are the automated vehicle's, and `their` ones the human driver's."""

    enter: float
    leave: float
    their_enter: float
    their_leave: float
    behind_them: Conflict
    gives_way_at: float  # where the driver waits outside the zone; minus infinity if it does not
    unheld: bool  # no light keeps the driver out of the zone

    @property
    def gives_way(self) -> bool:
        return self.gives_way_at > -math.inf


class Kind(NamedTuple):
    """Vehicles that the scheduler treats alike."""

    movement: Movement
    type: VehicleType
    speed: float
    headway: float
    min_gap: float
    size: Size
    human: bool = False


class Meetings:
    def __init__(
        self,
        site: Site,
        conflicts: Callable[[Movement, Size, Movement, Size], tuple[Conflict, ...]],
        cut: Callable[[Movement, Size, Crossing], Cut | None],
        sideways: bool,
    ) -> None:
        self._site, self._conflicts, self._cut = site, conflicts, cut
        self.between, self.waits_at = cache(self._between), cache(self._waits_at)
        self._largest = site.demand.largest._replace(roams=sideways)
        self.cross, self.with_choices = cache(self._cross), cache(self._with_choices)

    def _with_choices(
        self, own: Movement, choices: tuple["Choice", ...], size: Size, their_size: Size
    ) -> list[tuple["Choice", Meeting]]:
        return [(x, m) for x in choices for m in self.between(own, size, x.movement, their_size)]

    def _between(
        self, own: Movement, size: Size, theirs: Movement, their_size: Size
    ) -> tuple[Meeting, ...]:
        ahead = self._conflicts(own, size, theirs, their_size)
        behind = self._conflicts(theirs, their_size, own, size)
        unlit = not (theirs.enters and theirs.links and theirs.links[0].light)
        return tuple(
            Meeting(
                enter=second.enter,
                leave=leaves_at(first, _GAP),
                their_enter=first.enter,
                their_leave=leaves_at(second, _GAP),
                behind_them=second,
                gives_way_at=self._gives_way_at(theirs, own, first.enter),
                unheld=unlit or first.enter < AT_THE_LINE - _MARGINS,
            )
            for first, second in zip(ahead, behind[:: -1 if ahead is behind else 1], strict=True)
            if not first.from_one_lane
        )

    def _waits_at(self, movement: Movement, zone: float) -> float:
        """Where a driver who gives way does so, in the node in which the zone lies."""
        node = sum(movement.starts[link.via[0]] < zone for link in movement.links[1:])
        return movement.waiting_places[node] if movement.links else 0.0

    def _cross(self, own: Movement, size: Size, group: SignalGroup) -> bool:
        """Whether any driver of that group would drive into it."""
        found = (self.between(own, size, theirs, self._largest) for theirs in group.movements)
        return own.source not in group.lanes and any(not m.gives_way for one in found for m in one)

    def _gives_way_at(self, theirs: Movement, own: Movement, enter: float) -> float:
        roads = self._site.roads
        for number, link in enumerate(theirs.links if theirs.enters else ()):
            start, place = theirs.starts[link.via[0]], theirs.waiting_places[number]
            # A light further in may turn red behind it, and then it no longer gives way.
            trusted = not (link.second_light or (number and place > start))
            if trusted and place - _MARGINS <= enter < start + roads.inside(link):
                rule = roads.turns_across if link.light else roads.yields
                return place if any(rule(link, other) for other in own.links) else -math.inf
        return -math.inf

    def separation(self, first: Kind, second: Kind) -> float | None:
        """Seconds between two crossings, one or both by a human driver. It is only a forecast."""
        if first.movement.source == second.movement.source:
            speed = min(first.speed, second.speed, _DISCHARGE)
            return second.headway + (first.type.length + second.min_gap) / speed
        if first.human and second.human:
            return self._between_humans(first, second)
        automated, human = (second, first) if first.human else (first, second)
        group = self._site.groups.of.get(human.movement.source)
        sizes = automated.size, human.size
        choices = group.movements if group else (human.movement,)
        met = [
            m for one in choices for m in self.between(automated.movement, sizes[0], one, sizes[1])
        ]
        if not (met := [m for m in met if len(choices) == 1 or not m.gives_way]):
            return None
        stopping = second.speed / (2 * second.type.decel)
        if first.human:
            spans = (m.their_leave / first.speed - max(0.0, m.enter) / second.speed for m in met)
            return max(spans) + stopping + 2 * RESPONSE_TIME
        sure = max(m.leave for m in met) / first.speed - first.speed / (2 * first.type.decel)
        clear = max(m.leave / first.speed - m.their_enter / second.speed for m in met)
        return max(sure + stopping + REACTION, clear + HEAD_START)

    def after_people(self, crossing: Crossing, kind: Kind) -> float | None:
        """Seconds from a walk signal's start to a vehicle at its line. It is only a forecast."""
        clear = crossing.duration + _STEPPING_OUT
        if self._is_barred(kind, crossing):
            return clear + SWITCH
        if (cut := self._cut(kind.movement, kind.size, crossing)) is None:
            return None
        return clear + kind.speed / (2 * kind.type.decel) + RESPONSE_TIME - cut.enter / kind.speed

    def before_people(self, kind: Kind, crossing: Crossing) -> float | None:
        cut = self._cut(kind.movement, kind.size, crossing)
        seconds = cut and cut.leave / kind.speed + RESPONSE_TIME
        return max(MIN_YELLOW, seconds or 0.0) if self._is_barred(kind, crossing) else seconds

    def _is_barred(self, kind: Kind, crossing: Crossing) -> bool:
        group = self._site.groups.of.get(kind.movement.source) if kind.human else None
        return group is not None and self._site.groups.bars(group, crossing)

    def _between_humans(self, first: Kind, second: Kind) -> float | None:
        groups = self._site.groups
        own, theirs = (groups.of.get(one.movement.source) for one in (first, second))
        if not (own and theirs) or own is theirs:
            return None
        if not (groups.exclude(own, theirs) or groups.gives_way(first.movement, theirs)):
            return _BEHIND_ONCOMING if groups.gives_way(second.movement, own) else None
        yellow = max(MIN_YELLOW, REACTION + own.speed / (2 * first.type.decel))
        clears = (first.movement.length + first.type.length) / min(first.speed, _DISCHARGE)
        return max(yellow + SWITCH, clears)
