rule claims:
    """Test every paper's conclusions on the right values."""
    input:
        records=expand(COMPARED, paper=PLAN.papers),
    output:
        "results/claims.csv",
    log:
        "results/logs/claims.log",
    priority: 1
    localrule: True
    conda:
        ENVIRONMENT
    params:
        papers=list(PLAN.papers),
        code=PLAN.code("claims", "claims"),
    script:
        "../../scripts/claims.py"


rule report:
    """The main page, and a page for each entry of `datasets:`."""
    input:
        records=expand(COMPARED, paper=PLAN.papers),
        figures=expand(rules.figures.output.record, paper=PLAN.papers),
        claims=rules.claims.output,
        analyses=expand(rules.analyze.output, dataset=PLAN.datasets),
        dataset_figures=expand(rules.dataset_figures.output, dataset=PLAN.datasets),
        templates=sorted((SHIPPED / "report").iterdir()),
    output:
        page="results/report.html",
        dataset_pages=expand("results/datasets/{dataset}/report.html", dataset=PLAN.datasets),
    log:
        "results/logs/report.log",
    priority: 1
    localrule: True
    conda:
        ENVIRONMENT
    params:
        papers=list(PLAN.papers),
        datasets=list(PLAN.datasets),
        provenance=PLAN.provenance,
        code=PLAN.code("report", "tables", "about"),
    script:
        "../../scripts/report.py"
