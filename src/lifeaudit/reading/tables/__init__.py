"""From a grid to its tables: headings, a body, and what was set aside."""

from lifeaudit.reading.tables.finding import find_tables
from lifeaudit.reading.tables.table import Field, Table

__all__ = ["Field", "Table", "find_tables"]
