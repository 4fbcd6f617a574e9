from pathlib import Path
from tempfile import TemporaryDirectory

from lifeaudit.pipeline.auditing import judge_paper, read_claims, write_up
from lifeaudit.pipeline.jobs import functions_of, job, load_yaml, results_of

with job(snakemake) as output, TemporaryDirectory() as verdicts:
    paper, about = snakemake.wildcards.paper, load_yaml(*snakemake.input.about)
    claims = read_claims(Path(snakemake.input.published), paper, about)
    judge_paper(
        paper, functions_of(snakemake), results_of(snakemake), claims, about, Path(verdicts)
    )
    write_up(paper, about, load_yaml(*snakemake.input.findings), Path(verdicts), output)
