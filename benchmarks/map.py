"""Our time beside the fastest peer's, over families, degrees, parameters and digits.

    python benchmarks/map.py [--quick] [--longest SECONDS] [--picture FILE] [--renyi]

It needs the `float` extra, and `gp` from Debian's pari-gp. Leave the machine idle meanwhile.
"""

import argparse
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product

import arches
from run import agree, best_of, timed

from precise_entropy.balls.refine import bits_for
from precise_entropy.families import Classical, Gegenbauer, Hermite, Jacobi, Laguerre
from precise_entropy.families.classical import ClassicalWeight
from precise_entropy.methods import dispatch
from precise_entropy.methods.combination import Combination
from precise_entropy.methods.integral import ENTROPY, Integral, PowerKernel

FAMILIES: dict[str, Callable[[int], Classical]] = {
    "Gegenbauer, λ = 1/2": lambda n: Gegenbauer(n, Fraction(1, 2)),
    "Gegenbauer, λ = 3001/3": lambda n: Gegenbauer(n, Fraction(3001, 3)),
    "Jacobi (1/3, 7/4)": lambda n: Jacobi(n, Fraction(1, 3), Fraction(7, 4)),
    "Jacobi (3001/3, 300)": lambda n: Jacobi(n, Fraction(3001, 3), Fraction(300)),
    "Laguerre, α = 0": lambda n: Laguerre(n, Fraction(0)),
    "Laguerre, α = 3001/3": lambda n: Laguerre(n, Fraction(3001, 3)),
    "Hermite": Hermite,
}
COLUMNS = [(10, 30), (200, 30), (1000, 30), (10**9, 30), *product((10, 200, 10**9), (300, 1000))]
COLUMNS.sort(key=lambda column: column[::-1])
LARGEST_PEER_DEGREE, ORDER = 1000, Fraction(3, 5)
QUICK_SECONDS, LONGEST_SECONDS = 3, 20
"""A cell that is estimated at more is left out. The quick mode also leaves out 1000 digits."""


@dataclass(frozen=True)
class Cell:
    seconds: float
    method: str
    peer: arches.Timing | None
    first_seconds: float
    """Of a first call, which finds no rule made."""

    @property
    def ratio(self) -> float:
        return self.peer.seconds / self.seconds if self.peer else math.nan

    @property
    def time(self) -> str:
        return _time(self.seconds)

    @property
    def text(self) -> str:
        return f"{self.time} ({_time(self.first_seconds)}), {self.gain}".strip(", ")

    @property
    def gain(self) -> str:
        return "" if self.peer is None else f"{'~' * (self.peer.value is None)}{_short(self.ratio)}×"


def _short(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}"


def _time(seconds: float) -> str:
    return f"{_short(seconds * 1000)} ms" if seconds < 0.995 else f"{_short(seconds)} s"


def _empty_caches() -> None:
    """Those of this package, such as its rules. FLINT's constants stay."""
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("precise_entropy") else ():
            if hasattr(value, "cache_clear") and not isinstance(value, type):
                value.cache_clear()


def measure(polynomial: Classical, digits: int) -> Cell:
    """The peer is timed between two timings of ours, so that a drift of the machine hits both."""
    ours = partial(Combination.of(Integral(ENTROPY, polynomial)).enclose, digits)
    _empty_caches()
    first, found = timed(ours, 0)
    is_short, seconds = first < 2, timed(ours)[0]
    peer = arches.fastest_peer(polynomial, digits) if polynomial.degree <= LARGEST_PEER_DEGREE else None
    if peer is not None and peer.value is not None:
        agree(peer.value, found)
    return Cell((seconds + timed(ours)[0]) / 2 if is_short else seconds, found.method, peer, first)


def _heading(n: int, digits: int) -> str:
    return f"n = {'10⁹' if n == 10**9 else n}, {digits} digits"


