"""The README and the manual: examples run, commands parse, and links lead somewhere."""

import os
import re
import shlex
import shutil
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest
from scenarios import crossroads, every_turn
from typer.main import get_command

import sumo_platoon
from sumo_platoon.cli import _application
from sumo_platoon.experiment.running.simulator import simulation

ROOT = Path(__file__).parents[1]
PAGES = {
    str(path.relative_to(ROOT)): path
    for path in (ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")))
}
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def blocks(page):
    return FENCE.findall(page.read_text(encoding="utf-8"))


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def found(search):
    """What `search` yields for each page, as test parameters."""
    cases = [
        pytest.param(page, item, id=f"{name}-{number}")
        for name, page in PAGES.items()
        for number, item in enumerate(search(page), 1)
    ]
    assert cases
    return cases


def python_examples(page):
    return [code for language, code in blocks(page) if language == "python"]


def command_lines(page):
    for _, code in blocks(page):
        yield from re.findall(r"^(?:\$ )?sumo-platoon (.*)", code.replace("\\\n", ""), re.MULTILINE)


def mentions(page):
    return re.findall(r"`sumo-platoon ([^`]*)`", prose(page))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture(scope="module")
def program():
    return get_command(_application([]))


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """The files that examples name, with half a minute of demand in place of an hour."""
    folder = tmp_path_factory.mktemp("clone")
    for name in ("docs/examples", "networks"):
        shutil.copytree(ROOT / name, folder / name)
    for routes in folder.glob("networks/*/*.rou.xml"):
        text = routes.read_text(encoding="utf-8")
        routes.write_text(text.replace('end="3600"', 'end="30"'), encoding="utf-8")
    plan = crossroads()
    config = plan.scenario(folder, every_turn(plan, duration=30), "--no-turnarounds")
    config.rename(folder / "my.sumocfg")
    return folder


@pytest.mark.parametrize(("page", "code"), found(python_examples))
def test_a_python_example_runs(page, code, clone, monkeypatch):
    compiled = compile(code, str(page), "exec")
    if "SLURMCluster" in code:
        pytest.skip("needs SLURM")
    monkeypatch.chdir(clone)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    # An example without imports is a part of a script that has started SUMO.
    whole = re.search(r"^(import|from) ", code, re.MULTILINE)
    started = simulation(["-c", "my.sumocfg", "--collision.check-junctions"])
    with nullcontext() if whole else started as sumo:
        exec(compiled, {} if whole else {"sumo_platoon": sumo_platoon, "traci": sumo})


@pytest.mark.parametrize(("page", "line"), found(command_lines))
def test_a_command_line_parses(page, line, program):
    name, *words = shlex.split(line, comments=True)
    if {"--help", "--version"}.isdisjoint([name, *words]):
        program.commands[name].make_context(name, list(words))
    assert_known(program, name, words)


@pytest.mark.parametrize(("page", "line"), found(mentions))
def test_a_command_in_the_text_exists(page, line, program):
    name, *words = line.split()
    assert_known(program, name, words)


def assert_known(program, name, words):
    """The text may leave arguments out, or put a placeholder for a value."""
    command, words = (program, [name]) if name.startswith("-") else (program.commands[name], words)
    known = {"--help", *(flag for option in command.params for flag in option.opts)}
    for word in words[: words.index("--")] if "--" in words else words:
        assert not word.startswith("--") or word.partition("=")[0] in known
        assert not word.startswith(("docs/", "networks/")) or (ROOT / word.split(":")[0]).exists()
        assert not re.fullmatch(r"runs/[^/]+\.toml", word) or (ROOT / word).exists()


@pytest.mark.parametrize("name", PAGES)
def test_relative_links_lead_somewhere(name):
    page = PAGES[name]
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_index_has_every_page_and_the_guide_shows_the_example_as_it_is():
    index = (ROOT / "docs/README.md").read_text(encoding="utf-8")
    assert all(f"({x.parent.name}/{x.name})" in index for x in ROOT.glob("docs/*/*.md"))
    example = (ROOT / "docs/examples/auction.py").read_text(encoding="utf-8")
    assert example in python_examples(PAGES["docs/guides/own-methods.md"])
