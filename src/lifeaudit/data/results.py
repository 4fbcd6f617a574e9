"""The path by which stored paper folders import `lifeaudit.storage.results`."""

from lifeaudit.storage.files import PARTIAL, publishing, read_json, remove, write_json
from lifeaudit.storage.results import Results, Tables, read_csv, write_csv, write_tables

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
