"""The environment that the workflow's jobs inherit."""

import os
import shlex
import sys


def prepare_environment() -> None:
    # Snakemake starts scripts with this path unquoted, so one with a space has to go by PATH.
    if shlex.quote(sys.executable) != sys.executable:
        folder, sys.executable = os.path.split(sys.executable)
        os.environ["PATH"] = folder + os.pathsep + os.environ.get("PATH", "")
    # Otherwise glibc hands each large array back to the system, and page faults cost dearly.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**28))
