"""Time lifeaudit beside its peers on the same samples, on one core, and check that they agree.

Peers that are not installed are skipped. It exits 1 if any answer differs.
"""

import os

os.environ |= dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")

import sys
import time
import warnings

import numpy as np
import peers

from lifeaudit import LifeData, ProgressiveSample, WindowData, fit, fit_batch
from lifeaudit.models.window.histories import simulate_histories

AGREEMENT = 2e-3  # the peers' own stopping rules leave errors of up to about 1e-3


def timed(work, repeats=3):
    """The result, and the quickest of a few runs."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - started)
    return result, min(seconds)


def line(name, rate, ours, gap):
    print(f"  {name:<12}{rate:>12,.2f} fits/s {ours / rate:>10,.0f}x   differs by {gap:.0e}")
    return gap <= AGREEMENT


def against(title, ours, rate, samples, rivals):
    """`ours` has a row of shape and scale for each sample. The peers get the first few."""
    print(f"{title}\n  {'lifeaudit':<12}{rate:>12,.2f} fits/s")
    agree = True
    for name, (rival, count) in rivals.items():
        try:
            theirs, seconds = rival(samples[:count])
        except (ImportError, FileNotFoundError):
            print(f"  {name:<12}not installed")
            continue
        agree &= line(name, count / seconds, rate, np.abs(theirs / ours[:count] - 1).max())
    return agree


def stacked(estimates):
    return np.column_stack([estimates["shape"], estimates["scale"]])


def many_weibull(rng):
    lives = np.sort(100 * rng.weibull(1.5, (100_000, 50)), axis=1)
    times, removed = lives[:, :30].copy(), np.r_[np.zeros(29), 20]
    samples = [(np.minimum(row, row[29]), np.arange(50) < 30) for row in lives[:2000]]
    batch, seconds = timed(lambda: fit_batch(times, removed))
    ours = stacked(batch.estimates)
    rivals = {
        name: (rival, 2000 if name == "survreg" else 50) for name, rival in peers.WEIBULL.items()
    }
    agree = against("Many Weibull fits, n=50, m=30", ours, len(times) / seconds, samples, rivals)
    for title, container in (
        ("ProgressiveSample", lambda index: ProgressiveSample(times[index], removed)),
        ("LifeData", lambda index: LifeData(*samples[index])),
    ):
        single, seconds = timed(
            lambda make=container: [stacked(fit(make(i)).estimates)[0] for i in range(500)]
        )
        python = {name: rival for name, rival in rivals.items() if name != "survreg"}
        agree &= against(
            f"One such fit through fit({title})", np.array(single), 500 / seconds, samples, python
        )
    return agree


def many_inverse_weibull(rng):
    times, weight = peers.first_failure_samples(rng, 100_000)
    batch, seconds = timed(
        lambda: fit_batch(times, weight / 3 - 1, "inverse-weibull", group_size=3)
    )
    rivals = {"BFGS loop": (peers.bfgs_loop, 500)}
    title, samples = (
        "Many inverse Weibull first-failure fits, n=50, m=30, k=3",
        [(t, weight) for t in times[:500]],
    )
    return against(title, stacked(batch.estimates), len(times) / seconds, samples, rivals)


def million_rows(rng):
    lives, stops = 100 * rng.weibull(1.5, 10**6), rng.uniform(1, 200, 10**6)
    sample = np.minimum(lives, stops), lives < stops
    result, seconds = timed(lambda: fit(LifeData(*sample)))
    rivals = {
        name: (peers.WEIBULL[name], 1) for name in ("survreg", "SciPy", "surpyval", "lifelines")
    }
    return against(
        "One fit of a million right-censored rows",
        stacked(result.estimates),
        1 / seconds,
        [sample],
        rivals,
    )


def windows(rng):
    print("One transient window fit of 1,000 units")
    for name, start in (
        ("one window", np.full(1000, 1e4)),
        ("all different", rng.uniform(1e3, 4e4, 1000)),
    ):
        seen = simulate_histories(1.5, 2e4, start, start + 4000, rng)
        quiet = np.setdiff1d(np.arange(1000), seen.failure_unit)
        unit, when = np.r_[seen.failure_unit, quiet], np.r_[seen.failure_time, quiet * np.nan]
        data = WindowData(unit, seen.start[unit], seen.end[unit], when)
        print(f"  {name:<16}{timed(lambda data=data: fit(data))[1]:.2f} s")
    return True


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # the peers' trial steps overflow
    generator = np.random.default_rng(1)
    outcomes = [
        work(generator) for work in (many_weibull, many_inverse_weibull, million_rows, windows)
    ]
    sys.exit(0 if all(outcomes) else "Some answers differ.")
