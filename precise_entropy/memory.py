"""The memory that this process may still take. FLINT aborts when an allocation fails, so we refuse first."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from precise_entropy.errors import LimitError

_ALWAYS_THERE = 16 * 2**20
"""Below this many bytes, asking the system would cost more than it could save."""
_CGROUP_LIST = Path("/proc/self/cgroup")
_CGROUP_ROOT = Path("/sys/fs/cgroup")
_CGROUP_FILES = {
    "": ("memory.max", "memory.current", "inactive_file"),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
}
"""For versions 2 and 1: the limit, the use, and the part of the use that is a cache and can be taken back."""

_sharers: ContextVar[int] = ContextVar("sharers", default=1)


@contextmanager
def shared_by(processes: int) -> Iterator[None]:
    """Inside the block, this process counts on its share of the machine's memory alone."""
    token = _sharers.set(processes)
    try:
        yield
    finally:
        _sharers.reset(token)


def fits_in_memory(size: float) -> bool:
    return size <= _ALWAYS_THERE or size <= available_memory()[0]


def check_memory(size: float, advice: str = "a lower degree or fewer digits") -> None:
    """`size` is an estimate of the peak, in bytes."""
    if not fits_in_memory(size):
        room, cause = available_memory()
        raise LimitError(
            f"this request is past the limit on memory: it needs about {_size_text(size)}, and "
            f"{cause} leaves {_size_text(room)}; try {advice}"
        )


def available_memory() -> tuple[float, str]:
    """The bytes, and what sets them."""
    import psutil

    sharers = _sharers.get()
    each = f", shared by {sharers} jobs," if sharers > 1 else ""
    rooms = [(float(psutil.virtual_memory().available) / sharers, f"the machine's free memory{each}")]
    rooms += [
        (room / sharers, f"the limit of the container or the batch job{each}") for room in _cgroup_rooms()
    ]
    with suppress(ImportError):  # Windows has no such limits.
        import resource

        used = psutil.Process().memory_info()
        for kind, taken, name in (
            (resource.RLIMIT_AS, used.vms, "ulimit -v"),
            (resource.RLIMIT_DATA, getattr(used, "data", used.rss), "ulimit -d"),
        ):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                rooms.append((limit - taken, name))
    room, cause = min(rooms)
    return max(room, 0), cause


def _cgroup_rooms() -> Iterator[float]:
    """What Linux's control group of this process, and each one above it, still allows."""
    try:
        entries = [line.split(":", 2) for line in _CGROUP_LIST.read_text().splitlines()]
    except OSError:
        return
    for _, controller, path in entries:
        if controller not in _CGROUP_FILES:
            continue
        limit, use, cache = _CGROUP_FILES[controller]
        group = Path(path.lstrip("/"))
        for folder in (_CGROUP_ROOT / controller / part for part in (group, *group.parents)):
            try:
                room = int((folder / limit).read_text()) - int((folder / use).read_text())
                counts = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
            except (OSError, ValueError):  # It is not there, or its limit is "max".
                continue
            yield room + int(counts.get(cache, 0))


def _size_text(size: float) -> str:
    return f"{size / 2**30:.1f} GiB" if size >= 2**30 else f"{math.ceil(size / 2**20)} MiB"
