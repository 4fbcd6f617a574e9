seed: 7
level: 0.9
papers: [fuses]
papers_only: false
replications: {fuses: 2000, elhag: 400}
studies:
  {life_intervals: 20, merged_tests: 20, shared_load: 20, window_intervals: 20, auditor: 20}
datasets:
  life.csv: {distribution: lognormal, at: [500, 1000], level: 0.8, seed: 3}
  german.csv:
    columns: {time: Dauer bis Ende, event: Kennung}
    ignore: [Halle]
    failure_code: 2
    decimal: ","
    encoding: cp850
  workbook.xlsx: {sheet: Line 2, at: 100}
  progressive.csv: {group_size: 2, distribution: inverse-weibull}
  window-any-clock.csv: {ages_unknown: true, calibrate: true}
