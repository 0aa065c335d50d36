"""The plugin inside a user's own loop: joining, sharing the simulation, and leaving."""

import math
from contextlib import ExitStack

import pytest
import traci
from scenarios import crossroads, flow, over_a_socket

from sumo_platoon import InputError, RunError, attach
from sumo_platoon.experiment.running.simulator import library, simulation

STEP = 0.2
CHECKS = ("--collision.check-junctions", "--collision.mingap-factor", "0")
SUMO = [
    *("--step-length", str(STEP), "--step-method.ballistic", "--no-step-log", "--no-warnings"),
    *("--collision.action", "warn", "--time-to-teleport", "-1"),
]
ROADS = {"west-centre": "centre-east", "south-centre": "centre-north"}
LONGEST = 400  # s
DEFAULTS = 31, 1621, STEP  # speed mode, lane-change mode and action step length

both_controllers = pytest.mark.parametrize("controller", ["platoon", "platoon-tight"])


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    routes = "".join(flow(start, end, 4, duration=50) for start, end in ROADS.items())
    return crossroads().scenario(tmp_path_factory.mktemp("plugin"), routes, "--no-turnarounds")


@pytest.fixture(scope="module")
def arguments(config):
    return ["-c", str(config), *SUMO, *CHECKS]


@pytest.fixture
def sumo(arguments):
    with simulation(arguments) as running:
        yield running


@pytest.fixture(scope="module")
def alone(arguments):
    """Each controller's records under libsumo, with nothing else going on."""
    found = {}
    for controller in ("platoon", "platoon-tight"):
        with simulation(arguments) as sumo, attach(sumo, controller) as control:
            Loop(sumo).finish()
        found[controller] = control.records()
    return found


class Loop:
    """A user's loop, which fails on a collision or a jam."""

    def __init__(self, sumo):
        self.sumo, self.departed = sumo, set()

    def step(self):
        self.sumo.simulationStep()
        state = self.sumo.simulation
        assert not state.getCollisions(), f"at {state.getTime()} s"
        assert state.getTime() < LONGEST
        self.departed.update(state.getDepartedIDList())

    def wait(self, seconds):
        for _ in range(round(seconds / STEP)):
            self.step()

    def until(self, condition):
        while not (found := condition()):
            self.step()
        return found

    def finish(self):
        self.until(lambda: not self.sumo.simulation.getMinExpectedNumber())


def crossed(control):
    return {record.id for record in control.records() if record.crossing is not None}


def causes(control, vehicle):
    return {found.cause for found in control.interventions() if found.vehicle == vehicle}


def to_line(sumo, name):
    """In m; infinite once past it."""
    lane = sumo.vehicle.getLaneID(name)
    if sumo.vehicle.getRoadID(name) not in ROADS:
        return math.inf
    return sumo.lane.getLength(lane) - sumo.vehicle.getLanePosition(name)


def driven(sumo):
    """Those that ignore the red light, since they have a plan."""
    return [name for name in sumo.vehicle.getIDList() if not sumo.vehicle.getSpeedMode(name) & 16]


def approaching(sumo, nearest=0, furthest=40):
    near = (name for name in driven(sumo) if nearest < to_line(sumo, name) < furthest)
    return next(near, None)


def inside(sumo):
    return next((n for n in driven(sumo) if sumo.vehicle.getLaneID(n).startswith(":")), None)


def settings(sumo, name):
    api = sumo.vehicle
    return api.getSpeedMode(name), api.getLaneChangeMode(name), api.getActionStepLength(name)


@both_controllers
def test_libsumo_gives_one_record_for_each_passage(sumo, controller):
    loop = Loop(sumo)
    with attach(sumo, controller) as control:
        loop.finish()
    records = control.records()
    assert control.junctions == ("centre",)
    assert sorted(record.id for record in records) == sorted(loop.departed)
    assert len(records) > 15 and max(record.delay for record in records) > 1
    for record in records:
        assert record.entry <= record.commanded[0] < record.crossing <= record.commanded[1]
        assert record.delay == pytest.approx(record.crossing - record.arrival)
        assert record.plan.time_at(0) == pytest.approx(record.crossing, abs=0.05)


