"""A Dask cluster as a place to run jobs, watched so that no wait is silent or endless."""

import logging
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from precise_entropy.errors import ClusterWarning, WorkerError, warn_caller
from precise_entropy.extras import require

_CONNECT_SECONDS = 10


class Cluster:
    def __init__(self, client: Any, address: str, patience: float) -> None:
        self._client, self._address, self._patience = client, address, patience
        self._executor = client.get_executor(pure=False)
        self._empty_since: float | None = None
        self.workers = max(len(client.nthreads()), 2)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        """The scheduler sees only bytes and a local function, so it needs no copy of this package."""

        def run(work: bytes) -> Any:
            loaded, given = pickle.loads(work)
            return loaded(*given)

        future: Future[Any] = self._executor.submit(run, pickle.dumps((function, arguments)))
        return future

    def watch(self) -> None:
        """Called while nothing has finished for a moment."""
        if self._client.status != "running":
            raise WorkerError(f"the Dask scheduler at {self._address} was lost")
        if self._client.nthreads():
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            warn_caller(
                f"the Dask scheduler at {self._address} has no worker; waiting {self._patience:g} s for one",
                ClusterWarning,
            )
        elif time.monotonic() - self._empty_since >= self._patience:
            raise WorkerError(
                f"no worker joined the Dask scheduler at {self._address} in {self._patience:g} s; "
                "start one, or allow longer with --wait"
            )


@contextmanager
def connected(address: str, patience: float) -> Iterator[Cluster]:
    """`patience` is how many seconds the cluster may be without a worker."""
    distributed = require("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with _quiet("distributed.client", "distributed.utils"), client:
        try:
            yield Cluster(client, address, patience)
        except ImportError as error:
            raise WorkerError(
                f"a Dask worker lacks the package ({error}); install this version of precise-entropy on each"
            ) from None
        except (distributed.KilledWorker, CancelledError, OSError) as error:
            raise WorkerError(f"the cluster lost the work ({type(error).__name__})") from None


@contextmanager
def _quiet(*names: str) -> Iterator[None]:
    """Dask logs tracebacks for a lost scheduler, which a `WorkerError` reports in one line."""
    loggers = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in loggers.items():
            logger.setLevel(level)
