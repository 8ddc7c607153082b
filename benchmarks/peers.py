"""Uncertified quadrature between the zeros, for Legendre functions, by PARI/GP and SciPy.

Each uses the symmetry of the weight. The zeros and PARI's table of nodes are given to them for free.
"""

import math
import subprocess
import warnings
from fractions import Fraction
from itertools import pairwise

from scipy import integrate, special

from precise_entropy import zeros

_GP = """
default(realprecision, 30);
pts = [{points}]; tab = intnuminit(0, 1);
{setup}
f() = -sum(i = 1, #pts - 1, intnum(x = pts[i], pts[i + 1], {integrand}, tab));
runs = 0; start = getwalltime();
until(getwalltime() - start > {least_ms}, value = f(); runs++);
print((getwalltime() - start) / runs / 1000.); print(value);
"""
_LEGENDRE = "my(y = (2 * {n} + 1) * pollegendre({n}, x)^2); if(y, y * log(y), 0)"
# PARI has no Gegenbauer function, so the polynomial is evaluated by Horner's rule with extra digits.
_ASSOCIATED_SETUP = """
q = pollegendre({l}); for(j = 1, {m}, q = deriv(q)); odd = ({l} - {m}) % 2;
q = substpol(q / 'x^odd, 'x^2, 'x); c = (2 * {l} + 1) * ({l} - {m})! / ({l} + {m})! * 1.;
"""
_ASSOCIATED = (
    "my(u = precision(x, 38 + ({l} - {m}) * 2 \\ 5)^2, y = c * precision(subst(q, 'x, u), 38)^2"
    " * (x^2)^odd * (1 - x^2)^{m}); if(y, y * log(y), 0)"
)


def half_points(n: int, lam: Fraction) -> list[str]:
    """0, the positive zeros and 1."""
    return ["0", *(str(zero) for zero in zeros(n, lam, digits=40) if zero.lower > 0), "1"]


def _gp(points: list[str], integrand: str, setup: str = "", least_ms: int = 200) -> tuple[float, float]:
    script = _GP.format(points=", ".join(points), setup=setup, integrand=integrand, least_ms=least_ms)
    lines = subprocess.run(
        ["gp", "-q", "-s", "200M"], input=script, capture_output=True, text=True, check=True
    )
    seconds, value = (float(line.replace(" E", "e")) for line in lines.stdout.splitlines())
    return seconds, value


def pari_legendre(n: int, points: list[str]) -> tuple[float, float]:
    """The seconds that GP measures for itself, and E_n."""
    return _gp(points, _LEGENDRE.format(n=n))


def pari_spherical(l: int, m: int) -> tuple[float, float]:
    points = half_points(l - m, m + Fraction(1, 2))
    seconds, value = _gp(points, _ASSOCIATED.format(l=l, m=m), _ASSOCIATED_SETUP.format(l=l, m=m), least_ms=0)
    return seconds, value + math.log(4 * math.pi)


def scipy_legendre(n: int, points: list[str]) -> float:
    def integrand(x: float) -> float:
        square = (2 * n + 1) * special.eval_legendre(n, x) ** 2
        return -square * math.log(square) if square else 0.0

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", integrate.IntegrationWarning)
        pieces = pairwise(map(float, points))
        return sum(integrate.quad(integrand, a, b, epsabs=0, epsrel=1e-13)[0] for a, b in pieces)
