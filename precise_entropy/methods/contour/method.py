"""E_n as one contour integral of p_n² log p_n, on a path where nothing is singular. It needs no zeros.

On an interval the path is a circle with a slit at each end: E = ln L + 2·(arc + σ_a slit₊ + σ_b slit₋),
each part divided by πLZ. On an unbounded support it is a ray. docs/proofs/contour.md has the proofs.
"""

import math
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import extra_precision, working_precision
from precise_entropy.balls.convert import ball, log2
from precise_entropy.balls.cost import CostModel, Work, multiplication_cost, product_cost, series_memory
from precise_entropy.balls.refine import with_enough_precision
from precise_entropy.errors import StepError
from precise_entropy.families import Hermite, Jacobi, Laguerre
from precise_entropy.families.circle import CircleForm
from precise_entropy.limits import MAX_COST, MAX_SERIES_BITS
from precise_entropy.memory import fits_in_memory
from precise_entropy.methods.base import Method
from precise_entropy.methods.contour import arc, far_arc, ray
from precise_entropy.methods.contour.slit import Slit

_CANCELLED_SHARE = 0.7
"""r^-s is 2 to this share of the bits. A smaller circle needs fewer terms, and cancels more."""
_SMALLEST_ROOT = 0.5


def root_radius(form: CircleForm, cancelled_bits: float) -> Fraction:
    """A short rational √r for which r^-s is about 2^cancelled_bits."""
    gap = min(1 - _SMALLEST_ROOT, -math.expm1(-cancelled_bits * math.log(2) / (2 * float(form.s) + 1e-9)))
    scale = 2 ** (6 - math.floor(math.log2(gap)))
    return 1 - Fraction(round(gap * scale), scale)


def slit_sum(form: CircleForm, log_scale: arb, root: Fraction, bits: int) -> arb:
    """σ_a slit₊ + σ_b slit₋, times exp(log_scale). σ vanishes at an end with an even exponent."""
    total = arb(0)
    for end in _singular_ends(form):
        total += ball(end.a / 2).sin_pi() * Slit(end, log_scale, bits).integral(root)
    return total


def summed_entropy(polynomial: Jacobi, bits: int) -> arb:
    """With the circle as a sum of O(n) terms."""
    form = CircleForm.of(polynomial)
    root = _root_for(form, bits)
    with working_precision(_slit_bits(form, root, bits)):
        log_norm = polynomial.log_circle_norm()
        log_scale = -log_norm - form.log_mass()
        total = arc.arc_sum(form, log_norm, log_scale, root * root, bits + 2)
        return log_norm + 2 * (total + slit_sum(form, log_scale, root, bits + 4))


def expanded_entropy(polynomial: Jacobi, bits: int) -> arb:
    """With the circle as a few integrals, for a Gegenbauer polynomial of high degree."""
    form = CircleForm.of(polynomial)
    root, angle = root_radius(form, far_arc.cancelled_bits(form, bits)), far_arc.split_angle(form, bits)
    if angle is None:
        raise StepError("the degree is too low for the expansion on the circle")

    def attempt() -> arb:
        log_norm = polynomial.log_circle_norm()
        log_scale = -log_norm - form.log_mass()
        total = far_arc.FarArc(form, log_scale, root * root, angle, bits + 5).integral()
        with extra_precision(-far_arc.spare_bits(form, bits)):
            slit = slit_sum(form, log_scale, root, bits + 4)
        return log_norm + 2 * (total + slit)

    return with_enough_precision(attempt, far_arc.working_bits(form, bits), bits)


def _singular_ends(form: CircleForm) -> list[CircleForm]:
    return ([form] if form.a % 2 else []) + ([form.reflected()] if form.b % 2 else [])


def _root_for(form: CircleForm, bits: int) -> Fraction:
    return root_radius(form, _CANCELLED_SHARE * max(bits, 8))


def _slit_bits(form: CircleForm, root: Fraction, bits: int) -> int:
    cancelled = -2 * float(form.s) * math.log1p(root - 1) / math.log(2)
    return math.ceil(bits + cancelled + 2 * log2(form.s + 2)) + 16


def _summed_size(form: CircleForm, root: Fraction, bits: int) -> tuple[int, int]:
    """The terms of the series on the circle, and their bits."""
    terms = (
        arc.estimated_terms(form, root * root, bits) if _singular_ends(form) else math.ceil(1.4 * form.s) + 2
    )
    return terms, arc.estimated_bits(form, root * root, bits)


def _summed_memory(form: CircleForm, bits: int) -> float:
    return series_memory(*_summed_size(form, _root_for(form, bits), bits))


def _summed_work(form: CircleForm, bits: int) -> Work:
    root, ends = _root_for(form, bits), _singular_ends(form)
    terms, point_bits = _summed_size(form, root, bits)
    if terms * point_bits > MAX_SERIES_BITS:
        return None
    # The weight's series, as a share of a full one
    weight = min(float(form.a + form.b) / terms, 1) if form.has_polynomial_weight else 1
    product, step = product_cost(terms, point_bits), multiplication_cost(_slit_bits(form, root, bits))
    nodes = sum(bits * (1.1 + 0.07 * max(0.0, -log2(end.alpha + 1))) for end in ends)
    return {
        "parts": 1 + len(ends),
        "products": product,
        "weight_products": weight * product,
        "terms": terms,
        "weight_terms": weight * terms,
        "nodes": nodes,
        "series_steps": nodes * min(form.pairs, 0.45 * bits) * step,
        "function_steps": nodes * step,
    }


summed_cost = CostModel(
    _summed_work,
    parts=2.2e-4,
    products=5.4,
    weight_products=1.5,
    terms=2.6e-6,
    weight_terms=2.4e-6,
    nodes=2.5e-6,
    series_steps=1,
    function_steps=25,
)


def _cost(polynomial: Jacobi | Laguerre | Hermite, bits: int) -> float:
    if not isinstance(polynomial, Jacobi):
        return ray.cost(polynomial, bits)
    form = CircleForm.of(polynomial)
    return min(summed_cost(form, bits), far_arc.cost(form, bits))


def _is_expanded(form: CircleForm, bits: int) -> bool:
    """The expansion takes next to no memory, so it also serves where the sum does not fit."""
    cost = far_arc.cost(form, bits)
    if cost == math.inf:
        return False
    return cost < summed_cost(form, bits) or (
        cost <= MAX_COST and not fits_in_memory(_summed_memory(form, bits))
    )


def _memory(polynomial: Jacobi | Laguerre | Hermite, bits: int) -> float:
    if not isinstance(polynomial, Jacobi):
        return ray.memory(polynomial, bits)
    form = CircleForm.of(polynomial)
    return 0 if _is_expanded(form, bits) else _summed_memory(form, bits)


def contour_entropy(polynomial: Jacobi | Laguerre | Hermite, bits: int) -> arb:
    if not isinstance(polynomial, Jacobi):
        return ray.ray_entropy(polynomial, bits)
    if _is_expanded(CircleForm.of(polynomial), bits):
        return expanded_entropy(polynomial, bits)
    return summed_entropy(polynomial, bits)


METHOD = Method.for_classical_entropy(_cost, _memory, contour_entropy)
