"""Any file to a table, and a table to a container."""
