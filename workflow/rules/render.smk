# A rule for each paper, because each has its own list of files.
for name, wanted in PAPERS.items():

    rule:
        """Join printed and right values, derive the verdicts, and write the CSV and LaTeX tables."""
        name:
            f"compare_{name}"
        input:
            printed=f"results/work/{name}/printed.json",
            life_test=f"results/work/{name}/life_test.json",
            computed=f"results/work/{name}/computed.json",
            simulated=[f"results/work/{name}/simulated.json"] if name in AGENDA.experiments else [],
        output:
            compared=f"results/work/{name}/compared.json",
            tables=[
                report(f"results/tables/{name}/{stem}.csv", category="Tables", subcategory=name)
                for stem in wanted.csv_stems
            ],
            latex=[f"results/latex/{name}/table_{table}.tex" for table in wanted.tables],
            origin=f"results/origins/{name}/compare.json",
        log:
            f"results/logs/{name}/compare.log",
        localrule: True
        conda:
            RUN.environment
        params:
            paper=name,
            grid=wanted.settings,
        script:
            "../../scripts/compare.py"


rule examine:
    """Test a paper's conclusions on the right values, and draw its figures as SVG and PDF."""
    input:
        compared="results/work/{paper}/compared.json",
    output:
        examined="results/work/{paper}/examined.json",
        folder=report(
            directory("results/figures/{paper}"),
            patterns=["{name}.svg"],
            category="Figures",
            subcategory="{paper}",
        ),
        origin="results/origins/{paper}/examine.json",
    log:
        "results/logs/{paper}/examine.log",
    # These take about equally long, so as the last jobs they leave a core idle only briefly.
    priority: -1
    localrule: True
    conda:
        RUN.environment
    script:
        "../../scripts/examine.py"
