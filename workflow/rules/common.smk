def shards_to_simulate(wildcards):
    """Those that no finished shard stands in for. The rest are not Snakemake's to redo or delete."""
    name = wildcards.experiment
    files = missing_shards(RUN.results / "shards" / name, AGENDA.experiments[name], AGENDA.shards)
    return [f"results/shards/{name}/{file}" for file in files]


def give_verdicts():
    if RUN.wants(RUN.results / "report.html"):
        announce(RUN.results, PAPERS)
