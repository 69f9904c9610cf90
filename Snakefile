# Rebuilds four papers on Weibull life tests: ingest, compute, simulate, render, report.

from snakemake.utils import min_version

from weibayes.locations import SHIPPED
from weibayes.pipeline.interpreter import prepare_interpreter
from weibayes.pipeline.messages import announce_at_exit, one_message
from weibayes.pipeline.plan import Plan
from weibayes.pipeline.settings import config_files

min_version("9.27")
prepare_interpreter()

with one_message():
    for path in config_files():

        configfile: str(path)

    PLAN = Plan(config)


ENVIRONMENT = str(SHIPPED / "envs" / "weibayes.yaml")


wildcard_constraints:
    paper=r"\w+",
    dataset=r"[\w-]+",
    shard=r"\d+",


include: "workflow/rules/ingest.smk"
include: "workflow/rules/compute.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/render.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        rules.report.output,
        expand(rules.figures.output, paper=PLAN.papers),
        [expand(PLAN.csv_files(name) + PLAN.latex_files(name), paper=name) for name in PLAN.papers],


onstart:
    with one_message():
        PLAN.check_data()


announce_at_exit(workflow, PLAN)
