"""Seeded blocks of replicates, and performance measures with Monte Carlo errors."""