def test_the_traci_module_gives_the_same_records(arguments, alone):
    with over_a_socket(arguments), attach(traci) as control:
        Loop(traci).finish()
    assert control.records() == alone["platoon"]


def test_two_connections_at_once_do_not_affect_each_other(arguments, alone):
    with ExitStack() as stack:
        first = stack.enter_context(over_a_socket(arguments, "first"))
        by_module = stack.enter_context(attach(traci, "platoon"))  # must not follow the switch
        second = stack.enter_context(over_a_socket(arguments, "second"))
        by_label = stack.enter_context(attach(traci.getConnection("second"), "platoon-tight"))
        while busy := [c for c in (first, second) if c.simulation.getMinExpectedNumber()]:
            for connection in busy:
                Loop(connection).step()
    assert by_module.records() == alone["platoon"] != alone["platoon-tight"]
    assert by_label.records() == alone["platoon-tight"]


def test_on_record_gets_the_records_in_place_of_the_control(sumo, alone):
    received = []
    with attach(sumo, on_record=received.append) as control:
        Loop(sumo).finish()
    assert received == alone["platoon"]
    assert control.records() == []


@pytest.mark.parametrize("socket", [False, True])
def test_the_users_subscriptions_and_listeners_stay_intact(arguments, socket):
    speed, count = traci.constants.VAR_SPEED, traci.constants.LAST_STEP_VEHICLE_NUMBER
    calls = []

    class Listener(traci.StepListener):
        def step(self, t=0):
            calls.append(t)
            return True

    def step():
        loop.step()
        for name in sumo.simulation.getDepartedIDList():
            sumo.vehicle.subscribe(name, [speed])
        expected = {n: {speed: sumo.vehicle.getSpeed(n)} for n in sumo.vehicle.getIDList()}
        assert sumo.vehicle.getAllSubscriptionResults() == expected
        on_lane = sumo.lane.getLastStepVehicleNumber("west-centre_0")
        assert sumo.lane.getAllSubscriptionResults() == {"west-centre_0": {count: on_lane}}

    with (over_a_socket if socket else simulation)(arguments) as sumo:
        loop, listener = Loop(sumo), sumo.addStepListener(Listener())
        sumo.lane.subscribe("west-centre_0", [count])
        with attach(sumo) as control:
            for _ in range(150):
                step()
        for _ in range(100):
            step()
        assert sumo.removeStepListener(listener)
    assert crossed(control) and len(calls) == 250


@both_controllers
def test_a_vehicle_gets_its_own_settings_back(sumo, controller):
    own, loop, changed, last = (23, 1365, 2 * STEP), Loop(sumo), set(), {}
    with attach(sumo, controller, region=120):
        while sumo.simulation.getMinExpectedNumber():
            loop.step()
            for name in sumo.simulation.getDepartedIDList():
                sumo.vehicle.setSpeedMode(name, own[0])
                sumo.vehicle.setLaneChangeMode(name, own[1])
                sumo.vehicle.setActionStepLength(name, own[2])
            for name in sumo.vehicle.getIDList():
                last[name] = settings(sumo, name)
                if all(now != before for now, before in zip(last[name], own, strict=True)):
                    changed.add(name)
    assert changed == loop.departed
    assert set(last.values()) == {own}


def test_the_signal_is_red_and_then_runs_its_program_again(sumo):
    loop, signal = Loop(sumo), sumo.trafficlight
    program, states = signal.getProgram("centre"), set()
    with attach(sumo):
        loop.wait(30)
        assert set(signal.getRedYellowGreenState("centre")) == {"r"}
    loop.until(lambda: signal.getProgram("centre") == program)
    for _ in range(100):
        loop.wait(1)
        states.add(signal.getRedYellowGreenState("centre"))
    (logic,) = (x for x in signal.getAllProgramLogics("centre") if x.programID == program)
    assert states == {phase.state for phase in logic.phases}


