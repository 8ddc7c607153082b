"""The special functions at a real point and on a complex box. docs/proofs/special.md has the proofs.

FLINT's own bounds on a wide box are of little use, so it is asked only at points.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import acb, acb_series, arb, arb_series

from precise_entropy.balls.context import BOUND_BITS, current_precision, extra_precision, working_precision
from precise_entropy.balls.convert import ball, complex_nan, plus_minus_complex
from precise_entropy.formulas import bounds
from precise_entropy.formulas.scaled import Scaled
from precise_entropy.limits import MAX_FORMULA_BITS, MAX_GAMMA_SHIFT

Real = Callable[[arb], arb]
_NOT_ANALYTIC = Scaled.plain(complex_nan())
_LEAST_FOR_STIRLING = 2
_LEAST_FOR_U = 40


def _accurate(function: Real, point: arb) -> arb:
    """At an exact point, with the bits that FLINT's series cancel."""
    wanted, extra = current_precision() - 8, 16
    while True:
        with extra_precision(extra):
            value = function(point)
        if value.rel_accuracy_bits() >= wanted or extra > MAX_FORMULA_BITS:
            return value
        extra = 2 * extra + wanted // 2


def monotone(function: Real, y: arb) -> arb:
    """On a ball, from its two ends."""
    if not y.is_finite():
        return arb.nan()
    if y.is_exact():
        return _accurate(function, y)
    return _accurate(function, y.lower()).union(_accurate(function, y.upper()))


def positive_only(function: Real, y: arb) -> arb:
    return monotone(function, y) if y > 0 else arb.nan()


def scaled_besselk(x: arb, order: Fraction) -> arb:
    """e^x·K_ν(x) = √π·(2x)^ν·U(ν + 1/2, 2ν + 1, 2x). Far out, FLINT's own K of an integer order is slow."""
    if order.denominator > 1 or not x > _LEAST_FOR_U:
        return x.bessel_k(ball(order), scaled=True)
    return (
        arb.pi().sqrt()
        * (2 * x) ** int(order)
        * acb(2 * x).hypgeom_u(ball(order) + 0.5, 2 * int(order) + 1).real
    )


def besselk(y: arb, order: Fraction) -> arb:
    return positive_only(lambda x: scaled_besselk(x, order) / x.exp(), y)


def expint(y: arb, order: Fraction) -> arb:
    return positive_only(lambda x: x.expint(ball(order)), y)


def reduced_besseli(y: arb, order: Fraction) -> arb:
    """I_ν(y)/y^ν, which is entire and even. For ν > −1/2 it rises with |y|."""
    series = monotone(lambda x: (x * x / 4).hypgeom_0f1(ball(order + 1), regularized=True), _modulus(y))
    return series / 2 ** ball(order)


def _modulus(y: arb) -> arb:
    return y.abs_lower().union(y.abs_upper()).nonnegative_part() if y.is_finite() else y


def gamma_modulus(y: arb, shift: Fraction) -> arb:
    """|Γ(shift + iy)|, which falls with |y|."""
    return monotone(lambda x: acb(ball(shift), x).lgamma().real.exp(), _modulus(y))


def laplace_box(function: Real, box: acb, is_entire: bool) -> acb:
    """For S(z) = ∫ exp(−zt) dμ(t) with μ ≥ 0 on t ≥ 0. It converges for Re z > 0, or everywhere."""
    left, middle = box.real.lower(), box.real.mid()
    if not box.is_finite() or not (is_entire or left > 0):
        return complex_nan()
    before = (left - (abs(left).max(1) if is_entire and left > -1 else abs(left)) / 8).mid()
    with working_precision(BOUND_BITS):
        at_before, at_left = _accurate(function, before), _accurate(function, left)
    change = bounds.laplace_change(at_before, at_left, left - before, abs(box - middle))
    # |S(z)| ≤ S(Re z) ≤ S(left)
    return (
        _accurate(function, middle) + plus_minus_complex(change)
        if change < at_left
        else plus_minus_complex(at_left)
    )


