"""The strata of curves, each against a single value at a random point."""

import random
from fractions import Fraction

from precise_entropy.balls.exact import Span
from precise_entropy.errors import DomainError
from precise_entropy.soak.case import Case, Draw, draw_between, draw_exponent, witness_bits
from precise_entropy.statements.curves import asked_curve
from precise_entropy.sweeps.varying import Varying


def _case(rng: random.Random, function: Varying, span: Span, degree: int, method: str = "witness") -> Case:
    """The ends are drawn often, as a polynomial errs most there."""
    digits = rng.randint(1, 6)
    point = span.lower + (span.upper - span.lower) * Fraction(min(max(rng.randint(-20, 117), 0), 97), 97)
    piece = next(piece for piece in function.pieces(span, digits) if point <= piece.span.upper)
    found, values = piece.over(Span.at(point))[0], function.at(point)
    witness = function.quantity.enclose(values, witness_bits(found) // 3 + 4, method)
    description = (
        f"{function.quantity.title} with {function.quantity.label(values)}, "
        f"on {function.name} = {span.lower}..{span.upper} at {digits} digits"
    )
    return Case(description, degree, found, witness.to_arb())


def _exponent(rng: random.Random) -> Case:
    n = draw_between(rng, 1, 30)
    first, second = (min(draw_exponent(rng), Fraction(30)) for _ in range(2))
    last, half = (
        first + min(first + 1, Fraction(2)) * Fraction(draw_between(rng, 1, 400), 100),
        Fraction(1, 2),
    )
    choices: list[tuple[str, dict[str, object]]] = [
        ("gegenbauer", {"lam": (first + half, last + half)}),
        ("laguerre", {"alpha": (first, last)}),
        ("jacobi", {"alpha": (first, last), "beta": second}),
        ("jacobi", {"alpha": second, "beta": (first, last)}),
    ]
    family, exponents = rng.choice(choices)
    name, base = family + rng.choice(("", "-density")), rng.choice((None, 2))
    return _case(rng, *asked_curve(name, None, base, False, None, n=n, **exponents), n)


def _order(rng: random.Random) -> Case:
    while True:
        n, exponent = draw_between(rng, 1, 6), Fraction(rng.randint(-3, 16), 4)
        choices: list[tuple[str, dict[str, object]]] = [
            ("hermite", {"n": n}),
            ("laguerre-density", {"n": n, "alpha": exponent}),
            ("jacobi-density", {"n": n, "alpha": exponent, "beta": rng.randint(0, 3)}),
            ("spherical", {"l": n + 1, "m": 1}),
            ("hydrogen-momentum-radial", {"n": n + 1, "l": 0}),
        ]
        (name, parameters), measure = rng.choice(choices), rng.choice(("renyi", "tsallis"))
        first = Fraction(draw_between(rng, 2, 60), 20)
        orders = first, first * Fraction(100 + draw_between(rng, 1, 100), 100)
        try:
            function, span = asked_curve(name, measure, None, False, None, order=orders, **parameters)
        except DomainError:
            continue
        return _case(rng, function, span, n)


def _slope(rng: random.Random) -> Case:
    room = Fraction(draw_between(rng, 5, 250), 100)
    ends = (room * share - Fraction(1, 2) for share in (1, Fraction(100 + draw_between(rng, 1, 50), 100)))
    return _case(rng, *asked_curve("asymptotic-slope", lam=tuple(ends)), 0, "auto")


STRATA: dict[str, Draw] = {
    "curve in an exponent": _exponent,
    "curve in an order": _order,
    "curve of the slope": _slope,
}
