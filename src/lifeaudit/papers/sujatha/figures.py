"""The paper has no figure: these show its regions."""

from matplotlib.figure import Figure

from lifeaudit.authoring import BLUE, INK, RED, Results, log_axis, panels, shared_legend
from lifeaudit.models.wu import WuRegion
from lifeaudit.papers.sujatha.study import PAPER_LEVEL, samples


def figures(results: Results) -> dict[str, Figure]:
    estimates = results.table("estimates").set_index("example")
    limits = results.table("wu").set_index("example")
    figure, axes = panels(2, 2)
    for panel, (number, sample) in zip(axes, samples(results).items(), strict=False):
        row = limits.loc[number]
        outline = WuRegion(sample, PAPER_LEVEL).boundary()
        panel.fill(*outline, facecolor=BLUE + "30", edgecolor=BLUE, label="exact 95% region")
        corners = [row.LCI_JS, row.UCI_JS], [row.lci, row.uci]
        panel.plot(*corners, "s", color=RED, label="the corners lci and uci")
        panel.plot(*estimates.loc[number, ["shape", "scale"]], "o", color=INK, label="estimate")
        panel.set(title=f"Example {number}", xlabel="shape", ylabel="scale")
        log_axis(panel, "y")
    shared_legend(figure)
    return {"regions": figure}
