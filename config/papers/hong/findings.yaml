biased-theorem:
  priority: 2
  title: The unbiased estimator for the tied model is biased
  where: Theorem 3.2(2)
  printed: Its last term carries the factor $(n-1)/n$, its $S$ is $T_1+T_2$, and its heading is $\theta\ne2\theta'$.
  right: >-
    The factor is 1: the printed form loses the case in which the chosen first failure is the
    earliest. $S$ is the proof's $T_1+T_2-nZ_{(1)}$, and the case is $\theta=2\theta'$.
  evidence: >-
    Its exact bias is $-(e^{-2u/\theta}-e^{-2nu/\theta})/(n-1)$. At $n=10$ in the paper's setting
    we measure {{tied_bias:.2f}}% of the reliability. At $t=12$, where the truth is
    {{tied_truth:.3f}}, the corrected form averages {{centred_mean:.3f}} with the proof's $S$, and
    {{uncentred_mean:.3f}} with the theorem's.
  confidence: Certain for the text as we have it.
centring:
  title: The unbiased estimator for the free model needs a centred total
  where: Theorem 3.2(1) and Eq 3.9
  printed: They use $t_1$, the sum of the first failures.
  right: They need $t_1-nz_{(1)}$.
  evidence: As printed, neither has the mean that it must have. Corrected, both do.
  confidence: High. The centred total may be meant, as the proof of part 2 centres its own.
  question: true
misprints:
  title: Two formulas of the model have misprints
  where: Section 2
  printed: $\alpha'\beta$ in $f_Y$, and a zero denominator in Eq 2.4.
  right: See the corrected forms. No table uses either.
  evidence: Each corrected form agrees with quadrature or with the system's Markov chain.
  confidence: Very likely misprints.
extraction:
  title: Three formulas are wrong or unreadable in our text
  where: The generating function, Eq 2.3 and Eq 3.2a
  printed: A factor $\lambda$ for $1/\lambda$, a missing prime, and garbled coefficients.
  right: See the corrected forms.
  evidence: Each corrected form agrees with quadrature or with the system's Markov chain.
  confidence: Low that the typeset paper has these faults.
  extraction: true
mse:
  priority: 2
  title: The mean squared errors are far too large
  where: Tables 4.1 and 4.2
  printed: For instance 0.0087 for the MLE in the first row.
  right: >-
    That row's is {{first_mse:.5f}}. The point concerns {{differing:*.mse}} MSEs, and we include
    {{differing:*.umvue.bias}} biases of the UMVUE that look like the same fault.
  evidence: >-
    They are {{least_excess:.0f}} to {{most_excess:.0f}} times ours, so no power of ten fits, and
    the square root does not. The tables should also agree with each other, as only $t-\mu$
    matters. {{pairs_apart}} of their {{pairs}} pairs are over four standard errors apart; our
    widest gap is {{our_widest_gap:.1f}}. Given its printed bias, {{impossible}} MSE is beyond what any
    estimates between 0 and 1 could give: {{impossible_cells}}. In the standard errors
    that the printed MSEs imply, all {{rows}} biases of the UMVUE lie within {{widest_own_bias:.1f}} of zero.
  confidence: Certain for the stated estimators, and likely that the biases share the cause. That cause is unknown.
  claims: ["*.mse", "*.umvue.bias"]
bias-sign:
  priority: 2
  title: The bias of the MLE has the wrong sign
  where: Tables 4.1 and 4.2
  printed: Negative biases, such as −1.623% in the first row.
  right: That row's is {{first_bias:+.2f}}%. The estimated guarantee time is always late, which raises the reliability.
  evidence: >-
    The sign is opposite in {{opposite_signs}} of {{rows}} rows, each at least
    {{least_errors:.0f}} standard errors from ours, and reversing it leaves most rows outside their
    bands. In the far larger standard errors that the printed MSEs imply, each is still at least
    {{least_own_errors:.1f}} away, but once reversed {{reversed_within}} of the {{rows}} lie within four.
  confidence: Certain for the stated estimator. A reversed sign, with the fault of the MSEs, could be the cause, but that is not shown.
  claims: ["*.mle.bias"]
other-columns:
  title: Some efficiencies are not reproduced
  where: Tables 4.1 and 4.2
  printed: "{{numbers}} values of REF lie outside their bands."
  right: REF runs from {{least_efficiency:.2f}} to {{most_efficiency:.2f}}.
  evidence: Each is a ratio of two printed MSEs, so it may inherit whatever is wrong with those.
  confidence: The disagreement is sure. Its cause is unknown.
  question: true
  claims: ["*.efficiency"]