def table(cells: dict[tuple[str, int, int], Cell], digits: int) -> str:
    """In Markdown: our time, that of a first call, and the peer's over the former."""
    degrees = [n for n, count in COLUMNS if count == digits]
    lines = [[f"{digits} digits", *(_heading(n, digits).partition(",")[0] for n in degrees)]]
    lines.append(["---"] * len(lines[0]))
    for name in FAMILIES:
        row = [cells.get((name, n, digits)) for n in degrees]
        lines.append([name, *(cell.text if cell else "not run" for cell in row)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def draw(cells: dict[tuple[str, int, int], Cell], path: str) -> None:
    from matplotlib.colors import LogNorm
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12, 5.6), layout="constrained")
    axes = figure.add_subplot()
    rows = [[cells.get((name, *column)) for column in COLUMNS] for name in FAMILIES]
    ratios = [[cell.ratio if cell else math.nan for cell in row] for row in rows]
    image = axes.imshow(ratios, norm=LogNorm(1e-4, 1e4), cmap="PuOr", alpha=0.6, aspect="auto")
    for (y, row), x in product(enumerate(rows), range(len(COLUMNS))):
        if cell := row[x]:
            axes.text(x, y - 0.2, cell.gain or "no peer", ha="center", va="center", weight="bold", size=10)
            axes.text(x, y + 0.16, f"{cell.time}\n{cell.method}", ha="center", va="center", size=8)
    axes.set_xticks(range(len(COLUMNS)), [_heading(*column).replace(", ", "\n") for column in COLUMNS])
    axes.set_yticks(range(len(FAMILIES)), list(FAMILIES))
    axes.set_title(
        "The fastest peer's time over ours (~ if scaled up from a sample), our time, and our method"
    )
    figure.colorbar(image, label="peer ÷ ours")
    figure.savefig(path, dpi=100)


def renyi() -> None:
    """The order 3/5 at 30 digits, beside PARI/GP, and beside Shannon's entropy by phase or quadrature."""
    print(
        "| Rényi | n | Our time | ÷ Shannon's | PARI/GP ÷ ours | The whole density's ÷ Shannon's |\n"
        + "|---" * 6
        + "|"
    )
    for name, n in product(FAMILIES, (10, 200, 10**9)):
        polynomial, own = FAMILIES[name](n), FAMILIES[name](n).weight
        ends = (end and (end[0], ORDER * end[1]) for end in (own.left, own.right))
        whole = ClassicalWeight(*ends, ORDER * own.linear, ORDER * own.quadratic)
        plain, density, shannon = (
            Combination.of(Integral(kernel, polynomial)).enclose
            for kernel in (PowerKernel(ORDER), PowerKernel(ORDER, whole), ENTROPY)
        )
        methods = ("phase", "quadrature") if n <= 10 else ("phase",)
        best = best_of(
            {"plain": plain, "density": density} | {m: partial(shannon, 30, m) for m in methods}, 3
        )
        base, gain = min(best[method] for method in methods), ""
        if n <= LARGEST_PEER_DEGREE:
            seconds, value = arches.pari(polynomial, 30, arches.intervals_of(polynomial, 30), ORDER)
            agree(math.log(-value * (1 + polynomial.is_symmetric)), plain())
            gain = _short(seconds / best["plain"])
        ratios = _short(best["plain"] / base), gain, _short(best["density"] / base)
        print(
            f"| {name} | {'10⁹' if n == 10**9 else n} | {_short(1000 * best['plain'])} ms | "
            f"{' | '.join(ratios)} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--longest", type=float, default=LONGEST_SECONDS)
    parser.add_argument("--picture")
    parser.add_argument("--renyi", action="store_true", help="only the part on Rényi's entropy")
    options, cells = parser.parse_args(), {}
    for name in dispatch.AUTOMATIC:  # No cell pays for an import.
        dispatch.method_named(name)
    renyi()
    if options.renyi:
        return
    for column in ((20, 300), (20, 1000))[: 2 - options.quick]:
        cell = measure(Hermite(column[0]), column[1])
        print(f"Hermite, {_heading(*column)}: {cell.time} by {cell.method}; peer ÷ ours = {cell.gain}")
    # Cells with a peer come first.
    for (n, digits), name in product(sorted(COLUMNS, key=lambda column: column[0] == 10**9), FAMILIES):
        cost = dispatch.choose("auto", Integral(ENTROPY, FAMILIES[name](n)), bits_for(digits))[1]
        if (cost < QUICK_SECONDS and digits < 1000) if options.quick else cost < options.longest:
            cell = cells[name, n, digits] = measure(FAMILIES[name](n), digits)
            peer = f"; {cell.peer.peer} ÷ ours = {cell.gain}" if cell.peer else ""
            print(f"{name}, {_heading(n, digits)}: {cell.time} by {cell.method}{peer}", flush=True)
    for digits in sorted({digits for _, _, digits in cells}):
        print(f"\n{table(cells, digits)}")
    if options.picture:
        draw(cells, options.picture)


if __name__ == "__main__":
    main()