def erfc_box(box: acb) -> Scaled:
    if box.real.mid() < 0:
        return Scaled.plain(2 - erfc_box(-box).value())
    return Scaled(-box * box, laplace_box(lambda x: x.erfc() * (x * x).exp(), box, is_entire=True))


def erf_box(box: acb) -> Scaled:
    side = 1 if box.real > 1 else -1 if box.real < -1 else 0
    return Scaled.plain(side * (1 - erfc_box(side * box).value()) if side else box.erf())


def expint_box(box: acb, order: Fraction) -> Scaled:
    return Scaled(-box, laplace_box(lambda x: x.expint(ball(order)) * x.exp(), box, is_entire=False))


def besselk_box(box: acb, order: Fraction) -> Scaled:
    return Scaled(-box, laplace_box(lambda x: scaled_besselk(x, order), box, is_entire=False))


def reduced_besseli_box(box: acb, order: Fraction) -> Scaled:
    box = -box if box.real.mid() < 0 else box
    return Scaled(box, laplace_box(lambda x: reduced_besseli(x, order) * (-x).exp(), box, is_entire=True))


def airyai_box(box: acb) -> Scaled:
    if not box.real > 1 or not (zeta := box * box.sqrt() * 2 / 3).real > 0:
        return Scaled.plain(box.airy_ai())
    # Ai(z) = √(z/3)·K_{1/3}(ζ)/π
    exponent, factor = besselk_box(zeta, Fraction(1, 3))
    return Scaled(exponent + (box / 3).log() / 2, factor / arb.pi())


def _log_gamma_box(box: acb) -> acb:
    """The principal ln Γ, by the mean of ψ along a segment. NaN if the box meets the cut."""
    if not (box.real > 0 or abs(box.imag) > 0):
        return complex_nan()
    logarithm = box.log()
    digamma = logarithm + plus_minus_complex(
        bounds.digamma_excess(box.abs_lower(), logarithm.imag.abs_upper())
    )
    return box.mid().lgamma() + digamma * (box - box.mid())


def reciprocal_gamma_box(box: acb) -> Scaled:
    if not box.real > -MAX_GAMMA_SHIFT:
        return _NOT_ANALYTIC
    # 1/Γ(z) = z(z + 1)…(z + k − 1)/Γ(z + k)
    shift = math.ceil(float((_LEAST_FOR_STIRLING - box.real.lower()).max(0)))
    return Scaled(-_log_gamma_box(box + shift), math.prod((box + k for k in range(shift)), start=acb(1)))


def gamma_modulus_box(box: acb, shift: Fraction) -> Scaled:
    """The root of Γ(shift + iz)·Γ(shift − iz)."""
    turned, real = box * acb(0, 1), ball(shift)
    return Scaled((_log_gamma_box(real + turned) + _log_gamma_box(real - turned)) / 2, acb(1))


def _composed(derivative: Callable[[int], arb], z: arb_series) -> arb_series:
    """A function of the series z, from its derivatives at the first term."""
    outer = arb_series([derivative(k) / math.factorial(k) for k in range(z.prec)], prec=z.prec)
    found: arb_series = outer(arb_series([0, *z.coeffs()[1:]], prec=z.prec))
    return found


def expint_series(y: arb_series, order: Fraction) -> arb_series:
    return _composed(lambda k: (-1) ** k * expint(y[0], order - k), y)  # E_ν′ = −E_(ν−1)


def reduced_besseli_series(y: arb_series, order: Fraction) -> arb_series:
    """In z = y²/2, a derivative raises the order by 1."""
    return _composed(lambda k: reduced_besseli(y[0], order + k), y * y / 2)


def besselk_series(y: arb_series, order: Fraction) -> arb_series:
    """The same holds for K_ν(y)/y^ν, with a change of sign."""
    reduced = _composed(lambda k: (-1) ** k * besselk(y[0], order + k) / y[0] ** ball(order + k), y * y / 2)
    return reduced * (y.log() * ball(order)).exp()


def gamma_modulus_series(y: arb_series, shift: Fraction) -> arb_series:
    argument = acb_series([acb(0, c) for c in y.coeffs()], prec=y.prec) + ball(shift)
    return arb_series([c.real for c in argument.lgamma().coeffs()], prec=y.prec).exp()
