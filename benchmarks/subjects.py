"""Real implementations, judged by `certify`. Usage: python benchmarks/subjects.py"""

from functools import partial
from itertools import pairwise

import mpmath
from scipy import integrate, special

import precise_entropy as pe

DEGREES = (2, 5, 10, 25, 50, 100)


def points(n: int, split: bool) -> list[float]:
    return [-1, *(special.roots_legendre(n)[0] if split else ()), 1]


def scipy_quad(n: int, lam: float, split: bool) -> tuple[float, float]:
    def integrand(x: float) -> float:
        return special.entr((2 * n + 1) * special.eval_legendre(n, x) ** 2) / 2

    parts = [integrate.quad(integrand, a, b, full_output=True) for a, b in pairwise(points(n, split))]
    return sum(part[0] for part in parts), sum(part[1] for part in parts)


def mpmath_quad(n: int, lam: float, split: bool) -> tuple[mpmath.mpf, mpmath.mpf]:
    def integrand(x: mpmath.mpf) -> mpmath.mpf:
        square = (2 * n + 1) * mpmath.legendre(n, x) ** 2
        return -square * mpmath.log(square) / 2 if square else 0

    return mpmath.quad(integrand, points(n, split), error=True)


if __name__ == "__main__":
    subjects = {"Algorithm 2 in float64, λ = 2": (pe.uncertified_algorithm_2, 2)}
    for name, function in (("SciPy", scipy_quad), ("mpmath", mpmath_quad)):
        for split, where in ((False, "over [−1, 1]"), (True, "between the zeros")):
            subjects[f"{name} `quad` {where}, λ = 1/2"] = partial(function, split=split), 0.5
    print("| Subject | Worst error in ulps | Least correct digits | Its error estimate holds |")
    print("|---|---|---|---|")
    for name, (function, lam) in subjects.items():
        result = pe.certify(function, "gegenbauer", [(n, lam) for n in DEGREES])
        worst = max(float(row.error) for row in result.rows)
        bars = (
            f"{result.summary.passed} of {len(DEGREES)}" if result.rows[0].claim.interval else "it has none"
        )
        print(f"| {name} | {worst:.2g} | {result.summary.least_correct_digits:.1f} | {bars} |")
