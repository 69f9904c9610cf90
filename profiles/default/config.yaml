cores: all
# A job that a crash cut short has no origin record, so it runs again. A shard is written
# atomically, so one that finished after the crash is kept.
ignore-incomplete: true
# The stamps and the shards' names cover the libraries, and say more exactly which ones matter.
rerun-triggers: [mtime, params, input, code]
# The jobs are few and alike; the default solver only adds start-up time.
scheduler: greedy
# A limit over any longer span would make Snakemake wait that long before it exits.
max-jobs-per-timespan: 100/0s
