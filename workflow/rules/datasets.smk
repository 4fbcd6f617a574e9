rule prepare_dataset:
    """Read a user's file. A bad one is recorded, and stops nothing."""
    input:
        session.inputs(plan.prepare_dataset),
    output:
        directory("results/datasets/{dataset}/prepared"),
    log:
        "results/logs/datasets/{dataset}/prepare.log",
    localrule: True
    params:
        key=session.key(plan.prepare_dataset),
    run:
        session.perform(plan.prepare_dataset, wildcards)


rule estimate_dataset:
    """Fit it, with its intervals and tests."""
    input:
        session.inputs(plan.estimate_dataset),
    output:
        directory("results/datasets/{dataset}/estimates"),
    log:
        "results/logs/datasets/{dataset}/estimate.log",
    localrule: True
    params:
        key=session.key(plan.estimate_dataset),
    run:
        session.perform(plan.estimate_dataset, wildcards)


rule dataset_figures:
    """Draw its plots."""
    input:
        session.inputs(plan.dataset_figures),
    output:
        directory("results/datasets/{dataset}/figures"),
    log:
        "results/logs/datasets/{dataset}/figures.log",
    localrule: True
    params:
        key=session.key(plan.dataset_figures),
    run:
        session.perform(plan.dataset_figures, wildcards)


rule check_datasets:
    """Fail the run for a bad file, once every report is built."""
    input:
        session.inputs(plan.check_datasets),
    output:
        "results/datasets/checked.txt",
    log:
        "results/logs/datasets/check.log",
    localrule: True
    params:
        key=session.key(plan.check_datasets),
    run:
        session.perform(plan.check_datasets, wildcards)
