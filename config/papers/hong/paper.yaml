name: Hong
order: 4
authors: Y. W. Hong
year: 2014
title: Estimation for a bivariate survival model based on exponential distributions with a location parameter
topic: A shared-load model with a guarantee time
tables:
  Table 4.1:
    title: Estimates of the reliability, with μ = 5 and t = 6
    stub: [θ′, n]
    replications: 1000
  Table 4.2:
    title: Estimates of the reliability, with μ = 0 and t = 1
    stub: [θ′, n]
    replications: 1000
readings:
  - The guarantee time is estimated in both tables, also where its true value is 0.
  - Every row uses the estimators that leave θ′ free. The tied ones are tried as a cause where θ = 2θ′.
  - >-
    Theorem 3.2(1) leaves $A_1$ undefined. We use the constant that normalises Eq 3.9 and 3.10, and
    simulate the corrected theorem.
  - The second case of Theorem 3.2 is headed θ ≠ 2θ′. Its proof shows that θ = 2θ′ is meant.
  - In the Appendix θ is the mean of one exponential term, as the proof defines it, not the θ of Eq 3.1.
  - The braces of the marginal densities are misplaced in our text. We close each after its exponent.
  - In the formulas, $\lambda=\alpha+\beta$ and $u=t-\mu$ are our abbreviations.
  - >-
    In the first line of Eq 2.2, $T_1$ and $T_2$ are the two lives, and the condition is on the variable of integration.
  - >-
    Theorem 3.2 defines $S=T_1+T_2$, and its proof $S=T_1+T_2-nZ_{(1)}$. We use the proof's.
  - >-
    We read the $1/n$ of Eq 3.12 as a probability mass. As a joint density it lacks that of $\xi_2$, which is the term that Theorem 3.2(2) loses.
