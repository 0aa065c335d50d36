import os
import subprocess
import sys

import pytest

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.running.simulator import check_version


@pytest.mark.parametrize("old", ["SUMO 1.9.2", "SUMO 1.26.0", "SUMO v0_32_0+0134-9f1b8d0bad"])
def test_an_old_sumo_is_refused(old):
    for new in ("SUMO 1.27.0", "SUMO 1.100.0", "SUMO 2.0.0"):
        check_version(new)
    with pytest.raises(InputError, match=r"too old: 1\.27 or newer"):
        check_version(old)


def test_a_missing_system_library_is_named_with_its_fix(tmp_path):
    complaint = "libXrender.so.1: cannot open shared object file: No such file or directory"
    (tmp_path / "libsumo.py").write_text(f"raise ImportError({complaint!r})")
    search = os.pathsep.join([str(tmp_path), *sys.path])
    done = subprocess.run(
        [sys.executable, "-m", "sumo_platoon", "run", "--out", tmp_path / "out"],
        env={**os.environ, "PYTHONPATH": search},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert "libXrender.so.1" in done.stderr and "apt-get install" in done.stderr
    assert "Traceback" not in done.stderr
