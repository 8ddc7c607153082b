"""Each method's estimate of its peak memory, beside the peak of a fresh process. It needs Linux.

python benchmarks/memory.py
"""

import re
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context
from pathlib import Path

from precise_entropy.balls.context import working_precision
from precise_entropy.families import Gegenbauer, Hermite, Jacobi, Laguerre, Polynomial
from precise_entropy.methods.dispatch import method_named
from precise_entropy.methods.integral import ENTROPY, Integral

THIRD, FIFTH = Fraction(1, 3), Fraction(1, 5)
CASES = [
    ("contour", Jacobi(50_000, THIRD, FIFTH), 110),
    ("contour", Jacobi(40_000, THIRD, FIFTH), 20),
    ("contour", Jacobi(30_000, Fraction(2), Fraction(0)), 110),
    ("contour", Jacobi(3000, THIRD, FIFTH), 1000),
    ("contour", Laguerre(160, THIRD), 110),
    ("series", Gegenbauer(20_000, Fraction(43, 2)), 110),
    ("series", Gegenbauer(2000, Fraction(1001, 2)), 1000),
    ("quadrature", Hermite(4), 3000),
    ("phase", Hermite(10**9), 1000),
    ("elementary", Jacobi(10, Fraction(2000), Fraction(0)), 110),
    ("matrix", Gegenbauer(150, Fraction(21, 2)), 110),
]


def address_space(field: str) -> int:
    match = re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())
    assert match is not None
    return int(match[1]) * 1024


def peak(name: str, polynomial: Polynomial, bits: int) -> int:
    method = method_named(name)
    before = address_space("VmSize")
    with working_precision(bits + 32):
        method.evaluate(Integral(ENTROPY, polynomial), bits)
    return address_space("VmPeak") - before


def main() -> None:
    print("| Method | Degree | Bits | Peak in MiB | Estimate ÷ peak |\n|---|---|---|---|---|")
    for name, polynomial, bits in CASES:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            found = pool.submit(peak, name, polynomial, bits).result()
        ratio = method_named(name).memory(Integral(ENTROPY, polynomial), bits) / found
        print(f"| {name} | {polynomial.degree} | {bits} | {found / 2**20:.0f} | {ratio:.2f} |", flush=True)


if __name__ == "__main__":
    main()
