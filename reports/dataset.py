# %%
from lifeaudit.report import page
from lifeaudit.report.overview import DatasetPage

dataset = DatasetPage()
dataset.opening()

# %%
if dataset.fitted:
    page.say(
        "## Results\n\nAn exact interval has its stated level if the model holds. An open limit is "
        "one that the data do not bound. A small p-value speaks against the hypothesis."
    )
    dataset.tables()
    page.say("## Plots")
    dataset.figures()
    page.say("## How the file was read")
    dataset.reading()
