rule prepare:
    """Validate a paper's data, or lay out its simulation's design."""
    input:
        session.inputs(plan.prepare),
    output:
        directory("results/papers/{paper}/prepared"),
    log:
        "results/logs/{paper}/prepare.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.prepare),
    run:
        session.perform(plan.prepare, wildcards)


rule estimate:
    """Fit the paper's models."""
    input:
        session.inputs(plan.estimate),
    output:
        directory("results/papers/{paper}/estimates"),
    log:
        "results/logs/{paper}/estimate.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.estimate),
    run:
        session.perform(plan.estimate, wildcards)


rule intervals:
    """Construct its intervals, regions and tests."""
    input:
        session.inputs(plan.intervals),
    output:
        directory("results/papers/{paper}/intervals"),
    log:
        "results/logs/{paper}/intervals.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.intervals),
    run:
        session.perform(plan.intervals, wildcards)
