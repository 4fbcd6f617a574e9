"""Coit and Dey (1999): testing exponentiality from merged field records."""
