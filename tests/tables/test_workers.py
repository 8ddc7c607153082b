"""Pools of processes and clusters: no hang, and no silent wait."""

import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from support import cli, saved

TABLE = "table gegenbauer --n 0..5 --lambda 1 --output t.csv"
WITHOUT_THE_PACKAGE = "import sys; sys.modules['precise_entropy'] = None\n"


@pytest.mark.parametrize(
    "setting",
    [
        "import flint; flint.ctx.threads = 2; flint.fmpz_poly(list(range(9**5))) ** 2",
        "import multiprocessing; multiprocessing.set_start_method('spawn')",
    ],
)
def test_jobs_in_a_script_with_no_guard(setting):
    script = f"""{setting}
import precise_entropy as pe
print(pe.make_table("jacobi", n="3,3000", alpha="1/3", beta=0, jobs=2).rows[0].parameters[0])
"""
    ran = subprocess.run([sys.executable, saved(script, "s.py")], capture_output=True, text=True, timeout=100)
    assert (ran.returncode, ran.stdout, ran.stderr) == (0, "3\n", "")


@contextmanager
def started(script):
    """A part of a cluster in a process of its own. It prints a line when it is ready."""
    body = "import asyncio, distributed\nasync def main():\n" + script + "\nasyncio.run(main())"
    with subprocess.Popen(
        [sys.executable, "-c", body], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.kill()


def serving(node, prelude=""):
    return started(
        f"    {prelude.strip() or 'pass'}\n    async with distributed.{node} as node:\n"
        "        print(node.address, flush=True)\n        await node.finished()"
    )


def test_a_cluster_that_is_not_ready():
    local = "host='127.0.0.1', dashboard_address='127.0.0.1:0', dashboard=False"
    with serving(f"Scheduler(port=0, {local})", WITHOUT_THE_PACKAGE) as address:
        worker = f"Worker('{address}', nthreads=1, {local})"
        ran = cli(f"{TABLE} --scheduler {address} --wait 1")
        assert ran.code == 3 and "has no worker; waiting 1 s" in ran.err and "no worker joined" in ran.err
        with serving(worker, WITHOUT_THE_PACKAGE):
            ran = cli(f"{TABLE} --scheduler {address}")
        assert ran.code == 3 and "worker lacks the package" in ran.err and not Path("t.csv").exists()
        with serving(worker):
            assert cli(f"{TABLE} --scheduler {address}").code == 0
    assert "3,1,-0.750000" in Path("t.csv").read_text()
