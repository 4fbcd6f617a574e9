# %%
from lifeaudit.report import page
from lifeaudit.report.paper_page import PaperPage

paper = PaperPage()
paper.opening("Quote the fuses' mean life with care.")
paper.findings()
paper.tables()
paper.simulation()

# %% [markdown]
# ## Our own section on fuses

# %%
page.say(f"The mean life is {paper.facts['mean']:.1f} hours, or $T/r$.")
page.table(paper.table("limits"), {"low": ("Low", ".1f"), "high": ("High", ".1f")}, "Limits.")
page.rows(["Paper"], [[paper.about["name"]]], "Its name.")
page.measures(paper.table("measures"), ["cell"], "measure", "Every measure.")
paper.figure("lives", "The four lives.")
paper.statements()
paper.closing()
