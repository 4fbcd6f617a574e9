"""The same fits by other packages. Each gives its shapes and scales, and its processor seconds.

Neither start-up, nor a first call, nor putting the data into the package's form is timed.
"""

import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import optimize, stats

R_SCRIPT = """
suppressMessages(library(survival))
a <- commandArgs(TRUE); n <- as.integer(a[2]); count <- as.integer(a[3])
x <- array(readBin(a[1], "double", 2 * n * count), c(n, 2, count))
prepare <- function(time, failed) %s
one <- function(d) %s
data <- lapply(seq_len(count), function(i) prepare(x[, 1, i], x[, 2, i]))
for (i in 1:3) one(prepare(x[1:50, 1, 1], x[1:50, 2, 1]))
used <- system.time(fits <- sapply(data, one))
cat(sprintf("%%.15g", c(used[["user.self"]] + used[["sys.self"]], fits)))
"""


def in_r(prepare, one):
    def run(samples):
        with tempfile.TemporaryDirectory() as folder:
            data, script = Path(folder, "data"), Path(folder, "fit.R")
            np.array(samples, dtype=float).tofile(data)
            script.write_text(R_SCRIPT % (prepare, one), encoding="utf-8")
            command = ["Rscript", script, data, str(len(samples[0][0])), str(len(samples))]
            seconds, *fits = map(float, subprocess.check_output(command, text=True).split())
        return np.reshape(fits, (-1, 2)), seconds

    return run


def in_python(prepare, one):
    def run(samples):
        data = [prepare(*sample) for sample in samples]
        one(*prepare(*(part[:50] for part in samples[0])))
        started = time.process_time()
        fits = np.array([one(*each) for each in data])
        return fits, time.process_time() - started

    return run


def scipy_fit(data):
    return stats.weibull_min.fit(data, floc=0)[::2]


def surpyval_fit(time, censored):
    import surpyval

    return surpyval.Weibull.fit(time, c=censored).params[::-1]


def lifelines_fit(time, failed):
    import lifelines

    model = lifelines.WeibullFitter().fit(time, failed, timeline=[1.0])  # no curve at every time
    return model.rho_, model.lambda_


def reliability_fit(failures, survivors):
    from reliability.Fitters import Fit_Weibull_2P

    model = Fit_Weibull_2P(failures, survivors, show_probability_plot=False, print_results=False)
    return model.beta, model.alpha


def inverse_weibull_bfgs(y, survivors):
    def loss(point):
        log_u = point[0] - np.exp(point[1]) * y
        u = np.exp(log_u)
        return -(y.size * point[1] + (log_u - u).sum() + survivors @ np.log(-np.expm1(-u)))

    log_alpha, log_shape = optimize.minimize(loss, [0.0, -0.5], method="BFGS").x
    return np.exp(log_shape), np.exp(log_alpha / np.exp(log_shape))


PEERS = {
    "survreg": in_r(
        "Surv(time, failed)", "{f <- survreg(d ~ 1, y = FALSE); c(1 / f$scale, exp(coef(f)))}"
    ),
    # The routine inside survreg, which skips the formula and the model frame.
    "survreg.fit": in_r(
        "list(matrix(1, length(time), 1), cbind(log(time), failed), 0 * time, survreg.control())",
        "{f <- survreg.fit(d[[1]], d[[2]], NULL, d[[3]], NULL, d[[4]], "
        "survreg.distributions$extreme, 0, 1, d[[3]])$coefficients; exp(c(-f[2], f[1]))}",
    ),
    "surpyval": in_python(lambda time, failed: (time, (~failed).astype(int)), surpyval_fit),
    "reliability": in_python(lambda time, failed: (time[failed], time[~failed]), reliability_fit),
    "SciPy": in_python(
        lambda time, failed: [stats.CensoredData.right_censored(time, ~failed)], scipy_fit
    ),
    "lifelines": in_python(lambda *sample: sample, lifelines_fit),
    "a loop of BFGS": in_python(
        lambda time, weight: (np.log(time), weight - 1), inverse_weibull_bfgs
    ),
}
