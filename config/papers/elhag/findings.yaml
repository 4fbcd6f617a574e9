best-scheme:
  title: The advice on the best censoring scheme holds only in part
  where: Section 6
  printed: Scheme II, described as withdrawal at the first stage, seems to the authors to give the smallest MSE.
  right: >-
    On our reading, withdrawal at the first stage is scheme I. It is best for β. For α the paper's own
    table supports it, in {{printed_wins_alpha_I}} of {{designs}} designs, but in our larger study it is best in only
    {{our_wins_alpha_I}}.
  evidence: >-
    Of {{designs}} designs, scheme I has the smallest error for β in {{printed_wins_beta_I}} in the
    paper's own table and in {{our_wins_beta_I}} in ours. For α the counts are
    {{printed_wins_alpha_I}} and {{our_wins_alpha_I}}. Where we are surest, scheme I's MSE for α
    exceeds the best by {{alpha_margins}}.
  confidence: Sure, given our reading of the schemes, whose definitions contradict themselves in our text.
ellipse:
  priority: 2
  title: The joint region uses the inverse of the matrix that it needs
  where: Eq 16 and 17
  printed: The quadratic form is built on $I_0^{-1}$.
  right: It must be built on the information $I_0$.
  evidence: >-
    As printed, the region covers at least {{printed_ellipse:.1%}} in every design, so Table 2 did
    not use it. Corrected, it has its level in large samples.
  confidence: Certain.
second-derivative:
  priority: 1
  title: A second derivative has a wrong sign
  where: Eq 12
  printed: The term $\alpha\sum x_i^{-\beta}(\log x_i)^2$ is added.
  right: It is subtracted.
  evidence: The corrected form, and Eq 6–9, 13 and 14, agree with numerical derivatives.
  confidence: Certain for the text as we have it.
  extraction: true
rmse:
  title: The figures headed MSE are root mean squared errors
  where: Table 1
  printed: The bracketed figures are called MSEs.
  right: All of them are the square roots of MSEs.
  evidence: >-
    For β the median printed figure is {{mse_ratio_beta:.1f}} times our MSE and
    {{rmse_ratio_beta:.2f}} times our RMSE. For α the ratios are {{mse_ratio_alpha:.1f}} and
    {{rmse_ratio_alpha:.2f}}. Of the {{differing:t1.*.mse}} figures, {{numbers}} lie within the RMSE's band at
    the stated size. The rest scatter more widely, as the other columns do.
  confidence: Very sure.
alpha-lengths:
  title: The lengths of the interval for α are not reproduced
  where: Table 2
  printed: >-
    Mean lengths, of which {{numbers}} lie outside their bands even for a study of {{samples}} samples.
    At the stated size {{differing:t2.*.alpha.length}} do.
  right: See the rebuilt table.
  evidence: >-
    The first {{first_rows}} rows behave as expected: their errors have a correlation of
    {{first_correlation:.2f}} with those of Table 1's mean α, where shared samples give about
    {{shared_correlation:.2f}}. In the other rows it is {{later_correlation:.2f}}.
    Over all {{cells}} rows, the median error is {{length_median_alpha:.0%}} and the worst {{length_worst_alpha:.0%}}. In
    {{later_repeats}} of the later rows the last three digits repeat those of Table 1's mean α,
    as a slip in copying could cause. For β there are {{same_digits_beta}} such rows.
  confidence: The pattern is certain. Its cause is unknown.
  question: true
  claims: ["t2.*.alpha.length"]
joint-coverage:
  title: The joint coverage is lower than the corrected ellipse gives
  where: Table 2
  printed: >-
    Joint coverages that are too low as a group. Singly, {{differing:t2.*.joint.coverage}} lie outside
    their bands at the stated size, and {{numbers}} for a study of {{samples}} samples.
  right: See the rebuilt table.
  evidence: >-
    They lie below ours in {{joint_below}} of {{cells}} rows, by {{joint_gap:.3f}} on average. A
    rectangle of the two intervals cannot be the cause: in {{joint_above_marginal}} rows the joint
    figure exceeds a marginal one. With 100 samples the shift would still be {{joint_shift_fewer:.1f}}
    standard errors. One covariance matrix for all of a design's samples takes the sum of squared
    z-scores from {{joint_misfit:.0f}} to {{pooled_misfit:.0f}}. But the printed figures are then
    {{pooled_gap:.3f}} too high on average, and with 100 samples the fit is too good
    ({{pooled_misfit_fewer:.0f}}, where {{cells}} is usual).
  confidence: The shift is sure. Its cause is unknown, and the one covariance is only a lead.
  question: true
  claims: ["t2.*.joint.coverage"]
scatter:
  title: The tables scatter as a study of about 100 samples would
  where: Tables 1 and 2
  printed: The study is said to use 1000 samples.
  right: Its mean estimates are centred on ours, but scatter {{widening:.1f}} times as widely as 1000 samples allow.
  evidence: >-
    The means imply {{implied:.0f}} samples (95% limits {{implied_low:.0f}} to
    {{implied_high:.0f}}), though {{implied_20:.0f}} where n is 20 and {{implied_50:.0f}} where it
    is 50. The cells that lie within their bands scatter too widely as well. Every coverage has two
    decimals, as 100 samples would give, and every other figure has four. We therefore judge every
    column at that size too, which is the kinder reading.
  confidence: The excess scatter is certain. That about 100 samples were used is likely, and not proved.
  question: true
  claims: ["t1.*", "t2.*"]
decreasing:
  title: Neither the density nor the hazard can be decreasing
  where: Section 1
  printed: They are said to be unimodal or decreasing, according to the shape.
  right: Both start at 0 and have one peak, whatever the shape. For a small shape the peak is so early that a plot looks decreasing.
  evidence: The density's peak is at $(\alpha\beta/(\beta+1))^{1/\beta}$. A numerical search finds both peaks.
  confidence: Certain.
example-length:
  title: The example's length for α does not match its limits
  where: Table 4
  printed: "1.18223."
  right: The printed limits are {{example_length:.5f}} apart.
  evidence: Their midpoint matches the estimate in Table 3, so the limits are the likelier to be right.
  confidence: Certain for the text as we have it.
  extraction: true
  claims: [t4.alpha.length]
example-data:
  title: The example cannot be rerun
  where: Section 5
  printed: Four limits, from a sample said to be in Table 3.
  right: Unknown.
  evidence: Our text has no sample, number of failures or scheme.
  confidence: Certain for the text as we have it.
  extraction: true
  claims: ["t4.*.lower", "t4.*.upper"]
