# %% [markdown]
# # Which interval or test should I use?
#
# Use the first one that `lifeaudit fit` lists. This page shows why, by simulation. The aim is that
# a 95% interval covers 94–96% of the time, and that a 5% test has a size of 4–6%.

# %%
from pathlib import Path

import pandas as pd

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.report import page
from lifeaudit.storage.results import Results

told = page.context()
results = Path(told["results"])


def load(name):
    return Results(results / name).table("measures")


def describe(name):
    table = load(name)
    page.study(
        Results(results / name).table("description"), (table.replications + table.failed).max()
    )


def figure(name, caption):
    page.figure(
        results / "studies" / "figures" / f"{name}.svg", caption, f"../studies/figures/{name}"
    )


def span(rows):
    low, high = (f"{100 * value:.1f}" for value in (rows.value.min(), rows.value.max()))
    return f"{low}%" if low == high else f"{low}–{high}%"


def intervals(table):
    for measure, caption in (
        ("coverage", "Coverage (%)."),
        ("length", "Mean length. An open interval counts as failed."),
    ):
        rows = table[table.measure == measure]
        page.measures(
            rows,
            ["cell", "method"],
            "estimand",
            caption,
            percent=measure == "coverage",
            folded=True,
        )


def tests(table):
    rows = table[table.estimand == "test"]
    page.measures(
        rows,
        ["cell", "method"],
        "measure",
        "Size and power (%) of the tests.",
        percent=True,
        folded=True,
    )


life, merged, pairs, windows = (
    load(f"studies/{name}")
    for name in ("life_intervals", "merged_tests", "shared_load", "window_intervals")
)
every = pd.concat([life, merged, pairs, windows]).query("measure in ['coverage', 'size']")
simulated = "family != 'weibull' and family != 'exponential'"
advice = [
    ("Progressive, Weibull", "conditional interval", "method == 'conditional'"),
    (
        "Progressive, other families",
        "pivot interval",
        f"method == 'pivot' and estimand != 'both' and {simulated}",
    ),
    (
        "Progressive, exponential",
        "chi-square interval",
        "method == 'chi-square' and family == 'exponential'",
    ),
    ("Progressive, both parameters", "pivot region", "method == 'pivot' and estimand == 'both'"),
    ("Progressive, constant hazard?", "simulated p-value", "method == 'simulated p-value'"),
    (
        "Life data stopped by time",
        "likelihood-ratio interval",
        "method == 'likelihood-ratio' and units == 20",
    ),
    (
        "Merged, stopped at a failure",
        "chi-square interval",
        "method == 'chi-square' and estimand == 'mean life' and stopped == 'failure'",
    ),
    ("", "gamma likelihood-ratio test", "method == 'gamma-likelihood-ratio'"),
    ("Merged, stopped by time", "Poisson interval", "method == 'poisson'"),
    ("", "dispersion test", "method == 'poisson-dispersion'"),
    ("Pairs", "exact intervals", "method == 'exact'"),
    ("", "generalised pivots", "method == 'generalised-pivot'"),
    ("", "symmetry and load tests", "method in ['symmetry', 'load-sharing']"),
    (
        "Thin windows, transient",
        "profile interval",
        "method == 'profile-likelihood' and form == 'transient'",
    ),
    ("", "calibrated, with --calibrate", "method == 'calibrated' and form == 'transient'"),
    (
        "Thin windows, equilibrium",
        "profile interval",
        "method == 'profile-likelihood' and form == 'equilibrium'",
    ),
]
rows = []
for layout, method, query in advice:
    own = every.query(query)
    met = (
        (own.value - own.measure.map({"coverage": 0.95, "size": 0.05})).abs() <= 0.01 + 1e-9
    ).sum()
    rows.append([layout, method, f"{own.measure.iloc[0]} {span(own)}", f"{met} of {len(own)}"])
page.rows(["Data", "Use", "Measured", "Within the aim"], rows)

# %% [markdown]
# ## Life data
#
# Where only failures trigger censoring, exact intervals exist. They are mostly longer than the
# approximate ones because those fall short of their level. No exact method holds for a test that
# stops at a set time, and the likelihood ratio is then the better approximation.

