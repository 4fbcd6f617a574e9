# %%
from lifeaudit.authoring import PaperPage, page

paper = PaperPage()
facts = paper.facts
paper.opening()
paper.findings()
paper.tables()

# %% [markdown]
# ## Figures
#
# If lives are exponential with mean $\theta$, a record stopped at its $r$-th failure has a gamma
# total time. The ratios $T/r$ of all the records then follow a mixture of gamma distributions,
# which is Eq 4. Complete lives that wear out draw the ratios closer together than that.

# %%
paper.figure("figure-2", "Figure 2, redrawn: the exponential set follows Eq 4.")
paper.figure("figure-3", "Figure 3, redrawn: the Weibull set is too concentrated for it.")

# %% [markdown]
# ## The test's size and power

# %%
page.study(paper.table("description"), facts["replications"])
rates = paper.table("rejections")
rates["cell"] = rates.cell.map(
    {"exponential_set": "exponential (size)", "weibull_set": "Weibull (power)"}
)
page.measures(rates, ["cell", "method"], "estimand", "Rejections (%) at each level.", percent=True)
page.say(
    "The paper notes that the statistic lies between two chi-squares, and advises the one on "
    f"$c-2$. With an estimated mean, tests at 5% and 10% then reject too often: their sizes are "
    f"{facts['size_5']:.1%} and {facts['size_10']:.1%}."
)
page.say(
    "The result depends on the cuts. Scaled to the Weibull set's own mean, they turn its "
    f"statistic of {facts['statistic_4']:.3f} into {facts['moved_statistic']:.2f} (p = "
    f"{facts['moved_p']:.2f}). One expected count in Table 3, {facts['least_expected']:.2f}, is "
    "also just under the paper's minimum of five."
)

# %% [markdown]
# ## Exact tests
#
# The shares $T_i/\sum T$ have a distribution that is free of $\theta$, so any statistic of them
# has an exact p-value by simulation. Three of these tests need no cuts, and the chi-square test
# here takes equally likely bins from the data. A p-value cannot fall below one over the number of
# draws.

# %%
page.table(
    paper.table("exact_tests"),
    {
        "table": "Data of table",
        "test": "Test",
        "mean": "Mean",
        "statistic": ("Statistic", ".3f"),
        "p_value": ("p-value", ".4f"),
    },
)
means = paper.table("means")
page.table(
    means,
    {
        "table": "Data of table",
        "truth": ("True mean", ".1f"),
        "estimate": ("Estimate", ".2f"),
        "low": ("Low", ".1f"),
        "high": ("High", ".1f"),
    },
    f"The mean life, with {100 * means.level[0]:g}% limits that are exact for exponential lives.",
)
paper.statements()
paper.closing()
