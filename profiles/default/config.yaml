cores: all
# After a crash, redo what was half written without asking.
rerun-incomplete: true
# The jobs are few and alike; the default solver only adds start-up time.
scheduler: greedy
