rule simulate:
    """Draw and fit one block of every cell of a study."""
    input:
        session.inputs(plan.simulate),
    output:
        "results/{kind}/{subject}/blocks/{number}-{size}.npz",
    log:
        "results/logs/{kind}/{subject}/block-{number}-{size}.log",
    priority: papers_first
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        key=session.key(plan.simulate),
    run:
        session.perform(plan.simulate, wildcards)


rule pool:
    """Pool a study's blocks into measures with Monte Carlo errors."""
    input:
        session.inputs(plan.pool),
    output:
        directory("results/{kind}/{subject}/simulation"),
    log:
        "results/logs/{kind}/{subject}/pool.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.pool),
    run:
        session.perform(plan.pool, wildcards)
