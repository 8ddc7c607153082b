"""Rows computed in this process, in a pool of processes, or on a Dask cluster."""

import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from precise_entropy.balls.exact import exact_integer
from precise_entropy.errors import LimitError, WorkerError
from precise_entropy.limits import MAX_JOBS, WORKER_WAIT_SECONDS
from precise_entropy.quantities import Values
from precise_entropy.sweeps.lines import Line
from precise_entropy.tables.cluster import connected
from precise_entropy.tables.rows import Job, Outcome

_CHUNK_SECONDS = 0.1
_LARGEST_CHUNK = 64
_CHUNKS_PER_WORKER = 3
_WATCH_SECONDS = 0.5


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
    scheduler: str | None = None
    wait: float = WORKER_WAIT_SECONDS
    """The seconds for which the cluster may be without a worker."""

    def __post_init__(self) -> None:
        if exact_integer(self.jobs, "jobs", minimum=1) > MAX_JOBS:
            raise LimitError(f"jobs is past the limit of {MAX_JOBS}")
        if self.scheduler is not None and self.jobs != 1:
            raise ValueError("give either jobs or a scheduler, whose cluster has its own workers")
        if not self.wait >= 0:
            raise ValueError("the wait must be a number of seconds, from 0 up")

    def run(self, job: Job, rows: Iterable[tuple[int, Values]]) -> Generator[Outcome, None, None]:
        """The outcomes in any order. Lines of rows that may share a fit come first."""
        waiting = dict(rows)
        lines = job.lines(list(waiting.items()))
        if self.scheduler:
            with connected(self.scheduler, self.wait) as cluster:
                yield from _in_lines(cluster.submit, job, lines, waiting, cluster.watch)
                yield from _in_chunks(
                    cluster.submit, cluster.workers, job, iter(waiting.items()), cluster.watch
                )
        elif self.jobs == 1:
            for line in lines:
                yield from _taken(job.sweep(line), waiting)
            for row in waiting.items():
                yield job.run([row])[0][0]
        else:
            with process_pool(self.jobs) as (pool, count):
                job = replace(job, processes=count)
                yield from _in_lines(pool.submit, job, lines, waiting)
                yield from _in_chunks(pool.submit, count, job, iter(waiting.items()))


def _taken(outcomes: list[Outcome], waiting: dict[int, Values]) -> list[Outcome]:
    for outcome in outcomes:
        del waiting[outcome.position]
    return outcomes


def _finished(pending: set[Future[Any]], watch: Callable[[], None]) -> Iterator[Any]:
    """The results of those that end soon, which leave the set. A failure comes last, to lose no other."""
    done, _ = wait(pending, _WATCH_SECONDS, FIRST_COMPLETED)
    pending -= done
    if not done:
        watch()
    for future in sorted(done, key=lambda future: future.cancelled() or future.exception() is not None):
        yield future.result()


def _in_lines(
    submit: Callable[..., Future[Any]],
    job: Job,
    lines: list[Line],
    waiting: dict[int, Values],
    watch: Callable[[], None] = lambda: None,
) -> Iterator[Outcome]:
    pending = {submit(job.sweep, line) for line in lines}
    while pending:
        for outcomes in _finished(pending, watch):
            yield from _taken(outcomes, waiting)


def _in_chunks(
    submit: Callable[..., Future[Any]],
    workers: int,
    job: Job,
    rows: Iterator[tuple[int, Values]],
    watch: Callable[[], None] = lambda: None,
) -> Iterator[Outcome]:
    """Only a few chunks are under way at a time."""
    pending: set[Future[tuple[list[Outcome], float]]] = set()
    size = 1
    while True:
        while len(pending) < _CHUNKS_PER_WORKER * workers and (chunk := list(islice(rows, size))):
            pending.add(submit(job.run, chunk))
        if not pending:
            return
        for outcomes, seconds in _finished(pending, watch):
            fitting = int(_CHUNK_SECONDS * len(outcomes) / max(seconds, 1e-6))
            size = max(min(fitting, 2 * size, _LARGEST_CHUNK), 1)
            yield from outcomes


def _serve_parent(parent: int) -> None:
    """In a worker: leave Ctrl-C to the parent, and end when it ends, even by a kill."""
    import psutil

    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        try:
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_WATCH_SECONDS)
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def process_pool(jobs: int) -> Iterator[tuple[Executor, int]]:
    """loky's workers start afresh. A fork would lack FLINT's threads, and a spawn reruns the main script."""
    from loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(jobs, initializer=_serve_parent, initargs=(os.getpid(),))
    is_finished = False
    try:
        _start_workers(pool)
        yield pool, jobs
        is_finished = True
    except BrokenExecutor:
        raise WorkerError("a worker process died") from None
    finally:
        pool.shutdown(kill_workers=not is_finished)


def _start_workers(pool: Executor) -> None:
    """They inherit a blocked Ctrl-C, which would else stop them with a traceback while they load."""
    if os.name != "posix":
        return
    earlier = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        pool.submit(int)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)
