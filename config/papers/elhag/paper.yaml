name: Elhag et al.
order: 3
authors: A. A. Elhag, O. I. O. Ibrahim and M. A. El-Sayed
title: Some Features of Joint Confidence Regions for the Parameters of the Inverse Weibull Distribution
topic: Inverse Weibull under progressive first-failure censoring
source: >-
  Our source was machine-extracted text, and its numbers and formulas are model-labelled
  transcriptions. A finding says so where the extraction may have caused it.
answer:
  verdict: the estimates, but not the tables
  about: It fits an inverse Weibull distribution to units that are tested in groups.
  sound: The [likelihood and its estimates](#formulas), and the large-sample intervals.
  avoid: >-
    The tables. The [MSEs are RMSEs](#finding-rmse), the figures
    [scatter more than 1000 samples allow](#finding-scatter), about as {{samples}} would, and
    most [lengths for α](#finding-alpha-lengths) are not reproduced at either
    size. Its [best scheme](#finding-best-scheme) is best for β, but often not for α.
  instead: >-
    Correct [the joint region](#finding-ellipse), and check [a sign in Eq 12](#finding-second-derivative).
    In small samples its 95% interval for α covers as little as {{least_alpha_coverage:.0%}}, so
    prefer [an exact one](#the-example-on-a-sample-of-our-own).
  brief: Its likelihood is sound. Its MSEs are RMSEs, and its joint region needs correcting.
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
