"""Estimation from censored lifetime data, and an audit of five papers about it."""
