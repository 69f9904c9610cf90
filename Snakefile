# Rebuilds four papers on Weibull life tests: ingest, compute, simulate, render, report.

from snakemake.utils import min_version

from weibayes.locations import PACKAGE, SHIPPED
from weibayes.pipeline.leftovers import leftovers
from weibayes.pipeline.messages import announce, one_message
from weibayes.config.agenda import Agenda
from weibayes.config.preflight import check_data, check_disk
from weibayes.shards.store import missing_shards
from weibayes.pipeline.snakemake_internals import Run
from weibayes.provenance.software import commit

min_version("9.27")

RUN = Run(workflow)
with one_message():
    AGENDA = Agenda(RUN.config(config), conda=RUN.conda)
PAPERS, DATASETS, PLANS = AGENDA.papers, AGENDA.datasets, AGENDA.plans
TEMPLATES = sorted((SHIPPED / "report").rglob("*.*"))
CHAPTERS = sorted((PACKAGE / "papers").rglob("*.j2"))
LEFTOVERS = [str(file) for file in leftovers(RUN.results, AGENDA)]

# Each job writes a record of what made its results, as the output named `origin`. That record
# alone decides whether the job runs again.
RUN.decide_by_origin()


wildcard_constraints:
    paper=r"(?!(?:study|datasets|plans)\b)\w+",
    experiment=r"\w+",
    dataset=r"[\w-]+",
    plan=r"[\w-]+",
    design=r"[0-9a-f]+",
    start=r"\d+",
    stop=r"\d+",


include: "workflow/rules/common.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/plans.smk"
include: "workflow/rules/compute.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/render.smk"
include: "workflow/rules/study.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        rules.report.output,
        rules.retire.output if LEFTOVERS else [],


onstart:
    with one_message():
        check_disk(RUN.results)
        check_data(AGENDA)


onsuccess:
    give_verdicts()


RUN.keep_output_short(when_up_to_date=give_verdicts)
