favoured:
  priority: 3
  title: At the thesis's sample sizes, the doubly censored likelihood estimate hardly responds to the true shape
  where: Chapters 4 and 5
  printed: >-
    It is found to do as well as the estimates with more data, and the methods are called effective.
    The thesis also calls it heuristic, and its abstract calls the results not promising.
  right: >-
    With so few units it looks good because its answer stays in the middle of the shapes that were
    tried. With {{large_units:,}} units it responds more, and is the least biased of the six.
  evidence: >-
    Its mean should rise by 1 for each unit of true shape. It rises by {{slope:.2f}} as the text
    describes it, by {{program_slope:.2f}} as the program computes it, and by
    {{printed_slope:.2f}} in the thesis's own tables. That does not make it the worst choice for
    such thin data: its RMSE is below the correct likelihood's in {{favoured_beats_transient}} of
    {{designs}} designs. With {{large_units:,}} units, and as the text describes it, it rises by
    {{large_slope:.2f}} and has the least bias of the six at {{large_least_biased}} of {{shapes}} shapes.
  confidence: Certain. The slopes of the text's estimator rest on our reading of Eq 75–81, and the other two do not.
width:
  priority: 1
  title: The window's width matters a great deal
  where: Chapter 5
  printed: >-
    The width is said to have virtually no influence, and no experiment on it is reported. The
    paragraph before says that a window reaching near the mean life improves the estimates.
  right: >-
    That earlier remark is the one that holds. A wider window holds more whole lives, and determines
    the shape far better.
  evidence: >-
    At shape {{width_shape}}, widening it from {{narrow:,}} to {{wide:,}} hours moves the mean of
    the thesis's right-censored likelihood estimate from {{right_narrow:.2f}} to {{right_wide:.2f}},
    and the RMSE of the correct one from {{transient_narrow:.2f}} to {{transient_wide:.2f}}. The
    Fisher information agrees. So much widening is what the earlier remark describes. But at {{second:,}} hours,
    well short of the mean life, the first of those means has already moved to {{right_second:.2f}}.
  confidence: >-
    Certain for these two estimators over this range. We did not vary the width for the doubly
    censored likelihood, which the thesis favours. It does not say which widths it tried, and a
    narrow range would show less.
generating-function:
  title: The Weibull generating function does exist for shapes from 1 up
  where: Sections 3.1.1 and 3.1.2
  printed: It is said not to exist.
  right: It fails to exist only for shapes below 1. In general it has no elementary form, which is all the argument needs.
  evidence: At shape 1 it is the exponential's, and at shape 2 we evaluate it by quadrature.
  confidence: Certain.
length-bias:
  priority: 3
  title: The likelihoods ignore that a long life is likelier to span the window's start
  where: Eq 54 and 59
  printed: The life in progress when the window opens counts as an ordinary life.
  right: It must be conditioned on its age, as the thesis's own Eq 62 and 72 do for known ages. That form is never tabulated.
  evidence: >-
    With {{large_units:,}} units and a true shape of 1, the two give {{complete_at_one:.2f}} and
    {{right_at_one:.2f}}, while the corrected forms give
    {{conditioned_at_one:.2f}} and {{known_at_one:.2f}}. The thesis's tables show the same excess.
  confidence: Certain.
recurrence:
  title: The formulas for age and remaining life mistreat a position that has had no replacement
  where: Eq 17, 21–24, 26–27, 29, 36–38 and 44
  printed: The chance that the original part is still in place is left out or counted as 1, and Eq 17 is negative.
  right: Eq 22 is the mean of a life cut off at $t$, not the mean age. Eq 24 approximates that same integral, and needs a far larger hazard than these designs have, so its correction is not the mean age either. No table uses them.
  evidence: Each corrected form agrees with simulated histories or with quadrature.
  confidence: Certain.
