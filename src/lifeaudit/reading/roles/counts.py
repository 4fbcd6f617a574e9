"""Which column counts the units of each row. Left out, it would make every row one unit."""

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import quoted
from lifeaudit.reading.columns.column import Column
from lifeaudit.reading.headings import LIKELY, POSSIBLE, SURE
from lifeaudit.reading.options import Doubt, leave_out, use
from lifeaudit.reading.roles.pool import Pool, is_numeric

_ROWS_SEEN = 5000
_NARROW = 3  # a table of counts has few other columns


def find_count(pool: Pool, times: Array, survived: Array) -> tuple[Column, Array] | None:
    """`times` may be any values that are equal in rows with equal times."""
    found = [] if "count" in pool.named else pool.candidates("count", is_numeric, SURE)
    for column in found or pool.free * ("count" not in pool.named):
        rank = _rank(column, times, survived, narrow=len(pool.free) <= _NARROW)
        if rank == POSSIBLE and column not in pool.labels:
            raise Doubt(
                f"column {quoted(column.name)} may count the units of each row",
                [
                    use("it counts them", count=column.name),
                    leave_out(column.name, "each row is one unit"),
                ],
            )
        if rank == LIKELY and column not in pool.labels and not found:
            found = [column]
            break
    if not (found := found or pool.candidates("count", lambda _: False)):
        return None
    values = pool.counts(column := pool.choose("count", found))
    if empty := int((values == 0).sum()):
        pool.notes.append(f"Rows with a count of 0, which add nothing: {empty:,}.")
    return column, values


def _rank(column: Column, times: Array, survived: Array, *, narrow: bool) -> int:
    meaning, sample = column.heading, column.sample
    if meaning.says("count") == SURE:  # unless it is the frequency of a fatigue test
        setting = meaning.name.startswith("freq") and 1 < column.variety <= sample.size / 4
        return POSSIBLE if setting and sample.min() >= 5 else SURE
    if not column.counts or column.blank.any() or sample.max(initial=0) < 2 or _is_serial(column):
        return 0
    rows = np.nan_to_num(times[:_ROWS_SEEN]) * (1 - 2 * survived[:_ROWS_SEEN])
    distinct = np.unique(rows).size >= 0.9 * rows.size  # or they would have been counted together
    batched = _batches(column.values, times, survived)
    singly = bool((sample == 1).mean() > 0.55 and (sample.max() > 2 or bool(meaning.senses)))
    if meaning.senses and meaning.senses <= {"number", "things"} and not meaning.unknown:
        repeated = sample.min() <= 1 and (column.variety < sample.size or sample.size <= 3)
        few = not meaning.name.startswith(("no", "num", "nr")) and sample.min() <= 5 and distinct
        return LIKELY if repeated or few or (distinct and batched) else POSSIBLE
    numbered = meaning.has("number") and not meaning.name.endswith(("number", "no", "nr", "num"))
    if meaning.says("count") or (numbered and not meaning.has("label", "unit", "index")):
        if meaning.has("failure"):  # it may count earlier failures
            return POSSIBLE * bool(distinct and sample.min() >= 1)
        fitting = distinct and (batched or singly or (sample.min() <= 3 and narrow))
        return LIKELY if fitting and (batched or singly) else POSSIBLE * fitting
    steps = np.diff(times[:_ROWS_SEEN])
    if steps.size > 2 and steps[0] > 0 and np.allclose(steps, steps[0]) and not survived.any():
        return POSSIBLE * (not meaning.has("other", "label"))  # lives are not evenly spaced
    if meaning.senses - {"equipment"} or not distinct or not narrow:
        return 0
    if batched and np.median(sample) <= 10:
        return LIKELY
    plural = meaning.name.endswith("s") and sample.size <= 15 and column.variety > 3
    return POSSIBLE * bool(
        singly or batched or ((plural or not meaning.name) and sample.min() <= 30)
    )


def _is_serial(column: Column) -> bool:
    rising = column.sample.size > 3 and bool((np.diff(column.sample) > 0).all())
    return column.numbers_rows or rising


def _batches(counts: Array, times: Array, survived: Array) -> bool:
    """Survivors leave a test in batches, where failures come in ones and twos."""
    if survived.all() or not survived.any():
        return False
    row = int(np.argmax(np.where(survived, counts, -1)))
    older = times[row] / np.fmax.reduce(times[~survived])  # wear and services grow with age
    return bool(
        counts[row] >= 3 * counts[~survived].max() * max(older, 1)
        or (counts[row] >= 3 and (counts[~survived] == 1).all())
    )
