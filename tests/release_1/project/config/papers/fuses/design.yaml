sizes: [5, 20]
mean_life: 2.0
