"""A module for each kind of job. Its `run` fills scratch paths, which then become the outputs.

They are separate so that a result rests only on the code that its own step imports.
"""
