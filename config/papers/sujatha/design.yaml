# The data are the paper's. It credits Example 1 to Nelson (1982) and to Viveros and Balakrishnan
# (1994), Example 2 to Aarset and to Kim and Han (2009), and Example 3 to Wu (2002).
examples: [1, 2, 3, 4]
example_3_last_digits: [0.001, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01]
example_4_truth: {shape: 0.5, scale: 0.5, removal: 0.2}
coverage_replications: 20000
