# %% [markdown]
# # Can I rely on this paper?

# %%
from lifeaudit.report import page
from lifeaudit.report.overview import Index

index = Index()
total = index.board.sum()
page.say(
    f"We recomputed {total.numbers} printed numbers, and {total.reproduced + total.consistent} "
    f"agree with ours. Of the rest, {total.explained} have a known cause, {total.discrepant} have "
    f"none, and {total.unverifiable} cannot be checked. As printed, {total.fail} of "
    f"{total.formulas} formulas fail, and {total.fall} of {total.conclusions} conclusions fall."
)
index.scoreboard()

# %% [markdown]
# ## Findings
#
# The weightiest come first. Our source was machine-extracted text, and its numbers and formulas
# were transcribed by a language model. † marks a finding that the extraction may have caused.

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
