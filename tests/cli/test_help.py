import pytest

from sumo_platoon.cli import COMMANDS, main, options
from sumo_platoon.experiment.settings import CONTROLLERS


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_a_help_page_shows_no_python(command, capsys):
    assert main([*command.split(), "--help"]) == 0
    page = capsys.readouterr().out
    assert "Usage" in page
    assert not [x for x in ("<bool>", "<str>", "<path>", "[[", "]]", "[default") if x in page]


def test_the_shell_completes_controllers(monkeypatch, capsys):
    monkeypatch.setenv("_SUMO_PLATOON_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "sumo-platoon run --controller ma")
    monkeypatch.setenv("COMP_CWORD", "3")
    assert main([]) == 0
    assert capsys.readouterr().out.split() == ["max-pressure"]
    assert options.CONTROLLERS == CONTROLLERS
