"""E_n and ∫|p_n|^2q at a cost that hardly depends on the degree or the parameters. See docs/proofs/phase.md.

With ρ = p_n² w, E_n = ∫ρ ln w − ∫ρ ln ρ. The first is a closed form, and the second needs only the equation.
"""

import math
from collections.abc import Callable

from flint import arb

from precise_entropy.balls.context import extra_precision, working_precision
from precise_entropy.balls.convert import Rational, ball, log2
from precise_entropy.balls.cost import CostModel, Work, multiplication_cost
from precise_entropy.balls.refine import retried
from precise_entropy.families import Classical
from precise_entropy.families.box import BoxWave
from precise_entropy.integration.cost import memory_of_steps, working_bits
from precise_entropy.integration.integrands import MASS, Integrand, plain
from precise_entropy.limits import MAX_EDGE_STEPS
from precise_entropy.log import logger
from precise_entropy.methods.base import Method, classical_obstacle
from precise_entropy.methods.integral import ENTROPY, Integral, PowerKernel
from precise_entropy.methods.phase.box import Box, arches_for
from precise_entropy.methods.phase.peaks import HIGH_ORDER
from precise_entropy.methods.phase.solution import Plan, integrate

_GUARD_BITS, _LEAST_BITS = 8, 20
_ORDER_OF_TWICE_THE_NODES, _BOX_STEPS = 40, 50
_FIRST_STEPS = 8
"""About how many an edge takes besides one for each zero."""


def phase_entropy(polynomial: Classical, bits: int) -> arb:
    # With a tilt, the integral is later divided by that of p_n².
    return _retried(
        lambda aim: planned_entropy(polynomial, Plan.of(polynomial, aim)),
        bits,
        log2(polynomial.square_integral),
    )


def phase_power(polynomial: Classical, kernel: PowerKernel, bits: int) -> arb:
    integrand = _power_integrand(polynomial, kernel)
    return _retried(
        lambda aim: planned_power(polynomial, integrand, Plan.of(polynomial, aim, integrand)),
        bits + math.ceil(max(log2(kernel.order), 0)),
        max(log2(kernel.order), 0),
    )


def _retried(attempt: Callable[[int], arb], bits: int, spare: float) -> arb:
    """The radius may be `spare` bits above 2^-bits."""

    def logged(aim: int) -> arb:
        logger.info("  working at about %d bits", working_bits(aim))
        return attempt(aim)

    return retried(logged, _first_aim(bits), bits - spare)


def planned_power(polynomial: Classical, integrand: Integrand, plan: Plan) -> arb:
    """ln ∫ (V·√(mass of w))^2q·tilt dx, over the mass of w."""
    with working_precision(
        working_bits(plan.bits, polynomial.crowding_bits) + _size_bits(polynomial) * integrand.is_steep
    ):
        mass, total = integrate(polynomial, [MASS, integrand], plan)
        with extra_precision(_size_bits(polynomial)):
            return (
                total.log()
                - ball(integrand.order) * mass.log()
                + ball(integrand.order - 1) * polynomial.log_mass()
            )


def _power_integrand(polynomial: Classical, kernel: PowerKernel) -> Integrand:
    """|p_n|^2q times the kernel's weight is V^2q times the tilt."""
    own, order = polynomial.orthogonality_weight, kernel.order
    weight = kernel.weight or polynomial.weight
    left, right = (
        0 if end is None or base is None else plain(end[1] - order * base[1])
        for end, base in ((weight.left, own.left), (weight.right, own.right))
    )
    decay = weight.linear - order * own.linear, weight.quadratic - order * own.quadratic
    return Integrand(plain(order), tilt=(left, right), decay=decay)


def _size_bits(polynomial: Classical) -> int:
    """The logarithm of the weight has about that many bits before the point."""
    size = polynomial.degree + sum(abs(exponent) for _, exponent in polynomial.weight.ends)
    return int(size).bit_length() + 16


def planned_entropy(polynomial: Classical, plan: Plan) -> arb:
    with working_precision(working_bits(plan.bits, polynomial.crowding_bits)):
        mass, total = integrate(polynomial, [MASS, Integrand(has_log=True, tilt=_tilt(polynomial))], plan)
        entropy = ball(polynomial.square_integral) * mass.log() - total / mass
        with extra_precision(_size_bits(polynomial)):
            return polynomial.mean_log_weight() + entropy


def _tilt(polynomial: Classical) -> tuple[int, int]:
    """The powers by which the weight of the integral exceeds that of orthogonality."""
    weight, own = polynomial.weight, polynomial.orthogonality_weight
    left, right = (
        0 if end is None or base is None else int(end[1] - base[1])
        for end, base in ((weight.left, own.left), (weight.right, own.right))
    )
    return left, right


