favoured:
  priority: 3
  title: The doubly censored likelihood estimate hardly responds to the true shape
  where: Chapters 4 and 5
  printed: >-
    It is found to do as well as the estimates with more data, and the methods are called effective.
    The thesis also calls it heuristic, and its abstract calls the results not promising.
  right: It looks good because its answer stays in the middle of the shapes that were tried.
  evidence: >-
    Its mean should rise by 1 for each unit of true shape. It rises by {{slope:.2f}} as the text
    describes it, by {{program_slope:.2f}} as the program computes it, and by
    {{printed_slope:.2f}} in the thesis's own tables. Always answering {{guess}}, chosen knowing
    the true shapes, has a lower RMSE in {{guess_wins}} of {{designs}} designs.
  confidence: Certain. The first slope rests on our reading of Eq 75–81, and the other two do not.
width:
  priority: 1
  title: The window's width matters a great deal
  where: Chapter 5
  printed: The width is said to have virtually no influence. No experiment on it is reported.
  right: A wider window holds more whole lives, and determines the shape far better.
  evidence: >-
    At shape {{width_shape}}, widening it from {{narrow:,}} to {{wide:,}} hours moves the mean of
    the thesis's right-censored likelihood estimate from {{right_narrow:.2f}} to {{right_wide:.2f}},
    and the RMSE of the correct one from {{transient_narrow:.2f}} to {{transient_wide:.2f}}. The
    Fisher information agrees.
  confidence: Certain.
generating-function:
  title: The Weibull generating function does exist for shapes from 1 up
  where: Sections 3.1.1 and 3.1.2
  printed: It is said not to exist.
  right: It fails to exist only for shapes below 1. In general it has no elementary form, which is all the argument needs.
  evidence: At shape 1 it is the exponential's, and at shape 2 we evaluate it by quadrature.
  confidence: Certain. No result depends on it.
length-bias:
  priority: 3
  title: The likelihoods ignore that a long life is likelier to span the window's start
  where: Eq 54 and 59
  printed: The life in progress when the window opens counts as an ordinary life.
  right: It must be conditioned on its age, as the thesis's own Eq 62 does. That form is never tabulated.
  evidence: >-
    With {{large_units:,}} units and a true shape of 1, the two give {{complete_at_one:.2f}} and
    {{right_at_one:.2f}}, while Eq 62 gives {{known_at_one:.2f}}. The thesis's tables show the same excess.
  confidence: Certain.
recurrence:
  title: The formulas for age and remaining life mishandle the first part
  where: Eq 17, 21–24, 26–27, 29, 36–38 and 44
  printed: The chance that the first part is still in place is left out or counted as 1, and Eq 17 is negative.
  right: See the corrected forms. Eq 22 is the mean of a life cut off at $t$, and the approximation in Eq 24 needs a far larger hazard than these designs have. No table uses them.
  evidence: Each corrected form agrees with simulated histories or with quadrature.
  confidence: Certain.
equilibrium:
  title: The doubly censored moment estimator gives young parts their long-run age
  where: Before Eq 95
  printed: The mean age at the window's start is set equal to the long-run mean remaining life of Eq 90.
  right: The two are equal only in equilibrium, and the window opens about half a mean life after installation.
  evidence: >-
    In Table 4.1's design Eq 90 gives {{equilibrium_age:,.0f}} hours. That is near the mean remaining
    life of {{actual_remaining:,.0f}}, but the mean age is {{actual_age:,.0f}}. Simulated histories
    agree with our formula for the age.
  confidence: Certain.
censored-logs:
  title: The right-censored likelihood equation sums too many logarithms
  where: Eq 61, and line 7170 of the program
  printed: Its right side includes the censored lives.
  right: Only failures belong there. The tables fit the corrected equation, so the listing as we have it is probably not the version that made them.
  evidence: The corrected form is the slope of Eq 59. As printed, the estimate sits at the top of the bracket.
  confidence: Certain.
moment-equations:
  title: Two moment equations have wrong coefficients
  where: Eq 92 and 96
  printed: Eq 96 has $3n$ and, in our text, lacks a factor $1/(k-1)$. Eq 92 lacks two factors.
  right: See the corrected forms. The program has the right ones.
  evidence: Each corrected form equals the moment computed directly from the lives.
  confidence: Certain for the text as we have it.
  extraction: true
exponents:
  title: Some exponents are wrong or ambiguous in our text
  where: Eq 58, 71 and 75–81
  printed: In Eq 58 and 71, $B-1$ stands for $B$. In Eq 75–81, $\delta^{B-1}$ seems to stand for $\delta^B-1$.
  right: See the corrected forms, and the readings for Eq 75–81.
  evidence: The corrected Eq 58 and 71 each agree with a numerical derivative.
  confidence: Low that the typed thesis has these faults.
  extraction: true
censored-moments:
  title: The two censored-moment rows are not reproduced
  where: Tables 4.1 to 4.10
  printed: "{{numbers}} of their averages lie outside their bands."
  right: See the rebuilt tables. Either way these estimators are far from the truth, as the thesis says.
  evidence: >-
    The rows' mean z-scores are {{z_right:+.1f}} and {{z_double:+.1f}}. None of the program's
    departures from the text accounts for that. Different slips of our own invention fit about
    equally well, so none is offered as the cause.
  confidence: The disagreement is sure. Its cause is unknown.
  claims: ["*.moments-right", "*.moments-double"]
other-averages:
  title: A few other averages lie outside their bands
  where: Tables 4.1 to 4.10
  printed: "{{numbers}} of the averages in the other four rows."
  right: See the rebuilt tables.
  evidence: The rest of those rows agree.
  confidence: Weak. These averages depend on what is done with runaway estimates, which the text leaves open.
  claims: ["t*"]
program:
  title: Some averages follow the program rather than the text
  where: The appendix
  printed: "{{numbers}} averages."
  right: See the rebuilt tables and the causes tried.
  evidence: The program's computation gives them.
  confidence: Likely.
