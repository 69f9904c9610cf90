executor: slurm
# At most this many shards are queued or running at once.
jobs: 100
# For the small rules, which stay on the machine that you start from.
local-cores: 2
# Memory and runtime grow with each attempt.
retries: 2
# A shared file system can be slow to show a node's output.
latency-wait: 60
# Uncomment what your site needs.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
