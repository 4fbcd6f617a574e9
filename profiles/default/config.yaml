# Snakemake applies this profile by itself.
cores: all
keep-going: true
# A killed run must resume with no unlocking. The Snakefile takes a lock that dies with its holder.
nolock: true
rerun-incomplete: true
scheduler: greedy
# A rule only hands its job to a worker process, which needs no second Snakemake.
force-use-threads: true
