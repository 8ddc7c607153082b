"""A typed state's energy and two entropies, beside the same job without proof in PARI/GP. It needs `gp`.

    python benchmarks/states.py

Each of our runs is a fresh process, and is timed after its imports. PARI is given a basis whose transform is
known, a good scale for it, and the least of a few sizes that gives it 20 digits.
"""

import resource
import subprocess
import sys
import time
from decimal import Decimal

import precise_entropy as pe

_LINE, _HALF_LINE = ("-inf", "inf"), (0, "inf")
_GP = """
default(realprecision, {digits}); n = {size}; start = getwalltime();
lowest(h, s, guess) = {{
  my(m = (h - guess * s)^-1 * s, c = vectorv(n, k, k == 1));
  for(k = 1, 8, c = m * c; c /= sqrt(c~ * s * c)); [c~ * h * c, c];
}}
f(y) = if(y, -y * log(y));
{job}
print((getwalltime() - start) / 1000.); print(e); print(position); print(momentum);
"""
# Even Hermite functions of the width 1/√w
_QUARTIC = """
w = 4; a = matrix(2 * n + 3, 2 * n + 3, i, j, if(j == i + 1, sqrt(i / 2)));
x2 = (a + a~)^2; h = -w * (a - a~)^2 / 2 + x2^2 / w^2;
[e, c] = lowest(matrix(n, n, i, j, h[2 * i - 1, 2 * j - 1]), matid(n), 0.668);
shape(s) = substpol(sum(k = 0, n - 1, s^k * c[k + 1] * polhermite(2 * k) / sqrt((2 * k)! * 4^k)), 'x^2, 'x);
whole(q) = my(z = [t | t <- sqrt(polrootsreal(q, [0, 140]))~]); \\
  z = concat([0, z, 12]); \\
  2 * sum(i = 2, #z, intnum(x = z[i-1], z[i], f(subst(q, 'x, x^2)^2 * exp(-x^2) / sqrt(Pi)), table));
table = intnuminit(0, 1);
position = whole(shape(1)) - log(w) / 2; momentum = whole(shape(-1)) + log(w) / 2;
"""
# The functions r^k·exp(−r)
_YUKAWA = """
g(k, b) = if(k < 0, 0, k! / b^(k + 1));
s = matrix(n, n, i, j, g(i + j, 2.));
h = matrix(n, n, i, j, (i * j * g(i + j - 2, 2.) - (i + j) * g(i + j - 1, 2.) + g(i + j, 2.)) / 2 \\
  - g(i + j - 1, 2.1));
[e, c] = lowest(h, s, -0.407); q = Polrev(c); t = 'x^2 * Polrev(vector(n, k, c[k] * k!));
position = log(4 * Pi) + intnum(r = 0, [oo, 2], r^2 * f((subst(q, 'x, r) * exp(-r))^2));
momentum = log(4 * Pi) + intnum(p = 0, oo, p^2 * f(2 / Pi * (imag(subst(t, 'x, 1 / (1 - I * p))) / p)^2));
"""
_CASES = {
    "quartic": ("x^4", _LINE, 0, 20, _QUARTIC),
    "Yukawa": ("-exp(-r/10)/r", _HALF_LINE, 0, 20, _YUKAWA),
    "Morse, level 2": ("25/2*(1-exp(-x))^2", _LINE, 2, 20, None),
    "Kratzer": ("20/r^2-40/r", _HALF_LINE, 0, 20, None),
    "a tilted double well": ("(x^2-9)^2+x/1000", _LINE, 1, 20, None),
    "hydrogen, level 20": ("-1/r", _HALF_LINE, 20, 20, None),
    "confined hydrogen, 10 digits": ("-1/r", (0, 2), 0, 10, None),
    "confined hydrogen": ("-1/r", (0, 2), 0, 20, None),
    "quartic, 100 digits": ("x^4", _LINE, 0, 100, None),
}


def ours(name: str) -> None:
    formula, support, level, digits, _ = _CASES[name]
    pe.density("state-position", potential=pe.Potential("x^2", _LINE), level=0)  # The imports
    start, potential = time.perf_counter(), pe.Potential(formula, support)
    table = pe.make_table("state", potential=potential, level=level, measure="energy,shannon", digits=digits)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(time.perf_counter() - start, peak, *(row.value for row in table))


def pari(job: str, truth: list[Decimal]) -> float:
    for size in range(10, 90, 5):
        for digits in (28, 38, 57, 76):
            script = _GP.format(digits=digits, size=size, job=job)
            ran = subprocess.run(["gp", "-q", "-s", "500M"], input=script, capture_output=True, text=True)
            seconds, *values = (Decimal(line.replace(" E", "e")) for line in ran.stdout.splitlines())
            if all(abs(one / true - 1) < Decimal("1e-19") for one, true in zip(values, truth, strict=True)):
                return float(seconds)
    raise SystemExit("PARI did not reach our values")


def main() -> None:
    if sys.argv[1:]:
        return ours(sys.argv[1])
    print("| State | Time | Memory | PARI/GP | Ours ÷ PARI |\n|---|---|---|---|---|")
    for name, (*_, job) in _CASES.items():
        words = subprocess.run(
            [sys.executable, __file__, name], capture_output=True, check=True
        ).stdout.split()
        seconds, peak, *values = (Decimal(word.decode()) for word in words)
        peer = job and pari(job, values)
        ratio = f"{peer:.2f} s | {float(seconds) / peer:.0f}" if peer else " | "
        print(f"| {name} | {seconds:.1f} s | {peak:.0f} MiB | {ratio} |", flush=True)


if __name__ == "__main__":
    main()
