"""What a discipline is told of a road user."""

from collections.abc import Sequence
from dataclasses import replace

from sumo_platoon.control.loop.observe.reach import has_chosen
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.model.timetable import Request


def of_vehicle(scene: Scene, vehicle: Vehicle, arrival: float, earliest: float) -> Request:
    way = vehicle.through
    known = not vehicle.choices or has_chosen(scene, vehicle)
    place = way.path.movement, way.kind, max(0.0, -vehicle.motion.x)
    return of_one_at(scene, vehicle, place, (arrival, earliest), known)


def of_one_at(
    scene: Scene,
    vehicle: Vehicle,
    place: tuple[Movement, int, float],
    times: tuple[float, float],
    known: bool,
) -> Request:
    """`place` is its movement, its kind and its distance. Its turn may not be `known`."""
    (movement, kind, distance), body = place, vehicle.body
    traits = body.traits
    return Request(
        body.id,
        movement.source,
        kind,
        *times,
        scene.shared.options.priority.get(traits.vclass, 1.0),
        traits.type.name,
        traits.vclass,
        movement.turn if known else "",
        distance,
        body.speed,
        not body.human,
        scene.site.id,
        body.parameter,
    )


def clearing_the_way(queue: Sequence[Request]) -> list[Request]:
    """Those ahead of one with priority share its weight, or they would go only just in time."""
    found, most = [], 1.0
    for request in reversed(queue):
        most = max(most, request.weight)
        found.append(replace(request, weight=most) if most > 1 else request)
    return found[::-1]


def of_people(scene: Scene, call: Call, now: float) -> list[Request]:
    edge, site = call.crossing.edge, scene.site.id
    return [
        Request(
            f"{edge} {number}",
            edge,
            call.kind,
            time,
            max(now, time),
            vclass="pedestrian",
            automated=False,
            site=site,
        )
        for number, time in enumerate(call.arrivals)
    ]
