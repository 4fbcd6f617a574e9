name: Sujatha et al.
order: 1
authors: V. Sujatha, R. Ravanan and M. Ramakrishnan
year: 2019
title: >-
  Point and Interval Estimates of Weibull Distribution to Progressively Type II Censored Data
  by order statistics Approach
topic: Weibull under progressive Type-II censoring
source: >-
  Our source was machine-extracted text, and its numbers and formulas are model-labelled
  transcriptions. A finding says so where the extraction may have caused it.
answer:
  verdict: partly
  about: It fits a Weibull distribution to life tests that withdraw units along the way.
  sound: >-
    The [estimates](#rebuilt-tables) of Examples 1, 2 and 4, the [shape interval](#conclusion-shape-interval)
    and the [joint region](#conclusion-region).
  avoid: >-
    The [limits for the scale](#finding-corners), which cover it {{corner_least:.0%}} to
    {{corner_most:.0%}} of the time on the four examples' designs; Example 3's [negative shapes](#finding-negative-limits); or
    the [percentages of censoring](#finding-censoring). The text
    [swaps shape and scale](#finding-names).
  instead: Give the [conditional interval](#better-intervals) for the scale, which is exact.
  brief: Its estimates and region are sound. Its 95% limits for the scale cover as little as {{corner_least:.0%}}.
tables:
  Results:
    title: The results table, under the paper's row names
    rounding: truncate
  text:
    title: The numbers in the running text, which repeat the table's
    aside: true
readings:
  - Example 1's first time is 19 in our text. We use 0.19, which keeps the times in order and gives the printed results.
  - The eight times printed under Example 2 are Example 3's, whose scheme they carry. Example 2 is Table 2a.
  - >-
    The paper defines gam1 and be as the estimates of shape and scale. We take its table's other
    rows from its program: LCI_S and UCI_S the shape interval; LCI_JS and UCI_JS the region's shapes; lci
    and uci two corners of the region; the next three rows the lengths of those ranges.
  - The row per_o_cen is the text's "percentage of censoring", so we compute $100(n-m)/n$.
  - The results table often truncates, so either rounding or truncation agrees there. The text must round.
  - In the distribution function the exponent belongs to $x/\beta$, as it does in the density.
  - >-
    Theorem 1's last line sets the shape itself between two F points. We read it as the pivot, as its previous line and the program do.
  - >-
    In step 5 of the censoring algorithm, both the failed and the withdrawn units leave the set.
