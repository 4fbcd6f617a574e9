"""Tables that count the failures and the survivors at each time or inspection."""

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import quoted
from lifeaudit.reading.columns import Column
from lifeaudit.reading.finding_statuses import status_columns
from lifeaudit.reading.finding_times import UNKNOWN, time_candidates
from lifeaudit.reading.headings import LIKELY
from lifeaudit.reading.layouts.bounds import from_bounds, from_time
from lifeaudit.reading.layouts.lives import Pair, find_pair
from lifeaudit.reading.layouts.records import Records, life_records
from lifeaudit.reading.layouts.units import Units
from lifeaudit.reading.options import Answer, Doubt, use
from lifeaudit.reading.pool import Pool, is_numeric

_OTHERS = ("survivors", "remaining", "at_risk", "tested", "removed")


def tallies(pool: Pool) -> Records | None:
    if not pool.takes("time", "inspection", "lower", "upper", "start", "end", "failures", *_OTHERS):
        return None
    failures = pool.candidates("failures", _counts_failures)
    failures = [each for each in failures if not each.heading.has("cumulative")] or failures
    if not failures:
        return None
    others = _others(pool, failures[0])
    if not pool.named.keys() & {"failures", "inspection", *_OTHERS} and not _is_tally(
        pool, failures[0], others
    ):
        return None
    free = list(pool.free)
    pool.free = [each for each in free if each not in (*failures, *others.values())]
    pair = find_pair(pool)
    score, times = time_candidates(pool)
    if "time" not in pool.named and (inspections := pool.candidates("inspection")):
        score, times = LIKELY, inspections
    pool.free = free
    if pair is None and score < UNKNOWN:
        return None
    failed = pool.choose("failures", failures)
    for role, column in others.items():
        pool.choose(role, [column])
    return _tallied(pool, pair or times, failed, others)


def _counts(column: Column) -> bool:
    return is_numeric(column) and (column.counts or column.kind != "numbers")


def _counts_failures(column: Column) -> bool:
    """`R` is more likely a bound or the removals, and `Failure no.` numbers the rows."""
    serial = column.numbers_rows and column.heading.name.split()[-1] in ("no", "number", "nr")
    return _counts(column) and not serial and not column.heading.alone("failures")


def _others(pool: Pool, failures: Column) -> dict[str, Column]:
    if given := {role: pool.named[role] for role in _OTHERS if role in pool.named}:
        return given
    found = {}
    for role in ("survivors", "at_risk", "tested"):
        if columns := pool.candidates(role, lambda each: _counts(each) and each is not failures):
            gone = [each for each in columns if not each.heading.has("remaining")]
            found[role] = (gone or columns)[0]
    for column in pool.free:  # a bare number of units, which the failures never exceed
        meaning = column.heading
        bare = meaning.senses and meaning.senses <= {"number", "count", "things", "total"}
        if (
            not found
            and bare
            and column is not failures
            and column.counts
            and not column.numbers_rows
        ) and (column.values >= failures.values).all():
            found["tested"] = column
    return found


def _is_tally(pool: Pool, failures: Column, others: dict[str, Column]) -> bool:
    """A column headed `Failed` may count failures, or be a status."""
    rank, statuses = status_columns(pool)
    if rank >= LIKELY and any(each not in (failures, *others.values()) for each in statuses):
        return False
    most, meaning = failures.sample.max(initial=0), failures.heading
    plural = meaning.name.endswith("s") or meaning.has("number", "count", "things", "cumulative")
    rest = [each for each in others.values() if each.heading.says("count") < LIKELY]
    if most > 1 or meaning.has("inspection"):
        return bool(plural or rest or most > 4 or meaning.has("inspection"))
    if not rest or (np.nan_to_num(rest[0].values) + np.nan_to_num(failures.values) == 1).all():
        return False
    return plural or rest[0].sample.max(initial=0) > 1


def _series(pool: Pool, time: Column) -> Units:
    """The rows of each test, where a table holds several."""
    index = np.zeros(len(time), dtype=np.intp)
    steps = np.diff(time.values)
    if not ((steps > 0).all() or (steps < 0).all()):
        for column in pool.free:
            if column.codes and len(column.codes) <= len(time) / 2 and not column.heading.known:
                joint = index * len(column.codes) + column.labels.codes
                index = np.unique(joint, return_inverse=True)[1]
    return Units(index)


