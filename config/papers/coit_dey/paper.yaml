name: Coit and Dey
order: 2
authors: D. W. Coit and K. A. Dey
year: 1999
title: Analysis of grouped data from field-failure reporting systems
topic: Exponentiality tests from merged field records
source: >-
  Our source was machine-extracted text, and its numbers and formulas are model-labelled
  transcriptions. A finding says so where the extraction may have caused it.
answer:
  verdict: "yes"
  about: It tests for a constant failure rate when each record gives only its failures and total hours.
  sound: >-
    The test, and [both examples](#rebuilt-tables), which are right but for
    [last digits](#finding-truncated-mean).
  avoid: >-
    The claim that wear-out [always lowers the variance](#finding-survivors), which needs complete
    lives; or [Eq 5](#finding-normal-approximation), as our copy has it.
  instead: >-
    With an estimated mean, a 5% test rejects {{size_5:.1%}} of exponential sets like its
    example, and its own 10% test {{size_10:.1%}}. A [simulated p-value](#exact-tests) is exact.
  brief: Its test and tables are sound. With an estimated mean, a 5% test rejects {{size_5:.1%}} of exponential sets, so simulate the p-value.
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
    For gamma lives, $T_r$ may or may not include the survivors' time. We judge its mean and variance without them, where both hold, and give the other reading beside each.
    The general claim about wear-out is judged with them, as the paper defines $T_r$.
