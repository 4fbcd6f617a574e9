# %%
from lifeaudit.authoring import PaperPage, label, page

paper = PaperPage()
paper.opening()
paper.findings()
paper.tables()
paper.simulation()

# %% [markdown]
# ## The bias of Theorem 3.2(2)
#
# An unbiased estimator must average to the truth at every sample size. The corrected one does.

# %%
paper.figure(
    "bias", "Bias of the tied model's estimators of reliability, with two standard errors."
)

# %% [markdown]
# ## Intervals and tests, on a sample of our own
#
# The paper gives no intervals and no data. **This sample is simulated by us.** The pivots of its
# Eq 3.7 give exact intervals for the three parameters. Drawing all three pivots at once gives
# approximate ones for the system's mean life and reliability.

# %%
intervals = paper.table("example_intervals")
page.table(
    intervals.assign(quantity=intervals.quantity.map(label)),
    {
        "quantity": "Quantity",
        "truth": ("Truth", ".3f"),
        "mle": ("MLE", ".3f"),
        "umvue": ("UMVUE", ".3f"),
        "low": ("Low", ".3f"),
        "high": ("High", ".3f"),
        "method": "Method",
    },
    f"{100 * intervals.level[0]:g}% intervals from {len(paper.table('example'))} simulated pairs.",
)
unequal = paper.table("unequal")
page.table(
    unequal.assign(quantity=unequal.quantity.map(label)),
    {"quantity": "Quantity", "estimate": ("Estimate", ".3f")},
    "The estimates if the components may differ.",
)
page.table(
    paper.table("example_tests"),
    {"hypothesis": "Hypothesis", "statistic": ("Statistic", ".2f"), "p_value": ("p-value", ".2g")},
    "Exact tests.",
)
paper.statements()
paper.closing()
