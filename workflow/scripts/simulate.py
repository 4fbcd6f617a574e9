from lifeaudit.pipeline.jobs import job
from lifeaudit.pipeline.studies import study_of
from lifeaudit.simulation.engine import KEPT, run_block

with job(snakemake) as output:
    number, size = int(snakemake.wildcards.number), int(snakemake.wildcards.size)
    keep = number * snakemake.params.block < KEPT
    run_block(study_of(snakemake), snakemake.params.seed, number, size, keep=keep).save(output)
