"""Elhag, Ibrahim and El-Sayed: inverse Weibull under progressive first-failure censoring."""
