"""The path by which stored paper folders import `lifeaudit.storage.results`."""

from lifeaudit.storage.results import (
    PARTIAL,
    Results,
    Tables,
    publishing,
    read_csv,
    read_json,
    remove,
    write_csv,
    write_json,
    write_tables,
)

__all__ = [
    "PARTIAL",
    "Results",
    "Tables",
    "publishing",
    "read_csv",
    "read_json",
    "remove",
    "write_csv",
    "write_json",
    "write_tables",
]
