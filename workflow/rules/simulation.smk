rule simulate:
    """Draw and fit one block of every cell of a study."""
    input:
        basis=study_basis,
        design=study_design,
        code=study_code("simulate.py"),
    output:
        "results/{kind}/{subject}/blocks/{number}-{size}.npz",
    log:
        "results/logs/{kind}/{subject}/block-{number}-{size}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        sources=study_sources,
        block=block_size,
        seed=SEED,
        checksums=checksums(study_code("simulate.py")),
    script:
        "../scripts/simulate.py"


use rule simulate as simulate_paper with:
    wildcard_constraints:
        kind="papers",
    priority: 2


ruleorder: simulate_paper > simulate


rule pool:
    """Pool a study's blocks into measures with Monte Carlo errors."""
    input:
        blocks=blocks,
        basis=study_basis,
        design=study_design,
        code=study_code("pool.py"),
    output:
        directory("results/{kind}/{subject}/simulation"),
    log:
        "results/logs/{kind}/{subject}/pool.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        sources=study_sources,
    script:
        "../scripts/pool.py"
