from lifeaudit.pipeline.jobs import functions_of, job, results_of
from lifeaudit.report.plotting import save_figures

with job(snakemake) as output:
    save_figures(functions_of(snakemake)["figures"](results_of(snakemake)), output)
