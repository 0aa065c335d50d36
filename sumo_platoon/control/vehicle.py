"""What the stages of the loop share: the vehicles at one junction, and how they are related."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from sumo_platoon.control.driver import Driver
from sumo_platoon.control.paths import Path
from sumo_platoon.model.closed_form import Profile
from sumo_platoon.model.timetable import Request
from sumo_platoon.model.trajectory import Segment, Trajectory
from sumo_platoon.model.vehicles import VehicleType

GENERAL = "general"  # the case of a vehicle that drives no closed form


class Lead(NamedTuple):
    """A vehicle to stay behind: our stopping point must be `distance` short of its own."""

    other: "Vehicle"
    distance: float  # includes the offset between the two vehicles' positions
    decel: float  # the stronger of the two brakes
    margin: float  # the part of `distance` that is not needed to keep the bumpers apart
    until: float = math.inf  # it is out of the way once its front is past this
    floor: float = -math.inf  # up to here it is never in the way
    beside: bool = False  # on a lane that splits off or joins, not on our own


class Foe(NamedTuple):
    """An earlier vehicle that must be past `leave` before we are past `enter`."""

    other: "Vehicle"
    enter: float
    leave: float


@dataclass(slots=True, eq=False)
class Vehicle:
    """One passage. It is queued for a slot, booked, driven along its plan, and released.

    A vehicle that is only in another's way has no more than its measured state.
    """

    id: str
    driver: Driver
    type: VehicleType
    lane: str
    start: float = 0.0  # the position of its lane's start
    # As SUMO reported them, and the speed a step earlier.
    seen_x: float = 0.0
    seen_v: float = 0.0
    was_v: float = 0.0
    # When the next command takes effect. The same, unless commands are late.
    x: float = 0.0
    v: float = 0.0

    # Its way.
    path: Path | None = None
    route: str = ""
    limits: list[tuple[float, float]] = field(default_factory=list)
    top: float = 0.0  # its highest speed before the line
    line_speed: float = 0.0
    hold: float = math.inf  # outside every conflict zone; with its stopping point past, committed
    near: float = -math.inf  # from here on, waiting any longer for a plan would cost time
    horizon: float = math.inf
    release_at: float = math.inf
    stops_first: bool = False  # at a bus stop or the like, before the line
    ends_here: bool = False  # its trip, before the line
    wanted_lane: str | None = None
    goes_on: bool = False  # into the conflict zones before the line, to change lanes there

    # Its place in the order.
    request: Request | None = None
    kind: int = -1
    slot: float = math.inf  # infinite while it is in no queue
    wait_at: float = math.inf
    retry_at: float = -math.inf
    booked: bool = False
    has_room: bool = False  # checked at the moment of commitment
    released: bool = False
    held: bool = False  # by the user's own command

    # Its plan, and the next step of it.
    plan: Trajectory | None = None
    driven: bool = False
    stale: bool = False  # it has left its plan, or must
    replanned: bool = False  # since it was booked
    provisional: bool = False  # its plan rests on a guess at a slow vehicle, so is made again
    piece: Segment = field(default=Segment(0.0, 0.0, 0.0, 0.0))
    piece_ends: float = -math.inf
    expected: float = 0.0  # the plan's position now
    error: float = 0.0  # behind the plan, in m
    tolerance: float = 0.0
    planned_v: float = 0.0
    wish: float = 0.0  # the speed to command; infinite to let SUMO drive
    commanded: bool = False  # in the last step
    leads: list[Lead] = field(default_factory=list)
    scanned: frozenset[str] = frozenset()  # the lanes on which `leads` were looked for
    merges: list[Lead] = field(default_factory=list)
    foes: list[Foe] = field(default_factory=list)

    # The paper's trajectory for its slot, whether or not it is driven.
    form: Profile | None = None
    basis: tuple[object, ...] = ()  # what `form` was made from
    on_form: bool = False
    closed_up: bool = False
    book_by: float = math.inf

    # For its record.
    entry: float = 0.0
    first_command: float = math.inf
    last_command: float = -math.inf
    arrival: float | None = None
    crossing: float | None = None
    platoon: int | None = None
    case: str = GENERAL
    overflow: bool = False
    imperfect_entry: bool = False
    tracking_error: float = 0.0
    history: Trajectory | None = None
    cause: str | None = None  # of the latest intervention
    cause_until: float = -math.inf

    @property
    def stopping_point(self) -> float:
        return self.x + self.v * self.v / (2 * self.type.decel)

    @property
    def committed(self) -> bool:
        return self.stopping_point > self.hold

    @property
    def yields_to(self) -> list["Vehicle"]:
        return [lead.other for lead in self.leads] + [foe.other for foe in self.foes]

    def follow(self, plan: Trajectory, now: float, case: str) -> None:
        """Drive `plan`, which starts `now`."""
        self.plan, self.case, self.on_form = plan, case, case != GENERAL
        self.history = self.history.then(plan) if self.history else plan
        self.driven, self.stale, self.driver.owner = True, False, self
        self.expected, self.piece_ends = plan.state(now)[0], -math.inf

    def let_go(self) -> None:
        """Stop driving it. The guard stays with it until SUMO can keep its gap."""
        self.driven = self.stale = self.provisional = self.on_form = False
        self.book_by = math.inf
        if self.driver.owner is self:
            self.driver.owner = None
        if not self.released:
            self.plan, self.case = None, GENERAL


@dataclass(slots=True)
class Lineup:
    """The vehicles of one junction, and the work that their changes have caused."""

    vehicles: dict[str, Vehicle] = field(default_factory=dict)
    active: list[Vehicle] = field(default_factory=list)  # read every step
    queue: list[Vehicle] = field(default_factory=list)  # with a slot that can still move
    booked: list[Vehicle] = field(default_factory=list)  # who yields to whom is settled
    reorder: bool = False  # at the next review
    review_at: float = -math.inf
    revise_at: float = math.inf  # when the booked vehicles' plans are next repaired

    def disturb(self, vehicle: Vehicle, when: float) -> None:
        vehicle.stale = True
        self.revise_at = min(self.revise_at, when)
