from pathlib import Path

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline.jobs import job
from lifeaudit.storage.files import read_json

with job(snakemake) as output:
    records = [read_json(Path(folder, "analysis.json")) for folder in snakemake.input.estimates]
    if errors := [record["error"] for record in records if "error" in record]:
        raise InputError("\n".join(errors))
    output.write_text(f"Data sets analysed: {len(records)}\n")
