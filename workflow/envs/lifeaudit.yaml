# Snakemake's linter asks each rule for an environment. Running needs no conda: the jobs use the
# Python that runs Snakemake, in which lifeaudit must be installed.
channels: [conda-forge]
dependencies:
  - python >=3.11