def _tallied(
    pool: Pool, when: Pair | list[Column], failures: Column, others: dict[str, Column]
) -> Records:
    if isinstance(when, Pair):
        time = pool.choose("lower", [when.first])
        pool.roles |= {role: c for role, c in pool.named.items() if c in when[:2]}
        lower, upper = from_bounds(pool, time, pool.choose("upper", [when.second]), None)
    else:
        time = pool.choose("time" if "time" in pool.named else "inspection", when)
        lower, upper, _ = from_time(pool, time, pool.measured(time), None)
    time.refuse(np.isnan(lower), "the value is blank")
    series = _series(pool, time)
    seen = np.where(np.isfinite(upper), upper, lower)
    order, follows = series.in_order(seen, ~np.isfinite(upper))

    def previous(values: Array, first: float) -> Array:
        found = np.empty(values.size)
        found[order] = np.where(follows, np.roll(values[order], 1), first)
        return found

    def following(values: Array) -> Array:
        found = np.empty(values.size)
        found[order] = np.where(np.roll(follows, -1), np.roll(values[order], -1), 0)
        return found

    failed = pool.counts(failures)
    if others:
        failed = np.nan_to_num(failed)
    failures.refuse(np.isnan(failed), "the value is blank")
    if failures.heading.has("cumulative"):
        failed = failed - previous(failed, 0)
        failures.refuse(failed < 0, "the cumulative number of failures falls to {}")
    role, column = next(iter(others.items()), ("", failures))
    given = pool.counts(column)
    if role in ("at_risk", "tested"):
        column.refuse(~(given >= failed), "{} units are fewer than the row's failures")
    leaving = {
        "survivors": np.nan_to_num(given),
        "removed": np.nan_to_num(given),
        "remaining": given - following(given) - following(failed),
        "at_risk": given - failed - following(given),
        "tested": given - failed,
        "": np.zeros(failed.size),
    }
    role = _meaning(pool, role, column, leaving, series.sizes.size)
    if role in ("remaining", "at_risk"):
        column.refuse(~(leaving[role] >= 0), "{} units are fewer than the rows below account for")
    if (not isinstance(when, Pair) and not time.marked) or (time.marked and (lower == upper).all()):
        if role == "tested":
            pool.notes.append("Each row is of other units, which were inspected once.")
            lower = np.zeros(lower.size)
        elif _inspected(pool, time, failures, failed, role):
            lower = previous(seen, 0)
            time.refuse((lower == seen) & (seen > 0), "there are two inspections at {}")
            pool.notes.append("Each failure lies between its row's inspection and the one before.")
        else:
            pool.roles["time"] = pool.roles.pop("inspection", time)
    if not role and np.isfinite(upper).all():
        pool.cautions.append(
            f"The table counts no survivors, so all {failed.sum():,.0f} units are taken to have "
            "failed. If others ran on, add a column of survivors."
        )
    rows = np.tile(np.arange(failed.size), 2)
    counts = np.concatenate([failed, leaving[role]])
    bounds = np.concatenate([lower, seen]), np.concatenate([upper, np.full(failed.size, np.nan)])
    return life_records(time, *bounds, rows, count=(failures, counts)).take(counts > 0)


def _meaning(pool: Pool, role: str, column: Column, leaving: dict[str, Array], series: int) -> str:
    """A column of survivors may count those that leave at each time, or all that remain."""
    if role not in ("survivors", "tested") or role in pool.named:
        return role
    running = "remaining" if role == "survivors" else "at_risk"
    if len(column) == series or not (leaving[running] >= 0).all():
        return role
    if (leaving[running] > 0).sum() <= series or column.heading.has("remaining"):
        pool.roles[running] = pool.roles.pop(role)
        pool.notes.append(f"{quoted(column.name)} counts all the units that are still on test.")
        return running
    if (
        column.heading.has("removed", "censor")
        or "susp" in column.heading.name
        or "censor" in column.heading.name
    ):
        return role
    apart = "those that leave at each time" if role == "survivors" else "other units in each row"
    raise Doubt(
        f"column {quoted(column.name)} may count all the units that are still on test, or {apart}",
        [use("all that are on test", **{running: column.name}), use(apart, **{role: column.name})],
    )


def _inspected(pool: Pool, time: Column, failures: Column, failed: Array, role: str) -> bool:
    """Whether failures were found at the times, or happened at them."""
    if "time" in pool.named or "inspection" in pool.named:
        return "inspection" in pool.named
    if time.heading.has("inspection") or failures.heading.has("inspection"):
        return True
    if (
        role
        and (failed > 1).mean() < 0.3
        and (failed + np.nan_to_num(pool.roles[role].values) > 0).all()
    ):
        return False
    answers: list[Answer] = [
        use(
            "they were found at inspections at those times",
            inspection=time.name,
            failures=failures.name,
        ),
        use("they happened at those times", time=time.name, failures=failures.name),
    ]
    if not role:
        merged = use(
            "each row is a record, with its total time",
            total_time=time.name,
            failures=failures.name,
        )
        answers.insert(2 * bool((np.diff(time.values) > 0).all()), merged)
    raise Doubt(
        f"column {quoted(failures.name)} counts failures, but not when they happened", answers
    )
