"""The entropy of a weight, beside the same job done without proof in PARI/GP. It needs `gp` on the path.

    python benchmarks/weights.py

Both sides start from the formula, and keep their tables of quadrature nodes. PARI is given the singularities
and the symmetry, and the least of a few precisions for the moments that gives it 28 digits.
"""

import resource
import subprocess
import sys
import time
from decimal import Decimal

from precise_entropy import Weight, weight_entropy
from precise_entropy.weights.charted import charted

_GP = """
n = {n}; even = {even}; w(x) = {formula};
default(realprecision, {working}); bits = default(realbitprecision); whole = intnuminit({lower}, {upper});
default(realprecision, 30); inner = intnuminit(0, 1); last = intnuminit(0, {upper});
entropy() = {{
  my(m, before, row, a = 0, b, p0 = 0, p = 1, norm = 1, z, g);
  localbitprec(bits);
  m = intnum(x = {lower}, {upper}, powers(if(even, x^2, x), if(even, n, 2 * n), w(x)), whole);
  row = if(even, vector(2 * n + 1, k, if(k % 2, m[(k + 1) / 2], 0)), m); before = 0 * row;
  for(k = 0, n - 1,
    a = row[2] / row[1] - if(k, before[2] / before[1]); b = if(k, row[1] / before[1]);
    [p0, p] = [p, ('x - a) * p - b * p0];
    [before, row] = [row, vector(#row - 2, j, row[j + 2] - a * row[j + 1] - b * before[j + 2])]);
  p *= sqrt(m[1] / row[1]);
  if(even, p = substpol(Pol(vector(n + 1, j, if(j % 2, polcoef(p, n + 1 - j)))), 'x^2, 'x));
  z = polrootsreal(p); z = concat(0, bitprecision(if(even, sqrt(z), z)~, 128));
  localbitprec(128);
  g = (x -> my(y = bitprecision(subst(p, 'x, bitprecision(x, 128 + {spare})^(1 + even)), 128)^2);
            if(y, y * log(y) * w(x)));
  -(sum(i = 2, #z, intnum(x = z[i-1], z[i], g(x), inner)) + intnum(x = z[#z], {upper}, g(x), last)) / m[1];
}}
best = oo; start = getwalltime();
until(getwalltime() > start + 500, t = getwalltime(); value = entropy(); best = min(best, getwalltime() - t));
print(best / 1000.); print(value);
"""
_CASES = {
    "exp(-x^4)": (("-inf", "inf"), {"lower": 0, "upper": "[oo, 4]", "even": 1}, 2),
    "-log(x)": ((0, 1), {"lower": 0, "upper": 1, "even": 0}, 2.6),
}
"""The support; PARI's ends; and the bits for each degree that its monomials cancel."""


def ours(formula: str, n: int, digits: int = 30) -> tuple[float, Decimal]:
    charted.cache_clear()
    start = time.perf_counter()
    value = weight_entropy(n, Weight(formula, _CASES[formula][0]), digits=digits).round()
    return time.perf_counter() - start, value


def pari(formula: str, n: int, truth: Decimal) -> str:
    _, ends, spare = _CASES[formula]
    for working in (38 + round(share * n) for share in (0, 0.5, 1, 1.6, 2.5, 4)):
        script = _GP.format(n=n, formula=formula, working=working, spare=round(spare * n), **ends)
        lines = subprocess.run(
            ["gp", "-q", "-s", "500M"], input=script, capture_output=True, text=True
        ).stdout
        try:
            seconds, value = (Decimal(line.replace(" E", "e")) for line in lines.splitlines())
        except (ValueError, ArithmeticError):
            continue
        if abs(value - truth) < abs(truth) * Decimal("1e-28"):
            return f"{seconds:.3f}"
    return "nan"


def main() -> None:
    if sys.argv[1:]:
        seconds, _ = ours(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
        print(f"{seconds:.1f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MiB")
        return
    print(
        "| Weight | n | First call | Later calls | PARI/GP | PARI ÷ later calls |\n|---|---|---|---|---|---|"
    )
    for formula in _CASES:
        for n in (10, 100):
            (first, truth), later = ours(formula, n), min(ours(formula, n)[0] for _ in range(3))
            peer = pari(formula, n, truth)
            print(
                f"| `{formula}` | {n} | {first:.3f} s | {later:.3f} s | {peer} s | "
                f"{float(peer) / later:.1f} |",
                flush=True,
            )
    for formula in _CASES:
        for n, digits in ((10, 300), (500, 30)):
            print(f"{formula}, n = {n}, {digits} digits: ", end="", flush=True)
            subprocess.run([sys.executable, __file__, formula, str(n), str(digits)], check=True)


if __name__ == "__main__":
    main()
