"""Merges one experiment's shards."""

from pathlib import Path

from weibayes.pipeline.job import Job, run, write_json
from weibayes.provenance.software import Versions
from weibayes.shards.experiments import Experiment
from weibayes.shards.jobs import merge_shards


def main(job: Job) -> list[Versions]:
    experiment = Experiment(**job.params.experiment)
    tally, versions = merge_shards(Path(job.params.folder), experiment)
    summary = experiment.simulation.summarise(tally.totals(), experiment.replicates)
    write_json(job.output.simulated, summary)
    return versions


if __name__ == "__main__":
    run(main, globals()["snakemake"])
