# The paper's settings. They arrive as `results.design`, and as the argument of `study`.
sizes: [5, 10, 20]
mean_life: 2.0
