"""The strata of whole quantities, and of parameters that are balls."""

import random
from fractions import Fraction

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball_between
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number
from precise_entropy.errors import DomainError
from precise_entropy.polynomials import jacobi_entropy, laguerre_entropy
from precise_entropy.quantities import QUANTITIES, Parameter, Value
from precise_entropy.quantities.declaration import FromDensity
from precise_entropy.soak.case import Case, Draw, best_ball, draw_between, draw_exponent, witness_bits


def _parameter(rng: random.Random, parameter: Parameter) -> Value:
    if parameter.kind == "integers":
        return tuple(sorted((rng.randint(0, 8) for _ in range(rng.randint(2, 4))), reverse=True))
    return rng.randint(-2, 12) if parameter.kind == "integer" else min(draw_exponent(rng), Fraction(30))


def _quantity(rng: random.Random) -> Case:
    quantity = rng.choice(
        [q for q in QUANTITIES.values() if isinstance(q.prepare, FromDensity) and q.name != "box-momentum"]
    )
    assert isinstance(quantity.prepare, FromDensity)
    digits = rng.randint(1, 8)
    while True:
        values = tuple(_parameter(rng, parameter) for parameter in quantity.parameters)
        try:
            factors = quantity.prepare.density(*values).factors
        except DomainError:
            continue
        # With no polynomial of positive degree, both ways would be the same closed form.
        degree = max((f.distribution.polynomial.degree for f in factors if f.distribution), default=0)
        if degree and not (found := quantity.enclose(values, digits)).is_exact:
            witness = quantity.enclose(values, witness_bits(found.to_arb()) // 3 + 4, "witness")
            description = f"{quantity.name} with {quantity.label(values)} at {digits} digits"
            return Case(description, degree, found.to_arb(), witness.to_arb())


def _ball_parameter(rng: random.Random) -> Case:
    """The enclosure for a ball of parameters must hold the value at its edge."""
    n, middle = draw_between(rng, 1, 12), min(draw_exponent(rng), Fraction(30))
    radius = min(middle + 1, Fraction(1)) / 2 ** rng.randint(2, 40)
    family = rng.choice(["gegenbauer", "jacobi", "laguerre"])

    def entropy(exponent: Number, digits: int, method: str) -> Enclosure:
        if family == "laguerre":
            return laguerre_entropy(n, exponent, digits=digits, method=method)
        other = exponent if family == "gegenbauer" else "1/3"
        return jacobi_entropy(n, exponent, other, digits=digits, method=method, density=n % 2 == 0)

    with working_precision(200):
        span = ball_between(middle - radius, middle + radius)
    # The two methods are named, so that they differ whatever `auto` would take at either point.
    found = best_ball(lambda: entropy(span, 3, "quadrature"))
    at_edge = entropy(middle + rng.choice((-1, 1)) * radius, witness_bits(found) // 3 + 4, "contour")
    return Case(f"{family}, n = {n}, exponent {middle} ± {radius}", n, found, at_edge.to_arb())


STRATA: dict[str, Draw] = {"quantity": _quantity, "ball parameter": _ball_parameter}
