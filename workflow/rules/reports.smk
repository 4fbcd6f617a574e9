rule paper_report:
    """Execute a paper's report."""
    input:
        paper_results,
        "results/reports/code-{paper}.html",
        source=report_source(),
        code=report_code(),
    output:
        "results/reports/{paper}.html",
    log:
        "results/logs/{paper}/report.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        context=page_context,
    script:
        "../scripts/report.py"


rule listing:
    """List the code that the ledger's cells lead to."""
    input:
        TEMPLATES,
        listed=code("audit.py", *AUDIT, *OUTPUTS),
        code=code("listing.py"),
    output:
        "results/reports/code-{paper}.html",
    log:
        "results/logs/{paper}/listing.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/listing.py"


rule dataset_report:
    """Execute a data set's report."""
    input:
        "results/datasets/{dataset}/estimates",
        "results/datasets/{dataset}/figures",
        source=report_source("dataset"),
        code=report_code("dataset"),
    output:
        "results/reports/dataset-{dataset}.html",
    log:
        "results/logs/datasets/{dataset}/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        context=page_context,
    script:
        "../scripts/report.py"


rule methods_figures:
    """Plot our own studies."""
    input:
        studies=[
            f"results/{name}/simulation" for name in project.studies if name.startswith("studies/")
        ],
        code=code("methods_figures.py"),
    output:
        directory("results/studies/figures"),
    log:
        "results/logs/methods-figures.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/methods_figures.py"


rule methods_report:
    """Execute the methods report."""
    input:
        expand("results/{study}/simulation", study=project.studies),
        "results/studies/figures",
        "results/audit.csv",
        source=report_source("methods"),
        code=report_code("methods"),
    output:
        "results/reports/methods.html",
    log:
        "results/logs/methods.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        context={"results": "results", "audited": project.simulated},
    script:
        "../scripts/report.py"


rule index:
    """Execute the entry page."""
    input:
        expand("results/{name}.csv", name=LEDGERS),
        expand("results/reports/{paper}.html", paper=project.papers),
        expand("results/reports/dataset-{dataset}.html", dataset=project.datasets),
        [] if project.config["papers_only"] else "results/reports/methods.html",
        source=report_source("index"),
        code=report_code("index"),
    output:
        "results/reports/index.html",
    log:
        "results/logs/index.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        context={
            "results": "results",
            "datasets": list(project.datasets),
            "methods": not project.config["papers_only"],
        },
    script:
        "../scripts/report.py"
