"""Time one `sumo-platoon compare` with one job and with several, start-up and report included."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET = 1.7  # for two jobs


def compare(options: argparse.Namespace, jobs: int, out: Path) -> float:
    command = [sys.executable, "-m", "sumo_platoon", "compare", "--jobs", str(jobs)]
    command += ["--controllers", options.controllers, "--seeds", str(options.seeds)]
    command += ["--duration", str(options.duration), "--out", str(out)]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    parser.add_argument("--jobs", type=int, default=2, help="to set against one job")
    parser.add_argument("--controllers", default="platoon,platoon-tight", help="as in compare")
    parser.add_argument("--seeds", type=int, default=10, help="runs of each controller")
    parser.add_argument("--duration", type=float, default=3600, help="of each run's demand, in s")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folders = Path(scratch, "one"), Path(scratch, "several")
        one, several = compare(options, 1, folders[0]), compare(options, options.jobs, folders[1])
        if len({(folder / "results.csv").read_bytes() for folder in folders}) > 1:
            sys.exit("The results differ with the number of jobs.")
    target = f" (target {TARGET})" if options.jobs == 2 else ""
    print(f"1 job {one:.1f} s, {options.jobs} jobs {several:.1f} s, with the same results")
    print(f"{one / several:.2f} times as fast{target}")


if __name__ == "__main__":
    main()
