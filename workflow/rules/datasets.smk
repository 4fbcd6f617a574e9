rule prepare_dataset:
    """Read a user's file. A bad one is recorded, and stops nothing."""
    input:
        dataset_file,
        code=code("prepare_dataset.py"),
    output:
        directory("results/datasets/{dataset}/prepared"),
    log:
        "results/logs/datasets/{dataset}/prepare.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dataset=dataset,
        checksums=checksums(code("prepare_dataset.py")),
    script:
        "../scripts/prepare_dataset.py"


rule estimate_dataset:
    """Fit it, with its intervals and tests."""
    input:
        prepared="results/datasets/{dataset}/prepared",
        code=code("estimate_dataset.py"),
    output:
        directory("results/datasets/{dataset}/estimates"),
    log:
        "results/logs/datasets/{dataset}/estimate.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dataset=dataset,
        checksums=checksums(code("estimate_dataset.py")),
    script:
        "../scripts/estimate_dataset.py"


rule dataset_figures:
    """Draw its plots."""
    input:
        estimates="results/datasets/{dataset}/estimates",
        code=code("dataset_figures.py"),
    output:
        directory("results/datasets/{dataset}/figures"),
    log:
        "results/logs/datasets/{dataset}/figures.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/dataset_figures.py"


rule check_datasets:
    """Fail the run for a bad file, once every report is built."""
    input:
        "results/reports/index.html",
        estimates=expand("results/datasets/{dataset}/estimates", dataset=project.datasets),
    output:
        "results/datasets/checked.txt",
    log:
        "results/logs/datasets/check.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/check_datasets.py"
