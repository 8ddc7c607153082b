"""The functions that a tree holds. Each is one record, and every other function is written in them.

A function takes one formula y, and then any rational orders. docs/proofs/special.md has the proofs.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from flint import acb, arb, arb_series, fmpq_poly

from precise_entropy.balls.convert import Rational, plus_minus, to_fmpq
from precise_entropy.errors import DomainError
from precise_entropy.formulas import bounds, special
from precise_entropy.formulas.scaled import Scaled, continued
from precise_entropy.formulas.tree import EULER, ONE, PI, ZERO, Node, add, multiply, number, polynomial, power
from precise_entropy.limits import MAX_EXACT_FACTORIAL

Range = tuple[Fraction | float, Fraction | float]
"""Its ends are floats only where they are infinite."""
WHOLE_LINE: Range = (-math.inf, math.inf)
_POSITIVE: Range = (Fraction(0), math.inf)
_WITHIN_1: Range = (Fraction(-1), Fraction(1))
_HALF = Fraction(1, 2)


class Asymptote(NamedTuple):
    """For y → +∞, the function is `growth` times a bounded factor."""

    growth: Node
    limit: Node
    """The factor runs monotonically towards this, unless `spread` is given."""
    spread: Callable[[arb], arb] | None = None
    """A ball round the factor over the limit, from the least y."""


class NearZero(NamedTuple):
    """For y → +0, the function is closed + front·Σ coefficient(k)·small^k. |coefficient(k)| ≤ size/k!"""

    closed: Node
    front: Node = ZERO
    small: Node = ZERO
    coefficient: Callable[[int], Rational] = lambda k: 0
    size: Rational = 0


@dataclass(frozen=True)
class Primitive:
    value: Callable[..., arb]
    """At a real ball. It is NaN where the function is not real."""
    box: Callable[..., Scaled]
    """On a complex box, given as `Scaled`. A finite result proves that the function is analytic there."""
    series: Callable[..., arb_series]
    """Of a series, at whose first term the function is analytic."""
    exact: Callable[..., Node | None] = lambda y, *orders: None
    """A simpler tree for the same value, if there is one."""
    parity: int = 0
    """1 if it is even, and −1 if odd."""
    range: Range = WHOLE_LINE
    is_singular: bool = False
    """Whether it is not analytic at y = 0."""
    needs_positive: bool = False
    """Whether it is real and finite only for y > 0."""
    near_zero: Callable[..., NearZero] | None = None
    far: Callable[..., Node | Asymptote | None] = lambda y, side, *orders: None
    """For y → side·∞, another tree for the same value, or an asymptote. `expansion.py` has its own series for
    the elementary functions."""
    slope: Callable[..., Node] | None = None
    """The derivative in y, if a tree can hold it. `sign` has none, so that no jump is overlooked."""


def call(kind: str, argument: Node, *orders: Rational) -> Node:
    numbers = tuple(map(Fraction, orders))
    return PRIMITIVES[kind].exact(argument, *numbers) or Node(kind, (argument,), numbers)


def needs_positive(node: Node) -> bool:
    return node.kind in PRIMITIVES and PRIMITIVES[node.kind].needs_positive


def is_partial(node: Node) -> bool:
    """Whether the operation has no value at some real arguments."""
    is_power = node.kind == "power"
    return (node.numbers[0] < 0 or node.numbers[0].denominator > 1) if is_power else needs_positive(node)


def with_parts(node: Node, parts: tuple[Node, ...]) -> Node:
    """The same operation on other parts."""
    if node.kind in ("sum", "product"):
        return add(*parts) if node.kind == "sum" else multiply(*parts)
    return (
        power(parts[0], node.numbers[0]) if node.kind == "power" else call(node.kind, parts[0], *node.numbers)
    )


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """The same operation on changed parts. A constant stays as it is."""
    return node if node.is_constant or not node.parts else with_parts(node, tuple(map(change, node.parts)))


exp, log, sin, cos, atan = (partial(call, kind) for kind in ("exp", "log", "sin", "cos", "atan"))


def sqrt(y: Node) -> Node:
    return power(y, _HALF)


def gamma(y: Node) -> Node:
    if (reciprocal := call("rgamma", y)) == ZERO:
        raise DomainError(f"the formula is not finite: gamma has a pole at {y.rational}")
    return power(reciprocal, -1)


def reduced_besseli(y: Node, order: Fraction) -> Node:
    """I_ν(y)/y^ν for any ν. The primitive needs ν > −1/2."""
    return call("besseli", y, order) if order > -_HALF else _from_higher_orders(y, order)


def _from_higher_orders(y: Node, order: Fraction) -> Node:
    """The same from two orders of 1/2 or more, whose factors are polynomials in y²."""
    first, second = fmpq_poly([1]), fmpq_poly([0])
    while order < _HALF:  # f_ν = (2ν + 2)·f_(ν+1) + y²·f_(ν+2)
        first, second, order = first * to_fmpq(2 * order + 2) + second, first.left_shift(1), order + 1
    return add(*(_in_square(f, y) * call("besseli", y, order + k) for k, f in enumerate((first, second))))


def _in_square(factor: fmpq_poly, y: Node) -> Node:
    return add(*((power(y, 2 * k) if k else ONE) * c for k, c in enumerate(polynomial(factor).numbers)))


def _at_zero(value: Node, y: Node) -> Node | None:
    return value if y == ZERO else None


def _of_value(function: Callable[..., Scaled]) -> Callable[..., Scaled]:
    return lambda y, *orders: function(y.value(), *orders)


def _elementary(kind: str) -> Callable[[Scaled], Scaled]:
    return lambda y: Scaled.plain(continued(kind, y.value()))


def _exact_log(y: Node) -> Node | None:
    if y.rational is not None and y.rational <= 0:
        raise DomainError(f"the formula is not real and finite: it takes the logarithm of {y.rational}")
    return y.parts[0] if y.kind == "exp" else ZERO if y == ONE else None


def _exact_abs(y: Node) -> Node | None:
    return y if y.kind == "exp" else None if y.rational is None else number(abs(y.rational))


def _exact_sign(y: Node) -> Node | None:
    return None if y.rational is None else number((y.rational > 0) - (y.rational < 0))


def _exact_rgamma(y: Node) -> Node | None:
    if y.rational is None or y.rational.denominator > 1 or y.rational > MAX_EXACT_FACTORIAL:
        return None
    return number(Fraction(1, math.factorial(int(y.rational) - 1)) if y.rational > 0 else 0)


def _harmonic(count: int) -> Fraction:
    return sum((Fraction(1, k) for k in range(1, count + 1)), Fraction(0))


def _expint_near_zero(y: Node, order: Fraction) -> NearZero:
    """DLMF 8.19.8 and 8.19.10"""

    def coefficient(k: int) -> Fraction:
        return (_harmonic(k) if k + 1 == order else 1 / (order - k - 1)) / math.factorial(k)

    if order.denominator > 1 or order < 1:
        nearest = abs(order - max(round(order), 1))
        return NearZero(power(y, order - 1) * gamma(number(1 - order)), ONE, -y, coefficient, 1 / nearest)
    n = int(order)
    closed = -power(-y, n - 1) * (log(y) + EULER) / math.factorial(n - 1)
    return NearZero(closed, ONE, -y, coefficient, _harmonic(n))


def _besselk_near_zero(y: Node, order: Fraction) -> NearZero:
    """DLMF 10.27.4 and 10.31.1"""
    if order.denominator > 1:
        falling, rising = (power(y, nu) * reduced_besseli(y, nu) for nu in (-order, order))
        return NearZero((falling - rising) * PI / (sin(PI * order) * 2))
    n, half = int(order), y / 2
    poles = (
        power(half, 2 * k - n) * Fraction((-1) ** k * math.factorial(n - k - 1), 2 * math.factorial(k))
        for k in range(n)
    )
    logarithm = (log(half) + EULER) * power(-y, n) * reduced_besseli(y, order)

    def coefficient(k: int) -> Fraction:
        return (_harmonic(k) + _harmonic(n + k)) / (math.factorial(k) * math.factorial(n + k))

    return NearZero(add(*poles) - logarithm, power(-half, n) / 2, power(half, 2), coefficient, 2)


def _erfc_far(y: Node, side: int) -> Node | Asymptote:
    return Asymptote(exp(-power(y, 2)) / y, ONE / sqrt(PI)) if side > 0 else -call("erfc", -y) + 2


def _besseli_far(y: Node, side: int, order: Fraction) -> Node | Asymptote:
    if side < 0:
        return call("besseli", -y, order)
    if order < _HALF:  # Its factor is not monotone.
        return _from_higher_orders(y, order)
    return Asymptote(exp(y) * power(y, -order - _HALF), ONE / sqrt(PI * 2))


def _airyai_far(y: Node, side: int) -> Node | None:
    zeta = power(y, Fraction(3, 2)) * Fraction(2, 3) if side > 0 else None
    return zeta and sqrt(y / 3) * call("besselk", zeta, Fraction(1, 3)) / PI


def _stirling(least: arb) -> arb:
    return plus_minus(bounds.stirling_rest(least)).exp()


def _rgamma_far(y: Node, side: int) -> Asymptote | None:
    return Asymptote(exp(y - (y - _HALF) * log(y)), ONE / sqrt(PI * 2), _stirling) if side > 0 else None


def _gamma_modulus_far(y: Node, side: int, shift: Fraction) -> Asymptote:
    size = power(power(y, 2) + shift * shift, (shift - _HALF) / 2)
    return Asymptote(size * exp(-y * atan(y / shift) - shift), sqrt(PI * 2), _stirling)


def _sign_series(y: arb_series) -> arb_series:
    return y * 0 + y[0].sgn()


def _erf_slope(y: Node) -> Node:
    return exp(-power(y, 2)) * 2 / sqrt(PI)


PRIMITIVES: dict[str, Primitive] = {
    "exp": Primitive(
        arb.exp,
        lambda y: Scaled(y.value(), acb(1)),
        arb_series.exp,
        partial(_at_zero, ONE),
        range=_POSITIVE,
        slope=exp,
    ),
    "log": Primitive(
        arb.log,
        lambda y: Scaled.plain(y.exponent + continued("log", y.factor)),
        arb_series.log,
        _exact_log,
        is_singular=True,
        needs_positive=True,
        slope=lambda y: power(y, -1),
    ),
    "abs": Primitive(
        abs,
        lambda y: Scaled(y.exponent, continued("abs", y.factor)),
        lambda y: y * y[0].sgn(),
        _exact_abs,
        1,
        _POSITIVE,
        is_singular=True,
        slope=partial(call, "sign"),
    ),
    "sign": Primitive(
        arb.sgn,
        lambda y: Scaled.plain(continued("sign", y.factor)),
        _sign_series,
        _exact_sign,
        -1,
        _WITHIN_1,
        is_singular=True,
    ),
    "sin": Primitive(
        arb.sin, _elementary("sin"), arb_series.sin, partial(_at_zero, ZERO), -1, _WITHIN_1, slope=cos
    ),
    "cos": Primitive(
        arb.cos,
        _elementary("cos"),
        arb_series.cos,
        partial(_at_zero, ONE),
        1,
        _WITHIN_1,
        slope=lambda y: -sin(y),
    ),
    "atan": Primitive(
        arb.atan,
        _elementary("atan"),
        arb_series.atan,
        partial(_at_zero, ZERO),
        -1,
        slope=lambda y: power(power(y, 2) + 1, -1),
    ),
    "erf": Primitive(
        arb.erf,
        _of_value(special.erf_box),
        arb_series.erf,
        partial(_at_zero, ZERO),
        parity=-1,
        range=_WITHIN_1,
        far=lambda y, side: (ONE - call("erfc", y * side)) * side,
        slope=_erf_slope,
    ),
    "erfc": Primitive(
        partial(special.monotone, arb.erfc),
        _of_value(special.erfc_box),
        arb_series.erfc,
        partial(_at_zero, ONE),
        range=(Fraction(0), Fraction(2)),
        far=_erfc_far,
        slope=lambda y: -_erf_slope(y),
    ),
    "rgamma": Primitive(
        arb.rgamma,
        _of_value(special.reciprocal_gamma_box),
        arb_series.rgamma,
        _exact_rgamma,
        far=_rgamma_far,
    ),
    "gamma_modulus": Primitive(
        special.gamma_modulus,
        _of_value(special.gamma_modulus_box),
        special.gamma_modulus_series,
        parity=1,
        range=_POSITIVE,
        far=_gamma_modulus_far,
    ),
    "expint": Primitive(
        special.expint,
        _of_value(special.expint_box),
        special.expint_series,
        range=_POSITIVE,
        is_singular=True,
        needs_positive=True,
        near_zero=_expint_near_zero,
        far=lambda y, side, order: Asymptote(exp(-y) / y, ONE) if side > 0 else None,
        slope=lambda y, order: -call("expint", y, order - 1),
    ),
    "besselk": Primitive(
        special.besselk,
        _of_value(special.besselk_box),
        special.besselk_series,
        range=_POSITIVE,
        is_singular=True,
        needs_positive=True,
        near_zero=_besselk_near_zero,
        far=lambda y, side, order: Asymptote(exp(-y) / sqrt(y), sqrt(PI / 2)) if side > 0 else None,
        slope=lambda y, order: -(call("besselk", y, abs(order - 1)) + call("besselk", y, order + 1)) / 2,
    ),
    "besseli": Primitive(
        special.reduced_besseli,
        _of_value(special.reduced_besseli_box),
        special.reduced_besseli_series,
        parity=1,
        range=_POSITIVE,
        far=_besseli_far,
        slope=lambda y, order: y * call("besseli", y, order + 1),
    ),
    "airyai": Primitive(
        arb.airy_ai, _of_value(special.airyai_box), arb_series.airy_ai, range=_WITHIN_1, far=_airyai_far
    ),
}
"""`rgamma` is 1/Γ(y), `gamma_modulus` is |Γ(order + iy)|, and `besseli` is I(y)/y^order. `besselk` needs an
order from 0 up."""
