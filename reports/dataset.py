# %%
from lifeaudit.report import page
from lifeaudit.report.dataset_page import DatasetPage

dataset = DatasetPage()
dataset.opening()

# %%
if dataset.fitted:
    dataset.answer()
    page.say("## Plots")
    dataset.figures()
    dataset.details()
