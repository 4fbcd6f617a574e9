name: Fuses
authors: An invented example
year: 2020
title: The mean life of fuses, by simulation
tables:
  Table 1: {title: The example}
  Table 2: {title: The simulation, stub: [Units], replications: 1000}
readings:
  - The lives are taken to be exponential.
