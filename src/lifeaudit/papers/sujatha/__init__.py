"""Sujatha, Ravanan and Ramakrishnan (2019): Weibull under progressive Type-II censoring."""
