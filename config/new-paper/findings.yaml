# What you found. A finding is shown only while a number, formula or conclusion supports it.
survivor:
  title: The mean life ignores the lamp that survived
  where: Section 2
  printed: The mean of the three failures.
  right: The total time on test over the failures, {{mean:.1f}} hours.
  evidence: Leaving the survivor out gives the printed value.
  confidence: Very likely.
variance:
  title: The variance lacks a square
  where: Equation 2
  printed: $\theta / n$.
  right: $\theta^2 / n$.
  evidence: Quadrature agrees with the second form, and so does the paper's own Table 1.
  confidence: Certain.
