rule analyze:
    """The analysis and the page of one entry of `datasets:`."""
    input:
        data=lambda wildcards: RUN.outside(DATASETS[wildcards.dataset].file),
        templates=TEMPLATES,
    output:
        analysis=report("results/datasets/{dataset}/analysis.json", category="Data sets"),
        page=report("results/datasets/{dataset}/report.html", category="Data sets"),
        origin="results/origins/datasets/{dataset}.json",
    log:
        "results/logs/datasets/{dataset}/analyze.log",
    # A user's own data do not wait for the papers.
    priority: 2
    localrule: True
    conda:
        RUN.environment
    params:
        dataset="{dataset}",
        entry=lambda wildcards: DATASETS[wildcards.dataset].entry,
    script:
        "../../scripts/analyze.py"


rule datasets:
    """Every entry of `datasets:`, and nothing else."""
    input:
        expand(rules.analyze.output, dataset=DATASETS),
    localrule: True
