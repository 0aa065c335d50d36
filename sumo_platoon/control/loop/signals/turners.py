"""The lights of oncoming traffic, for human drivers who wait inside to turn across it.

At red, SUMO's driver no longer gives way to traffic that has green or yellow. So its own light
is never red while theirs is not.
"""

from sumo_platoon.control.loop.right_of_way.drivers import gate_of
from sumo_platoon.control.loop.signals.access import has_chosen
from sumo_platoon.control.loop.signals.lights import Aspect
from sumo_platoon.control.loop.state.margins import STANDING
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.site.signal_groups import Gate

_LAGGING = 12.0  # s after its slot from which the oncoming lights give a lone driver a gap


def see_turners_out(scene: Scene, now: float) -> set[Gate]:
    """Prolong the yellows that would end too soon. Returns the gates that have to end first."""
    lights, gates, ending = scene.lights, scene.site.gates.all, set[Gate]()
    due = any(x.aspect is Aspect.YELLOW and now >= x.until for x in lights.lit.values())
    for human in scene.humans if due else ():
        own = gate_of(scene, human) if human.past_hold else None
        if own and lights.of(own).aspect is Aspect.YELLOW and now >= lights.of(own).until:
            lit = (gate for gate in gates if lights.of(gate).aspect is not Aspect.RED)
            oncoming = [gate for gate in lit if _has_to_give_way(scene, human, gate)]
            lights.prolong(own, oncoming, now)
            ending.update(oncoming)
    return ending


def would_trap(scene: Scene, human: Vehicle, gate: Gate) -> bool:
    """Whether a green for that gate would outlast the driver's own light."""
    own = gate_of(scene, human)
    closed = own is not None and scene.lights.of(own).aspect is not Aspect.GREEN
    return closed and own is not gate and _has_to_give_way(scene, human, gate)


def is_owed_a_gap(scene: Scene, human: Vehicle, gate: Gate, now: float) -> bool:
    booking = human.life.booking
    if booking is None or human.motion.v >= STANDING or not has_chosen(scene, human):
        return False
    movement = human.through.path.movement
    # Each vehicle behind it waits as well, so the gap is worth making sooner.
    queue = len(scene.shared.snapshot.on.get(movement.source, ()))
    late = now > booking.promised + _LAGGING / (1 + queue / 2)
    return late and scene.site.gates.gives_way(movement, gate)


def _has_to_give_way(scene: Scene, human: Vehicle, gate: Gate) -> bool:
    gives_way = scene.site.gates.gives_way
    return not human.access.going and any(gives_way(x.movement, gate) for x in human.choices)
