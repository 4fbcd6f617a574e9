"""Several data sets of one layout, told apart by a column."""

from collections.abc import Mapping

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.containers import Data
from lifeaudit.data.errors import InputError

MOST_GROUPS = 100


class Groups(Data):
    """A data set for each value of the column `by`, under the label that the file gives it.

    With `modes`, the labels are competing failure modes: each group holds all the units, with
    the other modes' failures as survivors. In place of a group's data may stand the error that
    building them raised.
    """

    def __init__(
        self, by: str, groups: Mapping[str, Data | InputError], modes: bool = False
    ) -> None:
        self.by, self.groups, self.modes = by, dict(groups), modes
        if not self.groups:
            raise InputError(f"the column {by!r} holds no group")
        if len(self.groups) > MOST_GROUPS:
            raise InputError(
                f"the column {by!r} holds {len(self.groups):,} groups, more than the limit of "
                f"{MOST_GROUPS}; choose some with --where"
            )
        layouts = {data.layout for data in self.groups.values() if isinstance(data, Data)}
        if not layouts:
            label, error = next(iter(self.groups.items()))
            raise InputError(f"no group of {by!r} can be used; in {label!r}, {error}")
        if len(layouts) > 1:
            raise InputError(f"the groups mix the layouts {' and '.join(sorted(layouts))}")
        self.layout = layouts.pop()  # type: ignore[misc]

    def columns(self) -> dict[str, Array]:
        return stack({name: data for name, data in self.groups.items() if isinstance(data, Data)})

    def __repr__(self) -> str:
        kind = "Modes" if self.modes else "Groups"
        return f"<{kind} of {self.layout} data by {self.by!r}: {', '.join(self.groups)}>"


def stack(groups: Mapping[str, Data]) -> dict[str, Array]:
    """The columns of data sets of one layout, end to end, after a column `group`."""
    tables = [data.columns() for data in groups.values()]
    sizes = [len(next(iter(table.values()))) for table in tables]
    stacked = {"group": np.repeat(list(groups), sizes)}
    for name in {name: None for table in tables for name in table}:
        stacked[name] = np.concatenate(
            [
                table[name] if name in table else _implied(name, table, size)
                for table, size in zip(tables, sizes, strict=True)
            ]
        )
    return stacked


def _implied(name: str, table: Mapping[str, Array], size: int) -> Array:
    """What the absence of an optional column means."""
    if name == "stopped":
        return np.where(table["failures"] == 0, "time", "failure")
    return np.full(size, 1 if name.startswith("event") else np.nan)
