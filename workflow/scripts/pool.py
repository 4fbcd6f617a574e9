import numpy as np

from lifeaudit.pipeline.jobs import job
from lifeaudit.pipeline.studies import study_of
from lifeaudit.simulation.engine import Block, pool, with_design
from lifeaudit.storage.results import write_tables

with job(snakemake) as output:
    study = study_of(snakemake)
    measures, kept = pool(map(Block.load, snakemake.input.blocks))
    write_tables(
        {"measures": with_design(measures, study), "description": study.description()}, output
    )
    np.savez(output / "replicates.npz", **kept)
