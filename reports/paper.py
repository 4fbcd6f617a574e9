# %%
# The report of a paper that has no source of its own. Copy it to start one.
from lifeaudit.authoring import PaperPage

paper = PaperPage()
paper.opening()
paper.findings()
paper.tables()
paper.simulation()

# %%
for path in sorted(paper.folder.glob("figures/*.svg")):
    paper.figure(path.stem, path.stem.replace("-", " ").capitalize())

# %%
paper.statements()
paper.closing()
