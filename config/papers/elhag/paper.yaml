name: Elhag et al.
order: 3
authors: A. A. Elhag, O. I. O. Ibrahim and M. A. El-Sayed
title: Some Features of Joint Confidence Regions for the Parameters of the Inverse Weibull Distribution
topic: Inverse Weibull under progressive first-failure censoring
tables:
  Table 1:
    title: Means and MSEs of the estimates
    stub: [k, n, m, Scheme]
    replications: 1000
  Table 2:
    title: Coverage and mean length of the 95% intervals and region
    stub: [k, n, m, Scheme]
    replications: 1000
  Table 3:
    title: The example's estimates
  Table 4:
    title: The example's intervals
readings:
  - The tables' row labels are damaged in our text. We infer them from the order of the rows.
  - >-
    The definitions of schemes I and II contradict themselves. We withdraw all $n-m$ groups at the
    first failure (I), the last (II) or the middle one (III).
  - The example's data are missing. Its estimates and lengths are checked against its printed limits alone.
  - Eq 14 has a stray bracket, which we drop.
  - In the formulas, $u_i=\alpha x_i^{-\beta}$ and $w_i=k(R_i+1)-1$ are our abbreviations.
