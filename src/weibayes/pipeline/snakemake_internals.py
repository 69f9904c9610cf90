"""Every use of Snakemake beyond its documented interface.

tests/workflow/test_internals.py fails when one of the things relied on here changes.
"""

import gc
import logging
import os
import re
import shlex
import sys
import threading
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import snakemake.api  # noqa: F401 (the modules below import each other, and need this one first)
from snakemake.common import NOTHING_TO_BE_DONE_MSG
from snakemake.dag import DAG
from snakemake.jobs import Reason
from snakemake.logging import logger
from snakemake.scheduling.job_scheduler import JobScheduler
from snakemake.settings.types import DeploymentMethod

from weibayes.config.files import read_config, with_defaults
from weibayes.errors import EXPLAINED
from weibayes.pipeline.origins import why_stale
from weibayes.provenance.software import ENVIRONMENT, expected_versions, write_environment

_ROUTINE_EVENTS = {"job_info", "job_started", "job_finished", "resources_info", "run_info"}
_ROUTINE = re.compile(
    r"Select jobs|Using shell|Conda environments: ignored|Activating conda|Removing temporary"
)
_CLOSING = re.compile(r"Complete log|Elapsed time")


class Run:
    """The Snakemake run that is reading our Snakefile, as its own or as a module."""

    def __init__(self, workflow: Any):
        self._workflow = workflow
        self._modifier = workflow.modifier
        self._wanted: set[str] = set()
        self.is_module = not self._modifier.is_main_snakefile()
        self.conda = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method
        # A module may be given a prefix for its files.
        self.results = Path(self._modifier.path_modifier.modify("results/x", "output")).parent
        self.environment = str(
            write_environment(Path(".snakemake/weibayes.yaml").absolute())
            if self.conda
            else ENVIRONMENT
        )
        _prepare_interpreter()
        _exit_promptly()
        _retry_preempted_jobs()

    def config(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The whole config. A module sees only what it is `given`, never its host's files."""
        if self.is_module:
            return with_defaults([given])
        # Snakemake has read the named files already, but by YAML 1.1, where 0500 is 320.
        settings = self._workflow.config_settings
        files = [*filter(Path.exists, [Path("config.yaml")]), *settings.configfiles]
        return with_defaults([*map(read_config, files), settings.config or {}])

    def outside(self, *files: Path) -> list[str]:
        """Data files as inputs, out of reach of a module's prefix."""
        return [str(file if self.results == Path("results") else file.absolute()) for file in files]

    def decide_by_origin(self) -> None:
        """Rerun a job of ours when its record says so, and not for dates or `.snakemake/`.

        Snakemake has no public way to do that for a file named as a target.
        """
        usual, expected = DAG.reason, expected_versions(conda=self.conda)

        def reason(dag: Any, job: Any) -> Any:
            if job not in dag._reason and job.rule.module_globals is self._modifier.globals:
                self._wanted.update(job.output)
                if job.output.get("origin"):
                    dag._reason[job] = _Recorded(why_stale(job, expected))
                elif shard := job.output.get("shard"):
                    damaged = Path(shard).exists() and not zipfile.is_zipfile(shard)
                    dag._reason[job] = _Recorded("The shard is damaged" if damaged else None)
            return usual(dag, job)

        async def check_dates(dag: Any, job: Any, outputs: Any) -> None:
            # Snakemake fails a job whose input is dated in the future, as an archive's may be.
            if not isinstance(dag.reason(job), _Recorded):
                await usual_check(dag, job, outputs)

        usual_check = DAG.check_output_mtime
        DAG.reason, DAG.check_output_mtime = reason, check_dates

    def wants(self, file: Path) -> bool:
        """Whether the run's targets need this file."""
        return str(file) in self._wanted

    def keep_output_short(self, when_up_to_date: Callable[[], None]) -> None:
        """A line for each finished job. `--quiet rules` would hide the errors too.

        `onsuccess` is not called when there is nothing to do, so `when_up_to_date` is.
        """
        settings = self._workflow.output_settings
        if self.is_module or settings.dryrun or not self._workflow.is_main_process:
            return
        failed = explained = False

        def keep(record: logging.LogRecord) -> bool:
            nonlocal failed, explained
            text, event = str(record.msg), str(getattr(record, "event", ""))
            if text == NOTHING_TO_BE_DONE_MSG:
                print(text, file=sys.stderr, flush=True)
                when_up_to_date()
                return False
            failed = failed or record.levelno >= logging.ERROR
            if settings.verbose:
                return True
            explained = explained or f"non-zero exit status {EXPLAINED}." in text
            if explained and record.levelno >= logging.ERROR:
                return False
            if _CLOSING.match(text):
                return failed and not explained
            return event not in _ROUTINE_EVENTS and not _ROUTINE.match(text)

        logger.addFilter(keep)


class _Recorded(Reason):  # type: ignore[misc]
    """Why a job must run: what its record says, what the user forces, or a missing or new input."""

    no_metadata = outdated_metadata = property(lambda self: False, lambda self, value: None)

    def __init__(self, stale: str | None):
        super().__init__()
        self._stale = stale

    def __bool__(self) -> bool:
        needed = self._stale or self.forced or self.missing_output or self.updated_input_run
        return bool(needed) and not self.finished

    def __str__(self) -> str:
        return self._stale or super().__str__()


def _prepare_interpreter() -> None:
    # Spare the collector all that Snakemake has imported, now and at exit.
    gc.freeze()
    # Snakemake puts this path into shell commands unquoted, where a space would split it.
    if shlex.quote(sys.executable) != sys.executable:
        python = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(python.parent), *os.get_exec_path()])
        sys.executable = python.name


def _exit_promptly() -> None:
    """The scheduler sets a timer in each round, and the last would delay the exit by a second."""

    def wake_later(scheduler: Any, delay: float) -> None:
        timer = threading.Timer(delay, scheduler._open_jobs.release)
        timer.daemon = True
        timer.start()

    JobScheduler._schedule_reevalutation = wake_later


def _retry_preempted_jobs() -> None:
    """The Slurm plugin waits for a preempted job to resume, which a cancelled one never does."""
    plugin: Any = sys.modules.get("snakemake_executor_plugin_slurm")
    if plugin is None:
        return
    usual = plugin.query_job_status

    async def query(*arguments: Any) -> tuple[dict[str, str] | None, float | None]:
        states, seconds = await usual(*arguments)
        for job, state in (states or {}).items():
            # `sacct` says "CANCELLED by 1000", which the plugin does not know either.
            if state.startswith(("PREEMPTED", "CANCELLED")):
                states[job] = "CANCELLED"
        return states, seconds

    plugin.query_job_status = query
