"""Files that we write: each appears whole or not at all, and users' text stays text."""
