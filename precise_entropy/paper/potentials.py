"""The objects of the paper's potential theory: zeros, the potential of ν_n, and the mutual energy.

Each function takes `lam` for Gegenbauer polynomials, or `alpha` and `beta` for Jacobi's. A `Weight` may
stand in the place of `lam`, or be given as `weight`.
"""

import math
from fractions import Fraction
from typing import cast

from flint import arb, fmpq, fmpq_poly

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, log2, rational_root, to_fraction
from precise_entropy.balls.cost import check_cost, multiplication_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer, exact_number
from precise_entropy.balls.refine import bits_for, refine, with_enough_precision
from precise_entropy.balls.rounding import decides_rounding, round_significant
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, PrecisionError, StepError
from precise_entropy.families import Jacobi
from precise_entropy.families.checked import checked_jacobi
from precise_entropy.families.polynomial import RecurrencePolynomial
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.limits import MAX_ZERO_DOUBLINGS
from precise_entropy.methods import potential as by_parts
from precise_entropy.methods.combination import Combination
from precise_entropy.methods.integral import ENTROPY, Integral
from precise_entropy.paper import of_weight
from precise_entropy.recurrence import Recurrence
from precise_entropy.recurrence.coefficients import RowValues
from precise_entropy.weights import Weight, WeightPolynomial
from precise_entropy.weights.coefficients import gauss_rule

_STEPS_FOR_A_ZERO = 25
"""Times the degree. It is `search_steps` of the method `elementary`."""
_SECONDS_PER_BIT_OF_GAMMA = 1e-3
"""Far above the true cost: it keeps the exponent of γ_n within what an exact enclosure can hold."""


@documented(DomainError, LimitError)
def zeros(
    n: Number,
    lam: Number | Weight | None = None,
    *,
    alpha: Number | None = None,
    beta: Number | None = None,
    recurrence: Recurrence | None = None,
    weight: Weight | None = None,
    digits: int = 30,
) -> list[Enclosure]:
    """The zeros of p_n.

    Parameters
    ----------
    lam : Number or Weight, optional
        λ > −1/2 for Gegenbauer polynomials, or a weight.
    alpha : Number, optional
        With `beta`, the exponents of Jacobi polynomials instead.
    beta : Number, optional
        See `alpha`.
    recurrence : Recurrence, optional
        Coefficients, in the place of a family.
    weight : Weight, optional
        A weight, by name.

    Returns
    -------
    list of Enclosure
        In increasing order.

    Examples
    --------
    >>> [str(zero) for zero in pe.zeros(3, "1/2", digits=6)]
    ['-0.774597', '0', '0.774597']
    """
    degree, shown = exact_integer(n, "n", minimum=0), checked_digits(digits)
    if own := of_weight.given_weight(weight, lam, alpha, beta, recurrence):
        return list(gauss_rule(own, degree, digits=shown).nodes) if degree else []
    if recurrence is None:
        recurrence = Recurrence.of_family(checked_jacobi(n, cast(Number, lam), alpha, beta))
    elif recurrence.uncertainty or (lam, alpha, beta) != (None, None, None):
        raise ValueError("zeros takes either a family's parameters or a recurrence with no uncertainty")
    bits = bits_for(shown) + 16
    check_cost(_STEPS_FOR_A_ZERO * degree * degree * multiplication_cost(bits + degree), "the zeros")
    rows = recurrence.rows(degree)
    for doubling in range(MAX_ZERO_DOUBLINGS):
        with working_precision(bits << doubling):
            try:
                balls = [
                    zero.ball for zero in certified_zeros(Monic(RecurrencePolynomial(degree, tuple(rows))))
                ]
            except StepError:
                continue
        found = [_settled(Enclosure.from_arb(zero, "laguerre-iteration", shown), rows) for zero in balls]
        if all(decides_rounding(zero.lower, zero.upper, shown) for zero in found):
            return found
    raise PrecisionError("the zeros could not be told apart, or rounded, below the ceiling on precision")


def _settled(zero: Enclosure, rows: list[RowValues]) -> Enclosure:
    """The exact zero, if it is the rounding boundary that its enclosure straddles."""
    if decides_rounding(zero.lower, zero.upper, zero.digits):
        return zero
    x = Fraction(0) if 0 in zero else Fraction(round_significant(zero.midpoint, zero.digits + 1))
    before, value = Fraction(0), Fraction(1)
    for middle, square in rows:
        before, value = value, (x - middle) * value - square * before
    return Enclosure.exact(x, zero.method, zero.digits) if value == 0 and x in zero else zero


@documented(DomainError, LimitError)
def potential(
    x: Number,
    n: Number,
    lam: Number | Weight | None = None,
    *,
    alpha: Number | None = None,
    beta: Number | None = None,
    weight: Weight | None = None,
    digits: int = 30,
) -> Enclosure:
    """The logarithmic potential V(x) = −∫ ln|x − t| p_n²(t) dμ(t).

    Parameters
    ----------
    x : Number
        Any real point.
    lam : Number or Weight, optional
        λ > −1/2 for Gegenbauer polynomials, or a weight.
    alpha : Number, optional
        With `beta`, the exponents of Jacobi polynomials instead.
    beta : Number, optional
        See `alpha`.
    weight : Weight, optional
        A weight, by name.

    Returns
    -------
    Enclosure
        V(x).

    Examples
    --------
    >>> print(pe.potential(0, 1, "1/2", digits=8))
    0.33333333
    """
    if own := of_weight.given_weight(weight, lam, alpha, beta):
        return of_weight.potential(x, WeightPolynomial.checked(n, own), digits)
    polynomial, point = checked_jacobi(n, cast(Number, lam), alpha, beta), exact_number(x, "x")
    # Outside the interval the polynomial part grows like x^2n, and cancels.
    cancelled = math.ceil(2 * polynomial.degree * log2(2 * abs(point))) if abs(point) > 1 else 0
    nearness = math.ceil(max(-log2(abs(abs(point) - 1)), 0)) if abs(point) != 1 else 0

    def evaluate(bits: int) -> tuple[arb, str]:
        check_cost(
            by_parts.point_cost(polynomial, bits + cancelled),
            "the potential",
            memory=by_parts.peak_memory(polynomial, bits + cancelled),
        )
        working = by_parts.working_bits(polynomial, bits + cancelled) + nearness
        value = with_enough_precision(
            lambda: by_parts.LogPotential(polynomial, bits)(ball(point)), working, bits
        )
        return value, "potential"

    return refine(evaluate, checked_digits(digits), lambda: _rational_potential(polynomial, point))


