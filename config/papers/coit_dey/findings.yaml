normal-approximation:
  title: The normal approximation has three slips
  where: Eq 5
  printed: $\sqrt{n_r}$, the term $r=r'$ in both sums, and $1/(2\pi)$.
  right: $\sqrt r$, each term once, and $1/\sqrt{2\pi}$. No table uses Eq 5.
  evidence: As printed it is far from Eq 4, and corrected it is close.
  confidence: Certain for the text as we have it.
  extraction: true
survivors:
  title: Wear-out need not lower the variance when survivors add their time
  where: Sections 3 and 4
  printed: For gamma or Weibull lives that wear out, $T_r/r$ is said to vary less than for exponential ones, for all $r$.
  right: >-
    That holds, as do the gamma formulas of Section 3, if $T_r$ sums $r$ complete lives. It can fail
    if $T_r$ includes the survivors' time. We judge the claim on that reading, because both of the
    paper's definitions of $T_r$ include that time, and field records do.
  evidence: >-
    With {{units}} units and Weibull lives of shape 3, the variance at $r={{failures}}$ is
    {{variance_ratio:.1f}} times the exponential's at the same mean life. At $r=1$ the ratio is
    exactly {{first_exact:.1f}} (simulated, {{first_ratio:.1f}}), and it exceeds 1 from
    {{least_units}} units on. The test's size is unaffected. Against such records a 5% test has
    {{scaled_power:.0%}} power with its cuts scaled to the estimated mean. With the example's cuts of
    {{low_cut}} and {{high_cut}} it has {{fixed_power:.1%}}, as {{top_bin:.0%}} of the records then fall in one bin.
  confidence: Certain for $T_r$ as the paper defines it.
replacement:
  title: The total time with replacement is given the wrong scale
  where: Section 3
  printed: With replacement, $T_r$ is given the scale $\theta/s$.
  right: The scale is $\theta$, as Eq 1 says. The test does not rely on the remark.
  evidence: A literal simulation of such tests agrees with the corrected mean.
  confidence: Certain.
truncated-mean:
  title: Table 3's estimated column differs in its last digits
  where: Table 3
  printed: 4.834, 7.859 and 0.961.
  right: See the rebuilt table. The estimated mean is {{mean_3:.5f}}.
  evidence: Cutting that mean to two decimals gives the whole printed column.
  confidence: Very likely.
rounded-count:
  title: One term of Table 4 differs in its last digit
  where: Table 4
  printed: "1.391."
  right: See the rebuilt table.
  evidence: The rounded expected count gives the printed term.
  confidence: Likely.
critical-value:
  title: A critical value is off in its last digit
  where: Tables 3 and 4
  printed: 6.637, for 1% on one degree of freedom.
  right: "{{critical:.3f}}. No decision changes."
  evidence: It is the square of the normal distribution's 99.5% point.
  confidence: Certain for the text as we have it.
  extraction: true
  claims: ["*.estimated.critical_1"]
