"""From records to a container, or to one for each group or failure mode."""

from dataclasses import replace

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.containers import Data, Unused
from lifeaudit.data.errors import InputError, quoted
from lifeaudit.data.groups import MOST_GROUPS, Groups
from lifeaudit.reading.columns.column import Column, key
from lifeaudit.reading.columns.fates import sense_of
from lifeaudit.reading.headings import LIKELY
from lifeaudit.reading.layouts import Records
from lifeaudit.reading.roles.pool import Pool
from lifeaudit.reading.roles.status import status_rank
from lifeaudit.reading.roles.units import names_units

_BLANK_LABEL = "(blank)"


def built(pool: Pool, records: Records) -> Data:
    data = records.build()
    if records.layout == "life":
        roles = pool.named | pool.roles
        modes = [roles["mode"]] if "mode" in roles else []
        modes += [roles["event"]] if "event" in roles and _names_modes(roles["event"]) else []
        data.unused = {
            column.name: replace(
                unused, values=records.of_rows(unused.values), mode=unused.mode or column in modes
            )
            for column in pool.free + modes
            if column is not pool.by and (unused := _unused(column))
        }
    return data


def _names_modes(column: Column) -> bool:
    """Whether a status column holds words that we took for ways to fail."""
    codes = [code for code in column.codes or () if len(code) > 2 and not sense_of(code)]
    return len(codes) > 1


def _unused(column: Column) -> Unused | None:
    meaning = column.heading
    flags = {
        "identifier": names_units(column) or meaning.has("index"),
        "mode": bool(meaning.says("mode")),
    }
    if column.kind == "numbers" and not flags["mode"]:
        return Unused(column.values, "numbers", **flags)
    if (
        column.kind not in ("text", "numbers")
        or meaning.has("note")
        or (status_rank(column) >= LIKELY and not flags["mode"])
    ):
        return None
    if len(column.cells.shown) > max(len(column.whole) / 2, 1000):
        return None
    codes = np.where(column.blank, -1, column.labels.codes)
    return Unused(codes, "labels", **flags)


def grouped(pool: Pool, records: Records, by: Column) -> Groups:
    codes, texts = by.labels
    if len(texts) > MOST_GROUPS:
        raise InputError(
            f"--by {quoted(by.name)} has {len(texts):,} values, more than the limit of "
            f"{MOST_GROUPS}; choose some with --where"
        )
    codes, failed = records.of_rows(codes), records.failed
    modes = failed is not None and _are_modes(pool, by, codes, failed)
    records.build()  # bad input in any group is an error of the file
    groups: dict[str, Data | InputError] = {}
    for code in dict.fromkeys((codes[failed] if modes else codes).tolist()):
        part = records.failing_only(codes == code) if modes else records.take(codes == code)
        try:
            groups[texts[code] or _BLANK_LABEL] = built(pool, part)
        except InputError as error:
            groups[texts[code] or _BLANK_LABEL] = error
    if records.layout == "window" and not modes:
        _refuse_split_windows(by, records, codes)
    return Groups(by.name, groups, modes)


def _are_modes(pool: Pool, by: Column, codes: Array, failed: Array) -> bool:
    """A failure mode is known only for the failures, where a group is known for every unit."""
    if by is pool.named.get("mode"):
        return True
    texts = by.labels.texts
    survivors, failures = (set(np.unique(codes[rows]).tolist()) for rows in (~failed, failed))
    if not survivors:
        return bool(by.heading.says("mode")) and by.heading.name not in (
            "operating mode",
            "test mode",
        )
    unnamed = all(
        sense_of(key(texts[code])) in ("right", "end", "no") or not texts[code]
        for code in survivors
    )
    if by.heading.says("mode"):
        return unnamed or by.heading.has("failure") or not survivors & failures
    return unnamed and (not survivors & failures or by in pool.roles.values())


def _refuse_split_windows(by: Column, records: Records, codes: Array) -> None:
    seen: dict[tuple[str, float], int] = {}
    windows = zip(records.values["unit"].tolist(), records.values["start"].tolist(), strict=True)
    for place, (window, code) in enumerate(zip(windows, codes.tolist(), strict=True)):
        if seen.setdefault(window, code) != code:
            row = place if records.rows is None else int(records.rows[place])
            raise InputError(
                f"{by.place(row)}: the group changes within a system. If it is a failure mode, "
                f"add --column {quoted('mode=' + by.name)}"
            )
