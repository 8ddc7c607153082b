"""A request that would not fit in memory is refused before FLINT aborts."""

import subprocess
import sys

import pytest
from support import COMMAND, assert_refused, cli

from precise_entropy import memory

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits on memory")


def limited(line, kind, size):
    import resource

    return subprocess.run(
        [*COMMAND, *line.split()],
        capture_output=True,
        text=True,
        timeout=100,
        preexec_fn=lambda: resource.setrlimit(getattr(resource, kind), (size, size)),
    )


@linux_only
@pytest.mark.parametrize(("kind", "name"), [("RLIMIT_AS", "ulimit -v"), ("RLIMIT_DATA", "ulimit -d")])
@pytest.mark.parametrize(
    "line",
    [
        "value jacobi --n 800000 --alpha 1/3 --beta 1/5 --method contour",
        "table jacobi --n 1,800000 --alpha 1/3 --beta 1/5 --method contour",
        "value gegenbauer --n 100 --lambda 7/2 --method series --digits 33",
    ],
)
def test_a_limit_on_the_process(line, kind, name):
    ran = limited(line, kind, 2**30)
    assert (ran.returncode, ran.stdout, ran.stderr.count("\n")) == (2, "", 1) and name in ran.stderr


@linux_only
@pytest.mark.parametrize("megabytes", [100, 125, 150, 175, 200])
def test_near_the_limit_it_runs_or_is_refused(megabytes):
    ran = limited(
        "value jacobi --n 12000 --alpha 1/3 --beta 1/5 --method contour", "RLIMIT_AS", megabytes << 20
    )
    assert ran.returncode == 0 or (ran.returncode == 2 and "memory" in ran.stderr and megabytes < 200)


@pytest.mark.parametrize(
    ("entry", "folder", "files"),
    [
        ("0::/job/step", "job", ("memory.max", "memory.current", "inactive_file")),
        (
            "4:memory:/job",
            "memory/job",
            ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
        ),
    ],
)
def test_a_limit_on_the_container(entry, folder, files, tmp_path, monkeypatch):
    group = tmp_path / folder
    group.mkdir(parents=True)
    (tmp_path / "cgroup").write_text(f"1:cpu:/\n{entry}\n")
    (group / files[0]).write_text(f"{100 << 20}\n")
    (group / files[1]).write_text(f"{70 << 20}\n")
    (group / "memory.stat").write_text(f"{files[2]} {10 << 20}\n")
    monkeypatch.setattr(memory, "_CGROUP_LIST", tmp_path / "cgroup")
    monkeypatch.setattr(memory, "_CGROUP_ROOT", tmp_path)
    assert_refused(
        cli("value jacobi --n 100000 --alpha 1/3 --beta 1/5 --method contour"), "batch job leaves 40 MiB"
    )
    with memory.shared_by(4):
        assert memory.available_memory()[0] == 10 << 20
