rule prepare:
    """Validate a paper's data, or lay out its simulation's design."""
    input:
        design=paper_files("design.yaml"),
        data=paper_files("data/*.csv"),
        code=code("prepare.py", "prepare"),
    output:
        directory("results/papers/{paper}/prepared"),
    log:
        "results/logs/{paper}/prepare.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        functions=functions("prepare"),
        seed=SEED,
        checksums=checksums(paper_files("design.yaml", "data/*.csv"), code("prepare.py", "prepare")),
    script:
        "../scripts/prepare.py"


rule estimate:
    """Fit the paper's models."""
    input:
        stages("prepare"),
        design=paper_files("design.yaml"),
        code=code("stage.py", "estimate"),
    output:
        directory("results/papers/{paper}/estimates"),
    log:
        "results/logs/{paper}/estimate.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        functions=functions("estimate"),
        seed=SEED,
        checksums=checksums(code("stage.py", "estimate")),
    script:
        "../scripts/stage.py"


rule intervals:
    """Construct its intervals, regions and tests."""
    input:
        stages("prepare", "estimate"),
        design=paper_files("design.yaml"),
        code=code("stage.py", "intervals"),
    output:
        directory("results/papers/{paper}/intervals"),
    log:
        "results/logs/{paper}/intervals.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        functions=functions("intervals"),
        seed=SEED,
        level=project.config["level"],
        checksums=checksums(code("stage.py", "intervals")),
    script:
        "../scripts/stage.py"
