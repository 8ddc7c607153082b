"""Run the tests of the bounds against each mutant of the bound code. It needs a POSIX system.

    python tools/mutate.py [TEXT]

With TEXT, only the mutants whose name holds it are run. The exit code is 1 if one survives that
tools/survivors.toml does not explain, or if that file explains one that no longer survives.
"""

import inspect
import os
import signal
import sys
import tomllib
from collections import defaultdict
from functools import reduce
from importlib import import_module
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

import pytest
from _pytest.runner import runtestprotocol
from mutants import PACKAGE, Mutant, all_mutants

SECONDS_FOR_A_MUTANT = 40
"""One that takes longer counts as killed: it would not go unnoticed."""


def passes(item: pytest.Item) -> bool:
    return not any(report.failed for report in runtestprotocol(item, log=False))


def install(mutant: Mutant) -> None:
    """Swap the function's code, so that every module that has imported it runs the mutant."""
    module = import_module(".".join(mutant.path.relative_to(PACKAGE.parent).with_suffix("").parts))
    function = reduce(inspect.getattr_static, mutant.function.split("."), module)
    function = next(
        (getattr(function, k) for k in ("func", "fget", "__wrapped__") if hasattr(function, k)), function
    )
    code = compile(mutant.tree, str(mutant.path), "exec")
    for name in mutant.function.split("."):
        code = next(
            inner for inner in code.co_consts if isinstance(inner, CodeType) and inner.co_name == name
        )
    function.__code__ = code


class Run:
    """A plugin of pytest that takes the place of its loop over the tests."""

    def __init__(self, mutants: list[Mutant]) -> None:
        self.mutants = mutants
        self.survivors: list[Mutant] | None = None
        self._callers: dict[tuple[str, str], dict[pytest.Item, None]] = defaultdict(dict)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for item in session.items:
            self._note_calls(item)
        self.survivors, running = [], {}
        for mutant in self.mutants:
            if len(running) >= (os.cpu_count() or 1):
                self._reap(running)
            running[self._start(mutant)] = mutant
        while running:
            self._reap(running)
        return True

    def _note_calls(self, item: pytest.Item) -> None:
        def note(frame: FrameType, event: str, argument: Any) -> None:
            self._callers[frame.f_code.co_filename, frame.f_code.co_qualname][item] = None

        sys.settrace(note)
        try:
            if not passes(item):
                pytest.exit(f"{item.nodeid} fails with no mutant")
        finally:
            sys.settrace(None)

    def _start(self, mutant: Mutant) -> int:
        if process := os.fork():
            return process
        status = 2
        try:
            signal.alarm(SECONDS_FOR_A_MUTANT)
            install(mutant)
            items = self._callers[str(mutant.path), mutant.function]
            own_first = sorted(items, key=lambda item: item.path.stem != f"test_{mutant.path.stem}")
            status = int(not all(map(passes, own_first)))
        finally:
            os._exit(status)

    def _reap(self, running: dict[int, Mutant]) -> None:
        process, status = os.wait()
        mutant, code = running.pop(process), os.waitstatus_to_exitcode(status)
        if code == 2:
            pytest.exit(f"the mutant could not be run: {mutant.name}")
        if code == 0 and self.survivors is not None:
            self.survivors.append(mutant)


def main() -> int:
    wanted = " ".join(sys.argv[1:])
    run = Run([mutant for mutant in all_mutants() if wanted in mutant.name])
    status = pytest.main(
        [str(PACKAGE.parent / "tests"), "-m", "bound", "--tb=no", "-p", "no:cacheprovider"], [run]
    )
    if run.survivors is None or status == pytest.ExitCode.INTERRUPTED:
        return 2
    groups = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text(encoding="utf-8"))["group"]
    explained = {name for group in groups for name in group["mutants"] if wanted in name}
    new = [mutant for mutant in run.survivors if mutant.name not in explained]
    stale = explained - {mutant.name for mutant in run.survivors}
    for mutant in new:
        print(f"survives at line {mutant.line}: {mutant.name}")
    for name in sorted(stale):
        print(f"no longer survives: {name}")
    killed = len(run.mutants) - len(run.survivors)
    print(
        f"{killed} of {len(run.mutants)} mutants killed; {len(run.survivors) - len(new)} explained, "
        f"{len(new)} not"
    )
    return int(bool(new or stale))


if __name__ == "__main__":
    sys.exit(main())
