from pathlib import Path

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.pipeline.auditing import audit_paper, read_claims
from lifeaudit.pipeline.jobs import functions_of, job, load_yaml, results_of
from lifeaudit.report.errata import errata

with job(snakemake) as output:
    paper, about = snakemake.wildcards.paper, load_yaml(*snakemake.input.about)
    claims = read_claims(Path(snakemake.input.published), paper, about)
    prose = load_yaml(*snakemake.input.findings)
    audit_paper(paper, functions_of(snakemake), results_of(snakemake), claims, about, prose, output)
    (output / "errata.md").write_text(errata(about, Ledgers.read(output)), encoding="utf-8")
