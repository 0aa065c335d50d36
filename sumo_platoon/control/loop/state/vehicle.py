"""One vehicle's passage through one site. Each part of it has one stage that writes it."""

import math
from collections import deque
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from sumo_platoon.control.demand.sizes import Size
from sumo_platoon.control.loop.state.commands import Mode
from sumo_platoon.control.loop.state.constraints import Constraint, Firmness, Foe, Lead, Wall
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.network.roads import Light, Link
from sumo_platoon.control.site.movements import LaneChange, Movement
from sumo_platoon.control.site.paths import Path
from sumo_platoon.control.site.signal_groups import SignalGroup
from sumo_platoon.model.closed_form import Profile
from sumo_platoon.model.profile import Limits
from sumo_platoon.model.timetable import Request
from sumo_platoon.model.trajectory import Segment, Trajectory
from sumo_platoon.model.vehicles import VehicleType

if TYPE_CHECKING:
    from sumo_platoon.control.loop.state.call import Call

GENERAL = "general"  # the case of a vehicle that drives no closed form
_AT_THE_HOLD = 1.0  # m before it

# Written by the observe stage. Positions count from the stop line.


@dataclass(slots=True)
class Motion:
    start: float = 0.0  # the position of its lane's start
    seen_x: float = 0.0  # infinite once it has left, which puts it out of everyone's way
    # When the next command takes effect. That is as measured, unless commands are late.
    x: float = 0.0
    v: float = 0.0
    stop: float = 0.0  # where full braking from then would end
    gain: float | None = None  # under late commands: of speed, in the last step before then
    boldest: tuple[float, float] | None = None  # under late commands: `x` and `v` at the most
    overridden: bool = False  # by the user's own command


class Way(NamedTuple):
    """Its path through the site, and what follows from that for this vehicle."""

    path: Path
    limits: Limits
    comfort: VehicleType  # the limits that its plans keep to if they can
    top: float  # its highest speed before the line
    line_speed: float
    kind: int  # its class in the timetable
    hold: float  # the last place outside every conflict zone
    outside: float  # a wall that keeps it short of `hold`, whatever the last step adds
    near: float  # from here on, waiting any longer for a plan would cost time
    horizon: float  # it is handed back able to stop here
    release_at: float
    stops_first: bool  # at a bus stop or the like, before the line
    ends_here: bool  # its trip, before the line
    rests: bool  # its movement ends where it comes to rest, and it gets another from there
    stays_for: tuple[Wall, ...]  # why it rests, if that is not for a stop of its own
    obeys: bool  # something lies on its way that only SUMO's own driver knows
    change: LaneChange | None  # its next one inside the site
    wall: float  # the end of a lane that it cannot drive on from

    @property
    def ours_from(self) -> float:
        """After the last junction where it gives way, or at its hold if that comes first."""
        return min(self.path.gives_way_until, self.hold - _AT_THE_HOLD)


class Astray(NamedTuple):
    """Its lane does not lead through the site. It may have to change, or be going elsewhere."""

    top: float = 0.0
    near: float = math.inf
    hold: float = math.inf
    wait_at: float = math.inf
    wanted_lane: str | None = None
    goes_on: bool = False  # into the conflict zones before the line, to change lanes there
    path: None = None


class Choice(NamedTuple):
    """A movement that a human driver may yet take."""

    movement: Movement
    group: SignalGroup | None  # None once past the line
    shift: float = 0.0  # from a position on `movement` to the same on the driver's likely path

    @property
    def light(self) -> Light | None:
        return self.movement.links[0].light if self.movement.links else None


# Written by the schedule stage.


@dataclass(slots=True)
class Queueing:
    request: Request | None = None  # None until it is first on its way to the line
    slot: float | None = None  # None while it is in no queue
    wait_at: float = math.inf
    pace: float = math.inf  # the speed at which it eases towards its slot
    urgent: bool = False  # it must slow down more than a little
    short_of: float = math.inf  # a junction that the queue leaves it no room to get over
    no_run_up: bool = False  # it closes up to the line, as the human drivers round it do
    too_close: bool = False  # to the vehicle that entered the region before it
    gap_at: float = math.inf  # when oncoming traffic is to let a human driver turn
    behind: "Vehicle | None" = None  # the one because of which it gets no slot


# Written by the signals stage.


class Access(NamedTuple):
    """What the lights can no longer keep a human driver from."""

    groups: frozenset[SignalGroup] = frozenset()  # it may pass these
    near: bool = False  # to the line, where it meets whatever sweeps there or has no light
    overdue: bool = False  # it has waited long enough for a gap
    going: int = 0  # at so many places where it would give way, it can no longer stop
    entered: bool = False  # it is past the first
    forced: bool = False  # it comes against its light
    idle: bool = False  # it has let a green pass with a free road ahead


# Written by the right-of-way stage.


@dataclass(slots=True)
class Booking:
    """A place in the one order of the site, and the earlier vehicles that it yields to."""

    request: Request
    slot: float  # infinite while nothing says when it will cross
    covers: tuple[Movement, Size]  # what its place in the order was chosen for
    out_of_turn: bool = False
    # By other vehicle: the numbers of the conflicts at which the two go against the order.
    reversed: dict["Vehicle", set[int]] = field(default_factory=dict)
    foes: list[Foe | Lead] = field(default_factory=list)  # what follows from the order alone
    lets_humans_by: bool = False  # for now it stays able to stop before the line
    replanned: bool = False
    promised: float = math.inf  # its first slot


