"""Kumar (1988): Weibull lives from renewals seen through a window."""
