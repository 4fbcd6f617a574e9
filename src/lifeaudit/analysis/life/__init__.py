"""Life data and progressive samples: their design, intervals and checks."""
