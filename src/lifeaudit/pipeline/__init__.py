"""The workflow's jobs: what each is made from, whether it is up to date, and how it is run."""
