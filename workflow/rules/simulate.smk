rule simulate:
    """One shard: a range of blocks, each with a seed of its own. Only this rule goes to a cluster."""
    output:
        "results/shards/{paper}/{shard}_of_{shards}.npz",
    log:
        "results/logs/{paper}/simulate_{shard}_of_{shards}.log",
    priority: 4
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=PLAN.shard_memory,
        runtime=PLAN.shard_runtime,
    params:
        design=PLAN.design,
        blocks=PLAN.blocks,
        code=PLAN.code("simulate", "tables", "simulation"),
    script:
        "../../scripts/simulate.py"


rule merge:
    """Add up a paper's shards, and turn the sums into estimates and errors."""
    input:
        PLAN.shard_files,
    output:
        "results/work/{paper}/simulated.json",
    log:
        "results/logs/{paper}/merge.log",
    priority: 3
    localrule: True
    conda:
        ENVIRONMENT
    params:
        design=PLAN.design,
        code=PLAN.code("merge", "tables", "simulation"),
    script:
        "../../scripts/merge.py"
