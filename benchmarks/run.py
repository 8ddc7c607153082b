"""Speed and memory, as ratios from one run. Usage: python benchmarks/run.py [SECTION ...]

It needs the `float` extra, and `gp` from Debian's pari-gp. Leave the machine idle meanwhile.
"""

import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path

import peers

import precise_entropy as pe
from precise_entropy.balls.refine import bits_for
from precise_entropy.families import Gegenbauer, Hermite, Laguerre
from precise_entropy.methods import dispatch
from precise_entropy.methods.integral import ENTROPY, Integral

HALF = Fraction(1, 2)
_MEMORY = """
import time, precise_entropy as pe
start = time.perf_counter()
pe.{call}
print(time.perf_counter() - start, next(l.split()[1] for l in open("/proc/self/status") if "VmHWM" in l))
"""


def timed(function: Callable[[], object], patience: float = 0.3) -> tuple[float, object]:
    """The mean time of as many calls as fit in `patience` seconds, as GP is timed, and the result."""
    start, calls = time.perf_counter(), 0
    while True:
        result, calls = function(), calls + 1
        if (elapsed := time.perf_counter() - start) > patience:
            return elapsed / calls, result


def warm(function: Callable[[], object], patience: float = 0.3) -> float:
    """The same after one call that fills FLINT's caches and ours of Gauss–Legendre nodes."""
    first, _ = timed(function, 0)
    return first if first > 2 else timed(function, patience)[0]


def agree(value: object, enclosure: pe.Enclosure) -> None:
    assert math.isclose(value, float(enclosure), rel_tol=1e-9), (value, enclosure)


def legendre() -> None:
    print("| n | seconds | PARI/GP ÷ ours | mpmath ÷ ours | SciPy ÷ ours |\n|---|---|---|---|---|")
    for n in (1, 2, 3, 5, 10, 20, 50, 100, 200, 1000):
        points, ours = peers.half_points(n, HALF), partial(pe.gegenbauer_entropy, n, HALF)
        before = warm(ours, 1)
        results = [peers.pari_legendre(n, points)]
        seconds = (before + warm(ours, 1)) / 2
        results += [timed(partial(peer, n, points)) for peer in (peers.mpmath_legendre, peers.scipy_legendre)]
        for _, value in results:
            agree(value, ours())
        print(f"| {n} | {seconds:.2g} | " + " | ".join(f"{peer / seconds:.4g}" for peer, _ in results) + " |")


def sweep() -> None:
    ours = peer = 0.0
    for m in range(201):
        seconds, found = timed(partial(pe.spherical_entropy, 200, m), 0)
        peer_seconds, value = peers.pari_spherical(200, m)
        agree(value, found)
        ours, peer = ours + seconds, peer + peer_seconds
    print(f"S(200, m) for m = 0..200: {ours:.2g} s; PARI/GP ÷ ours = {peer / ours:.3g}")


def scaling() -> None:
    base = warm(partial(pe.gegenbauer_entropy, 1000, HALF), 2)
    for power in (4, 5, 9, 30):
        seconds = warm(partial(pe.gegenbauer_entropy, 10**power, HALF), 2)
        print(f"λ = 1/2, n = 1e{power} ÷ n = 1000: {seconds / base:.2g}")
    best = _best_of(
        {
            "jacobi": partial(pe.jacobi_entropy, 1000, "1/3", "7/4"),
            "gegenbauer": partial(pe.gegenbauer_entropy, 1000, HALF),
        },
        20,
    )
    print(f"Jacobi (1/3, 7/4) ÷ Gegenbauer 1/2, n = 1000: {best['jacobi'] / best['gegenbauer']:.2g}")
    for lam in (2, 20):
        small, large = (
            warm(partial(pe.gegenbauer_entropy, n, lam, method="closed-form")) for n in (1000, 10**30)
        )
        print(f"closed-form at λ = {lam}, n = 1e30 ÷ n = 1000: {large / small:.2g}")


def unbounded() -> None:
    for polynomial, ours, peer in (
        (Hermite(200), partial(pe.hermite_entropy, 200), peers.mpmath_hermite),
        (Laguerre(200, Fraction(0)), partial(pe.laguerre_entropy, 200, 0), peers.mpmath_laguerre),
    ):
        seconds, (peer_seconds, value) = (
            warm(ours, 2),
            timed(partial(peer, 200, peers.unbounded_points(polynomial))),
        )
        agree(value, ours())
        name = type(polynomial).__name__
        print(f"{name}, n = 200: {seconds:.2g} s; mpmath ÷ ours = {peer_seconds / seconds:.3g}")


