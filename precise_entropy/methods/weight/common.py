"""What the two methods for a weight share: the precision, the masses, and the estimates."""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball, plus_minus
from precise_entropy.balls.cost import multiplication_cost
from precise_entropy.balls.refine import with_enough_precision
from precise_entropy.methods.base import Method
from precise_entropy.methods.integral import ENTROPY, LOG_WEIGHT, Integral, Kernel, PowerKernel
from precise_entropy.weights import WeightPolynomial, bounds
from precise_entropy.weights.charted import moments_cost
from precise_entropy.weights.polynomial import Expanded, Factored

_STEPS_FOR_A_SAMPLE = 40
_GUARD_BITS = 16
_MOST_BITS_FOR_A_ZERO = 8000
_BYTES_FOR_A_BIT_OF_A_ROW = 100


def working_bits(polynomial: WeightPolynomial, bits: int) -> int:
    """A piece's polynomial cancels some bits for each zero near it. All degrees of a run take the same."""
    near_zeros = min(2 * max(polynomial.degree, polynomial.most_degree), 64)
    return max(bits, 0) + 32 + near_zeros + polynomial.conditioning_bits()


def entropy_at_masses(polynomial: WeightPolynomial, form: Factored | Expanded, bits: int) -> arb:
    """−Σ mass·p_n² ln p_n², to about 2^-bits of the whole mass."""

    def term(y: arb) -> arb:  # A zero may lie in the ball of a mass's place.
        return y * y.log() if y > 0 else plus_minus(bounds.largest_y_log_y(y))

    measure, order = polynomial.measure, 2 * polynomial.degree
    return -measure.masses.sums(
        measure.centre,
        lambda block: [sum((mass * term(form.square(place)) for place, mass in block), arb(0))],
        lambda radius: [bounds.growing_y_log_y(form.largest_square(radius), order)],
        order,
        bits + _GUARD_BITS,
        form.mass,
    )[0]


def power_at_masses(
    polynomial: WeightPolynomial, form: Factored | Expanded, order: Fraction, bits: int
) -> arb:
    """Σ mass·|p_n|^2q, to about 2^-bits of itself."""
    measure, exponent = polynomial.measure, ball(order)

    def term(y: arb) -> arb:
        return y**exponent if y > 0 else plus_minus(y.abs_upper() ** exponent)

    return measure.masses.sums(
        measure.centre,
        lambda block: [sum((mass * term(form.square(place)) for place, mass in block), arb(0))],
        lambda radius: [form.largest_square(radius) ** exponent],
        2 * order * polynomial.degree,
        bits + _GUARD_BITS,
    )[0]


def weight_method(
    integrate: Callable[[Kernel, WeightPolynomial, int], arb], samples: Callable[[int, int], float]
) -> Method:
    """`samples` estimates the count of evaluations of the integrand, from the degree and the bits."""

    def obstacle(integral: Integral) -> str | None:
        if not isinstance(integral.polynomial, WeightPolynomial):
            return "applies only to a weight that a formula gives"
        is_known = integral.kernel in (ENTROPY, LOG_WEIGHT) or isinstance(integral.kernel, PowerKernel)
        return None if is_known else "applies only to Shannon's and Rényi's entropies"

    def cost(integral: Integral, bits: int) -> float:
        polynomial, n = integral.polynomial, integral.polynomial.degree
        is_a_sum = isinstance(polynomial, WeightPolynomial) and polynomial.weight.is_discrete
        count = 0 if is_a_sum else samples(n, bits)
        return moments_cost(n, bits) + count * (n + _STEPS_FOR_A_SAMPLE) * multiplication_cost(bits) / 4

    def memory(integral: Integral, bits: int) -> float:
        n = integral.polynomial.degree
        return _BYTES_FOR_A_BIT_OF_A_ROW * (bits + 8 * n) * (n + bits / 50)

    def evaluate(integral: Integral, bits: int) -> arb:
        polynomial = integral.polynomial
        assert isinstance(polynomial, WeightPolynomial)
        working = working_bits(polynomial, bits)
        if isinstance(integral.kernel, PowerKernel) and polynomial.weight.is_discrete:
            # At a mass where p_n is 0, a radius ε leaves ε^2q.
            working += max(
                min(math.ceil(bits / (2 * integral.kernel.order)) - bits, _MOST_BITS_FOR_A_ZERO), 0
            )
        return with_enough_precision(lambda: integrate(integral.kernel, polynomial, bits), working, bits)

    return Method(obstacle, cost, memory, evaluate)
