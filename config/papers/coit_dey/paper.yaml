name: Coit and Dey
order: 2
authors: D. W. Coit and K. A. Dey
year: 1999
title: Analysis of grouped data from field-failure reporting systems
topic: Exponentiality tests from merged field records
tables:
  Table 3:
    title: The chi-square test on the exponential set
  Table 4:
    title: The chi-square test on the Weibull set
readings:
  - For the Weibull set, the known mean is the mean of its source, $100\,\Gamma(4/3)$.
  - $\mathrm{Var}(T_r/T)$ in Section 3 means $\mathrm{Var}(T_r/r)$.
  - A simulated record is the sum of $r$ complete lives, which fits the mean of Table 2.
  - Our text has no images, so Figures 2 and 3 are redrawn but not compared.
  - >-
    The variance for gamma lives is checked without survivors, where it holds. With survivors it shares the fault of the mean.