def test_a_state_that_the_user_has_set_comes_back(sumo):
    state = "G".ljust(len(sumo.trafficlight.getRedYellowGreenState("centre")), "r")
    sumo.trafficlight.setRedYellowGreenState("centre", state)
    attach(sumo).detach()
    assert sumo.trafficlight.getRedYellowGreenState("centre") == state


@both_controllers
@pytest.mark.parametrize("time", [15, 25, 35, 45])
def test_detaching_in_traffic_is_safe(sumo, controller, time):
    loop, api = Loop(sumo), sumo.vehicle
    with attach(sumo, controller) as control:
        loop.wait(time)
        loop.until(lambda: inside(sumo) and approaching(sumo, furthest=200))
    records, last = control.records(), {}
    assert any(record.crossing is None for record in records)
    while sumo.simulation.getMinExpectedNumber():
        loop.step()
        for name in api.getIDList():
            assert api.getAcceleration(name) >= -api.getDecel(name) - 0.01, name
            last[name] = settings(sumo, name)
    assert set(last.values()) == {DEFAULTS}
    control.detach()
    assert control.records() == records


@both_controllers
@pytest.mark.parametrize("time", [20, 35, 50])
def test_attaching_in_traffic_is_safe(sumo, controller, time):
    loop, api = Loop(sumo), sumo.vehicle
    loop.wait(time)
    loop.until(lambda: any(api.getLaneID(name).startswith(":") for name in api.getIDList()))
    waiting = {name for name in api.getIDList() if to_line(sumo, name) < math.inf}
    past = loop.departed - waiting
    with attach(sumo, controller) as control:
        loop.finish()
    assert waiting and crossed(control) >= loop.departed - past


def test_a_junction_takes_one_control_at_a_time(sumo):
    loop, signal = Loop(sumo), sumo.trafficlight
    program = signal.getProgram("centre")
    with attach(sumo):
        with pytest.raises(InputError, match="already under control"):
            attach(sumo)
        loop.until(lambda: inside(sumo))
    with pytest.raises(InputError, match="already under control"):
        attach(sumo)  # the first still drives a vehicle through
    loop.until(lambda: not sumo.simulation.getParameter("", "platoon.control.centre"))
    with attach(sumo, "platoon-tight") as second:
        loop.finish()
    assert crossed(second)
    assert signal.getProgram("centre") == program


@pytest.mark.parametrize("begin", [0, 20, 40])
def test_a_control_left_attached_does_nothing_in_the_next_simulation(arguments, begin):
    def speeds():
        with simulation([*arguments, "--begin", str(begin)]) as sumo:
            Loop(sumo).wait(30)
            return {name: sumo.vehicle.getSpeed(name) for name in sumo.vehicle.getIDList()}

    expected = speeds()
    with simulation(arguments) as sumo:
        control = attach(sumo)
        Loop(sumo).wait(20)
    records = control.records()
    assert speeds() == expected != {}
    assert control.records() == records


def test_detaching_after_the_simulation_has_closed_keeps_the_records(arguments):
    with simulation(arguments) as sumo:
        control = attach(sumo)
        Loop(sumo).wait(30)
    records = control.records()
    control.detach()
    assert control.records() == records != []


def test_a_jump_of_several_steps_is_refused(sumo):
    with attach(sumo), pytest.raises(RunError, match="once per step"):
        sumo.simulationStep(10)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"controller": "fixed"}, "Choose platoon, platoon-tight"),
        ({"junctions": "center"}, "Did you mean 'centre'"),
        ({"junctions": ["west"]}, "No vehicle can pass"),
        ({"region": -1}, "region"),
        ({"region": "600"}, "region"),
        ({"max_wait": math.nan}, "max_wait"),
        ({"separation": "tight"}, "braking-safe"),
        ({"discipline": "random"}, "exhaustive"),
        ({"spacing": "wide"}, "paper or compact"),
        ({"guard": "off"}, "strict or reactive"),
        ({"colour": "red"}, "speed or platoon"),
    ],
)
def test_a_bad_keyword_is_refused_and_changes_nothing(sumo, keywords, message):
    program = sumo.trafficlight.getProgram("centre")
    with pytest.raises(InputError, match=message):
        attach(sumo, **keywords)
    assert sumo.trafficlight.getProgram("centre") == program


