COMPARED = "results/work/{paper}/compared.json"

# A rule for each paper, because each has its own list of files.
for name in PLAN.papers:

    rule:
        """Join printed and right values, derive the verdicts, and write the CSVs."""
        name:
            f"compare_{name}"
        input:
            printed=rules.ingest_printed.output,
            computed=rules.compute.output,
            simulated=PLAN.where_needed("replicates", rules.merge.output),
            life_test=PLAN.where_needed("life_test", rules.ingest_life_test.output),
        output:
            record=COMPARED,
            tables=PLAN.csv_files(name),
        log:
            "results/logs/{paper}/compare.log",
        wildcard_constraints:
            paper=name,
        priority: 3
        localrule: True
        conda:
            ENVIRONMENT
        params:
            settings=lambda wildcards: PLAN.settings[wildcards.paper],
            code=PLAN.code("compare", "tables", "replicas"),
        script:
            "../../scripts/compare.py"

    rule:
        """Each table with its right values, as LaTeX."""
        name:
            f"latex_{name}"
        input:
            record=COMPARED,
        output:
            PLAN.latex_files(name),
        log:
            "results/logs/{paper}/latex.log",
        wildcard_constraints:
            paper=name,
        localrule: True
        conda:
            ENVIRONMENT
        params:
            code=PLAN.code("latex", "tables"),
        script:
            "../../scripts/latex.py"


rule figures:
    """A paper's figures as SVG and PDF."""
    input:
        record=COMPARED,
    output:
        record="results/work/{paper}/figures.json",
        folder=directory("results/figures/{paper}"),
    log:
        "results/logs/{paper}/figures.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=PLAN.code("figures", "figures"),
    script:
        "../../scripts/figures.py"


rule dataset_figures:
    """The plots of one entry of `datasets:`."""
    input:
        reading=rules.ingest_dataset.output,
        analysis=rules.analyze.output,
    output:
        "results/work/datasets/{dataset}/figures.json",
    log:
        "results/logs/datasets/{dataset}/figures.log",
    priority: 1
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=PLAN.code("dataset_figures"),
    script:
        "../../scripts/dataset_figures.py"
