# %% [markdown]
# # Can I rely on this paper?
#
# We recomputed each paper's numbers, formulas and conclusions. A link leads to the finding, and a
# number there to its evidence.

# %%
from lifeaudit.report import page
from lifeaudit.report.overview import Index

index = Index()
index.scoreboard()

# %% [markdown]
# ## Findings
#
# The weightiest come first.

# %%
index.findings()

# %%
if index.told["methods"]:
    page.say(
        "## Methods\n\n[Which interval or test should I use?](methods.html) measures the coverage, "
        "length, size and power of every method, and how often the audit itself errs."
    )
if index.told["datasets"]:
    page.say("## Data sets\n\nA file in `config/datasets/` gets a page here at the next run.")
    index.datasets()

# %% [markdown]
# ## Ledger
#
# The ledgers of [formulas](../formulas.csv), [conclusions](../conclusions.csv) and
# [findings](../findings.csv) are files too, and so is the [record](../provenance.json) of this
# run's seed, versions and inputs.

# %%
index.ledger()
