"""Time whole commands on two cores, against a loop of BFGS over Elhag's 36,000 fits."""

import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import peers

COMMAND = Path(sys.executable).with_name("lifeaudit")
PAPERS = ["sujatha", "coit_dey", "elhag", "hong", "kumar"]


def run(title, folder, *arguments):
    """Print the time taken, and the peak memory of the largest single process."""
    started = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([COMMAND, *arguments], cwd=folder, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{title} failed")
    seconds = time.perf_counter() - started
    print(
        f"{title:<38}{seconds:>7.1f} s {seconds / yardstick:>6.2f}x "
        f"{usage.ru_maxrss / 1024:>6.0f} MB",
        flush=True,
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # BFGS's trial steps overflow
    times, weight = peers.first_failure_samples(np.random.default_rng(1), 3600)
    yardstick = 10 * peers.bfgs_loop([(row, weight) for row in times])[1]
    print(f"{'The BFGS loop, 36,000 fits':<38}{yardstick:>7.1f} s")
    replicate = ["replicate", "--cores", "2"]
    papers = [word for paper in PAPERS for word in ("--paper", paper)]
    with tempfile.TemporaryDirectory() as folder:
        run("The five papers", folder, *replicate, *papers)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config").mkdir()
        Path(folder, "config/config.yaml").write_text(
            "replications: {elhag: 200000, hong: 1000000, kumar: 20000}"
        )
        run("The same, ten times the replications", folder, *replicate, *papers)
    with tempfile.TemporaryDirectory() as folder:
        run("Everything", folder, *replicate)
        run("Nothing to do", folder, *replicate)
        for path in sorted(Path(folder).glob("config/datasets/*")):
            run(f"fit, {path.name.split('-')[1]} example", folder, "fit", path)
        run("--help", folder, "--help")
