truth: {alpha: 1.5, beta: 0.5}
group_sizes: [1, 3, 5]
sizes: [[20, 10], [20, 15], [50, 20], [50, 30]]  # groups and failures
# The paper gives alpha, beta, n and k. The failures and the scheme are our choice.
example: {alpha: 2, beta: 1, n: 30, k: 5, m: 15, scheme: I}
