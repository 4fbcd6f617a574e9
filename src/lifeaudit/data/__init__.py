"""Validated containers, and the files they are read from."""