@pytest.mark.parametrize("connection", [library, lambda: traci, lambda: None])
def test_without_a_simulation_it_says_so(connection):
    with pytest.raises(InputError, match="No simulation is running"):
        attach(connection())


def test_it_warns_if_collisions_in_the_junction_would_go_unseen(config):
    with simulation(["-c", str(config), *SUMO]) as sumo:
        with pytest.warns(UserWarning, match="--collision.check-junctions"):
            control = attach(sumo)
        control.detach()


@both_controllers
def test_a_removed_vehicle_is_recorded(sumo, controller):
    loop = Loop(sumo)
    with attach(sumo, controller) as control:
        loop.wait(20)
        name = loop.until(lambda: approaching(sumo, 5, 15))
        sumo.vehicle.remove(name)
        loop.finish()
    assert "removed" in causes(control, name)
    assert name in {record.id for record in control.records()}
    assert crossed(control) == loop.departed - {name}


@both_controllers
def test_a_vehicle_moved_to_another_road_gets_its_settings_back(sumo, controller):
    loop = Loop(sumo)
    with attach(sumo, controller) as control:
        loop.wait(20)
        name = loop.until(lambda: approaching(sumo, 5, 15))
        x, y = sumo.simulation.convert2D("centre-west", 100)
        sumo.vehicle.moveToXY(name, "centre-west", 0, x, y, keepRoute=0)
        loop.wait(1)
        assert sumo.vehicle.getRoadID(name) == "centre-west"
        assert settings(sumo, name) == DEFAULTS
        loop.finish()
    assert "removed" in causes(control, name)
    assert crossed(control) == loop.departed - {name}


@both_controllers
def test_a_vehicle_that_sumo_teleports_is_recorded(config, controller):
    options = ["-c", str(config), *SUMO, *CHECKS]
    options[options.index("--time-to-teleport") + 1] = "30"
    with simulation(options) as sumo, attach(sumo, controller) as control:
        loop = Loop(sumo)
        loop.wait(40)
        name = loop.until(lambda: approaching(sumo, 45, 60))
        while name not in sumo.simulation.getStartingTeleportIDList():
            sumo.vehicle.setSpeed(name, 0)
            loop.step()
        sumo.vehicle.setSpeed(name, -1)
        loop.wait(1)
        assert settings(sumo, name) == DEFAULTS
        loop.finish()
    assert name in {record.id for record in control.records()}
    assert crossed(control) == loop.departed - {name}


@both_controllers
@pytest.mark.parametrize(
    "choose",
    [lambda sumo: approaching(sumo, 45, 60), lambda sumo: approaching(sumo, 5, 15), inside],
    ids=["far", "too near to stop", "inside"],
)
def test_a_held_vehicle_stays_until_the_user_lets_go(sumo, controller, choose):
    loop = Loop(sumo)
    with attach(sumo, controller) as control:
        loop.wait(20)
        name = loop.until(lambda: choose(sumo))
        sumo.vehicle.setSpeed(name, 0)
        loop.wait(6)
        place = sumo.vehicle.getPosition(name)
        loop.wait(20)
        assert sumo.vehicle.getPosition(name) == place
        sumo.vehicle.setSpeed(name, -1)
        loop.finish()
    assert "held" in causes(control, name)
    assert crossed(control) == loop.departed


@both_controllers
def test_waiting_vehicles_that_the_user_frees_do_not_run_into_others(sumo, controller):
    loop, api, freed = Loop(sumo), sumo.vehicle, set()
    with attach(sumo, controller) as control:
        while sumo.simulation.getTime() < 80:
            loop.wait(2)
            for name in driven(sumo):
                waits = api.getSpeed(name) < 10 and api.getAcceleration(name) <= 0
                if (waits or name in freed) and to_line(sumo, name) < math.inf:
                    api.setSpeed(name, -1)
                    freed.add(name)
        loop.finish()
    assert len(freed) >= 2
    assert crossed(control) == loop.departed
