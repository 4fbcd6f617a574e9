"""One run of every piece of work, printed as JSON. `fits.py` starts it with each checkout's Python.

It uses only what the first release offers.
"""

import json
import time

import fit_samples as samples
import numpy as np

from lifeaudit import LifeData, WindowData, fit, fit_batch

COMPARED = 2000  # answers that are kept, to check the peers' against


def timed(work, count=1):
    """Processor seconds for each of `count` fits, and their answers. The first call warms up."""
    work()
    started = time.process_time()
    results = work()
    seconds = (time.process_time() - started) / count
    answers = [np.column_stack([*each.estimates.values()]) for each in results or ()]
    return {
        "seconds": seconds,
        "answers": np.vstack(answers)[:COMPARED].tolist() if answers else [],
    }


def intervals(rows):
    for _ in range(50):
        fit(LifeData(*rows)).interval("b10")


def summary(rows):
    fit(LifeData(*rows)).summary()


def measure():
    times, inverse = samples.stopped_at_failure_30(), samples.first_failures()
    singles, million = samples.unit_rows(times[:500]), samples.randomly_censored(10**6)
    yield "many", timed(lambda: [fit_batch(times, samples.REMOVED)], samples.MANY)
    options = samples.GROUPS_REMOVED, "inverse-weibull", 3
    yield "inverse", timed(lambda: [fit_batch(inverse, *options)], samples.MANY)
    yield "single", timed(lambda: [fit(LifeData(*rows)) for rows in singles], len(singles))
    yield "million", timed(lambda: [fit(LifeData(*million))])
    yield "interval", timed(lambda: intervals(samples.randomly_censored(20)), 50)
    for size in (10**4, 10**5, 10**6):
        rows = samples.randomly_censored(size)
        yield f"summary {size}", timed(lambda rows=rows: summary(rows))
    for alike in (True, False):
        columns = samples.windows(alike=alike)
        yield f"windows {alike}", timed(lambda columns=columns: [fit(WindowData(*columns))])


if __name__ == "__main__":
    print(json.dumps(dict(measure())))
