"""Many questions in one message get the answers of traci's own getters."""

import pytest
import traci
from scenarios import crossroads, flow, over_a_socket

from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel, Getter, SocketChannel, channel_for
from sumo_platoon.control.simulator.sender import SPEED

LONG_NAME = "straße" * 50  # too long for TraCI's short form of a command


@pytest.fixture
def connection(tmp_path):
    stop = '<stop lane="centre-east_0" endPos="50" duration="5"/>'
    routes = flow("west-centre", "centre-east", 2, id=LONG_NAME, inside=stop)
    routes += '<person id="p" depart="0"><walk from="east-centre" to="centre-west"/></person>'
    config = crossroads().scenario(tmp_path, routes + flow("north-centre", "centre-west", 2))
    with over_a_socket(["-c", str(config), "--no-step-log"]) as running:
        running.simulationStep(20)
        yield running


def test_every_getter_gives_what_traci_gives(connection):
    names = connection.vehicle.getIDList()
    assert any(LONG_NAME in name for name in names)
    ids = {"vehicle": names, "lane": connection.lane.getIDList(), "edge": ["west-centre"]}
    getters = [x for x in (*vars(get).values(), *get.TRAITS) if isinstance(x, Getter)]
    ids["person"], whole = ["p"], (get.NAMES, get.COUNT, get.PEOPLE)
    questions = [(x, None if x in whole else ids.get(x.domain)) for x in getters]
    channel = channel_for(connection)
    assert isinstance(channel, SocketChannel)
    assert repr(channel.ask(*questions)) == repr(Channel(connection).ask(*questions))


def test_an_unknown_vehicle_raises_and_leaves_the_connection_usable(connection):
    channel, known = channel_for(connection), connection.vehicle.getIDList()[0]
    with pytest.raises(traci.TraCIException, match="nobody"):
        channel.ask((get.SPEED, [known, "nobody", known]))
    with pytest.raises(traci.TraCIException, match="nobody"):
        channel.tell((SPEED, {known: 0.0, "nobody": 1.0}))
    assert channel.ask((get.SPEED, [known])) == [[connection.vehicle.getSpeed(known)]]
