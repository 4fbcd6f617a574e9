"""Hong (2014): a shared-load model with a guarantee time."""
