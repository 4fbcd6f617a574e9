"""The four examples, fitted as the paper describes and with better intervals."""

import numpy as np
import pandas as pd

from lifeaudit.authoring import Cell, Measures, Results, Study, Tables, run_study, share
from lifeaudit.data.containers import ProgressiveSample
from lifeaudit.data.errors import NoEstimateError
from lifeaudit.models import wu
from lifeaudit.models.conditional import Conditional
from lifeaudit.models.estimation import Estimate, maximise_progressive
from lifeaudit.models.families import WEIBULL
from lifeaudit.models.progressive import standard_progressive
from lifeaudit.models.quantities import quantity_named

PAPER_LEVEL = 0.95


def prepare(results: Results, data: Tables) -> Tables:
    tables = [
        pd.DataFrame(ProgressiveSample(table.time, table.removed).columns()).assign(example=number)
        for number in results.design["examples"]
        for table in [data[f"example_{number}"]]
    ]
    return {"samples": pd.concat(tables)}


def samples(results: Results) -> dict[int, ProgressiveSample]:
    groups = results.table("samples").groupby("example")
    return {number: ProgressiveSample(rows.time, rows.removed) for number, rows in groups}


def fitted(sample: ProgressiveSample) -> Estimate:
    fit = maximise_progressive(WEIBULL, np.log(sample.time)[None, :], sample.weight)
    if not fit.converged.all():
        raise NoEstimateError("no estimate exists: all the failure times are equal")
    return fit


def estimate(results: Results) -> Tables:
    rows = [
        (number, sample.weight.sum(), sample.time.size, fit.shape[0], np.exp(fit.location[0]))
        for number, sample in samples(results).items()
        for fit in [fitted(sample)]
    ]
    return {"estimates": pd.DataFrame(rows, columns=["example", "n", "m", "shape", "scale"])}


def wu_limits(sample: ProgressiveSample) -> dict[str, float]:
    """The paper's six limits under its own names, and the region's true extent in scale."""
    region = wu.WuRegion(sample, PAPER_LEVEL)
    design = np.log(sample.time)[None, :], sample.weight, PAPER_LEVEL
    shapes, corners = np.ravel(wu.shape_limits(*design)), np.ravel(wu.corners(*design))
    values = *shapes, *region.shape_extent, *corners, *region.scale_extent
    names = "LCI_S", "UCI_S", "LCI_JS", "UCI_JS", "lci", "uci", "least_scale", "greatest_scale"
    return dict(zip(names, values, strict=True))


def intervals(results: Results) -> Tables:
    examples, rows = samples(results), []
    for number, sample in examples.items():
        conditional = Conditional(fitted(sample))
        for name in ("shape", "scale", "b10", "median_life"):
            quantity, fit = quantity_named(name, WEIBULL), conditional.estimate
            low, high = conditional.interval(quantity, results.level)
            value = quantity.value(fit.location, fit.shape)
            rows.append((number, name, value[0], results.level, low[0], high[0]))
    columns = ["example", "quantity", "estimate", "level", "low", "high"]
    coverage = Study(
        {
            f"Example {number}": {"weight": sample.weight, "shape": fitted(sample).shape[0]}
            for number, sample in examples.items()
        },
        simulate_coverage,
        aims="Measure the coverage of the paper's three 95% statements.",
        data="Progressive Weibull samples on each example's design, at its estimated shape.",
        estimands="The shape, the scale, and the two together.",
        methods="Wu's interval and region, and the two corners that the paper gives for the scale.",
        measures="Coverage.",
    )
    return {
        "wu": pd.DataFrame({"example": n} | wu_limits(sample) for n, sample in examples.items()),
        "conditional": pd.DataFrame(rows, columns=columns),
        "coverage": run_study(coverage, results.seed, results.design["coverage_replications"]),
        "description": coverage.description(),
    }


def simulate_coverage(cell: Cell, rng: np.random.Generator, size: int) -> Measures:
    weight, shape = cell["weight"], cell["shape"]
    log_time = standard_progressive(WEIBULL, weight, size, rng) / shape
    low, high = wu.shape_limits(log_time, weight, PAPER_LEVEL)
    lci, uci = wu.corners(log_time, weight, PAPER_LEVEL)
    inside = wu.region_covers(log_time, weight, shape, 1.0, PAPER_LEVEL)
    return {
        ("interval", "shape", "coverage"): share((low <= shape) & (shape <= high)),
        ("region", "both", "coverage"): share(inside),
        ("corners", "scale", "coverage"): share((lci <= 1) & (uci >= 1)),
    }
