name: Sujatha et al.
order: 1
authors: V. Sujatha, R. Ravanan and M. Ramakrishnan
year: 2019
title: >-
  Point and Interval Estimates of Weibull Distribution to Progressively Type II Censored Data
  by order statistics Approach
topic: Weibull under progressive Type-II censoring
tables:
  Results:
    title: The results table, under the paper's row names
    rounding: truncate
  text:
    title: The numbers in the running text
readings:
  - Example 1's first time is printed as 19. We use 0.19, which keeps the times in order and gives the printed results.
  - The eight times printed under Example 2 are Example 3's, whose scheme they carry. Example 2 is Table 2a.
  - >-
    The paper does not define its table's rows. From its program: gam1 and be are the estimates of
    shape and scale; LCI_S and UCI_S the shape interval; LCI_JS and UCI_JS the region's shapes; lci
    and uci two corners of the region; the next three rows the lengths of those ranges.
  - The row per_o_cen is the text's "percentage of censoring", so we compute $100(n-m)/n$.
  - The results table often truncates, so either rounding or truncation agrees there. The text must round.
  - In the distribution function the exponent belongs to $x/\beta$, as it does in the density.
  - >-
    Theorem 1's last line sets the shape itself between two F points. We read it as the pivot, as its previous line and the program do.
  - >-
    In step 5 of the censoring algorithm, both the failed and the withdrawn units leave the set.
