"""Each hypothesis about the polynomials, with an input that breaks it."""

from fractions import Fraction
from itertools import product

import mpmath
import pytest
from bounding import BOUND_TESTS
from flint import arb, arb_poly
from support import assert_near, ends, exact

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.exact import Span
from precise_entropy.errors import StepError
from precise_entropy.families import Jacobi, bounds
from precise_entropy.families.moments import rows_from_balls
from precise_entropy.families.polynomial import RecurrencePolynomial
from precise_entropy.families.powers import exact_terms, jacobi_mass
from precise_entropy.families.zeros import Monic, certified_zeros

pytestmark = BOUND_TESTS
HALF = Fraction(1, 2)


def test_a_gram_matrix_that_may_be_singular():
    assert not bounds.norm_ratio_change(arb(1.5)).is_finite()
    assert not bounds.diagonal_change(arb(1), arb(1.5), arb(1)).is_finite()


def test_a_majorant_takes_the_far_end_of_each_ball():
    assert bounds.majorant(arb_poly([arb(-2, 1), arb(0, 1)]))(arb(2)) >= 5


@pytest.mark.parametrize(
    ("moments", "alpha"),
    [([arb(1), arb(0, 2**-10)], 2**-10), ([arb(1, 2**-10), arb(1)], 1 / (1 - Fraction(2**-10)))],
)
def test_a_diagonal_is_exact_only_if_every_odd_moment_is_zero(moments, alpha):
    assert alpha <= ends(rows_from_balls(moments)[0][0])[1] < alpha + 0.01


def test_zeros_must_be_told_apart():
    """Wilkinson's matrix has two zeros within 10^-13."""
    rows = tuple((Fraction(abs(k - 10)), Fraction(k > 0)) for k in range(21))
    with working_precision(20), pytest.raises(StepError, match="separate"):
        certified_zeros(Monic(RecurrencePolynomial(21, rows)))
    assert len(certified_zeros(Monic(RecurrencePolynomial(21, rows)))) == 21


def test_the_norm_takes_every_row():
    rows = tuple((Fraction(0), Fraction(k)) for k in (0, 2, 3, 5))
    assert_near(RecurrencePolynomial(3, rows).log_monic_norm(), mpmath.log(30), 1e-28)


@pytest.mark.parametrize("widths", [(1, 0), (0, 1)])
def test_the_mass_for_balls_holds_each_factor_at_both_ends(widths):
    alpha, beta = (
        Span(Fraction(k), k + Fraction(width, 64)) for k, width in zip((2, 5), widths, strict=True)
    )
    spans = [(kind, span.lower, span.upper) for (kind, span), _ in jacobi_mass(alpha, beta).factors]
    assert spans == [
        ("binary", 8, 8 + Fraction(1, 64)),
        ("gamma", 3, alpha.upper + 1),
        ("gamma", 6, beta.upper + 1),
        ("gamma", 9, 9 + Fraction(1, 64)),
    ]
    lower, upper = ends(jacobi_mass(alpha, beta).log())
    for a, b in product((alpha.lower, alpha.upper), (beta.lower, beta.upper)):
        truth = mpmath.log(2 ** float(a + b + 1) * mpmath.beta(float(a + 1), float(b + 1)))
        assert lower <= exact(truth) <= upper < lower + 1


@pytest.mark.parametrize(
    ("polynomial", "weight_of"),
    [
        (Jacobi(1, Fraction(1), Fraction(2)), Jacobi(0, HALF, HALF)),  # Not even
        (Jacobi(2, -HALF, -HALF), Jacobi(0, HALF, HALF)),  # Not Chebyshev's own weight
        (Jacobi(2, HALF, -HALF), Jacobi(0, HALF, -HALF)),  # Not the first kind
    ],
)
def test_powers_with_no_closed_form(polynomial, weight_of):
    assert exact_terms(polynomial, Fraction(1, 3), weight_of.weight) is None
    first_kind = Jacobi(2, -HALF, -HALF)
    assert exact_terms(first_kind, Fraction(1, 3), first_kind.weight) == 1
    assert exact_terms(Jacobi(0, Fraction(1), HALF), Fraction(1, 3), weight_of.weight) == 1
