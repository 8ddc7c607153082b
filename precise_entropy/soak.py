"""A seeded search for a wrong enclosure: random cases at low precision, where the bounds set the radius.

Each ball is compared with a far narrower one from a method that shares no formula with it.
"""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, ball_between, endpoints, plus_minus
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number
from precise_entropy.errors import DomainError, LimitError, PrecisionError
from precise_entropy.families import Gegenbauer, Hermite, Jacobi, Laguerre, Polynomial
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods import contour, dispatch, far_arc
from precise_entropy.methods.series import partial_sum
from precise_entropy.polynomials import jacobi_entropy, laguerre_entropy
from precise_entropy.quantities import QUANTITIES, Parameter, Value
from precise_entropy.recurrence import Recurrence, recurrence_entropy
from precise_entropy.truncation import tail_bound, true_remainder, zero_bound

_MOST_COST = 0.25
_EXTRA_BITS = 30


@dataclass(frozen=True)
class Trial:
    """One case. `outcome` is "ok", "refused" (a ball that is not finite) or "wrong"."""

    kind: str
    description: str
    outcome: str


def run_trial(seed: int, index: int) -> Trial:
    """Case number `index` of a seed. It depends on nothing else, so it can be run again alone."""
    rng = random.Random(f"{seed}/{index}")
    draw = rng.choices(list(_KINDS), weights=list(_KINDS.values()))[0]
    kind, description, found, reference = draw(rng)
    if not (found.is_finite() and reference.is_finite()):
        outcome = "refused"
    else:
        (low, high), (true_low, true_high) = endpoints(found), endpoints(reference)
        outcome = "ok" if low <= true_high and true_low <= high else "wrong"
    return Trial(kind, description, outcome)


Case = tuple[str, str, arb, arb]


def _degree(rng: random.Random, most: int) -> int:
    return int(math.exp(rng.uniform(0, math.log(most + 1))))


def _exponent(rng: random.Random) -> Fraction:
    """Above −1: often an integer or a half, near one, near −1, or large."""
    tiny = Fraction(1, 10 ** rng.randint(1, 25))
    return rng.choice(
        [
            Fraction(rng.randint(-1, 12), 2),
            Fraction(rng.randint(0, 6)),
            Fraction(rng.randint(-1, 8), 2) + rng.choice((-1, 1)) * tiny,
            tiny - 1,
            Fraction(rng.randint(-96, 500), 97),
            Fraction(rng.randint(-96, 500), 97),
            Fraction(rng.randint(20, 900), rng.randint(1, 4)),
        ]
    )


def _polynomial(rng: random.Random) -> Polynomial:
    n, alpha = _degree(rng, 40), _exponent(rng)
    gegenbauer = Gegenbauer(n, alpha + Fraction(1, 2))
    others = [
        Jacobi(n, alpha, _exponent(rng)),
        Laguerre(min(n, 12), min(alpha, Fraction(40)), rng.randint(0, 1)),
        Hermite(n),
    ]
    return rng.choices([gegenbauer, *others], weights=[10, 6, 2, 1])[0]


def _witness(name: str, polynomial: Polynomial, bits: int) -> arb:
    """Methods that find zeros are checked by the contour, and the others by the quadrature."""
    uses_zeros = name in ("quadrature", "elementary", "potential")
    return dispatch.run("contour" if uses_zeros else "quadrature", polynomial, bits + _EXTRA_BITS)


def _method_case(rng: random.Random) -> Case:
    while True:
        polynomial, name = _polynomial(rng), rng.choice(dispatch.METHOD_NAMES[len(dispatch.CHOOSERS) :])
        bits = rng.randint(-4, 24) if rng.random() < 0.8 else rng.randint(25, 130)
        if dispatch.method_named(name).obstacle(polynomial):
            continue
        if (
            max(dispatch.choose(method, polynomial, max(bits, 1))[1] for method in (name, "contour"))
            < _MOST_COST
        ):
            found = dispatch.method_named(name).evaluate(polynomial, bits)
            return name, f"{polynomial} at {bits} bits", found, _witness(name, polynomial, bits)


def _large_degree_case(rng: random.Random) -> Case:
    while True:
        polynomial, bits = (
            Gegenbauer(rng.randint(60, 2500), min(_exponent(rng), Fraction(3)) + Fraction(1, 2)),
            rng.randint(0, 40),
        )
        if far_arc.split_angle(CircleForm.of(polynomial), bits) is not None:
            found = contour.expanded_entropy(polynomial, bits)
            return (
                "large degree",
                f"{polynomial} at {bits} bits",
                found,
                contour.summed_entropy(polynomial, bits + _EXTRA_BITS),
            )


def _parameter(rng: random.Random, parameter: Parameter) -> Value:
    if parameter.kind == "integers":
        return tuple(sorted((rng.randint(0, 8) for _ in range(rng.randint(1, 4))), reverse=True))
    return rng.randint(-2, 9) if parameter.kind == "integer" else min(_exponent(rng), Fraction(30))


