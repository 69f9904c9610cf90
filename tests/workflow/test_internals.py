"""What `snakemake_internals` relies on. The workflow tests show that it has the effect meant."""

import inspect
import queue
import threading
from types import SimpleNamespace

import pytest
import snakemake.api  # noqa: F401 (the modules below need it first)
import snakemake_executor_plugin_slurm as slurm
from snakemake.dag import DAG
from snakemake.jobs import Reason
from snakemake.modules import WorkflowModifier
from snakemake.scheduling.job_scheduler import JobScheduler
from snakemake.workflow import Workflow

from weibayes.pipeline.snakemake_internals import _exit_promptly


@pytest.mark.parametrize(
    ("owner", "texts"),
    [
        (DAG.reason, ["return self._reason[job]"]),
        (DAG.update_needrun, ["reason = self.reason(job)", "if await update_needrun(job)"]),
        (DAG, ["await self.check_output_mtime(job, expanded_output)"]),
        (Reason.__bool__, ["self.forced", "self.missing_output", "self.updated_input_run"]),
        (WorkflowModifier, ["def is_main_snakefile", "self.path_modifier", "self.globals"]),
        (
            Workflow,
            ["logger.info(NOTHING_TO_BE_DONE_MSG)", "def is_main_process", "module_globals"],
        ),
        (
            JobScheduler,
            ["def _schedule_reevalutation(self, delay", "lambda: self._open_jobs.release(),"],
        ),
        (slurm.Executor.check_active_jobs, ["await query_job_status(", '"CANCELLED",']),
    ],
    ids=lambda value: getattr(value, "__qualname__", ""),
)
def test_snakemake_still_works_this_way(owner, texts):
    assert [text for text in texts if text not in inspect.getsource(owner)] == []


def test_the_schedulers_timer_wakes_it_but_cannot_delay_the_exit(monkeypatch):
    # So that the usual timer is put back afterwards.
    monkeypatch.setattr(JobScheduler, "_schedule_reevalutation", None)
    _exit_promptly()
    wakers = queue.Queue()
    open_jobs = SimpleNamespace(release=lambda: wakers.put(threading.current_thread()))
    # A thread takes after its parent, and a test worker's may be a daemon already.
    scheduler = threading.Thread(
        target=JobScheduler._schedule_reevalutation,
        args=(SimpleNamespace(_open_jobs=open_jobs), 0),
        daemon=False,
    )
    scheduler.start()
    assert wakers.get(timeout=60).daemon
