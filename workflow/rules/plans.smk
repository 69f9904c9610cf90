rule plan:
    """The test plan and the page of one entry of `plans:`."""
    input:
        templates=TEMPLATES,
    output:
        plan=report("results/plans/{plan}/plan.json", category="Plans"),
        page=report("results/plans/{plan}/report.html", category="Plans"),
        origin="results/origins/plans/{plan}.json",
    log:
        "results/logs/plans/{plan}/plan.log",
    # A user's own plans do not wait for the papers.
    priority: 2
    localrule: True
    conda:
        RUN.environment
    params:
        plan="{plan}",
        entry=lambda wildcards: PLANS[wildcards.plan],
    script:
        "../../scripts/plan.py"


rule plans:
    """Every entry of `plans:`, and nothing else."""
    input:
        expand(rules.plan.output, plan=PLANS),
    localrule: True
