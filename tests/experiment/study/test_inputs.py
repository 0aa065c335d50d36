import gzip
import shutil

from studies import own_scenario

from sumo_platoon.experiment.settings import Settings
from sumo_platoon.experiment.study import inputs
from sumo_platoon.experiment.study.inputs import Inputs, fingerprint, versions
from sumo_platoon.experiment.study.job import Job
from sumo_platoon.experiment.study.parcel import execute_parcel, pack, packed, unpack


def test_the_fingerprint_follows_settings_software_and_every_linked_file(tmp_path, monkeypatch):
    config = own_scenario(tmp_path)
    files = [tmp_path / name for name in ("more.xml", "table.csv", "extra.add.xml")]
    for path in files:
        path.write_text("<a/>")
    routes = config.with_name("demand.rou.xml")
    routes.write_bytes(gzip.compress(b'<routes><include href="../more.xml"/></routes>'))
    settings = Settings.create(
        scenario=str(config), separation=str(files[1]), sumo_options=["-a", str(files[2])]
    )

    def now(run=settings):
        return fingerprint(run, Inputs().digests(run))

    seen = [now(), now(settings.replace(seed=2)), now(settings.replace(scale=2))]
    routes.touch()
    assert now() == seen[0]
    for path in (*files, config, tmp_path / "roads.net.xml"):
        path.write_bytes(path.read_bytes() + b"\n")
        seen.append(now())
    monkeypatch.setattr(inputs, "versions", lambda: {"source": "other"})
    seen.append(now())
    assert len(set(seen)) == len(seen)


def test_a_worker_needs_none_of_our_files(tmp_path):
    config = own_scenario(tmp_path / "ours")
    settings = Settings.create(scenario=str(config), controller="as-is", duration=40)
    parcel = pack(Inputs().files(settings))
    shutil.rmtree(tmp_path / "ours")
    failure, returned = execute_parcel(Job("run", packed(settings)), parcel, versions())
    assert failure is None
    unpack(returned, tmp_path)
    assert "west.0" in (tmp_path / "result" / "vehicles.csv").read_text()


def test_a_worker_with_other_software_refuses():
    failure, _ = execute_parcel(Job("run", Settings()), pack([]), versions() | {"libsumo": "1.0"})
    assert "libsumo" in failure.message
    assert "the study has 1.0" in failure.message
