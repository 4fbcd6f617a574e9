"""Which columns hold the times, the counts and the ages at entry."""

from typing import Any

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import quoted
from lifeaudit.reading.columns import Column
from lifeaudit.reading.headings import LIKELY, POSSIBLE, SURE
from lifeaudit.reading.options import Doubt, leave_out, use
from lifeaudit.reading.pool import Pool, is_numeric

UNKNOWN, OTHER, NEVER = 0, -1, -2
_NOT_TIMES = ("label", "note", "unit", "index", "count", "number", "things", "date", "flag", "mode")


def mostly(rows: Array) -> bool:
    """A few slips must not change the reading: they are for it to refuse."""
    return bool(rows.size and rows.mean() >= 0.8)


def ordered(first: Column, second: Column) -> bool:
    """Whether the first is at most the second, where both are given."""
    both = np.isfinite(first.values) & np.isfinite(second.values) & (second.values != -1)
    return not both.any() or mostly(first.values[both] <= second.values[both])


def is_opaque(column: Column) -> bool:
    """Whether the heading, such as `W` or `V2`, tells nothing."""
    return all(len(word) <= 2 or word == "column" for word in column.heading.name.split())


def time_score(column: Column) -> int:
    meaning = column.heading
    score = meaning.says("time")
    if column.kind != "numbers" or meaning.has("foreign"):
        return NEVER
    sample = column.sample
    years = sample.size and sample.min() >= 1900 and sample.max() <= 2100
    if years and (meaning.unit == "years" or not column.counts) and not meaning.has("life", "time"):
        return OTHER if meaning.unit == "years" or score < LIKELY else score
    if column.marked and not meaning.has("other", "label", "unit", "age"):
        return max(score, LIKELY)
    told = meaning.has("failure", "end", "removed", "service", "censor", "life")
    if meaning.has("age") and meaning.unit in ("", "years") and not told:
        return OTHER if meaning.has("other") else POSSIBLE
    if score:
        singular = meaning.name in ("hour", "day", "week", "month", "year")
        return LIKELY if singular or meaning.has("cumulative", "total") else score
    return OTHER if meaning.has("other", *_NOT_TIMES) or column.numbers_rows else UNKNOWN


def time_candidates(pool: Pool, *without: Column) -> tuple[int, list[Column]]:
    """The columns that could be the time, and how surely."""
    if "time" in pool.named:
        return SURE, [pool.named["time"]]
    scores = {each: time_score(each) for each in pool.free if each not in without}
    scores = {
        c: s for c, s in scores.items() if s > NEVER and (s >= LIKELY or c not in pool.labels)
    }
    if not scores:
        return NEVER, []
    richest = max((each.variety for each in scores if scores[each] >= UNKNOWN), default=0)
    for each, score in scores.items():  # a setting of the test has few values
        if each.variety <= 3 and richest >= max(2 * each.variety, 4) and score >= UNKNOWN:
            rivals = [s for c, s in scores.items() if c.variety == richest]
            if max(rivals) >= min(score, LIKELY) or (score < SURE and len(each) >= 8):
                scores[each] = OTHER if score == UNKNOWN else UNKNOWN - (max(rivals) > UNKNOWN)
    top = max(scores.values())
    found = [each for each in scores if scores[each] == top]
    if top == SURE:  # another clock
        found += [
            each
            for each in scores
            if scores[each] == LIKELY
            and each.heading.has("clock")
            and each.heading.unknown
            and each.variety > found[0].variety / 2
        ]
    elif top == POSSIBLE:
        found += [c for c in scores if scores[c] == UNKNOWN and c.variety > found[0].variety / 2]
    found.sort(key=lambda each: (each.heading.unit not in ("", "hours"), -each.variety))
    if top >= LIKELY:
        found = found[:1] + [each for each in found[1:] if not _proportional(each, found[0])]
    return top, found


