"""Each way of laying data out in a table. A layout returns None for a table that is not its own."""

from lifeaudit.reading.layouts import dated, designs, lists, lives, tallies, windows
from lifeaudit.reading.layouts.records import Records

__all__ = ["LAYOUTS", "Records"]

# The most specific come first.
LAYOUTS = (
    dated.dated,
    windows.windows,
    designs.pairs,
    designs.merged,
    lists.side_by_side,
    tallies.tallies,
    tallies.dwindling,
    designs.progressive,
    lists.block,
    lives.lives,
)
