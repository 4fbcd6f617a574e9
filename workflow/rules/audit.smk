rule figures:
    """Draw the paper's figures, and ours."""
    input:
        session.inputs(plan.figures),
    output:
        report(
            directory("results/papers/{paper}/figures"),
            patterns=["{name}.png"],
            caption="../captions/paper.rst",
            category="{paper}",
            subcategory="figures",
        ),
    log:
        "results/logs/{paper}/figures.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.figures),
    run:
        session.perform(plan.figures, wildcards)


rule verdicts:
    """Give each number, formula and conclusion its verdict."""
    input:
        session.inputs(plan.verdicts),
    output:
        directory("results/papers/{paper}/verdicts"),
    log:
        "results/logs/{paper}/verdicts.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.verdicts),
    run:
        session.perform(plan.verdicts, wildcards)


rule tables:
    """Rebuild the paper's tables, printed beside computed."""
    input:
        session.inputs(plan.tables),
    output:
        report(
            directory("results/papers/{paper}/tables"),
            patterns=["{name}.csv"],
            caption="../captions/paper.rst",
            category="{paper}",
            subcategory="tables",
        ),
    log:
        "results/logs/{paper}/tables.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.tables),
    run:
        session.perform(plan.tables, wildcards)


rule audit:
    """Join the findings to the verdicts."""
    input:
        session.inputs(plan.audit),
    output:
        directory("results/papers/{paper}/audit"),
    log:
        "results/logs/{paper}/audit.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.audit),
    run:
        session.perform(plan.audit, wildcards)


rule audit_figures:
    """Plot a simulated paper's figures against their bands."""
    input:
        session.inputs(plan.audit_figures),
    output:
        report(
            directory("results/papers/{paper}/checks"),
            patterns=["{name}.png"],
            caption="../captions/paper.rst",
            category="{paper}",
            subcategory="checks",
        ),
    log:
        "results/logs/{paper}/audit-figures.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.audit_figures),
    run:
        session.perform(plan.audit_figures, wildcards)


rule ledgers:
    """Join the papers' ledgers."""
    input:
        session.inputs(plan.ledgers),
    output:
        [
            report(f"results/{name}.csv", caption="../captions/ledger.rst", category="Ledgers")
            for name in LEDGERS
        ],
        "results/scoreboard.txt",
    log:
        "results/logs/ledgers.log",
    priority: 2
    localrule: True
    params:
        key=session.key(plan.ledgers),
    run:
        session.perform(plan.ledgers, wildcards)


rule provenance:
    """Record the seed, the versions, the commit and the inputs' checksums, once all is built."""
    input:
        session.inputs(plan.provenance),
    output:
        "results/provenance.json",
    log:
        "results/logs/provenance.log",
    localrule: True
    params:
        key=session.key(plan.provenance),
    run:
        session.perform(plan.provenance, wildcards)