# %%
describe("studies/life_intervals")
coverage, length = (life[life.measure == measure] for measure in ("coverage", "length"))
shape = length[length.estimand == "shape"].pivot_table(
    index="cell", columns="method", values="value"
)
extra = (shape["wu (Sujatha)"] / shape["conditional"] - 1).dropna()
covered = {method: span(own) for method, own in coverage.groupby("method")}
page.say(
    f"- **Sujatha's shape interval** is exact, but {extra.min():.0%} to {extra.max():.0%} longer "
    "than the conditional one. The two corners given for the scale cover "
    f"{covered['corners (Sujatha)']}.\n"
    f"- **Elhag's Wald intervals and ellipse** cover {covered['wald (Elhag)']}.\n"
    f"- The likelihood ratio covers {covered['likelihood-ratio']}, and the Wald interval on the "
    f"log scale {covered['log-wald']}.\n"
    "- For the mean life the conditional and pivot intervals are close to exact, but are not "
    "labelled so."
)
figure("coverage", "Coverage of each interval. The grey strip is the aim.")
figure(
    "length", "Mean length, relative to the recommended interval. Lives are measured in log time."
)
intervals(life)
tests(life)

# %% [markdown]
# ## Merged records

# %%
describe("studies/merged_tests")
rates = merged[merged.estimand == "test"].set_index(["method", "shape"]).value
page.say(
    f"With an estimated mean, **Coit and Dey's test** has size {rates['Coit and Dey', 1]:.1%}, "
    f"and power {rates['Coit and Dey', 2]:.0%} against shape 2. The gamma likelihood ratio has "
    f"size {rates['gamma-likelihood-ratio', 1]:.1%} and power "
    f"{rates['gamma-likelihood-ratio', 2]:.0%}, and needs no cuts. Against shape 0.75, "
    f"Anderson–Darling has power {rates['anderson-darling', 0.75]:.0%} to its "
    f"{rates['gamma-likelihood-ratio', 0.75]:.0%}. Counts are whole numbers, so the Poisson "
    "interval errs on the safe side."
)
figure(
    "power",
    "Rejections of exponentiality. At shape 1 they are the size. The dispersion test has its own "
    "data.",
)
page.measures(
    merged[merged.estimand == "test"],
    ["method"],
    "shape",
    "Rejections (%) by true shape.",
    percent=True,
    folded=True,
)
intervals(merged)

# %% [markdown]
# ## Pairs
#
# Hong gives estimates only, so every interval and test here is an addition.

# %%
describe("studies/shared_load")
figure(
    "pairs", "Coverage, with two standard errors. “Both” is the joint region of the two mean lives."
)
intervals(pairs)
tests(pairs)

# %% [markdown]
# ## Windows
#
# These designs are so thin that most samples hold no whole life, and **no method meets the aim
# on all of them**. The plain transient interval covers too seldom, and calibration errs less. In
# equilibrium the interval is often open, and then covers too often. The same cut-off serves the
# other quantities, whose coverage is not measured.

# %%
describe("studies/window_intervals")
figure("windows", "Coverage of the shape, with two standard errors.")
intervals(windows)
page.measures(
    windows[windows.measure == "open"],
    ["form", "method"],
    "shape",
    "Open intervals (%) by true shape.",
    percent=True,
    folded=True,
)
tests(windows)

# %% [markdown]
# ## The audit itself

# %%
if told["audited"]:
    audits = pd.concat(load(f"auditor/{name}") for name in told["audited"]).rename(
        columns={"method": "error"}
    )
    describe(f"auditor/{told['audited'][0]}")
    honest = audits[audits.error == "honest"]
    page.say(
        f"Of honest papers, {span(honest)} get a discrepant cell. The bands are built to keep "
        "that at or below 5%."
    )
    page.measures(
        audits[audits.measure == "flagged"],
        ["error"],
        "paper",
        "Papers with a discrepant cell (%).",
        percent=True,
    )
    page.measures(
        audits[audits.measure == "detected"],
        ["error", "paper"],
        "estimand",
        "Planted errors that are detected (%), by their size in the paper's standard errors.",
        percent=True,
    )
    page.say(
        "Joint bands are wide, so an error of under about four standard errors usually passes in a "
        "single cell. A `consistent` verdict does not rule one out."
    )

# %% [markdown]
# ### Verdicts that another seed could change
#
# A verdict is borderline when the printed value lies within two of our own standard errors of its
# band's edge, or within proportionately more on the long side of a skewed band. More replications
# would settle some of them. A verdict on an exact number never depends on the seed.

# %%
numbers = Ledgers.read(results).numbers
borderline = numbers[numbers.borderline]
page.say(f"{len(borderline)} of {numbers.z.notna().sum()} simulated figures are borderline.")
page.table(
    borderline,
    {
        "claim": "Claim",
        "verdict": "Verdict",
        "printed": "Printed",
        "low": ("Low", ".4g"),
        "high": ("High", ".4g"),
        "cause": "Cause",
    },
)
