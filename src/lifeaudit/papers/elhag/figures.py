"""The paper has no figure: this one shows the regions of our own example."""

from matplotlib.figure import Figure

from lifeaudit.authoring import BLUE, INK, RED, Results, panels, shared_legend


def figures(results: Results) -> dict[str, Figure]:
    regions, truth = results.table("example_regions"), results.design["example"]
    figure, (panel,) = panels(1, 1)
    exact = regions.exact_alpha, regions.exact_beta
    panel.fill(*exact, facecolor=BLUE + "30", edgecolor=BLUE, label="exact likelihood region")
    panel.plot(regions.wald_alpha, regions.wald_beta, "--", color=RED, label="Wald ellipse")
    panel.plot(*results.table("example_estimates").iloc[0], "o", color=INK, label="estimate")
    panel.plot(truth["alpha"], truth["beta"], "x", color=INK, label="truth")
    panel.set(xlabel="α", ylabel="β")
    shared_legend(figure)
    return {"example-region": figure}
