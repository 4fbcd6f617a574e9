"""A package for each paper: its study, its claims and its formulas as printed."""
