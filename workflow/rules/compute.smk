rule compute:
    """The right value of each printed cell and grid cell that has a formula."""
    input:
        life_test=PLAN.where_needed("life_test", rules.ingest_life_test.output),
    output:
        "results/work/{paper}/computed.json",
    log:
        "results/logs/{paper}/compute.log",
    priority: 3
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=lambda wildcards: PLAN.settings[wildcards.paper],
        code=PLAN.code("compute", "tables", "values"),
    script:
        "../../scripts/compute.py"


rule analyze:
    """Analyse one entry of `datasets:`."""
    input:
        rules.ingest_dataset.output,
    output:
        "results/datasets/{dataset}/analysis.json",
    log:
        "results/logs/datasets/{dataset}/analyze.log",
    priority: 3
    localrule: True
    conda:
        ENVIRONMENT
    params:
        options=lambda wildcards: vars(PLAN.datasets[wildcards.dataset].analysis),
        code=PLAN.code("analyze"),
    script:
        "../../scripts/analyze.py"
