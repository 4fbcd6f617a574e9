from pathlib import Path

from lifeaudit.pipeline.auditing import computed_values, printed_values, read_claims, side_by_side
from lifeaudit.pipeline.jobs import functions_of, job, load_yaml, results_of
from lifeaudit.report.tables import write_rebuilt

with job(snakemake) as output:
    paper, about = snakemake.wildcards.paper, load_yaml(*snakemake.input.about)
    claims = read_claims(Path(snakemake.input.published), paper, about)
    computed = computed_values(
        paper, functions_of(snakemake), results_of(snakemake), printed_values(claims)
    )
    write_rebuilt(side_by_side(claims, computed), about["tables"], output)