equilibrium:
  title: The simulated positions are too young to be the stable process that is assumed
  where: Chapter 4, and before Eq 95
  printed: The mean age is set equal to the long-run mean remaining life, which is right for the stable process that the thesis assumes.
  right: Its simulation opens the window about half a mean life after installation, when the two still differ.
  evidence: >-
    In Table 4.1's design Eq 90 gives {{equilibrium_age:,.0f}} hours. That is near the mean remaining
    life of {{actual_remaining:,.0f}}, but the mean age is {{actual_age:,.0f}}. Simulated histories
    agree with our formula for the age.
  confidence: Certain of the gap. The thesis may have meant the stable process as an approximation.
  question: true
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
  printed: >-
    One row lies above our averages and the other below. Of their cells, {{differing:*.moments-[rd]*}} lie beyond their
    bands at 20 runs, and {{numbers}} at the numbers of runs that best fit the columns.
  right: See the rebuilt tables. Either way these estimators are far from the truth, as the thesis says.
  evidence: >-
    At those numbers of runs, the rows' mean z-scores are {{z_right:+.1f}} and
    {{z_double:+.1f}}. None of the program's
    departures from the text accounts for that. Different slips of our own invention fit about
    equally well, so none is offered as the cause.
  confidence: The disagreement is sure. Its cause is unknown.
  question: true
  claims: ["*.moments-right", "*.moments-double"]
variance-slip:
  priority: 1
  title: A slip in the program's variance is in the tables
  where: Line 3070 of the program, against Eq 85
  printed: The variance is computed as $\sum t^2/(k-1)-\bar t^2$.
  right: It is $(\sum t^2-k\bar t^2)/(k-1)$. The slip lowers the complete-data moment estimates a little, too little for any one average to show it.
  evidence: >-
    The two complete-data estimates share their samples, so their difference is precise. Over the
    {{designs}} columns its squared z-scores sum to {{gap_text:,.0f}} with Eq 85, to
    {{gap_line_300:,.0f}} with the program's line 300, and to {{gap_slip:,.0f}} with this slip. The
    misfit under *Causes tried* is smaller, chiefly because it cuts each score off at 3.
  confidence: Very sure, though a misfit remains, {{gap_worst_share:.0%}} of it in one column.
run-counts:
  title: Most columns do not seem to average 20 runs
  where: Tables 4.1 to 4.10
  printed: Each entry is said to average 20 runs, and the program as listed does loop 20 times.
  right: >-
    The last decimals of {{other_counts}} of the {{designs}} columns fit another count better. We do
    not know why, nor whether the runs were fewer or more.
  evidence: >-
    The program's search puts a mean of $N$ runs on a lattice that depends on $N$. Of
    {{lattice_cells}} averages, {{lattice_fitting}} lie on the lattice of their column's count, and
    {{lattice_at_stated}} on that of 20. With random last decimals the same search fits
    {{lattice_usual:.0f}}, and never more than {{lattice_most}} in {{lattice_trials:,}} trials.
    We tried only {{least_tried}} to {{most_tried}} runs. A multiple of a count fits at least as
    well, and twice the count fits more rows in {{doubled_better}} of those columns.
  confidence: >-
    Very sure that most columns do not fit 20. Each count is only a best fit, and a weak one for
    {{weak_counts}} of the columns.
  question: true
age-range:
  title: The range of the guessed ages does not follow from its plotting position
  where: Before Eq 82
  printed: The position has $n+r+0.4$, and the range derived from it has $n+0.4$.
  right: The range has $n+r+0.4$ too, as line 8030 of the program does.
  evidence: Only that range puts the longest whole life at the stated position.
  confidence: Certain for the text as we have it.
  extraction: true
censoring-type:
  title: Censoring at a fixed time is called Type II
  where: Section 3.1.2
  printed: Watching a cohort over a fixed interval is said to give Type II censoring.
  right: By the thesis's own definition after Eq 46, it is Type I.
  evidence: The time is fixed, and the number of failures is not.
  confidence: Certain.
other-averages:
  title: A few other averages lie outside their bands
  where: Tables 4.1 to 4.10
  printed: Some of the averages in the other four rows.
  right: See the rebuilt tables.
  evidence: The rest of those rows agree.
  confidence: Weak. These averages depend on what is done with runaway estimates, which the text leaves open.
  question: true
  claims: ["t*"]
program:
  title: Some averages follow the program rather than the text
  where: The appendix
  printed: The averages of the rows that the program computes differently.
  right: See the rebuilt tables and the causes tried.
  evidence: The program's computation gives them.
  confidence: Likely.
