"""A new polynomial, functional and method each fit in without a change to the others."""

from dataclasses import dataclass
from fractions import Fraction

import mpmath
import pytest
from flint import arb
from oracles import legendre_beta
from support import assert_near

import precise_entropy as pe
from precise_entropy.balls.convert import ball
from precise_entropy.densities import Density
from precise_entropy.densities.classical import hermite_density
from precise_entropy.densities.distributions import Distribution
from precise_entropy.families import Polynomial
from precise_entropy.functionals import shannon_entropy
from precise_entropy.methods import dispatch
from precise_entropy.methods.base import Method
from precise_entropy.methods.combination import Combination
from precise_entropy.methods.integral import Integral, Kernel


@dataclass(frozen=True)
class Flat(Polynomial):
    """Legendre's, as a user who has only the recurrence would give it."""

    def recurrence(self, k):
        return Fraction(0), legendre_beta(k) if k else Fraction(0)


@dataclass(frozen=True)
class FlatDistribution(Distribution):
    degree: int

    @property
    def polynomial(self):
        return Flat(self.degree)


@dataclass(frozen=True)
class Square(Kernel):
    def exact_integral(self, polynomial):
        return None


def collision_entropy(density):
    """Rényi's entropy of order 2, for factors with no envelope."""
    integrals = tuple(Integral(Square(), factor.distribution.polynomial) for factor in density.factors)
    return Combination(integrals, lambda values: -sum((value.log() for value in values), arb(0)))


def fourth_moment(integral, bits):
    """∫p_n⁴ dμ, by expanding x^k in the monic polynomials, of which only π_0 has a mean."""
    polynomial = integral.polynomial
    powers = (polynomial.exact_monic() ** 4).coeffs()
    total, expansion = Fraction(0), [Fraction(1)]
    for coefficient in powers:
        total += Fraction(int(coefficient.p), int(coefficient.q)) * expansion[0]
        padded = [0, *expansion, 0, 0]
        expansion = [
            padded[k]
            + polynomial.recurrence(k)[0] * padded[k + 1]
            + polynomial.recurrence(k + 1)[1] * padded[k + 2]
            for k in range(len(expansion) + 1)
        ]
    return ball(total / polynomial.exact_monic_norm() ** 2)


@pytest.fixture
def with_a_new_method(monkeypatch):
    method = Method(
        lambda integral: None if integral.kernel == Square() else "knows one kernel",
        lambda *_: 1,
        lambda *_: 0,
        fourth_moment,
    )
    released = dispatch.method_named
    monkeypatch.setattr(
        dispatch, "method_named", lambda name: method if name == "moments" else released(name)
    )
    monkeypatch.setattr(dispatch, "AUTOMATIC", (*dispatch.AUTOMATIC, "moments"))


def flat_density(n):
    return Density.of(FlatDistribution(n))


def test_a_new_functional_of_old_and_new_densities(with_a_new_method, forty_digits):
    # ∫p_1⁴ dμ is 9/5 for Legendre and 3 for Hermite.
    found = collision_entropy(flat_density(1)).enclose(30, "auto")
    assert_near(found, -mpmath.log(mpmath.mpf(9) / 5), "1e-30")
    assert found.method == "moments"
    assert_near(
        collision_entropy(Density(flat_density(1).factors + hermite_density(1).factors)).enclose(),
        -mpmath.log(mpmath.mpf(27) / 5),
        "1e-29",
    )


def test_a_method_refuses_what_it_does_not_know():
    with pytest.raises(pe.MethodError, match="only to Shannon's entropy"):
        collision_entropy(hermite_density(1)).enclose(method="contour")
    with pytest.raises(pe.MethodError, match="only to the classical families"):
        shannon_entropy(flat_density(2)).enclose(method="quadrature")
    with pytest.raises(pe.MethodError, match="none of the methods"):
        shannon_entropy(flat_density(2)).enclose()


def test_a_sum_is_exact_only_if_every_part_is():
    third = Combination.constant(Fraction(1, 3))
    assert (third + third).enclose().lower == Fraction(2, 3)
    assert not (third + Combination.closed_form(lambda: arb(2).log())).enclose().is_exact
