rule report:
    """The main page. What it says of its making comes from the other jobs' records."""
    input:
        compared=expand("results/work/{paper}/compared.json", paper=PAPERS),
        examined=expand("results/work/{paper}/examined.json", paper=PAPERS),
        study=[rules.study.output.chapter] if AGENDA.study else [],
        templates=TEMPLATES + CHAPTERS,
        origins=[
            *expand(
                "results/origins/{paper}/{job}.json",
                paper=PAPERS,
                job=["ingest", "compute", "compare", "examine"],
            ),
            *expand("results/origins/{experiment}/merge.json", experiment=AGENDA.experiments),
            *([rules.study.output.origin] if AGENDA.study else []),
            *expand("results/origins/datasets/{dataset}.json", dataset=DATASETS),
            *expand("results/origins/plans/{plan}.json", plan=PLANS),
        ],
    output:
        page=report("results/report.html", category="Report"),
        claims=report("results/claims.csv", category="Tables", subcategory="conclusions"),
        origin="results/origins/report.json",
    log:
        "results/logs/report.log",
    localrule: True
    conda:
        RUN.environment
    params:
        papers=list(PAPERS),
        datasets=list(DATASETS),
        plans=list(PLANS),
        commit=lambda wildcards: commit(),
    script:
        "../../scripts/report.py"


rule retire:
    """Move the results of what was turned off to results/work/retired."""
    output:
        temp(touch("results/work/retired.done")),
    log:
        "results/logs/retire.log",
    localrule: True
    conda:
        RUN.environment
    params:
        folder=lambda wildcards: str(RUN.results),
        files=lambda wildcards: LEFTOVERS,
    script:
        "../../scripts/retire.py"
