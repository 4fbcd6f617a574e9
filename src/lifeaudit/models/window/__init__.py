"""Weibull renewals seen through a window."""
