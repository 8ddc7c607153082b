"""Hydrogen and hydrogen-like ions. docs/definitions.md derives the formulas."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, exact_integer, exact_span
from precise_entropy.errors import DomainError
from precise_entropy.families import Gegenbauer, Laguerre
from precise_entropy.families.log_moments import jacobi_log_mass, jacobi_log_mean
from precise_entropy.methods.entropy_sum import EntropySum
from precise_entropy.quantum.harmonics import spherical_sum
from precise_entropy.quantum.parts import select_part


def hydrogen_position_entropy(
    n: Number,
    l: Number,
    m: Number,
    charge: Number = 1,
    *,
    digits: int = 30,
    method: str = "auto",
    part: str = "total",
) -> Enclosure:
    """−∫ ρ ln ρ d³r for the state (n, l, m). `part` is "total", "radial" or "angular".

    >>> print(hydrogen_position_entropy(1, 0, 0, digits=10))  # 3 + ln π
    4.144729886
    """
    return position_sum(n, l, m, charge, part).enclose(digits, method)


def hydrogen_momentum_entropy(
    n: Number,
    l: Number,
    m: Number,
    charge: Number = 1,
    *,
    digits: int = 30,
    method: str = "auto",
    part: str = "total",
) -> Enclosure:
    """−∫ γ ln γ d³p for the state (n, l, m). `part` is "total", "radial" or "angular"."""
    return momentum_sum(n, l, m, charge, part).enclose(digits, method)


def position_sum(n: Number, l: Number, m: Number, charge: Number = 1, part: str = "total") -> EntropySum:
    return select_part(part, radial_position_sum(n, l, charge), spherical_sum(l, m))


def momentum_sum(n: Number, l: Number, m: Number, charge: Number = 1, part: str = "total") -> EntropySum:
    return select_part(part, radial_momentum_sum(n, l, charge), spherical_sum(l, m))


def radial_position_sum(n: Number, l: Number, charge: Number = 1) -> EntropySum:
    return _radial_position(*_checked(n, l, charge))


def radial_momentum_sum(n: Number, l: Number, charge: Number = 1) -> EntropySum:
    return _radial_momentum(*_checked(n, l, charge))


def _radial_position(n: int, l: int, z: Span) -> EntropySum:
    """With x = 2Zr/n, R² = C x^(2l) e^-x p(x)², and R² r² dr = x p² dμ/(2n) for Laguerre's α = 2l + 1."""
    nodes = n - l - 1

    def weight_part() -> arb:
        log_c = 3 * (2 * z.ball() / n).log() - arb(2 * n).log() - arb(2 * l + 2).lgamma()
        mean_log = arb(n + l + 1).digamma() + arb(2 * nodes + 1) / (2 * n)
        return arb(3 * n * n - l * (l + 1)) / n - log_c - 2 * l * mean_log

    polynomial = Laguerre(nodes, Fraction(2 * l + 1), moment=1)
    return EntropySum.of(polynomial, Fraction(1, 2 * n)).plus(weight_part, n)


def _radial_momentum(n: int, l: int, z: Span) -> EntropySum:
    """With x = (Z² − n²p²)/(Z² + n²p²), the probability is (1 + x) dν for Gegenbauer's λ = l + 1."""
    polynomial = Gegenbauer(n - l - 1, Fraction(l + 1))

    def weight_part() -> arb:
        alpha = ball(polynomial.alpha)
        # The density is (n/Z)³ c_λ p² (1−x)^l (1+x)^(l+4), and `skew` is the mean of x ln(1 + x) under ν.
        skew = arb(n - l) / (2 * n + 1) + arb(n - l - 1) / (2 * n - 1)
        logs = (2 * l + 4) * jacobi_log_mean(polynomial.degree, alpha, alpha) + 4 * skew
        return 3 * (z.ball() / n).log() + jacobi_log_mass(alpha, alpha) - logs

    return EntropySum.of(polynomial).plus(weight_part, n)


def _checked(n: Number, l: Number, charge: Number) -> tuple[int, int, Span]:
    principal, orbital = exact_integer(n, "n", minimum=1), exact_integer(l, "l", minimum=0)
    if orbital >= principal:
        raise DomainError(f"l must be below n, but l = {orbital} and n = {principal}")
    return principal, orbital, exact_span(charge, "charge").require_above(0, "charge")
