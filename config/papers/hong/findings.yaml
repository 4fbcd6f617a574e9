biased-theorem:
  priority: 2
  title: The unbiased estimator for the tied model is biased
  where: Theorem 3.2(2)
  printed: Its last term carries the factor $(n-1)/n$.
  right: The factor is 1. The printed form loses the case in which the chosen first failure is the earliest.
  evidence: >-
    Its exact bias is $-(e^{-2u/\theta}-e^{-2nu/\theta})/(n-1)$. At $n=10$ in the paper's setting
    we measure {{tied_bias:.2f}}% of the reliability. The corrected form shows no bias.
  confidence: Certain for the text as we have it.
centring:
  title: The unbiased estimator for the free model needs a centred total
  where: Theorem 3.2(1) and Eq 3.9
  printed: They use $t_1$, the sum of the first failures.
  right: They need $t_1-nz_{(1)}$.
  evidence: As printed, neither has the mean that it must have. Corrected, both do.
  confidence: High. The centred total may be meant, as the proof of part 2 centres its own.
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
  right: That row's is {{first_mse:.5f}}.
  evidence: >-
    They are {{least_excess:.0f}} to {{most_excess:.0f}} times ours, so no power of ten fits, and
    the square root does not. The tables should also agree with each other, as only $t-\mu$
    matters. {{pairs_apart}} of their {{pairs}} pairs are over four standard errors apart; our
    widest gap is {{our_widest_gap:.1f}}.
  confidence: Certain for the stated estimators. The cause is unknown.
  claims: ["*.mse"]
bias-sign:
  priority: 2
  title: The bias of the MLE has the wrong sign
  where: Tables 4.1 and 4.2
  printed: Negative biases, such as −1.623% in the first row.
  right: That row's is {{first_bias:+.2f}}%. The estimated guarantee time is always late, which raises the reliability.
  evidence: >-
    The sign is opposite in {{opposite_signs}} of {{rows}} rows, each at least
    {{least_errors:.0f}} standard errors away. Reversing it leaves most rows outside their bands.
  confidence: Certain for the stated estimator. The cause is unknown.
  claims: ["*.mle.bias"]
other-columns:
  title: Some UMVUE biases and efficiencies lie outside their bands
  where: Tables 4.1 and 4.2
  printed: "{{numbers}} figures."
  right: The bias is 0, and REF runs from {{least_efficiency:.2f}} to {{most_efficiency:.2f}}.
  evidence: See the rebuilt tables.
  confidence: Sure. The cause is unknown.
  claims: ["*.umvue.bias", "*.efficiency"]
