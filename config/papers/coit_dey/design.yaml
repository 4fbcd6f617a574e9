# The two data sets are the paper's Tables 1 and 2, which it simulated from these sources.
sets:
  exponential_set: {table: 3, shape: 1, scale: 100}
  weibull_set: {table: 4, shape: 3, scale: 100}
cuts: [55, 110]
survivors: {units: 20, failures: 3, replications: 20000}
size_replications: 40000
