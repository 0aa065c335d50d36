"""The movements that a human driver may yet take, judged by where it is."""

from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Choice, Vehicle
from sumo_platoon.control.network.reading import RAIL, edge_of
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.sites import Site


def narrow(scene: Scene, human: Vehicle) -> None:
    """After it has come on to another lane."""
    path, lane, site = human.way.path, human.body.lane, scene.site
    if path is None or not (path.movement.links or lane in site.interior.lanes):
        choices: tuple[Choice, ...] = ()
    elif human.body.traits.vclass in RAIL:
        group = site.groups.of.get(path.movement.source) if lane in path.approach else None
        choices = (Choice(path.movement, group),)
    elif lane in path.approach:
        choices = _before_the_line(site, human.body)
    elif lane in site.interior.lanes:
        choices = _inside(site, human, path.movement)
    else:
        road = edge_of(lane if lane in site.interior.exits else path.movement.target)
        kept = [one for one in human.choices if edge_of(one.movement.target) == road]
        choices = tuple(one._replace(group=None) for one in kept) or (Choice(path.movement, None),)
    human.choices = choices
    if choices:
        scene.humans[human] = None
    else:
        scene.humans.pop(human, None)


def _before_the_line(site: Site, body: Body) -> tuple[Choice, ...]:
    every = [Choice(x, group) for group in site.groups.ahead_of(body.lane) for x in group.movements]
    allowed = (one for one in every if site.interior.allows(one.movement, body.traits.vclass))
    return tuple(allowed) or tuple(every)


def _inside(site: Site, human: Vehicle, likely: Movement) -> tuple[Choice, ...]:
    """It can still change lanes, so the edge says no more than which roads remain."""
    over = site.groups.over(edge_of(human.body.lane))
    before = {choice.movement for choice in human.choices} or set(over)
    others = (one for one in over if one in before and one is not likely)
    return Choice(likely, None), *(Choice(x, None, human.motion.start - over[x]) for x in others)
