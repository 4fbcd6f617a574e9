from snakemake.utils import min_version

min_version("9.27")


report: "workflow/captions/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/estimation.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/reports.smk"


rule all:
    default_target: True
    input:
        "results/reports/index.html",
        "results/provenance.json",
        "results/datasets/checked.txt" if project.datasets else [],


onstart:
    begin()


onsuccess:
    finish()
