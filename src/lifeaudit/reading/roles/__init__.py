"""Which column plays which role, by its values first and its heading second."""
