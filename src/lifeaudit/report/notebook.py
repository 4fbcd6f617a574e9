"""Execute a jupytext source, and keep its prose and outputs as one page."""

import json
import os
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jupytext
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from markupsafe import Markup
from nbconvert.preprocessors import ExecutePreprocessor

from lifeaudit.report.markup import document, markdown


class _OurKernel(AsyncKernelManager):
    """This very Python: a kernel that the user has installed could lack our packages."""

    @property
    def kernel_spec(self) -> KernelSpec:
        options = ["--HistoryManager.enabled=False", "--IPKernelApp.log_level=ERROR"]
        return KernelSpec(
            argv=[sys.executable, "-P", "-m", "ipykernel", "-f", "{connection_file}", *options]
        )


def render(source: Path, context: Mapping[str, Any], *, home: bool = True) -> str:
    """The page. `context` travels in the environment, so no user's text ever becomes code."""
    notebook = jupytext.read(source, fmt="py:percent")
    # A socket's path must be short, and local sockets cannot collide as ports can.
    with tempfile.TemporaryDirectory(
        dir="/tmp" if len(tempfile.gettempdir()) > 60 else None
    ) as scratch:
        manager = _OurKernel(
            transport="ipc", ip=f"{scratch}/kernel", connection_file=f"{scratch}/kernel.json"
        )
        variables = os.environ | {"LIFEAUDIT_PAGE": json.dumps(context), "IPYTHONDIR": scratch}
        executor = ExecutePreprocessor(
            timeout=None, shutdown_kernel="immediate", startup_timeout=300
        )
        executor.nb, executor.km, executor.owns_km = notebook, manager, True
        executor.execute(env=variables)
    parts = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            parts.append(markdown(cell.source))
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if "text/html" in data:
                parts.append(data["text/html"])
            elif "image/png" in data:
                parts.append(
                    Markup('<img alt="Figure" src="data:image/png;base64,{}">').format(
                        data["image/png"]
                    )
                )
            else:
                print(output.get("text", ""), end="", file=sys.stderr)
    return document("\n".join(parts), home=home)
