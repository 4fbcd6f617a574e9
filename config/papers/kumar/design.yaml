mean_lives: [20000, 16000]
shapes: [0.75, 1, 1.25, 1.66, 2]
units: [75, 40]
window: {start: 10000, length: 4000}
paper_replications: 20
# A yardstick that ignores the data: the middle of the five shapes.
constant_guess: 1.3
beyond:
  replications: 1000
  large_units: 5000
  large_replications: 100
  widths: [2000, 4000, 8000, 16000]
  width_shape: 1.25
