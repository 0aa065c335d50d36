import pytest
from driving import drive_scenario


@pytest.fixture(params=["platoon", "platoon-tight"])
def drive(request, tmp_path):
    def run(plan, routes, *options, additional="", sumo=None, **keywords):
        config = plan.scenario(tmp_path, routes, *options, additional=additional, sumo=sumo)
        return drive_scenario(config, request.param, **keywords)

    return run
