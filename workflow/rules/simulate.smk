rule simulate:
    """One shard: replicates `start` to `stop` of a design. Only this rule goes to a cluster."""
    output:
        shard="results/shards/{experiment}/{design}_{start}-{stop}.npz",
    log:
        "results/logs/{experiment}/simulate_{design}_{start}-{stop}.log",
    # The longest jobs go first, so that no core is left waiting for one at the end.
    priority: 1
    conda:
        RUN.environment
    threads: 1
    resources:
        mem_mb=AGENDA.shard_megabytes,
        runtime=AGENDA.shard_minutes,
    params:
        experiment=AGENDA.experiment,
    script:
        "../../scripts/simulate.py"


rule merge:
    """Add up an experiment's shards, and turn the sums into estimates and errors."""
    input:
        shards=shards_to_simulate,
    output:
        simulated="results/work/{experiment}/simulated.json",
        origin="results/origins/{experiment}/merge.json",
    log:
        "results/logs/{experiment}/merge.log",
    localrule: True
    conda:
        RUN.environment
    params:
        folder=lambda wildcards: str(RUN.results / "shards" / wildcards.experiment),
        experiment=AGENDA.experiment,
        design=lambda wildcards: AGENDA.experiments[wildcards.experiment].design,
    script:
        "../../scripts/merge.py"
