"""Rows computed in this process, in a pool of processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice

from precise_entropy.balls.exact import exact_integer
from precise_entropy.errors import LimitError, WorkerError
from precise_entropy.extras import require
from precise_entropy.limits import MAX_JOBS
from precise_entropy.quantities import Values
from precise_entropy.tables.rows import Job, Outcome

_CHUNK_SECONDS = 0.1
_LARGEST_CHUNK = 64
_CHUNKS_PER_WORKER = 3
_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if exact_integer(self.jobs, "jobs", minimum=1) > MAX_JOBS:
            raise LimitError(f"jobs is past the limit of {MAX_JOBS}")
        if self.scheduler is not None and self.jobs != 1:
            raise ValueError("give either jobs or a scheduler, whose cluster has its own workers")

    def run(self, job: Job, rows: Iterable[tuple[int, Values]]) -> Generator[Outcome, None, None]:
        """The outcomes in any order. Only a few chunks are under way at a time."""
        if self.scheduler is None and self.jobs == 1:
            for row in rows:
                yield job.run([row])[0][0]
            return
        with _cluster(self.scheduler) if self.scheduler else process_pool(self.jobs) as (executor, count):
            yield from _in_chunks(executor, count, job, iter(rows))


def _in_chunks(
    executor: Executor, workers: int, job: Job, rows: Iterator[tuple[int, Values]]
) -> Iterator[Outcome]:
    pending: set[Future[tuple[list[Outcome], float]]] = set()
    size = 1
    while True:
        while len(pending) < _CHUNKS_PER_WORKER * workers and (chunk := list(islice(rows, size))):
            pending.add(executor.submit(job.run, chunk))
        if not pending:
            return
        done, pending = wait(pending, return_when=FIRST_COMPLETED)
        for future in done:
            outcomes, seconds = future.result()
            fitting = int(_CHUNK_SECONDS * len(outcomes) / max(seconds, 1e-6))
            size = max(min(fitting, 2 * size, _LARGEST_CHUNK), 1)
            yield from outcomes


def _serve_parent() -> None:
    """In a worker: leave Ctrl-C to the parent, and end when it ends, even by a kill."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def process_pool(jobs: int) -> Iterator[tuple[Executor, int]]:
    pool = ProcessPoolExecutor(jobs, initializer=_serve_parent)
    try:
        yield pool, jobs
    except BrokenExecutor:
        raise WorkerError("a worker process died") from None
    except BaseException:
        # Before Python 3.14 a pool has no public way to stop work that is under way.
        for process in list(pool._processes.values()):
            process.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    distributed = require("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            yield client.get_executor(pure=False), max(len(client.nthreads()), 2)
        except (distributed.KilledWorker, CancelledError) as error:
            raise WorkerError(f"the cluster lost the work ({type(error).__name__})") from None
