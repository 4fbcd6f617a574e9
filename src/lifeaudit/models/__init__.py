"""Distributions, likelihoods, intervals and tests. Only correct statistics live here."""
