"""Carrying input files to a machine that cannot see ours, and results back."""

import io
import json
import posixpath
import tempfile
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

from sumo_platoon.control.network.xml_files import open_xml
from sumo_platoon.experiment.folders import write_json
from sumo_platoon.experiment.settings import Settings
from sumo_platoon.experiment.study.inputs import linked, links, relocated, versions
from sumo_platoon.experiment.study.job import LOG, RESULT, Failure, Job, Launcher


def pack(files: Iterable[Path]) -> bytes:
    """A zip archive in which the files keep their places relative to each other."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in files:
            archive.writestr(
                _place(path),
                _relinked(path) if path.suffix != ".py" and linked(path) else path.read_bytes(),
            )
    return buffer.getvalue()


def packed(settings: Settings) -> Settings:
    """The settings with their files named as in the archive."""
    return relocated(settings, lambda name: _place(Path(name)))


def _place(path: Path) -> str:
    return posixpath.join(f"inputs{path.drive[:1]}", *path.parts[1:])


def _relinked(path: Path) -> bytes:
    """A SUMO file with relative links, since an absolute one would lead nowhere."""
    with open_xml(path) as file:
        root = ElementTree.parse(file).getroot()
    here = posixpath.dirname(_place(path))
    for element in root.iter():
        attribute, targets = links(element, path)
        if targets:
            element.set(attribute, ",".join(posixpath.relpath(_place(t), here) for t in targets))
    return bytes(ElementTree.tostring(root, encoding="utf-8"))


def execute_parcel(
    job: Job, inputs: bytes, expected: Mapping[str, str]
) -> tuple[Failure | None, bytes]:
    """On a worker: do a job whose settings are `packed`, and return an archive of its files."""
    if differing := [name for name in expected if versions().get(name) != expected[name]]:
        name = differing[0]
        return Failure(
            f"A worker has {name} {versions().get(name)}, and the study has {expected[name]}. "
            "Install the same on both."
        ), pack([])
    with tempfile.TemporaryDirectory(prefix="sumo-platoon-") as name:
        scratch = Path(name)
        unpack(inputs, scratch)
        settings = relocated(job.settings, lambda place: str(scratch / place))
        launcher = Launcher()
        try:
            failure = launcher.execute(replace(job, settings=settings), scratch)
        finally:
            launcher.stop()
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in [scratch / LOG, *(scratch / RESULT).rglob("*")]:
                archive.write(path, path.relative_to(scratch))
        return failure, buffer.getvalue()


def name_own_files(folder: Path, settings: Settings) -> None:
    """In a run that came back, replace the paths of the worker's copies by the user's."""
    if (path := folder / RESULT / "summary.json").exists():
        summary, names = json.loads(path.read_bytes()), {"scenario", "arrivals", "separation"}
        names |= {"signal_file", "code", "discipline"}
        summary["settings"] |= settings.model_dump(mode="json", include={*names, "sumo_options"})
        write_json(path, summary | {"scenario": settings.scenario})


def unpack(data: bytes, folder: Path) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        archive.extractall(folder)
