# Simulation blocks go to Slurm. Every other rule is local.
executor: slurm
jobs: 200
retries: 2
latency-wait: 60
# These two suit a cluster without accounting. Remove them if yours has it, and name your account:
#   default-resources: {slurm_account: ..., slurm_partition: ...}
slurm-no-account: true
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 3
