# An invented paper, for you to replace piece by piece.
name: NAME
authors: An invented example
title: The mean life of lamps
tables:
  # A table without a file takes its numbers from published.csv.
  Section 2: {title: The example}
  Table 1:
    title: Bias and MSE of the mean life, by simulation
    file: tables/table-1.csv
    stub: [n]
    replications: 1000  # the size of the paper's own simulation
readings:
  - The lives are taken to be exponential.
