normal-approximation:
  title: The normal approximation has three slips
  where: Eq 5
  printed: $\sqrt{n_r}$, the term $r=r'$ in both sums, and $1/(2\pi)$.
  right: $\sqrt r$, each term once, and $1/\sqrt{2\pi}$. No table uses Eq 5.
  evidence: As printed it is far from Eq 4, and corrected it is close.
  confidence: Certain for the text as we have it.
  extraction: true
section-3:
  title: Two remarks on the total time need care
  where: Section 3
  printed: With replacement $T_r$ is given the scale $\theta/s$. For gamma lives it is given shape $\beta r$.
  right: >-
    The scale is $\theta$, as Eq 1 says. The gamma law holds for a sum of $r$ complete lives, but
    not when survivors add their time. The test relies on neither remark.
  evidence: Literal simulations of both tests agree with the corrected means.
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
  confidence: Certain.
  extraction: true
  claims: ["*.estimated.critical_1"]
