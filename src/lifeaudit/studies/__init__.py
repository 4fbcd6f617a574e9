"""Our own simulations: which method to use, and how good the audit is."""
