# Snakemake reads this first, so here a bad --configfile or a full disk can get a plain message.
__use_yte__: true
__definitions__:
  - from weibayes.pipeline.startup import check_command_line; check_command_line()
cores: all
# After a crash, redo what was half written without asking.
rerun-incomplete: true
# The jobs are few and alike; the default solver only adds start-up time.
scheduler: greedy
