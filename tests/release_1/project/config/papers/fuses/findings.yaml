survivor:
  title: The mean life ignores the fuse that survived
  where: Table 1
  printed: The mean of the three failures.
  right: The total time on test over the failures, {{mean:.1f}}.
  evidence: Leaving the survivor out gives the printed value.
  confidence: Very likely.
variance:
  title: The variance lacks a square
  where: Equation 2
  printed: The mean life over the number of units.
  right: Its square over the number of units.
  evidence: Quadrature.
  confidence: Certain.
  claims: [n20.mse]
