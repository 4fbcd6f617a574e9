corners:
  priority: 2
  title: The limits given for the scale are not a 95% interval
  where: Section IV, and the rows lci and uci
  printed: Two corners of the joint region are reported as a 95% interval for the scale.
  right: >-
    The region is exact, but those corners do not bound it. Example 1's region spans scales from
    {{first_least_scale:.2f}} to {{first_greatest_scale:,.0f}}, not {{first_lci:.2f}} to
    {{first_uci:.2f}}. The conditional interval for the scale is exact.
  evidence: >-
    On Example 1's design the corners cover the true scale in {{corner_coverage:.0%}} of
    {{replications:,}} simulated samples, and in {{corner_least:.0%}} to {{corner_most:.0%}} across
    the four designs. The plotted regions show why.
  confidence: Certain.
hazard:
  title: The statement about the hazard names the scale for the shape
  where: Section I
  printed: Whether the hazard falls or rises is said to depend on $\beta$, which is the scale.
  right: It depends on the shape $\theta$.
  evidence: The hazard is $(\theta/\beta)(x/\beta)^{\theta-1}$, which we also evaluate.
  confidence: Certain for the text as we have it.
  extraction: true
example-4:
  title: Example 4's data do not fit its stated parameters
  where: Example 4
  printed: The sample is said to come from shape 0.5 and scale 0.5.
  right: The estimates are reproduced, but the sample must have had other parameters.
  evidence: >-
    A life of {{fourth_time}} or more then has probability {{fourth_chance:.4f}}, and
    {{fourth_beyond}} such lives are listed. That has probability {{fourth_p:.0e}}.
  confidence: Certain for the paper's own definition of the scale.
sampler:
  title: Example 4's algorithm does not give a progressive sample
  where: Example 4, step 4
  printed: It sorts $m$ free draws and attaches the removals afterwards.
  right: Failures come from all the units still at risk, so they come earlier.
  evidence: >-
    For exponential lives on Example 4's scheme, the mean first failure comes {{first_late:.0%}}
    too late and the last only {{last_late:.1%}}. Over the algorithm's random removals the last
    comes {{random_late:.0%}} too late.
  confidence: Certain. It affects how the sample was drawn, and not how it was analysed.
independence:
  title: Only two pairs of the four pivots are independent
  where: Section II B
  printed: $U$, $V$, $T_1$ and $T_2$ are called independent.
  right: $U$ and $V$ are, and so are $T_1$ and $T_2$. That is all that the theorems need, and may be all that is meant.
  evidence: $T_2=U+V$, so its correlation with $U$ is $\sqrt{(m-1)/m}$. Simulated samples agree.
  confidence: Certain as worded.
  question: true
equations:
  title: The estimating equations are garbled
  where: Section II
  printed: Eq 1, Eq 2, the pivot $T_1$, the log-likelihood and Theorem 2's subscripts.
  right: See the corrected forms. The paper's program uses the right ones, so no number suffers.
  evidence: Each corrected form agrees with a numerical maximum, derivative or simulation.
  confidence: Certain for the text as we have it.
  extraction: true
negative-limits:
  priority: 1
  title: Example 3 has negative limits for a shape
  where: Example 3, LCI_S and LCI_JS, and what follows from them
  printed: −0.9436 and −1.1917.
  right: >-
    A shape is positive. The printed data give {{third_LCI_S:.4f}} and {{third_LCI_JS:.4f}}. The
    corner lci, for which we obtain {{third_lci:.4f}}, and the three lengths are computed from
    those limits, and inherit the fault.
  evidence: >-
    The program stops after ten Newton steps. On the printed data, those steps stand at
    {{from_one:.4f}} from a start of 1, and find the root {{from_half:.4f}} from a start of 0.5.
    With the times fitted to Example 3's results they give the printed digits.
  confidence: Certain that the limits are unconverged. The exact digits rest on fitted times.
  claims: ["*.ex3.LCI_*", "*.ex3.lci", "*.ex3.m?_int_*"]
example-3:
  title: Example 3's results may come from data with more digits than are printed
  where: Example 3
  printed: Shape 1.0264 and scale 2.238, with the upper limits.
  right: The printed data give shape {{third_shape:.4f}} and scale {{third_scale:.4f}}.
  evidence: >-
    Times up to one last digit above the printed ones, the first being {{fitted_first_time:.4f}},
    give the printed results. Eight bounded times were fitted to eight numbers, so this shows only
    that truncated data could be the cause.
  confidence: Possible, and not shown. The fitted times are ours, not the authors'.
  question: true
  claims: ["*.ex3.gam1", "*.ex3.be", "*.ex3.shape", "*.ex3.scale", "*.ex3.UCI_*", "*.ex3.uci"]
names:
  title: The text swaps the names of shape and scale
  where: Section IV
  printed: Example 1's scale and shape are given as 0.9743 and 9.2254, and so on.
  right: Its shape is {{first_shape:.4f}} and its scale {{first_scale:.4f}}.
  evidence: With the names exchanged, the numbers agree, as they do in the table.
  confidence: Certain.
censoring:
  title: The percentage of censoring is the percentage observed
  where: The row per_o_cen, and Section IV
  printed: $100m/n$. For Example 3 the table has 40, and the text has 70.
  right: The share censored is $100(n-m)/n$.
  evidence: Every entry but that 70 equals $100m/n$.
  confidence: Certain, but for the 70. It may have been copied from Example 2, which has the same figure.
  claims: ["*.per_o_cen"]
rounding:
  title: Some limits differ in their last digits
  where: The scale limits and the lengths
  printed: For instance 25.1609, in Example 2.
  right: See the rebuilt tables.
  evidence: Rounding the shapes to four decimals first, as the program does, gives the printed values.
  confidence: Certain, and of no practical weight.