@dataclass(frozen=True, slots=True)
class Queued:
    """Its slot can still move, and it stays able to stop outside every conflict zone."""

    retry_at: float | None = None  # set once a booking has been refused
    booking: None = None


@dataclass(frozen=True, slots=True)
class Booked:
    """It may pass the site, but the booking can still be taken back."""

    booking: Booking


@dataclass(frozen=True, slots=True)
class Committed:
    """It can no longer stop outside the conflict zones, so its booking stands."""

    booking: Booking


@dataclass(frozen=True, slots=True)
class Released:
    """Its own driver has it back. Others still yield to it until its rear is clear."""

    booking: Booking
    last_plan: "Plan | None"


Life = Queued | Booked | Committed | Released


# Written by the trajectory stage.


class Plan(NamedTuple):
    trajectory: Trajectory
    case: str = GENERAL
    provisional: bool = False  # it rests on a guess at a slow vehicle, so is made again
    book_by: float = math.inf  # a closed form that relies on its leader's must be booked by then


@dataclass(slots=True)
class Form:
    """The paper's trajectory for its slot, whether or not it is driven."""

    profile: Profile | None = None
    basis: tuple[object, ...] = ()  # what `profile` was made from
    overflow: bool = False
    closed_up: bool = False


@dataclass(slots=True)
class Tracking:
    """What a plan was made for, and its next step."""

    way: Way
    type: VehicleType
    piece: Segment
    piece_ends: float
    basis: dict[tuple[object, object], object] = field(default_factory=dict)  # its constraints
    checked: dict[tuple[object, object], object] = field(default_factory=dict)  # last fitted
    broken: bool = False  # the guard's word that it is no longer driven
    error: float = 0.0  # behind the plan, in m
    planned_speed: float = 0.0
    corrected_speed: float = 0.0


# Written by the command stage.


@dataclass(slots=True, eq=False)
class Told:
    """What one vehicle has been told. All sites that it passes share this."""

    sent: float | None = None  # the speed in force; None while SUMO or the user drives
    mode: Mode | None = None
    close: bool = False  # from a plan, it may be nearer to others than its own driver would go
    settling: int | None = None  # steps until a hand-back can end; None unless in one
    pending: deque[tuple[float | None, Mode | None]] = field(default_factory=deque)  # late ones


# Written by the log.


@dataclass(slots=True)
class Account:
    entry: float = 0.0
    slow_entry: bool = False
    first_command: float | None = None
    last_command: float = 0.0
    crossing: float | None = None
    platoon: int | None = None
    tracking_error: float = 0.0
    history: Trajectory | None = None
    # Where and when it reached each further node of the site.
    passed: dict[Link, tuple[float, float]] = field(default_factory=dict)
    intervention: tuple[str, float] | None = None  # the latest one's cause, and when it lapses


@dataclass(slots=True, eq=False)
class Vehicle:
    """A vehicle that is only in another's way has no more than its body and its motion."""

    body: Body
    told: Told
    type: VehicleType
    motion: Motion = field(default_factory=Motion)
    way: Way | Astray = field(default_factory=Astray)
    leads: list[Lead] = field(default_factory=list)
    choices: tuple[Choice, ...] = ()  # a human driver's
    scanned: frozenset[str] | None = None  # the lanes on which `leads` are kept up to date
    queueing: Queueing = field(default_factory=Queueing)
    life: Life = field(default_factory=Queued)
    yields: list[Constraint] = field(default_factory=list)  # as of the last revision
    hazards: list[Wall] = field(default_factory=list)  # as of this step
    # Those who are stuck and whom it may pass, each with the firmest constraint that is waived.
    passes: dict["Body | Call", Firmness] = field(default_factory=dict)
    plan: Plan | None = None  # while queued, only ever a closed form; for a human, a forecast
    tracking: Tracking | None = None
    access: Access = field(default_factory=Access)
    form: Form = field(default_factory=Form)
    account: Account = field(default_factory=Account)

    @property
    def constraints(self) -> list[Constraint]:
        return [*self.leads, *self.yields, *self.hazards]

    @property
    def through(self) -> Way:
        """Its way, where it must have one: with a slot, a booking or a plan."""
        assert self.way.path is not None
        return self.way

    def lag(self, other: "Vehicle") -> float:
        """How far its front is behind that of another on its path."""
        path = self.through.path
        start = path.stretches[path.places[other.body.lane]].start
        return (start + other.body.position) - (self.motion.start + self.body.position)

    @property
    def turns(self) -> list[Movement]:
        """Its movement, and for a human driver every other that it may take from the same lane."""
        own = self.through.path.movement
        return [x.movement for x in self.choices if x.movement.source == own.source] or [own]

    @property
    def booked(self) -> bool:
        """Whether it has a booking, be it committed or released by now."""
        return self.life.booking is not None

    @property
    def released(self) -> bool:
        return type(self.life) is Released

    @property
    def past_hold(self) -> bool:
        """Whether it can no longer stop outside the conflict zones, with a booking or without."""
        return self.motion.stop > self.way.hold

    @property
    def present(self) -> bool:
        return self.motion.seen_x < math.inf

    @property
    def slot(self) -> float | None:
        booking = self.life.booking
        return booking.slot if booking else self.queueing.slot

    @property
    def last_plan(self) -> Plan | None:
        return self.life.last_plan if isinstance(self.life, Released) else self.plan

    @property
    def on_form(self) -> bool:
        return self.plan is not None and self.plan.case != GENERAL
