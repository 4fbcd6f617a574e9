"""What the workflow's rules and scripts call."""