def _rational_potential(polynomial: Jacobi, x: Fraction) -> Fraction | None:
    """V(x) at the points where its logarithms vanish."""
    denominators = {polynomial.alpha.denominator, polynomial.beta.denominator}
    if (denominators, abs(x)) not in (({1}, 0), ({2}, Fraction(5, 4))):
        return None
    # The density in x for integers α and β, and in arccos x for half-integers
    density = polynomial.exact_monic() ** 2
    density *= fmpq_poly([1, -1]) ** math.ceil(polynomial.alpha) * fmpq_poly([1, 1]) ** math.ceil(
        polynomial.beta
    )
    if x == 0:
        even = list(enumerate(density.coeffs()))[::2]
        mass = sum((c / (k + 1) for k, c in even), fmpq(0))
        return to_fraction(sum((c / (k + 1) ** 2 for k, c in even), fmpq(0)) / mass)
    # At x = (z + 1/z)/2 with z = ±2, V = 2 Σ m_k z^-k/k, and m_k is a Fourier coefficient of the density.
    degree, fourier = density.degree(), fmpq_poly([])
    for k, c in enumerate(reversed(density.coeffs())):
        fourier = fourier * fmpq_poly([1, 0, 1], 2) + fmpq_poly([c]).left_shift(k)
    terms = (fourier[degree + k] / (k * (2 if x > 0 else -2) ** k) for k in range(1, degree + 1))
    return to_fraction(2 * sum(terms, fmpq(0)) / fourier[degree])


@documented(DomainError, LimitError)
def mutual_energy(
    n: Number,
    lam: Number | Weight | None = None,
    *,
    alpha: Number | None = None,
    beta: Number | None = None,
    weight: Weight | None = None,
    digits: int = 30,
    method: str = "auto",
) -> Enclosure:
    """The mean of the potential over the zeros of p_n, which is (E_n + 2 ln γ_n)/(2n).

    Parameters
    ----------
    n : int
        The degree, from 1 up.
    lam : Number or Weight, optional
        λ > −1/2 for Gegenbauer polynomials, or a weight.
    alpha : Number, optional
        With `beta`, the exponents of Jacobi polynomials instead.
    beta : Number, optional
        See `alpha`.
    weight : Weight, optional
        A weight, by name.

    Returns
    -------
    Enclosure
        The mutual energy.

    Examples
    --------
    >>> print(pe.mutual_energy(10, alpha="1/3", beta="7/4", digits=12))
    0.653865724724
    """
    if own := of_weight.given_weight(weight, lam, alpha, beta):
        return of_weight.mutual_energy(WeightPolynomial.checked(n, own, minimum=1)).enclose(digits, method)
    polynomial = checked_jacobi(n, cast(Number, lam), alpha, beta, minimum_degree=1)
    twice = 2 * polynomial.degree
    energy = Combination.of(Integral(ENTROPY, polynomial), Fraction(1, twice))
    energy += Combination.closed_form(lambda: -polynomial.log_monic_norm() / twice)
    # The one zero of a symmetric p_1 is 0, where the potential may be rational.
    if polynomial.degree == 1 and polynomial.is_symmetric and polynomial.alpha.denominator == 1:
        return energy.enclose(digits, method, rational=lambda: _rational_potential(polynomial, Fraction(0)))
    return energy.enclose(digits, method)


@documented(DomainError, LimitError)
def leading_coefficient(
    n: Number,
    lam: Number | Weight | None = None,
    *,
    alpha: Number | None = None,
    beta: Number | None = None,
    weight: Weight | None = None,
    digits: int = 30,
) -> Enclosure:
    """The coefficient γ_n of x^n in the orthonormal polynomial p_n.

    Parameters
    ----------
    lam : Number or Weight, optional
        λ > −1/2 for Gegenbauer polynomials, or a weight.
    alpha : Number, optional
        With `beta`, the exponents of Jacobi polynomials instead.
    beta : Number, optional
        See `alpha`.
    weight : Weight, optional
        A weight, by name.

    Returns
    -------
    Enclosure
        γ_n.

    Examples
    --------
    >>> print(pe.leading_coefficient(10, "1/2", digits=12))
    826.814799900
    """
    if own := of_weight.given_weight(weight, lam, alpha, beta):
        return of_weight.leading_coefficient(WeightPolynomial.checked(n, own), digits)
    polynomial = checked_jacobi(n, cast(Number, lam), alpha, beta)
    check_cost(
        _SECONDS_PER_BIT_OF_GAMMA * polynomial.degree * log2(2 + abs(polynomial.alpha + polynomial.beta)),
        "γ_n",
        "a lower degree",
    )

    return refine(
        lambda _: ((-polynomial.log_monic_norm() / 2).exp(), "closed-form"),
        checked_digits(digits),
        lambda: rational_root(1 / polynomial.exact_monic_norm()),
    )
