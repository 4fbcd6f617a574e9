"""The paper has no data: the further methods are shown on a seeded sample of our own."""

import pandas as pd

from lifeaudit.analysis.paired import PairsFit
from lifeaudit.authoring import Results, Tables, stream
from lifeaudit.data.containers import PairedLives
from lifeaudit.models.freund import SharedLoad
from lifeaudit.models.quantities import reliability_name


def estimate(results: Results) -> Tables:
    example = results.design["example"]
    model = SharedLoad.symmetric(*example["truth"])
    data = PairedLives(*model.sample(example["n"], rng=stream(results.seed, "hong example")))
    fit = PairsFit(data)
    return {
        "example": pd.DataFrame(data.columns()),
        "unequal": pd.DataFrame(fit.unequal.items(), columns=["quantity", "estimate"]),
    }


def intervals(results: Results) -> Tables:
    example, table = results.design["example"], results.table("example")
    fit, model = (
        PairsFit(PairedLives(table.time_1, table.time_2)),
        SharedLoad.symmetric(*example["truth"]),
    )
    truths = dict(zip(fit.estimates, example["truth"], strict=True))
    truths["mean_life"] = model.mean_time_to_failure
    truths[reliability_name(example["time"])] = float(model.reliability(example["time"]))
    rows = [
        (name, truth, fit.value(name), fit.unbiased(name), limits.method, limits.level, *limits)
        for name, truth in truths.items()
        for limits in [fit.interval(name, results.level, rng=results.seed)]
    ]
    columns = ["quantity", "truth", "mle", "umvue", "method", "level", "low", "high"]
    return {
        "example_intervals": pd.DataFrame(rows, columns=columns),
        "example_tests": pd.DataFrame(fit.tests(rng=results.seed)),
    }
