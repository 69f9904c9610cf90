rule ingest_printed:
    """Check that a paper's printed tables hold exactly its cells."""
    input:
        PLAN.printed_files,
    output:
        "results/work/{paper}/printed.json",
    log:
        "results/logs/{paper}/ingest_printed.log",
    priority: 3
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=PLAN.code("ingest_printed", "tables"),
    script:
        "../../scripts/ingest_printed.py"


rule ingest_life_test:
    """Read the life test that a paper analyses."""
    input:
        PLAN.life_test_file,
    output:
        "results/work/{paper}/life_test.json",
    log:
        "results/logs/{paper}/ingest_life_test.log",
    priority: 3
    localrule: True
    conda:
        ENVIRONMENT
    params:
        options={},
        code=PLAN.code("ingest_life_test"),
    script:
        "../../scripts/ingest_life_test.py"


# `use rule` does not inherit `localrule`.
localrules:
    ingest_dataset,


use rule ingest_life_test as ingest_dataset with:
    input:
        PLAN.dataset_file,
    output:
        "results/work/datasets/{dataset}/reading.json",
    log:
        "results/logs/datasets/{dataset}/ingest.log",
    params:
        options=lambda wildcards: vars(PLAN.datasets[wildcards.dataset].reading),
        code=PLAN.code("ingest_life_test"),
