rule tables:
    """Rebuild the paper's tables, printed beside computed."""
    input:
        stages(*OUTPUTS),
        design=paper_files("design.yaml"),
        about=paper_files("paper.yaml"),
        published=published,
        code=code("tables.py", "claims"),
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
    conda:
        ENVIRONMENT
    params:
        functions=functions("claims"),
        seed=SEED,
        checksums=checksums(paper_files("paper.yaml", "published.csv"), code("tables.py", "claims")),
    script:
        "../scripts/tables.py"


rule figures:
    """Draw the paper's figures, and ours."""
    input:
        stages(*OUTPUTS),
        design=paper_files("design.yaml"),
        code=code("figures.py", "figures"),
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
    conda:
        ENVIRONMENT
    params:
        functions=functions("figures"),
        seed=SEED,
    script:
        "../scripts/figures.py"


rule audit:
    """Give each number, formula and conclusion its verdict."""
    input:
        stages(*OUTPUTS),
        design=paper_files("design.yaml"),
        about=paper_files("paper.yaml"),
        published=published,
        findings=paper_files("findings.yaml"),
        code=code("audit.py", *AUDIT),
    output:
        directory("results/papers/{paper}/audit"),
    log:
        "results/logs/{paper}/audit.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        functions=functions(*AUDIT),
        seed=SEED,
        checksums=checksums(paper_files("*.yaml", "published.csv"), code("audit.py", *AUDIT)),
    script:
        "../scripts/audit.py"


rule audit_figures:
    """Plot a simulated paper's figures against their bands."""
    input:
        audit="results/papers/{paper}/audit",
        code=code("audit_figures.py"),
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
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit_figures.py"


rule ledgers:
    """Join the papers' ledgers."""
    input:
        audits=expand("results/papers/{paper}/audit", paper=project.papers),
        code=code("ledgers.py"),
    output:
        [
            report(f"results/{name}.csv", caption="../captions/ledger.rst", category="Ledgers")
            for name in LEDGERS
        ],
    log:
        "results/logs/ledgers.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/ledgers.py"


rule provenance:
    """Record the seed, the versions, the commit and the inputs' checksums."""
    input:
        code=code("provenance.py"),
    output:
        "results/provenance.json",
    log:
        "results/logs/provenance.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        record=run_record,
    script:
        "../scripts/provenance.py"
