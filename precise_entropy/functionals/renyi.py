"""W_q = ∫ρ^q, which is a product over the factors of a density; and the entropies of Rényi and Tsallis."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from flint import arb

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.convert import ball, log2, magnitude, power_of_two
from precise_entropy.balls.products import Product
from precise_entropy.balls.refine import within_exponent_limit
from precise_entropy.densities import Density, Envelope, Factor
from precise_entropy.densities.distributions import BoxDistribution, Distribution, StateDistribution
from precise_entropy.densities.model import OwnWeight
from precise_entropy.errors import DivergenceError
from precise_entropy.families.classical import ClassicalWeight
from precise_entropy.families.powers import exact_power, exact_terms
from precise_entropy.functionals.shannon import shannon_entropy
from precise_entropy.limits import MAX_EXACT_TERMS, MAX_RESULT_EXPONENT, QUICK_EXACT_TERMS
from precise_entropy.methods.combination import Combination
from precise_entropy.methods.integral import Integral, PowerKernel, is_of_weight
from precise_entropy.text import rational_text, shorten

if TYPE_CHECKING:
    from precise_entropy.weights import WeightPolynomial

_TINY = power_of_two(-MAX_RESULT_EXPONENT // 2)


@dataclass(frozen=True)
class _Share:
    """A factor's W_q: `front` times an integral, if there is one."""

    front: Product
    integral: Integral | None = None
    closed: Callable[[int], Product | None] = lambda most_terms: Product()
    """The integral, if it is a closed form of at most so many terms."""


class Power:
    """W_q of a density, for q > 0. It raises `DivergenceError` if that is infinite."""

    def __init__(self, density: Density, order: Fraction) -> None:
        self.order, self._shares = order, [_share(factor, order) for factor in density.factors]

    @cached_property
    def logarithm(self) -> Combination:
        fronts = Product(tuple(factor for share in self._shares for factor in share.front.factors))
        integrals = [Combination.of(share.integral) for share in self._shares if share.integral is not None]
        return Combination.total([Combination((), lambda _: fronts.log()), *integrals])

    def closed_form(self, most_terms: int) -> Product | None:
        total = Product()
        for share in self._shares:
            if (closed := share.closed(most_terms)) is None:
                return None
            total *= share.front * closed
        return total

    def function(
        self,
        of_logarithm: Callable[[arb], arb],
        exact: Callable[[Product], Fraction | None],
        extra_bits: int = 0,
    ) -> Combination:
        """A value that follows from W_q. A long closed form is built only if the rounding stays undecided."""

        def rational(most_terms: int) -> Fraction | None:
            closed = self.closed_form(most_terms)
            return None if closed is None else exact(closed)

        found = Combination.function(of_logarithm, self.logarithm)
        return replace(
            found,
            exact=rational(QUICK_EXACT_TERMS),
            rational=lambda: rational(MAX_EXACT_TERMS),
            extra_bits=extra_bits,
            may_be_rational=True,
        )


def renyi_entropy(density: Density, order: Fraction, base: Fraction | None = None) -> Combination:
    """In units of ln(base)."""
    if order == 1:
        return shannon_entropy(density, base)

    def exact(power: Product) -> Fraction | None:
        logarithm = power.rational_log(base)
        return None if logarithm is None else logarithm / (1 - order)

    def entropy(logarithm: arb) -> arb:
        return logarithm / (ball(1 - order) * (1 if base is None else ball(base - 1).log1p()))

    return Power(density, order).function(entropy, exact, _cancelled_bits(order))


def tsallis_entropy(density: Density, order: Fraction) -> Combination:
    if order == 1:
        return shannon_entropy(density)

    def exact(power: Product) -> Fraction | None:
        value = power.rational()
        return None if value is None else (1 - value) / (order - 1)

    def entropy(logarithm: arb) -> arb:
        # A tiny W_q is all that parts the value from 1/(q − 1), which may be a rounding boundary.
        power = logarithm.exp()
        power = _TINY.union(arb(0)) if power < _TINY else within_exponent_limit(power)
        with extra_precision(math.ceil(max(-magnitude(power), 0)) if power.is_finite() else 0):
            return (1 - power) / ball(order - 1)

    return Power(density, order).function(entropy, exact, _cancelled_bits(order))


