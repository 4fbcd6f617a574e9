"""The same fits by other packages. Each returns its shapes and scales, and the seconds taken."""

import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import optimize, stats

from lifeaudit.models.families import INVERSE_WEIBULL
from lifeaudit.models.progressive import standard_progressive

SURVREG = """
suppressMessages(library(survival))
a <- commandArgs(TRUE); n <- as.integer(a[2]); count <- as.integer(a[3])
x <- array(readBin(a[1], "double", 2 * n * count), c(n, 2, count))
one <- function(i) {
  f <- survreg(Surv(x[, 1, i], x[, 2, i]) ~ 1)
  c(1 / f$scale, exp(coef(f)))
}
seconds <- system.time(fits <- sapply(seq_len(count), one))[["elapsed"]]
cat(sprintf("%.15g", c(seconds, fits)))
"""


def looped(one):
    def run(samples):
        one(*(part[:50] for part in samples[0]))  # imports and warm-up are not timed
        started = time.perf_counter()
        fits = np.array([one(*sample) for sample in samples])
        return fits, time.perf_counter() - started

    return run


def survreg(samples):
    with tempfile.TemporaryDirectory() as folder:
        data, script = Path(folder, "data"), Path(folder, "fit.R")
        np.array(samples, dtype=float).tofile(data)
        script.write_text(SURVREG)
        command = ["Rscript", script, data, str(len(samples[0][0])), str(len(samples))]
        seconds, *fits = map(float, subprocess.check_output(command, text=True).split())
    return np.reshape(fits, (-1, 2)), seconds


def scipy_fit(time, failed):
    return stats.weibull_min.fit(stats.CensoredData.right_censored(time, ~failed), floc=0)[::2]


def surpyval_fit(time, failed):
    import surpyval

    return surpyval.Weibull.fit(time, c=(~failed).astype(int)).params[::-1]


def lifelines_fit(time, failed):
    import lifelines

    model = lifelines.WeibullFitter().fit(time, failed)
    return model.rho_, model.lambda_


def reliability_fit(time, failed):
    from reliability.Fitters import Fit_Weibull_2P

    model = Fit_Weibull_2P(
        time[failed], time[~failed], show_probability_plot=False, print_results=False
    )
    return model.beta, model.alpha


def first_failure_samples(rng, size):
    """One of Elhag's designs: 50 groups of 3, with 20 withdrawn at the first of 30 failures."""
    weight = 3 * np.r_[21.0, np.ones(29)]
    return np.exp(
        (np.log(1.5) + standard_progressive(INVERSE_WEIBULL, weight, size, rng)) / 0.5
    ), weight


@looped
def bfgs_loop(time, weight):
    y, survivors = np.log(time), weight - 1

    def loss(point):
        log_u = point[0] - np.exp(point[1]) * y
        u = np.exp(log_u)
        return -(y.size * point[1] + (log_u - u).sum() + survivors @ np.log(-np.expm1(-u)))

    log_alpha, log_shape = optimize.minimize(loss, [0.0, -0.5], method="BFGS").x
    return np.exp(log_shape), np.exp(log_alpha / np.exp(log_shape))


WEIBULL = {
    "survreg": survreg,
    "SciPy": looped(scipy_fit),
    "surpyval": looped(surpyval_fit),
    "lifelines": looped(lifelines_fit),
    "reliability": looped(reliability_fit),
}
