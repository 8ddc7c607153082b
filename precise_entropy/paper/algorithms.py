"""Algorithms 1 and 2 with a truncation of the user's choice, and every intermediate result enclosed."""

from dataclasses import dataclass

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import plus_minus
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer
from precise_entropy.balls.refine import bits_for
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.limits import MAX_DIGITS
from precise_entropy.methods.matrix import moments
from precise_entropy.methods.series.bounds import tail_bound_ball
from precise_entropy.paper import of_weight
from precise_entropy.paper.theorem_1 import zero_bound_ball
from precise_entropy.recurrence import Recurrence
from precise_entropy.recurrence.series import ScaledSeries
from precise_entropy.weights import Weight, WeightPolynomial


@dataclass(frozen=True)
class TruncatedSeries:
    """The series of the entropy cut after k = N. Each tuple runs over k = 0..N.

    In Algorithm 2, entry k of the moments is c_{2k,n} and m_{2k,n}.
    """

    zero_moments: tuple[Enclosure, ...]
    """c_{k,n}, the mean of T_k over the zeros."""
    density_moments: tuple[Enclosure, ...]
    """m_{k,n} = ∫ T_k p_n² dμ."""
    leading_coefficient: Enclosure
    """γ_n."""
    partial_sums: tuple[Enclosure, ...]
    """Each encloses a finite sum, not the entropy."""
    tail_bound: Enclosure
    """Its upper end bounds the distance from the last partial sum to E_n."""
    entropy: Enclosure
    precision: int
    """The working precision in bits."""


@documented(LimitError)
def algorithm_1(
    n: Number,
    recurrence: Recurrence | Weight,
    terms: Number,
    *,
    digits: int = 30,
    precision: int | None = None,
) -> TruncatedSeries:
    """The paper's Algorithm 1: the entropy as a series, from the recurrence of a measure on an interval.

    Parameters
    ----------
    n : int
        The degree, from 1 up.
    recurrence : Recurrence or Weight
        Exact coefficients, of which n + 1 + ⌊terms/2⌋ rows are used, of a measure on their `interval`, which
        is [−1, 1] by default; or a weight with a bounded support. The moments are those of the measure with
        that interval moved to [−1, 1].
    terms : int
        The last term of the series that is kept.
    precision : int, optional
        The working precision in bits. By default it follows from `digits`.

    Returns
    -------
    TruncatedSeries
        The moments, the partial sums, a bound on the rest, and the entropy.

    Raises
    ------
    ValueError
        If the rows are too few or uncertain, or do not fit the interval.

    Examples
    --------
    >>> print(pe.algorithm_1(5, pe.Weight("1+x^2", (-1, 1)), 100, digits=6).partial_sums[-1])
    -0.436634
    """
    if not isinstance(recurrence, Recurrence | Weight):
        raise TypeError(
            "recurrence must be a Weight, or a Recurrence from Recurrence.monic or Recurrence.orthonormal"
        )
    if isinstance(recurrence, Recurrence) and recurrence.uncertainty:
        raise ValueError("the moments need exact coefficients; recurrence_entropy covers an uncertainty")
    degree, count, shown = (
        exact_integer(n, "n", minimum=1),
        exact_integer(terms, "terms", minimum=1),
        checked_digits(digits),
    )
    working = _precision(degree, count, shown, precision)
    with working_precision(working):
        series = (
            of_weight.WeightSeries(WeightPolynomial.checked(degree, recurrence), count)
            if isinstance(recurrence, Weight)
            else ScaledSeries(recurrence, degree, count)
        )
        found, log_leading = series.moments(), -series.log_monic_norm() / 2
        sums = moments.partial_sums(series.log_circle_norm(), 4 * degree, found)
        return _result(found, log_leading, sums, series.tail_bound(), shown, working)


@documented(DomainError, LimitError)
def algorithm_2(
    n: Number, lam: Number, terms: Number | None = None, *, digits: int = 30, precision: int | None = None
) -> TruncatedSeries:
    """The paper's Algorithm 2: the series of Algorithm 1 for Gegenbauer polynomials.

    Parameters
    ----------
    n : int
        The degree, from 1 up.
    terms : int, optional
        The last term that is kept. For an integer λ the default is n + λ, which is all of them.
    precision : int, optional
        The working precision in bits. By default it follows from `digits`.

    Returns
    -------
    TruncatedSeries
        Its bound on the rest is `tail_bound` where that applies, and else `zero_bound`.

    Raises
    ------
    ValueError
        If λ is no integer and `terms` is not given.

    Examples
    --------
    >>> print(pe.algorithm_2(10, 2, digits=12).entropy)
    -1.65682555345
    """
    polynomial, shown = checked_gegenbauer(n, lam, minimum_degree=1), checked_digits(digits)
    degree, exact_lam = polynomial.degree, polynomial.lam
    if terms is None and exact_lam.denominator != 1:
        raise ValueError("the series does not end for this lambda; give terms, for example from algorithm_3")
    count = exact_integer(degree + exact_lam if terms is None else terms, "terms", minimum=1)
    working = _precision(degree, count, shown, precision)
    check_cost(
        moments.even_cost(degree, count, working),
        "ball matrices",
        "a lower degree or fewer terms",
        moments.even_memory(degree, count, working),
    )
    with working_precision(working):
        found = moments.even_moments(polynomial, count)
        sums = moments.partial_sums(polynomial.log_circle_norm(), 2 * degree, found)
        if exact_lam >= 0 and count + 1 > degree + exact_lam:
            tail = tail_bound_ball(degree, exact_lam, count + 1)
        else:
            tail = zero_bound_ball(polynomial, count + 1)
        return _result(found, -polynomial.log_monic_norm() / 2, sums, tail, shown, working)


def _precision(n: int, terms: int, digits: int, precision: int | None) -> int:
    if precision is None:
        return moments.working_bits(n, terms, bits_for(digits))
    if exact_integer(precision, "precision", minimum=16) > bits_for(MAX_DIGITS):
        raise LimitError(f"precision is past the limit of {bits_for(MAX_DIGITS)} bits")
    return int(precision)


def _result(
    found: moments.Moments, log_leading: arb, sums: list[arb], tail: arb, digits: int, precision: int
) -> TruncatedSeries:
    def enclosed(value: arb) -> Enclosure:
        return Enclosure.from_arb(value, "matrix", digits)

    zero_moments, density_moments = (tuple(map(enclosed, column)) for column in found)
    return TruncatedSeries(
        zero_moments,
        density_moments,
        enclosed(log_leading.exp()),
        tuple(map(enclosed, sums)),
        enclosed(tail),
        enclosed(sums[-1] + plus_minus(tail)),
        precision,
    )
