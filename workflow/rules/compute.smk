rule ingest:
    """Read and check a paper's printed tables, and the life test that it analyses."""
    input:
        printed=lambda wildcards: RUN.outside(*PAPERS[wildcards.paper].printed),
        life_test=lambda wildcards: RUN.outside(*PAPERS[wildcards.paper].life_test),
    output:
        printed="results/work/{paper}/printed.json",
        life_test="results/work/{paper}/life_test.json",
        origin="results/origins/{paper}/ingest.json",
    log:
        "results/logs/{paper}/ingest.log",
    localrule: True
    conda:
        RUN.environment
    script:
        "../../scripts/ingest.py"


rule compute:
    """The right value of each printed cell and grid cell that has a formula."""
    input:
        life_test="results/work/{paper}/life_test.json",
    output:
        computed="results/work/{paper}/computed.json",
        origin="results/origins/{paper}/compute.json",
    log:
        "results/logs/{paper}/compute.log",
    localrule: True
    conda:
        RUN.environment
    params:
        paper="{paper}",
        grid=lambda wildcards: PAPERS[wildcards.paper].settings,
    script:
        "../../scripts/compute.py"
