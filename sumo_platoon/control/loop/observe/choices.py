"""The movements that a human driver may yet take, judged by where it is."""

from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Choice, Vehicle
from sumo_platoon.control.network.reading import RAIL, edge_of


def narrow(scene: Scene, human: Vehicle) -> None:
    """After it has come on to another lane."""
    path, lane, groups = human.way.path, human.body.lane, scene.site.groups
    vclass = human.body.traits.vclass
    if path is None or not (path.movement.links or lane in scene.site.interior.lanes):
        choices: tuple[Choice, ...] = ()
    elif vclass in RAIL:
        group = groups.of.get(path.movement.source) if lane in path.approach else None
        choices = (Choice(path.movement, group),)
    elif lane in path.approach:
        every = [Choice(one, group) for group in groups.ahead_of(lane) for one in group.movements]
        allowed = (x for x in every if scene.site.interior.allows(x.movement, vclass))
        choices = tuple(allowed) or tuple(every)
    elif lane in scene.site.interior.lanes:
        # It can still change lanes, so the edge says no more than which roads remain.
        before = {choice.movement for choice in human.choices}
        over = groups.over(edge_of(lane))
        left = [one for one in over if one in before and one is not path.movement]
        left = left if before else [one for one in over if one is not path.movement]
        others = (Choice(one, None, human.motion.start - over[one]) for one in left)
        choices = (Choice(path.movement, None), *others)
    else:
        road = edge_of(path.movement.target if lane not in scene.site.interior.exits else lane)
        kept = [one for one in human.choices if edge_of(one.movement.target) == road]
        choices = tuple(one._replace(group=None) for one in kept) or (Choice(path.movement, None),)
    human.choices = choices
    if choices:
        scene.humans[human] = None
    else:
        scene.humans.pop(human, None)
