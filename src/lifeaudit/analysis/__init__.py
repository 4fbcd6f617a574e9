"""From a layout of data to its estimates, intervals and tests."""