def _first_aim(bits: int) -> int:
    return max(bits + _GUARD_BITS, _LEAST_BITS)


def _steps(polynomial: Classical, plan: Plan) -> float:
    sides = 1 if polynomial.is_symmetric else 2
    return sides * ((plan.zeros or polynomial.degree / 2) + _FIRST_STEPS) + polynomial.crowding_bits


def _work_of_steps(steps: float, halves: int, octaves: float, bits: int, working: int) -> dict[str, float]:
    """`octaves` is about log2 of the degree over the zeros in one edge."""
    step, nodes = multiplication_cost(working), halves * bits * octaves
    return {
        "steps": steps,
        "terms": steps * bits,
        "node_steps": (steps + 10) * bits**1.3 * step,
        "bulk_terms": halves * bits,
        "bulk_steps": halves * bits**2.4 * step,
        "bulk_nodes": nodes,
        "bulk_node_steps": nodes * bits * step,
    }


def _work(polynomial: Classical, bits: int, integrand: Integrand = MASS) -> Work:
    plan = Plan.of(polynomial, _first_aim(bits), integrand)
    halves = bool(plan.zeros) * (1 if polynomial.is_symmetric else 2)
    octaves = math.log2(polynomial.degree / (plan.zeros + 1) + 1)
    working = working_bits(plan.bits, polynomial.crowding_bits)
    return _work_of_steps(_steps(polynomial, plan), halves, octaves, plan.bits, working)


cost = CostModel(
    _work,
    steps=1.5e-4,
    terms=5e-6,
    node_steps=4.2,
    bulk_terms=6e-5,
    bulk_steps=0.08,
    bulk_nodes=5e-7,
    bulk_node_steps=0.02,
)


def cost_of_steps(steps: float, bits: int) -> float:
    """Estimated seconds for one edge and its junction."""
    work = _work_of_steps(steps, 1, 0, bits, working_bits(bits))
    return math.inf if steps > MAX_EDGE_STEPS else cost.seconds(work)


def _integrand_of(integral: Integral) -> tuple[Classical, Integrand]:
    """For the estimates, the entropy is like the mass."""
    polynomial, kernel = integral.polynomial, integral.kernel
    assert isinstance(polynomial, Classical)
    return polynomial, _power_integrand(polynomial, kernel) if isinstance(kernel, PowerKernel) else MASS


def _order_factor(order: Rational) -> float:
    """The nodes grow with the order, and the work on their rules with its square, until pieces are halved."""
    return (1 + float(min(order, 2 * HIGH_ORDER)) / _ORDER_OF_TWICE_THE_NODES) ** 2


def _cost(integral: Integral, bits: int) -> float:
    polynomial, integrand = _integrand_of(integral)
    seconds = cost(polynomial, bits, integrand) * _order_factor(integrand.order)
    if polynomial.is_symmetric and integrand != integrand.mirrored():
        seconds *= 2
    return seconds * (1 + _size_bits(polynomial) / 20) if integrand.is_steep else seconds


def _memory(integral: Integral, bits: int) -> float:
    polynomial, integrand = _integrand_of(integral)
    plan = Plan.of(polynomial, _first_aim(bits), integrand)
    return memory_of_steps(_steps(polynomial, plan), plan.bits)


def _evaluate(integral: Integral, bits: int) -> arb:
    polynomial, kernel = _integrand_of(integral)[0], integral.kernel
    return (
        phase_power(polynomial, kernel, bits)
        if isinstance(kernel, PowerKernel)
        else phase_entropy(polynomial, bits)
    )


def _box_order(integral: Integral) -> Rational:
    return plain(integral.kernel.order) if isinstance(integral.kernel, PowerKernel) else 1


def _box(integral: Integral, bits: int) -> arb:
    is_entropy, order = integral.kernel == ENTROPY, _box_order(integral)

    def attempt(aim: int) -> arb:
        with working_precision(working_bits(aim) + _GUARD_BITS):
            found = Box(integral.polynomial.degree, Integrand(order, is_entropy), aim).integral(
                arches_for(aim)
            )
            return -found if is_entropy else found.log()

    return _retried(attempt, bits, 0)


def _box_cost(integral: Integral, bits: int) -> float:
    pieces = 2 * arches_for(bits) + 2 * integral.polynomial.degree.bit_length()
    steps = bits * _order_factor(_box_order(integral)) * multiplication_cost(bits)
    return _BOX_STEPS * pieces * steps + cost_of_steps(0, bits)


METHOD = Method.either(
    lambda integral: isinstance(integral.polynomial, BoxWave),
    Method(lambda integral: None, _box_cost, lambda integral, bits: memory_of_steps(0, bits), _box),
    Method(classical_obstacle, _cost, _memory, _evaluate),
)
