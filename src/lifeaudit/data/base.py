"""What the containers of all layouts share."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import ClassVar, Literal

from lifeaudit.data.arrays import Array


@dataclass(frozen=True, eq=False)
class Unused:
    """A column that the reading left out, with a value for each row of the container.

    Numbers and dates are floats, NaN where blank. Labels are integer codes, -1 where blank.
    The flags say whether the heading names an identifier or a failure mode.
    """

    values: Array
    kind: Literal["numbers", "labels", "dates"]
    identifier: bool = False
    mode: bool = False


class Data:
    """What the layouts share.

    `reading` says how the data were understood, and `cautions` what was changed or is in doubt.
    A container leaves its own remarks there, and `read` adds to them and fills `unused`.
    """

    layout: ClassVar[str]
    reading: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    unused: Mapping[str, Unused] = MappingProxyType({})

    def columns(self) -> dict[str, Array]:
        """The data under the layout's standard headings."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(next(iter(self.columns().values())))} rows>"
