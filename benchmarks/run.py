"""Speed and memory, as ratios from one run. Usage: python benchmarks/run.py [SECTION ...]

It needs the `float` extra, and `gp` from Debian's pari-gp. Leave the machine idle meanwhile.
"""

import math
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path

import peers

import precise_entropy as pe
from precise_entropy.balls.refine import bits_for
from precise_entropy.families import Gegenbauer, Hermite, Jacobi, Laguerre
from precise_entropy.methods import dispatch
from precise_entropy.methods.combination import Combination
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
    print("| n | seconds | PARI/GP ÷ ours | SciPy ÷ ours |\n|---|---|---|---|")
    for n in (1, 2, 5, 20, 100):
        points, ours = peers.half_points(n, HALF), partial(pe.gegenbauer_entropy, n, HALF)
        before = warm(ours, 1)
        results = [peers.pari_legendre(n, points)]
        seconds = (before + warm(ours, 1)) / 2
        results.append(timed(partial(peers.scipy_legendre, n, points)))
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
    print("| call | ms at n = 1000 | n = 1e9 ÷ that | n = 1e30 ÷ that |\n|---|---|---|---|")
    for function, *parameters in (
        (pe.gegenbauer_entropy, "1/2"),
        (pe.gegenbauer_entropy, "43/2"),
        (pe.jacobi_entropy, "1/3", "7/4"),
        (pe.laguerre_entropy, 0),
        (pe.hermite_entropy,),
        (pe.hydrogen_position_entropy, 0, 0),
    ):
        best = best_of({str(n): partial(function, n, *parameters) for n in (1000, 10**9, 10**30)}, 10)
        base, *others = best.values()
        ratios = " | ".join(f"{seconds / base:.2g}" for seconds in others)
        print(f"| {function.__name__}{tuple(parameters)} | {base * 1000:.0f} | {ratios} |")
    for lam in (2, 20):
        small, large = (
            warm(partial(pe.gegenbauer_entropy, n, lam, method="closed-form")) for n in (1000, 10**30)
        )
        print(f"closed-form at λ = {lam}, n = 1e30 ÷ n = 1000: {large / small:.2g}")


def reach() -> None:
    print("| call | seconds | peak MiB |\n|---|---|---|")
    for call in (
        'gegenbauer_entropy(10**9, "43/2")',
        "spherical_entropy(10**6, 5 * 10**5)",
        "laguerre_entropy(3000, 10**5)",
        "hydrogen_position_entropy(10**9, 0, 0)",
        'jacobi_entropy(10**100, 10**100, "1/3")',
        "laguerre_entropy(10**100, 0)",
        "hermite_entropy(10**100)",
        "hermite_entropy(10**100, digits=300)",
        "hydrogen_position_entropy(3, 0, 0, digits=1000)",
        "hermite_entropy(100, digits=10_000)",
        'gegenbauer_entropy(100, "1/2", digits=10_000)',
        'asymptotic_slope("10001/2")',
        "algorithm_2(500, 2)",
    ):
        script = _MEMORY.format(call=call)
        seconds, kibibytes = subprocess.check_output([sys.executable, "-c", script], text=True).split()
        print(f"| `{call}` | {float(seconds):.2g} | {int(kibibytes) // 1024} |")


def best_of(functions: dict[str, Callable[[], object]], rounds: int = 5) -> dict[str, float]:
    """The least of a few interleaved timings, so that a slow spell of the machine hits all alike."""
    best = dict.fromkeys(functions, math.inf)
    for _ in range(rounds):
        for name, function in functions.items():
            best[name] = min(best[name], timed(function, 0.004)[0])
    return best


def dispatcher() -> None:
    ratios, wins = [], Counter()
    families = [
        partial(Gegenbauer, lam=Fraction(lam)) for lam in ("-1/4", "1/2", "2", "21/2", "20", "2001/2")
    ]
    families += [partial(Jacobi, alpha=Fraction(1, 3), beta=Fraction(beta)) for beta in (2, 300)]
    families += [partial(Laguerre, alpha=Fraction(alpha)) for alpha in (0, "1/2", 300)] + [Hermite]
    for digits, n, family in product((10, 30, 100, 300), (1, 3, 10, 30, 100, 300, 1000, 5000), families):
        integral = Integral(ENTROPY, family(n))
        call = partial(Combination.of(integral).enclose, digits)
        costs = {
            name: dispatch.choose(name, integral, bits_for(digits))[1]
            for name in (*dispatch.AUTOMATIC, "matrix", "potential")
            if not dispatch.method_named(name).obstacle(integral)
        }
        if min(costs.values()) < 0.3:
            # A method whose estimate is five times the least is not in the running.
            rivals = [name for name in costs if costs[name] < 5 * min(costs.values())]
            best = best_of({name: partial(call, name) for name in ("auto", *rivals)}, 3)
            winner = min(rivals, key=best.get)
            case = f"{integral.polynomial}, {digits} digits: {call().method} against {winner}"
            ratios.append((best["auto"] / best[winner], case))
            wins[winner] += 1
    print("wins:", dict(wins))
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
        best = best_of(
            {"one": partial(_tables, 1), "jobs": partial(_tables, 2), "apart": partial(_tables, 1, 1)}, 3
        )
        print(f"a table of 4961 rows, 1 job ÷ 2 jobs: {best['one'] / best['jobs']:.2f}")
        print(f"the machine's own gain from 2 separate processes: {2 * best['one'] / best['apart']:.2f}")
        cases = [(l, m) for l in range(51) for m in range(l + 1)]
        path = Path(folder, "results.csv")
        path.write_text(
            "l,m,value\n" + "".join(f"{l},{m},{float(pe.spherical_entropy(l, m))!r}\n" for l, m in cases)
        )
        best = best_of(
            {
                "check": lambda: str(pe.check_file("spherical", path)),
                "references": lambda: [pe.spherical_entropy(l, m, digits=19) for l, m in cases],
            }
        )
        print(
            f"check of {len(cases)} rows ÷ their references alone: {best['check'] / best['references']:.2f}"
        )


SECTIONS = {f.__name__: f for f in (legendre, sweep, scaling, reach, dispatcher, commands)}

if __name__ == "__main__":
    for name in sys.argv[1:] or SECTIONS:
        print(f"\n## {name}\n", flush=True)
        SECTIONS[name]()
