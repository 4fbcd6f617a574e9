"""Plain lists of times: failures beside survivors, or a block of numbers."""

import numpy as np

from lifeaudit.data.errors import quoted
from lifeaudit.reading.columns import Column
from lifeaudit.reading.finding_statuses import status_columns
from lifeaudit.reading.finding_times import time_candidates
from lifeaudit.reading.headings import LIKELY, POSSIBLE, SURE
from lifeaudit.reading.layouts.bounds import from_time
from lifeaudit.reading.layouts.records import Records, life_records
from lifeaudit.reading.options import EVERY, Doubt, use
from lifeaudit.reading.pool import Pool, is_numeric
from lifeaudit.reading.statuses import FAILED, RIGHT


def side_by_side(pool: Pool) -> Records | None:
    def ages(column: Column) -> bool:
        return is_numeric(column) and not (column.codes and set(column.codes) <= {"", "0", "1"})

    if not pool.takes("failure_times", "survivor_times", "count"):
        return None
    failures = pool.candidates("failure_times", ages)
    survivors = pool.candidates("survivor_times", ages)
    if not failures or not survivors or failures[0] is survivors[0]:
        return None
    failed, survived = failures[0], survivors[0]
    exclusive = bool((failed.blank != survived.blank).all())
    if not pool.named.keys() - {"count"}:
        timed = all(each.heading.says("time") for each in (failed, survived))
        score, _ = time_candidates(pool, failed, survived)
        bounded = (
            pool.candidates("lower") or pool.candidates("start") or pool.candidates("inspection")
        )
        if not timed and (score >= POSSIBLE or bounded):
            return None
        if (
            not exclusive
            and status_columns(pool)[0] >= LIKELY
            and any(each not in (failed, survived) for each in status_columns(pool)[1])
        ):
            return None
        if (timed and not (failed.blank.any() or survived.blank.any())) or (
            timed
            and not exclusive
            and not survived.blank.any()
            and (~failed.blank[np.argmax(failed.blank) :]).any()
        ):
            raise Doubt(
                f"{quoted(failed.name)} and {quoted(survived.name)} may be two lists, or "
                "describe the same units",
                [
                    use("two lists", failure_times=failed.name, survivor_times=survived.name),
                    use(f"only {quoted(failed.name)} holds lives", time=failed.name),
                ],
            )
    parts = {
        FAILED: pool.choose("failure_times", failures),
        RIGHT: pool.choose("survivor_times", survivors),
    }
    count = pool.optional("count", least=SURE) if exclusive or "count" in pool.named else None
    pool.notes.append(
        f"{quoted(failed.name)} lists the failures, and {quoted(survived.name)} the survivors."
    )
    return _listed(pool, [(column, status) for status, column in parts.items()], count)


def block(pool: Pool) -> Records | None:
    """Numbers without headings, several on a line, as a paper prints them."""
    columns = pool.free
    if "time" not in pool.every:
        if (
            pool.named
            or len(columns) < 2
            or any(c.field.heading or c.kind != "numbers" for c in columns)
        ):
            return None
        cells = np.array([each.values for each in columns]).T
        flat = cells[~np.isnan(cells)]
        ragged = np.isnan(cells[-1]).any() and not np.isnan(cells[:-1]).any()
        if (
            np.isnan(cells[:-1]).any()
            or (flat <= 0).any()
            or any(c.numbers_rows or c.variety < min(c.sample.size, 3) for c in columns)
        ):
            return None
        ascending = (np.diff(flat) >= 0).all() or (np.diff(cells.T[~np.isnan(cells.T)]) >= 0).all()
        medians = np.nanmedian(cells, axis=0)
        alike = medians.max() < 8 * medians.min()
        if not (
            (len(columns) > 3 and (ascending or ragged or alike))
            or (len(columns) == 3 and ascending)
        ):
            if not alike or (np.diff(cells[:, :2]) >= 0).all():
                return None
            names = [each.name for each in columns]
            answers = [use("every number is a life", time=EVERY)]
            answers += [use(f"{name} holds the lives", time=name) for name in names]
            if len(names) == 2:
                answers.insert(1, use("each row is a pair", time_1=names[0], time_2=names[1]))
            raise Doubt("there are no headings to say what the columns are", answers)
    columns = [each for each in columns if each.kind == "numbers" and each not in pool.labels]
    if not columns:
        return None
    pool.free = [each for each in pool.free if each not in columns]
    pool.notes.append(f"Every number in the {len(columns)} columns is a life.")
    return _listed(pool, [(column, FAILED) for column in columns], None)


def _listed(pool: Pool, parts: list[tuple[Column, int]], count: Column | None) -> Records:
    lowers, uppers, rows = [], [], []
    for column, code in parts:
        measured = pool.measured(column)
        status = np.full(len(column), RIGHT) if code == RIGHT else None
        lower, upper, _ = from_time(pool, column, measured, status)
        column.refuse(measured.values < 0, "a time cannot be negative, and this is {}")
        rows.append(np.flatnonzero(~column.blank))
        lowers.append(lower[rows[-1]])
        uppers.append(upper[rows[-1]])
    every = np.concatenate(rows)
    counted = (count, pool.counts(count)[every]) if count else None
    return life_records(
        parts[0][0], np.concatenate(lowers), np.concatenate(uppers), every, count=counted
    )
