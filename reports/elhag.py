# %%
from lifeaudit.authoring import PaperPage, label, page

paper = PaperPage()
paper.opening()
paper.findings()
paper.tables()
paper.simulation()

# %% [markdown]
# ## The example, on a sample of our own
#
# The paper's sample is missing. **This one is simulated by us**, with the paper's $\alpha=2$,
# $\beta=1$ and 30 groups of 5, so its numbers are not comparable with Tables 3 and 4.
#
# The model is a location-scale family in log time, with shape $\beta$ and scale $\alpha^{1/\beta}$.
# Fits to simulated standard samples of the same design therefore give the exact distribution of
# the estimates' errors, and with it exact limits and an exact cut-off for the likelihood region.
# The exact limits are the rows marked *pivot*. Those for $\alpha$ follow from the reliability at
# time 1, which is $1-e^{-\alpha}$.

# %%
intervals = paper.table("example_intervals")
page.table(
    intervals.assign(quantity=intervals.quantity.map(label)),
    {
        "quantity": "Quantity",
        "method": "Method",
        "truth": ("Truth", ".3f"),
        "estimate": ("Estimate", ".3f"),
        "low": ("Low", ".3f"),
        "high": ("High", ".3f"),
    },
    f"{100 * intervals.level[0]:g}% intervals from {len(paper.table('example'))} simulated "
    "failures.",
)
paper.figure(
    "example-region", "The corrected Wald ellipse and the exact region, for our simulated sample."
)
paper.statements()
paper.closing()