def _proportional(first: Column, second: Column) -> bool:
    """Whether one is the other in another unit, give or take its rounding."""
    both = np.isfinite(first.values + second.values) & (first.values > 0) & (second.values > 0)
    if both.sum() < 3 or (first.blank != second.blank).any():
        return False
    ratios = first.values[both] / second.values[both]
    return bool(np.ptp(ratios) <= 0.02 * ratios.mean())


def find_count(pool: Pool, time: Array, survived: Array | None) -> Column | None:
    """A column that is left out here makes every row one unit, so its values are heard too."""

    def whole(column: Column) -> bool:
        if column.heading.alone("count"):  # a weight
            return column.counts and column.sample.size > 0 and column.sample.min() <= 1
        return is_numeric(column) and (column.counts or column.heading.says("count") == SURE)

    if "count" in pool.named or (found := pool.candidates("count", whole, SURE)):
        return pool.optional("count", whole, SURE)
    for column in pool.free:
        meaning = column.heading
        if not column.counts or column in pool.labels or not column.sample.size:
            continue
        bare = meaning.senses and meaning.senses <= {"number", "things"} and not meaning.unknown
        serial = column.variety == column.sample.size > 3 and _rises_by_steps(column)
        if (column.sample == 1).all() or (serial and not meaning.says("count")):
            continue
        of_something = meaning.says("count") or (meaning.has("number") and " of " in meaning.name)
        counted = _looks_counted(column, time, survived)
        repeated = column.sample.min() <= 1 and column.variety < column.sample.size
        if (counted and (bare or of_something)) or (bare and repeated):
            return pool.choose("count", [column])
        found = [column] * bool(bare or (meaning.alone("count") and counted))
        plural = meaning.name.endswith("s") or is_opaque(column) or _favours(column, survived)
        if found or (counted and plural and not meaning.senses and len(pool.free) <= 3):
            raise Doubt(
                f"column {quoted(column.name)} may count the units of each row",
                [
                    use("it counts them", count=column.name),
                    leave_out(column.name, "each row is one unit"),
                ],
            )
    return None


def _rises_by_steps(column: Column) -> bool:
    return column.numbers_rows or bool((np.diff(column.sample) > 0).all())


def _favours(column: Column, survived: Array | None) -> bool:
    """Survivors are withdrawn in batches, and failures come singly."""
    if survived is None or survived.all() or not survived.any():
        return False
    return bool(column.values[survived].max() > 2 * column.values[~survived].max())


def _looks_counted(column: Column, time: Array, survived: Array | None) -> bool:
    """Counted rows do not repeat, and their counts are not the even codes of groups."""
    head = slice(0, 5000)
    rows: Any = np.nan_to_num(time[head]) * (1 if survived is None else 1 - 2 * survived[head])
    if column.blank.any() or np.unique(rows).size < 0.9 * rows.size or column.sample.max() < 2:
        return False
    if _favours(column, survived) or (column.sample == 1).mean() > 0.55:
        return True
    if column.field.heading == "" or column.sample.size <= 15:
        return column.sample.min() <= 30 and (column.variety > 3 or not column.field.heading)
    return False


def find_entry(pool: Pool, time: Column) -> Column | None:
    def before(column: Column) -> bool:
        calendar = column.heading.has("date") or (
            time_score(column) == OTHER and column.heading.unit == "years"
        )
        sure = column.heading.says("entry") == SURE and not column.heading.has("age")
        return column.kind == "numbers" and not calendar and (sure or ordered(column, time))

    if found := pool.optional("entry", before):
        return found
    for column in pool.free:
        if column.kind != "numbers" or column.heading.senses or column in pool.labels:
            continue
        values = column.values
        if (
            column.variety < 5
            or column.numbers_rows
            or not ((values >= 0) & (values < time.values)).all()
        ):
            continue
        comparable = np.median(values[values > 0]) > 0.15 * np.median(time.values)
        if comparable and (is_opaque(column) or (values == 0).any()):
            raise Doubt(
                f"column {quoted(column.name)} is always below the time, so it may be the age at "
                "which each unit came under observation",
                [
                    use("units entered late", entry=column.name),
                    leave_out(column.name, "all were watched from new"),
                ],
            )
    return None
