"""What the two methods for a weight share: the precision, the masses, and the estimates."""

from collections.abc import Callable

from flint import arb

from precise_entropy.balls.convert import plus_minus
from precise_entropy.balls.cost import multiplication_cost
from precise_entropy.balls.refine import with_enough_precision
from precise_entropy.methods.base import Method
from precise_entropy.methods.integral import ENTROPY, LOG_WEIGHT, Integral, Kernel, PowerKernel
from precise_entropy.weights import WeightPolynomial, bounds
from precise_entropy.weights.charted import ChartedWeight, moments_cost

_STEPS_FOR_A_SAMPLE = 40
_BYTES_FOR_A_BIT_OF_A_ROW = 100


def working_bits(polynomial: WeightPolynomial, bits: int) -> int:
    """A piece's polynomial cancels some bits for each zero near it. All degrees of a run take the same."""
    return max(bits, 0) + 32 + min(2 * max(polynomial.degree, polynomial.most_degree), 64)


def entropy_at_masses(measure: ChartedWeight, square: Callable[[arb], arb]) -> arb:
    """−Σ mass·p_n² ln p_n². A zero may lie in the ball of a mass's place."""
    total = arb(0)
    for place, mass in measure.atoms():
        y = square(place)
        total -= mass * (y * y.log() if y > 0 else plus_minus(bounds.largest_y_log_y(y)))
    return total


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
        n = integral.polynomial.degree
        return (
            moments_cost(n, bits)
            + samples(n, bits) * (n + _STEPS_FOR_A_SAMPLE) * multiplication_cost(bits) / 4
        )

    def memory(integral: Integral, bits: int) -> float:
        n = integral.polynomial.degree
        return _BYTES_FOR_A_BIT_OF_A_ROW * (bits + 8 * n) * (n + bits / 50)

    def evaluate(integral: Integral, bits: int) -> arb:
        polynomial = integral.polynomial
        assert isinstance(polynomial, WeightPolynomial)
        return with_enough_precision(
            lambda: integrate(integral.kernel, polynomial, bits), working_bits(polynomial, bits), bits
        )

    return Method(obstacle, cost, memory, evaluate)