def reach() -> None:
    print("| call | seconds | peak MiB |\n|---|---|---|")
    for call in (
        'gegenbauer_entropy(100_000, "1/2")',
        'gegenbauer_entropy(100_000, "43/2")',
        'gegenbauer_entropy(100, "1/2", digits=1000)',
        'jacobi_entropy(100_000, "1/3", "7/4")',
        "hermite_entropy(1000)",
        "hydrogen_position_entropy(200, 0, 0)",
        "algorithm_2(500, 2)",
    ):
        script = _MEMORY.format(call=call)
        seconds, kibibytes = subprocess.check_output([sys.executable, "-c", script], text=True).split()
        print(f"| `{call}` | {float(seconds):.2g} | {int(kibibytes) // 1024} |")


def _best_of(functions: dict[str, Callable[[], object]], rounds: int = 5) -> dict[str, float]:
    """The least of a few interleaved timings, so that a slow spell of the machine hits all alike."""
    best = dict.fromkeys(functions, math.inf)
    for _ in range(rounds):
        for name, function in functions.items():
            best[name] = min(best[name], timed(function, 0.004)[0])
    return best


def dispatcher() -> None:
    ratios = []
    for digits in (10, 30, 100, 300):
        for n in (1, 3, 10, 30, 100, 300, 1000, 5000):
            for lam in map(Fraction, ("-1/4", "1/2", "2", "10/3", "21/2", "20", "101/2", "2001/2")):
                polynomial, call = Gegenbauer(n, lam), partial(pe.gegenbauer_entropy, n, lam, digits=digits)
                names = [
                    m
                    for m in (*dispatch.AUTOMATIC, "matrix", "potential")
                    if not dispatch.method_named(m).obstacle(Integral(ENTROPY, polynomial))
                ]
                costs = {
                    name: dispatch.choose(name, Integral(ENTROPY, polynomial), bits_for(digits))[1]
                    for name in names
                }
                if min(costs.values()) < 1:
                    # A method whose estimate is ten times the least is not in the running.
                    rivals = [name for name in names if costs[name] < 10 * min(costs.values())]
                    best = _best_of({name: partial(call, method=name) for name in ("auto", *rivals)}, 7)
                    winner = min(rivals, key=best.get)
                    ratios.append(
                        (
                            best["auto"] / best[winner],
                            f"n = {n}, λ = {lam}, {digits} digits: {call().method} against {winner}",
                        )
                    )
    ratios.sort(reverse=True)
    over = sum(ratio > 1.5 for ratio, _ in ratios)
    print(
        f"auto ÷ best named method at {len(ratios)} points: "
        f"median {ratios[len(ratios) // 2][0]:.2f}, {over} above 1.5"
    )
    for ratio, case in ratios[: max(over, 3)]:
        print(f"  {ratio:.2f} at {case}")


def _tables(*job_counts: int) -> None:
    """Write one table for each count of jobs, all at once."""
    table = [
        sys.executable,
        "-m",
        "precise_entropy",
        "table",
        "spherical",
        "--l",
        "100..140",
        "--m",
        "0..140",
    ]
    with tempfile.TemporaryDirectory() as folder:
        runs = [
            subprocess.Popen(
                [*table, "--jobs", str(jobs), "--output", f"{folder}/{k}.csv"], stderr=subprocess.DEVNULL
            )
            for k, jobs in enumerate(job_counts)
        ]
        codes = [run.wait() for run in runs]
        assert not any(codes)


def commands() -> None:
    with tempfile.TemporaryDirectory() as folder:
        best = _best_of(
            {"one": partial(_tables, 1), "jobs": partial(_tables, 2), "apart": partial(_tables, 1, 1)}, 3
        )
        print(f"a table of 4961 rows, 1 job ÷ 2 jobs: {best['one'] / best['jobs']:.2f}")
        print(f"the machine's own gain from 2 separate processes: {2 * best['one'] / best['apart']:.2f}")
        cases = [(l, m) for l in range(51) for m in range(l + 1)]
        path = Path(folder, "results.csv")
        path.write_text(
            "l,m,value\n" + "".join(f"{l},{m},{float(pe.spherical_entropy(l, m))!r}\n" for l, m in cases)
        )
        best = _best_of(
            {
                "check": lambda: str(pe.check_file("spherical", path)),
                "references": lambda: [pe.spherical_entropy(l, m, digits=19) for l, m in cases],
            }
        )
        print(
            f"check of {len(cases)} rows ÷ their references alone: {best['check'] / best['references']:.2f}"
        )


SECTIONS = {f.__name__: f for f in (legendre, sweep, scaling, unbounded, reach, dispatcher, commands)}

if __name__ == "__main__":
    for name in sys.argv[1:] or SECTIONS:
        print(f"\n## {name}\n", flush=True)
        SECTIONS[name]()