def onicescu_energy(density: Density) -> Combination:
    return Power(density, Fraction(2)).function(
        lambda value: within_exponent_limit(value.exp()), Product.rational
    )


def _cancelled_bits(order: Fraction) -> int:
    return max(0, math.ceil(-log2(abs(order - 1))))


def _share(factor: Factor, order: Fraction) -> _Share:
    """For ρ = p_n²·v, W_q is the mean of ρ^(q−1)."""
    distribution, envelope = factor.distribution, factor.envelope
    front = envelope.scale() ** (order - 1) if isinstance(envelope, Envelope) else Product()
    if distribution is None:
        return _Share(front)
    if isinstance(distribution, BoxDistribution):
        _require(order, Fraction(3), Fraction(4))  # It falls like p^-4.
    if isinstance(distribution, BoxDistribution | StateDistribution):
        return _Share(front, Integral(PowerKernel(order), distribution.polynomial), lambda _: None)
    if is_of_weight(own := distribution.polynomial):
        return _weight_share(own, PowerKernel(order, of_density=isinstance(envelope, OwnWeight)))
    assert not isinstance(envelope, OwnWeight)
    polynomial, front = distribution.exact_polynomial(), front * Product.of(distribution.share)
    weight = _weight(distribution, envelope, order)
    if polynomial.degree == 0:
        return _Share(front * exact_power(polynomial, order, weight))

    def closed(most_terms: int) -> Product | None:
        terms = exact_terms(polynomial, order, weight)
        return exact_power(polynomial, order, weight) if terms is not None and terms <= most_terms else None

    return _Share(front, Integral(PowerKernel(order, weight), polynomial), closed)


def _weight_share(polynomial: "WeightPolynomial", kernel: PowerKernel) -> _Share:
    from precise_entropy.methods.weight.powers import power_charts
    from precise_entropy.weights.rational import exact_weight_power

    if polynomial.degree == 0 and not kernel.of_density:
        return _Share(Product())
    power_charts(polynomial, kernel)
    return _Share(
        Product(),
        Integral(kernel, polynomial),
        lambda most: exact_weight_power(
            polynomial.degree, polynomial.weight, kernel.order, kernel.of_density, most
        ),
    )


def _weight(distribution: Distribution, envelope: Envelope | None, order: Fraction) -> ClassicalWeight:
    """The distribution's weight times v^(q−1), less constants."""
    own, powers = distribution.exact_polynomial().weight, dict(envelope.powers if envelope else ())

    def shifted(end: tuple[int, Fraction] | None) -> tuple[int, Fraction] | None:
        if end is None:
            return None
        exponent = end[1] + (end[0] == distribution.tilted_end)
        power = powers[end[0]].lower if end[0] in powers else Fraction(0)
        _require(order, exponent + 1, power)
        return end[0], exponent + (order - 1) * power

    linear, quadratic = (envelope.linear, envelope.quadratic) if envelope else (0, 0)
    return ClassicalWeight(
        shifted(own.left),
        shifted(own.right),
        own.linear + (order - 1) * linear,
        own.quadratic + (order - 1) * quadratic,
    )


def _require(order: Fraction, margin: Fraction, power: Fraction) -> None:
    """The integral is finite if margin + (q − 1)·power > 0."""
    if margin + (order - 1) * power <= 0:
        condition = f"q {'>' if power > 0 else '<'} {shorten(rational_text(1 - margin / power))}"
        raise DivergenceError(
            f"the integral of the density to the power q = {shorten(rational_text(order))} diverges; "
            f"it needs {condition}"
        )
