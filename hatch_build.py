"""Put the workflow, its config and the report sources into the wheel."""

from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SHIPPED = ("Snakefile", "profiles", "workflow", "reports", "config")


class ProjectFiles(BuildHookInterface):
    def initialize(self, version, build_data):
        if version == "editable":  # a checkout uses its own files
            return
        root = Path(self.root)
        for name in SHIPPED:
            for path in [root / name, *(root / name).rglob("*")]:
                relative = path.relative_to(root)
                # A user's own data sets must not travel in a wheel built from their checkout.
                private = path.parent.name == "datasets" and not path.name.startswith("example-")
                if path.is_file() and "__pycache__" not in path.parts and not private:
                    build_data["force_include"][str(path)] = f"lifeaudit/shipped/{relative}"
