import os
import signal

import psutil
from support import Checkout, only, wait_for

MERGED = "results/work/xie_yang_gaudoin/simulated.json"


def test_after_kill_9_only_unfinished_shards_are_redone(build, tmp_path):
    checkout = Checkout(tmp_path, shards=3, **only("xie_yang_gaudoin"))
    logs, shards = (checkout.results / name / "xie_yang_gaudoin" for name in ("logs", "shards"))
    with checkout.start(MERGED, "--cores", 1) as run:
        wait_for(lambda: len(list(logs.glob("simulate_*"))) == 2)
        jobs = psutil.Process(run.pid).children(recursive=True)
        os.killpg(run.pid, signal.SIGKILL)
    assert not [job for job in psutil.wait_procs(jobs, 1)[1] if job.status() != "zombie"]
    (finished,) = shards.glob("*.npz")
    written = finished.stat().st_mtime_ns

    checkout.snakemake("--unlock")
    output = checkout.snakemake(MERGED)
    assert output.count("rule simulate:") == 2
    assert finished.stat().st_mtime_ns == written
    assert (tmp_path / MERGED).read_bytes() == (build.folder / MERGED).read_bytes()
    assert "1 of 21 blocks; about" in (logs / "simulate_3_of_3.log").read_text()

    finished.write_bytes(finished.read_bytes()[:999])
    output = checkout.snakemake(MERGED, status=1)
    assert f"{finished.name}: this shard is truncated" in output
