"""Tests of `tables.build`."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from samples import FORMAT_1
from support import COMMAND, cli

import precise_entropy as pe
from precise_entropy.quantities import Quantity

SMALL = "table spherical --l 0..6 --m 0..6 --digits 20"


SLOW = "table spherical --l 60..64 --m 0..60"


posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture(scope="module")
def slow_bytes():
    return cli(SLOW).out.encode()


@pytest.mark.parametrize("options", ["", "--jobs 2", "--method quadrature"])
def test_format_1_has_the_same_bytes_every_way(options):
    assert cli(f"table gegenbauer --n 0,10 --lambda -0.25,1 --digits 6 --output t.csv {options}").code == 0
    assert Path("t.csv").read_bytes() == FORMAT_1.encode()
    assert sorted(os.listdir()) == ["t.csv", "t.csv.meta.json"]


def test_ranges():
    table = pe.make_table("gegenbauer", n="0..6:3, 3, 20..10:-10", lam="0..1/2..1/4", digits=3)
    assert table.grid == {"n": "0,3,6,20,10", "lambda": "0,1/4,1/2"} and len(table) == 15
    assert "28 rows; 21 combinations outside the domain left out" in cli(SMALL).err


def test_a_different_file_is_kept():
    cli(f"{SMALL} --output t.csv")
    original = Path("t.csv").read_text()
    assert cli(f"{SMALL} --output t.csv").code == 0
    for text in ("my notes\n", original.replace("2.099", "2.098")):
        Path("t.csv").write_text(text)
        ran = cli(f"{SMALL} --output t.csv")
        assert (ran.code, Path("t.csv").read_text()) == (2, text) and "--force" in ran.err
    assert cli(f"{SMALL} --output t.csv --force").code == 0 and Path("t.csv").read_text() == original


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def saved_rows():
    return sum(path.read_bytes().count(b"\n") for path in Path().glob("*.partial"))


@posix_only
@pytest.mark.parametrize(("stop", "jobs"), [("SIGINT", "1"), ("SIGINT", "2"), ("SIGKILL", "2")])
def test_resume_after_a_signal(stop, jobs, slow_bytes):
    process = subprocess.Popen(
        [*COMMAND, *SLOW.split(), "--output", "t.csv", "--jobs", jobs],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: saved_rows() > 20)
    process.send_signal(getattr(signal, stop))
    errors = process.communicate(timeout=60)[1]  # The pipe closes only when the workers have ended too.
    assert process.returncode in (130, -9) and "Traceback" not in errors and not Path("t.csv").exists()
    assert "resumed" in cli(f"{SLOW} --output t.csv").err
    assert Path("t.csv").read_bytes() == slow_bytes


@posix_only
def test_resume_after_a_full_disk(slow_bytes):
    import resource

    full = subprocess.run(
        [*COMMAND, *SLOW.split(), "--output", "t.csv"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
    )
    assert full.returncode == 2 and "Traceback" not in full.stderr and not Path("t.csv").exists()
    (journal,) = Path().glob("*.partial")
    journal.write_bytes(journal.read_bytes().replace(b'"1.9', b'"1.8', 1))
    assert "resumed" in cli(f"{SLOW} --output t.csv").err
    assert Path("t.csv").read_bytes() == slow_bytes


JOURNAL_1 = """\
8df35658 {"format":1,"request":{"quantity":"gegenbauer","digits":6,"method":"auto","doubles":false,"grid":{"n":"0,10","lambda":"-1/4,1"}}}
df80282b [0,["0","0","0"],"closed-form"]
e3e0cb23 [1,["0","0","0"],"closed-form"]
a91e3321 [2,["-0.465160","-0.465160","-0.465159"],"contour"]
"""  # noqa: E501


def test_a_journal_of_format_1_resumes():
    Path("t.csv.7bfc706815aa.partial").write_text(JOURNAL_1)
    assert pe.write_table("t.csv", "gegenbauer", n="0,10", lam="-1/4,1", digits=6).resumed == 3
    assert Path("t.csv").read_text() == FORMAT_1


def test_dask_with_a_worker_killed(slow_bytes):
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1, "n_workers": 2}
    with LocalCluster(
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"}, **options
    ) as cluster:
        with Client(cluster) as client:
            victim = min(client.run(os.getpid).values())
        process = subprocess.Popen(
            [*COMMAND, *SLOW.split(), "--output", "t.csv", "--scheduler", cluster.scheduler_address]
        )
        wait_for(lambda: saved_rows() > 20)
        os.kill(victim, getattr(signal, "SIGKILL", signal.SIGTERM))
        assert not Path("t.csv").exists()
        assert process.wait(120) == 0
    assert Path("t.csv").read_bytes() == slow_bytes


def test_an_uncertified_row_is_reported_and_never_filled_in(monkeypatch):
    enclose = Quantity.enclose

    def failing(self, values, *options):
        if values == (3, 2):
            raise pe.PrecisionError("too wide")
        return enclose(self, values, *options)

    with monkeypatch.context() as patch:
        patch.setattr(Quantity, "enclose", failing)
        ran = cli(f"{SMALL} --output t.csv")
    assert ran.code == 3 and "l = 3, m = 2: too wide" in ran.err and not Path("t.csv").exists()
    assert "27 resumed" in cli(f"{SMALL} --output t.csv").err
