"""The paper has no figure: this one shows the estimators' bias."""

from matplotlib.figure import Figure

from lifeaudit.authoring import Results, panels, series_style, shared_legend

LABELS = {
    "tied mle": "MLE",
    "tied umvue": "UMVUE, corrected",
    "printed umvue": "Theorem 3.2(2) as printed",
}


def figures(results: Results) -> dict[str, Figure]:
    bias = results.table("measures").query(
        "measure == 'bias' and table == 1 and 2 * lone == shared"
    )
    figure, (panel,) = panels(1, 1)
    for index, (method, label) in enumerate(LABELS.items()):
        rows = bias[bias.method == method]
        panel.errorbar(rows.n, rows.value, 2 * rows.mc_se, label=label, **series_style(index))
    panel.set(xlabel="pairs on test", ylabel="bias (% of the reliability)", xticks=bias.n.unique())
    shared_legend(figure)
    return {"bias": figure}