def _quantity_case(rng: random.Random) -> Case:
    entropies = [
        q for q in QUANTITIES.values() if q.name not in ("gegenbauer-moment", "gegenbauer-truncation")
    ]
    quantity, digits = rng.choice(entropies), rng.randint(1, 8)
    while True:
        values = tuple(_parameter(rng, parameter) for parameter in quantity.parameters)
        try:
            found, reference = (
                quantity.enclose(values, digits),
                quantity.enclose(values, digits + 8, "witness"),
            )
        except DomainError:
            continue
        return (
            "quantity",
            f"{quantity.name} with {quantity.label(values)} at {digits} digits",
            found.to_arb(),
            reference.to_arb(),
        )


def _best(compute: Callable[[], Enclosure]) -> arb:
    try:
        return compute().to_arb()
    except PrecisionError as error:
        return arb.nan() if error.best is None else error.best.to_arb()
    except LimitError:
        return arb.nan()


def _ball_case(rng: random.Random) -> Case:
    """The enclosure for a ball of parameters must hold the value at its edge."""
    n, middle = _degree(rng, 12), min(_exponent(rng), Fraction(30))
    radius = min(middle + 1, Fraction(1)) / 2 ** rng.randint(2, 40)
    family = rng.choice(["gegenbauer", "jacobi", "laguerre"])

    def entropy(exponent: Number, digits: int) -> Enclosure:
        if family == "laguerre":
            return laguerre_entropy(n, exponent, digits=digits)
        return jacobi_entropy(
            n, exponent, exponent if family == "gegenbauer" else "1/3", digits=digits, density=n % 2 == 0
        )

    with working_precision(200):
        span = ball_between(middle - radius, middle + radius)
    at_edge = entropy(middle + rng.choice((-1, 1)) * radius, 16).to_arb()
    return (
        "ball parameter",
        f"{family}, n = {n}, exponent {middle} ± {radius}",
        _best(lambda: entropy(span, 3)),
        at_edge,
    )


def _recurrence_case(rng: random.Random) -> Case:
    """A classical measure's rows, cut short and perhaps disturbed, must still enclose its entropy."""
    n, alpha = _degree(rng, 6), _exponent(rng)
    polynomial = rng.choice(
        [Jacobi(n, alpha, alpha), Jacobi(n, alpha, _exponent(rng)), Laguerre(n, alpha), Hermite(n)]
    )
    rows = [polynomial.recurrence(k) for k in range(n + 2 + _degree(rng, 60))]
    error = min(square for _, square in rows[1:]) / 10 ** rng.randint(3, 12) * rng.randint(0, 1)
    moved = [[value + rng.choice((-1, 1)) * error for value in column] for column in zip(*rows, strict=True)]
    method = "matrix" if isinstance(polynomial, Jacobi) and rng.random() < 0.3 else "gauss"
    data = Recurrence.monic(moved[0], moved[1][1:], uncertainty=error)
    found = _best(lambda: recurrence_entropy(n, data, method=method))
    return (
        f"recurrence by {method}",
        f"{polynomial}, {len(rows)} rows ± {error}",
        found,
        dispatch.run("quadrature", polynomial, 50),
    )


def _constant_tail_case(rng: random.Random) -> Case:
    while True:
        count, n = rng.randint(1, 5), _degree(rng, 6)
        columns = [[Fraction(rng.randint(*span), 100) for _ in range(count)] for span in ((-15, 15), (8, 27))]
        data = Recurrence.monic(columns[0], columns[1], constant_tail=True)
        endless = Recurrence.monic(*zip(*data.rows(150), strict=True))
        try:
            found = _best(lambda: recurrence_entropy(n, data, digits=3))  # noqa: B023
        except DomainError:
            continue
        return "constant tail", f"n = {n}, rows {columns}", found, recurrence_entropy(n, endless).to_arb()


def _remainder_case(rng: random.Random) -> Case:
    """The true remainder by its cheaper way, or a bound on it, against the quadrature minus a partial sum."""
    n, lam = _degree(rng, 12), min(_exponent(rng), Fraction(8)) + Fraction(1, 2)
    start, polynomial = n + max(math.floor(lam), 0) + _degree(rng, 3000), Gegenbauer(n, lam)
    function = rng.choice([true_remainder, tail_bound if lam >= 0 else zero_bound, zero_bound])
    found = _best(lambda: function(n, lam, start, digits=2))
    with working_precision(200):
        if function is not true_remainder and found.is_finite():
            found = plus_minus(ball(endpoints(found)[1]))
        reference = dispatch.run("quadrature", polynomial, 100) - partial_sum(polynomial, start, 100)
    return "remainder", f"{function.__name__} of {polynomial} at N = {start}", found, reference


_KINDS: dict[Callable[[random.Random], Case], int] = {
    _method_case: 70,
    _large_degree_case: 6,
    _quantity_case: 8,
    _ball_case: 3,
    _recurrence_case: 7,
    _constant_tail_case: 2,
    _remainder_case: 4,
}
