"""The work that users wait for, beside an earlier release, and whether the output is the same.

    git worktree add ../release 3a050a4
    python benchmarks/waits.py ../release [WORD ...]

Each command runs in a new process for each checkout, and is timed with its imports. A command that is too
short for that is timed once more in the same process. With words, only the cases that hold one are run.
"""

import contextlib
import io
import json
import os
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

_SWEEPS = {
    "2,000 values of λ": "gegenbauer --n 200 --lambda 0.001..2:0.001",
    "1,000 degrees": "gegenbauer --n 1001..2000 --lambda 1/3",
}
_RENYI = "--measure renyi --order"
_CASES = {
    **{f"`table`, {name}": f"table {axes} --digits 17" for name, axes in _SWEEPS.items()},
    **{f"`check`, {name}": f"check gegenbauer {k}.csv" for k, name in enumerate(_SWEEPS)},
    **{f"`value recurrence`, n = {n}": f"value recurrence --n {n} --file rows.csv" for n in (200, 500)},
    "Jacobi (1/3, 7/4), n = 10⁹, 300 digits": "value jacobi --n 1e9 --alpha 1/3 --beta 7/4 --digits 300",
    "Jacobi (1/3, 7/4), n = 10, 1000 digits": "value jacobi --n 10 --alpha 1/3 --beta 7/4 --digits 1000",
    "Jacobi (3001/3, 300), n = 10": "value jacobi --n 10 --alpha 3001/3 --beta 300",
    "Laguerre (3001/3), n = 10": "value laguerre --n 10 --alpha 3001/3",
    "Hydrogen (1000, 0, 0), order 300": f"value hydrogen-position --n 1000 --l 0 --m 0 {_RENYI} 300",
    "The well in momentum, order 1000": f"value box-momentum --n 3 {_RENYI} 1000",
}
_SHORT_SECONDS, _PATIENCE = 1.0, 30
_ROWS = 1200


def one_run(line: str) -> None:
    start, times = time.perf_counter(), []
    from precise_entropy.cli.main import run

    while not times or (times[0] < _SHORT_SECONDS and len(times) < 6):
        with contextlib.redirect_stdout(io.StringIO()) as output:
            code = run(line.split())
        times.append(time.perf_counter() - start)
        start = time.perf_counter()
    print(json.dumps([times[0], min(times), code, output.getvalue().partition("\n  ")[0]]))


def timed(checkout: str, line: str, folder: str) -> tuple[float, float, int, str]:
    """The first time, the least, the exit code and the output. A high order gets only `_PATIENCE` seconds."""
    command, environment = [sys.executable, __file__, "--run", line], os.environ | {"PYTHONPATH": checkout}
    patience = _PATIENCE if "order" in line else None
    try:
        ran = subprocess.run(command, env=environment, cwd=folder, capture_output=True, timeout=patience)
    except subprocess.TimeoutExpired:
        return _PATIENCE, _PATIENCE, -1, ""
    return tuple(json.loads(ran.stdout))


def write_inputs(folder: str) -> None:
    """Legendre's rows, and the results of a program in doubles."""
    import precise_entropy as pe

    rows = (f"{k},0,{Fraction(k * k, 4 * k * k - 1) if k else 2}" for k in range(_ROWS))
    Path(folder, "rows.csv").write_text("\n".join(["k,alpha,beta", *rows]))
    for k, axes in enumerate(_SWEEPS.values()):
        table = pe.make_table("gegenbauer", n=axes.split()[2], lam=axes.split()[4], digits=17)
        rows = (f"{row.parameters[0]},{float(row.parameters[1])!r},{float(row.value)!r}" for row in table)
        Path(folder, f"{k}.csv").write_text("\n".join(["n,lambda,value", *rows]))


def main() -> None:
    if sys.argv[1] == "--run":
        return one_run(sys.argv[2])
    checkouts = os.path.abspath(sys.argv[1]), str(Path(__file__).parents[1])
    print("| Work | Before | Now | Gain | Same output |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        write_inputs(folder)
        for name, line in _CASES.items():
            if sys.argv[2:] and not any(word in name for word in sys.argv[2:]):
                continue
            old, new = (timed(checkout, line, folder) for checkout in checkouts)
            k = int(old[0] < _SHORT_SECONDS)
            before = f"over {_PATIENCE} s" if old[2] < 0 else "refused" if old[2] > 1 else f"{old[k]:.3g} s"
            verdict = f"{old[k] / new[k]:.1f} | {'yes' if old[2:] == new[2:] else 'no'}" if old[3] else " | "
            print(f"| {name}{', warm' * k} | {before} | {new[k]:.2g} s | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
