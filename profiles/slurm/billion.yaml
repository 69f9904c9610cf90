# An overlay: snakemake --profile profiles/slurm --configfile profiles/slurm/billion.yaml
replicates: 1000000000
risk_replicates: 10000000
shards: 100
study:
  replicates: 1000000
