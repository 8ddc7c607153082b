"""Run the tests against each mutant of the code that an enclosure trusts. It needs a POSIX system.

    python tools/mutate.py [PATTERN]

With a regular expression, only the mutants whose kind or name holds it are run. The exit code is 1 if one
survives that tools/survivors.toml does not explain, or if that file explains one that no longer survives.
"""

import gc
import hashlib
import inspect
import os
import re
import signal
import sys
import time
import tomllib
from collections import Counter
from collections.abc import Iterator
from functools import cached_property, lru_cache, reduce
from importlib import import_module
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

import pytest
from _pytest.runner import runtestprotocol
from bound_mutants import bound_mutants
from hypothesis_mutants import hypothesis_mutants, signatures_of_bounds
from mutants import PACKAGE, TRUSTED, Mutant, trusted_functions

SECONDS_FOR_A_TEST = 5
"""A mutant that makes a test take this much over three times as long is killed: it would be noticed."""
SECONDS_OF_OTHER_TESTS = 2
"""After the tests of its module and those marked `bound`, a mutant meets the quickest others that call it."""
_TESTS = [*(part for part in TRUSTED if "." not in part), "symbolic", "harness/test_verdict.py"]
_TESTS += ["test_polynomials.py", "test_frozen.py", "quantities"]
_CACHE_KEY = "mutate/calls"


def all_mutants() -> Iterator[Mutant]:
    functions = list(trusted_functions())
    inequalities = {one.node.name for one in functions if one.path.stem.endswith("bounds")}
    signatures = signatures_of_bounds(functions)
    for function in functions:
        yield from bound_mutants(function, inequalities)
        yield from hypothesis_mutants(function, signatures[function.path])


def passes(item: pytest.Item) -> bool:
    return not any(report.failed for report in runtestprotocol(item, log=False))


def install(mutant: Mutant) -> None:
    """Swap the function's code, so that every module that has imported it runs the mutant."""
    path, names = mutant.function.path, mutant.function.name.split(".")
    module = import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
    function = reduce(inspect.getattr_static, names, module)
    while wrapped := [k for k in ("func", "fget", "__wrapped__") if hasattr(function, k)]:
        function = getattr(function, wrapped[0])
    code = compile(mutant.tree(), str(path), "exec")
    for name in names:
        code = next(
            inner for inner in code.co_consts if isinstance(inner, CodeType) and inner.co_name == name
        )
    function.__code__ = code


def clear_caches() -> None:
    """A remembered result would hide a mutant, or a call."""
    kind = type(lru_cache(print))
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith(PACKAGE.name) else ():
            if isinstance(value, kind):
                value.cache_clear()


class Run:
    """A plugin of pytest that takes the place of its loop over the tests."""

    def __init__(self, mutants: list[Mutant]) -> None:
        self.mutants = mutants
        self.survivors: list[Mutant] | None = None
        self._calls: dict[pytest.Item, tuple[float, set[str]]] = {}

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        self._find_calls(session)
        clear_caches()
        gc.freeze()
        self.survivors, running = [], {}
        for mutant in self.mutants:
            if len(running) >= (os.cpu_count() or 1):
                self._reap(running)
            running[self._start(mutant)] = mutant
        while running:
            self._reap(running)
        return True

    def _find_calls(self, session: pytest.Session) -> None:
        """Each test's seconds and the functions that it calls. They are cached until any code changes."""
        earlier, found = session.config.cache.get(_CACHE_KEY, {}), {}
        source = b"".join(path.read_bytes() for path in sorted(PACKAGE.rglob("*.py")))
        digest = hashlib.sha256(source).hexdigest()
        for item in session.items:
            key = f"{item.nodeid} {digest} {hashlib.sha256(item.path.read_bytes()).hexdigest()}"
            seconds, calls = found[key] = earlier.get(key) or self._traced(item)
            self._calls[item] = seconds, set(calls)
        session.config.cache.set(_CACHE_KEY, found)

    def _traced(self, item: pytest.Item) -> tuple[float, list[str]]:
        codes: set[CodeType] = set()

        def note(frame: FrameType, event: str, argument: Any) -> None:
            codes.add(frame.f_code)

        clear_caches()
        start = time.perf_counter()
        sys.settrace(note)
        try:
            if not passes(item):
                pytest.exit(f"{item.nodeid} fails with no mutant")
        finally:
            sys.settrace(None)
        own = (code for code in codes if code.co_filename.startswith(str(PACKAGE)))
        return time.perf_counter() - start, [_place(Path(code.co_filename), code.co_qualname) for code in own]

    @cached_property
    def _quickest_first(self) -> list[pytest.Item]:
        return sorted(self._calls, key=lambda item: self._calls[item][0])

    def _tests_for(self, mutant: Mutant) -> list[pytest.Item]:
        path = mutant.function.path
        callers = [
            item
            for item in self._quickest_first
            if _place(path, mutant.function.name) in self._calls[item][1]
        ]
        chosen = dict.fromkeys(item for item in callers if item.path.stem == f"test_{path.stem}")
        chosen |= dict.fromkeys(item for item in callers if item.get_closest_marker("bound"))
        spent = 0.0
        for item in callers if mutant.kind != "bound" else ():
            if item not in chosen and spent < SECONDS_OF_OTHER_TESTS:
                chosen[item], spent = None, spent + self._calls[item][0]
        return list(chosen)

    def _start(self, mutant: Mutant) -> int:
        tests = self._tests_for(mutant)
        if process := os.fork():
            return process
        status = 2
        try:
            install(mutant)
            status = 1
            for item in tests:
                signal.alarm(SECONDS_FOR_A_TEST + round(3 * self._calls[item][0]))
                if not passes(item):
                    break
            else:
                status = 0
        finally:
            os._exit(status)

    def _reap(self, running: dict[int, Mutant]) -> None:
        process, status = os.wait()
        mutant, code = running.pop(process), os.waitstatus_to_exitcode(status)
        if code == 2:
            pytest.exit(f"the mutant could not be run: {mutant.name}")
        if code == 0 and self.survivors is not None:
            self.survivors.append(mutant)
            if mutant.name not in explained():
                print(f"survives at line {mutant.before.lineno}: {mutant.kind} {mutant.name}", flush=True)


def _place(path: Path, function: str) -> str:
    return f"{path.relative_to(PACKAGE)} {function}"


@lru_cache
def explained() -> set[str]:
    groups = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text(encoding="utf-8"))["group"]
    return {name for group in groups for name in group["mutants"]}


def main() -> int:
    pattern, mutants = " ".join(sys.argv[1:]), list(all_mutants())
    run = Run([mutant for mutant in mutants if re.search(pattern, f"{mutant.kind} {mutant.name}")])
    status = pytest.main([*(str(PACKAGE.parent / "tests" / part) for part in _TESTS), "--tb=no"], [run])
    if run.survivors is None or status == pytest.ExitCode.INTERRUPTED:
        return 2
    surviving = {mutant.name for mutant in run.survivors}
    not_run = {mutant.name for mutant in mutants} - {mutant.name for mutant in run.mutants}
    stale = explained() - surviving - not_run
    for name in sorted(stale):
        print(f"no longer survives: {name}")
    counts, left = (Counter(mutant.kind for mutant in some) for some in (run.mutants, run.survivors))
    for kind, count in counts.items():
        print(f"{kind}: {count - left[kind]} of {count} killed")
    print(f"survivors that are not explained: {len(surviving - explained())}")
    return int(bool(surviving - explained() or stale))


if __name__ == "__main__":
    sys.exit(main())
