# %%
import pandas as pd

from lifeaudit.authoring import PaperPage, page

paper = PaperPage()
facts = paper.facts
paper.opening()
paper.findings()
paper.tables()
paper.simulation()

# %% [markdown]
# ### How many runs fit each column
#
# The program halves its bracket $m$ times, so a mean of $N$ estimates lies on a lattice of step
# $4.65/(N\,2^m)$. For each column we try 11 to 20 runs on five of its rows, and keep the count
# whose fit is least likely by accident. Counts with a common factor can fit alike, such as 12 and
# 18, and 20 stays if it fits as many rows. The chance allows for our having tried ten counts.
#
# **Each count is only a best fit.** A multiple of it has a finer lattice, and so fits at least as
# many rows. The decimals thus speak against 20, but do not show that the runs were fewer. The
# program as listed loops 20 times.

# %%
counts = pd.DataFrame(facts["run_counts"])
page.table(
    counts.assign(column=counts.column.str.replace(r"t(\d+)\.n", r"Table 4.\1, n = ", regex=True)),
    {
        "column": "Column",
        "runs": "Best count",
        "fitting": "Rows that fit",
        "fitting_stated": "Rows that fit 20",
        "fitting_doubled": "Rows that fit twice the count",
        "chance": ("Chance of accident", ".1g"),
    },
)

# %% [markdown]
# ### The two rows that resist
#
# We tried each departure of the program from the text, and then some single slips of our own
# invention. A right reading would have a mean z-score near 0 and about 19 of 20 cells within 1.96.
# None does, and the guesses that come closest exclude each other, so the rows stay discrepant.

# %%
page.table(
    pd.DataFrame(facts["search"]),
    {
        "row": "Row",
        "source": "Source",
        "reading": "Reading",
        "mean_z": ("Mean z", "+.1f"),
        "within": "Cells within 1.96",
    },
)

# %% [markdown]
# ## What a window shows

# %%
paper.figure(
    "figures-3.1-3.3", "Figures 3.1 to 3.3, from a simulated history. Crosses are renewals."
)
paper.figure(
    "figure-3.4", "Figure 3.4, from simulated histories. The z stretches are seen; x and y are not."
)

# %% [markdown]
# A long life is likelier than a short one to span the start of the window. A correct likelihood
# allows for that by giving the first wait $z$ the density of the remaining life. For a window that
# opens $t_0$ after installation, with renewal function $M$, this *transient* form is
#
# $$g(z)=f(t_0+z)+\int_0^{t_0}f(t_0+z-u)\,dM(u).$$
#
# Long after installation it tends to the *equilibrium* form $g(z)=R(z)/\mu$.

# %%
paper.figure(
    "response",
    "Mean estimate against true shape. A consistent estimator meets the dotted curve in large "
    "samples. The complete-data estimators lie above it by the length bias, and the doubly "
    "censored likelihood is nearly flat at the thesis's sample size.",
)

# %% [markdown]
# ## The correct likelihood

# %%
page.study(paper.table("description_beyond"))
large = paper.table("large").query(
    "measure == 'mean' and method in ['transient', 'equilibrium', 'known-ages']"
)
page.measures(
    large,
    ["method"],
    "shape",
    f"Mean estimate at each true shape, over {large.replications.max()} samples of "
    f"{facts['large_units']:,} units.",
)
page.say(
    "**The transient estimator is consistent:** its mean is within "
    f"{facts['transient_worst']:.1%} of every shape. The equilibrium form is wrong for positions "
    f"this young, and gives {facts['equilibrium_at_last']:.2f} at the last shape.\n"
    "\n**With the thesis's 40 or 75 units it does worse than the thesis's estimator,** whose "
    f"nearly constant answer has the lower RMSE in {facts['favoured_beats_transient']} of "
    f"{facts['designs']} designs. Always answering {facts['guess']} beats ours in "
    f"{facts['guess_beats_transient']} designs and the thesis's in {facts['guess_wins']}. But "
    "that constant was chosen knowing the true shapes, and only those from "
    f"{facts['least_guess']:.2f} to {facts['greatest_guess']:.2f} always beat the thesis's. Such "
    "data say little about the shape."
)
paper.figure(
    "rmse", "RMSE with 75 units and a mean life of 20,000 hours, with two standard errors."
)
correct = paper.table("correct").rename(columns={"mean_life": "mean"})
for measure, caption in (
    ("rmse", "RMSE"),
    ("share", "The share of fits at the edge of the search,"),
):
    rows = correct[correct.measure == measure].sort_values(
        ["method", "mean"], ascending=False, kind="stable"
    )
    page.measures(
        rows, ["method", "mean", "units"], "shape", f"{caption} by true shape.", folded=True
    )
bare = (
    paper.table("measures")
    .query("estimand == 'no whole life'")
    .rename(columns={"mean_life": "mean"})
)
page.measures(
    bare,
    ["mean", "units"],
    "shape",
    "Samples without one whole life (%), by true shape.",
    percent=True,
    folded=True,
)

# %% [markdown]
# ## Planning a study

# %%
page.say(
    "With the thesis's window, a standard error of 10% on the shape needs from "
    f"{facts['fewest_needed']:,.0f} to {facts['most_needed']:,.0f} units, depending on the shape. "
    "`lifeaudit.shape_precision` gives this bound for any design."
)
paper.figure(
    "planning", "The Cramér–Rao bound for the shape, for windows that open at half a mean life."
)

# %% [markdown]
# ## The renewal series
#
# Eq 10 is exact, but its coefficients are sums of large terms of alternating sign. In floating
# point its error grows steadily with $t^B$, so we solve the renewal equation instead.

# %%
paper.figure(
    "series", "The error of Eq 10 in double precision, against the solved renewal equation."
)
paper.statements()
paper.closing()
