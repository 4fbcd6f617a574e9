rule paper_report:
    """Execute a paper's report."""
    input:
        session.inputs(plan.paper_report),
    output:
        "results/reports/{paper}.html",
    log:
        "results/logs/{paper}/report.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.paper_report),
    run:
        session.perform(plan.paper_report, wildcards)


rule listing:
    """List the code that the ledger's cells lead to."""
    input:
        session.inputs(plan.listing),
    output:
        "results/reports/code-{paper}.html",
    log:
        "results/logs/{paper}/listing.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.listing),
    run:
        session.perform(plan.listing, wildcards)


rule dataset_report:
    """Execute a data set's report."""
    input:
        session.inputs(plan.dataset_report),
    output:
        "results/reports/dataset-{dataset}.html",
    log:
        "results/logs/datasets/{dataset}/report.log",
    localrule: True
    params:
        key=session.key(plan.dataset_report),
    run:
        session.perform(plan.dataset_report, wildcards)


rule methods_figures:
    """Plot our own studies."""
    input:
        session.inputs(plan.methods_figures),
    output:
        directory("results/studies/figures"),
    log:
        "results/logs/methods-figures.log",
    localrule: True
    params:
        key=session.key(plan.methods_figures),
    run:
        session.perform(plan.methods_figures, wildcards)


rule methods_report:
    """Execute the methods report."""
    input:
        session.inputs(plan.methods_report),
    output:
        "results/reports/methods.html",
    log:
        "results/logs/methods.log",
    localrule: True
    params:
        key=session.key(plan.methods_report),
    run:
        session.perform(plan.methods_report, wildcards)


rule index:
    """Execute the entry page."""
    input:
        session.inputs(plan.index),
    output:
        "results/reports/index.html",
    log:
        "results/logs/index.log",
    localrule: True
    params:
        key=session.key(plan.index),
    run:
        session.perform(plan.index, wildcards)
