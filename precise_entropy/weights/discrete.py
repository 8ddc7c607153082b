"""What is exactly known of a discrete measure: rational moments, and an entropy of zero."""

from fractions import Fraction
from functools import lru_cache
from operator import mul
from typing import Any

from flint import arb, fmpq, fmpq_poly

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import to_fmpq
from precise_entropy.formulas.constants import is_zero
from precise_entropy.formulas.primitives import exp
from precise_entropy.formulas.structure import at_point
from precise_entropy.formulas.tree import ONE, ZERO, Node, X
from precise_entropy.formulas.values import value_of
from precise_entropy.limits import MAX_FORMULA_DEGREE, MAX_LISTED_MASSES
from precise_entropy.weights.charted import charted
from precise_entropy.weights.polynomial import WeightPolynomial
from precise_entropy.weights.weight import Weight

_MOST_IRRATIONAL_MASSES = 16
_NEXT = fmpq_poly([1, 1])


@lru_cache(maxsize=16)
def rational_masses(weight: Weight) -> list[tuple[fmpq, fmpq]] | None:
    """Each place and mass, if all are rational and they are not too many."""
    masses, found = charted(weight).masses, []
    if masses.count > MAX_LISTED_MASSES:
        return None
    for place, mass in masses.exact():
        if place.rational is None or mass.rational is None:
            return None
        found.append((to_fmpq(place.rational), to_fmpq(mass.rational)))
    return found


def pearson_moments(weight: Weight, count: int) -> list[fmpq] | None:
    """The moments at mass 1, if (v + 1)·w(v + 1) = (av + b)·w(v) on a ray, as for Charlier and Meixner."""
    tails = charted(weight).masses.tails
    if not tails or weight.ranges[1:] or weight.ranges[0] == (None, None) or weight.atoms:
        return None
    chart = tails[0].chart
    if (step := _step_ratio(chart.formula)) is None:
        return None
    line, rest = divmod(step[0] * _NEXT, step[1])
    if rest or line.degree() > 1 or line[1] == 1:
        return None
    found = [fmpq(1)]
    for j in range(count - 1):  # The mean of v^(j+1) is that of (av + b)(v + 1)^j.
        lower = line * _NEXT**j
        found.append(sum((lower[i] * found[i] for i in range(j + 1)), fmpq(0)) / (1 - line[1]))
    place = fmpq_poly([int(node.rational or 0) for node in (chart.origin, chart.scale)])
    return [sum(map(mul, (place**j).coeffs(), found), fmpq(0)) for j in range(count)]


def _step_ratio(node: Node) -> tuple[fmpq_poly, fmpq_poly] | None:
    """f(v + 1)/f(v) as a ratio of polynomials, if its shape shows that."""
    one = fmpq_poly([1])
    if node.is_constant:
        return one, one
    if node.expanded is not None:
        return node.expanded(_NEXT), node.expanded
    inner = node.parts[0]
    if node.kind == "rgamma" and inner.expanded is not None and (inner - X).rational is not None:
        return one, inner.expanded
    if node.kind == "exp" and _is_linear(inner):
        factor = at_point(exp(at_point(inner, ONE) - at_point(inner, ZERO)), ZERO).rational
        return None if factor is None else (one * to_fmpq(factor), one)
    times = node.numbers[0] if node.kind == "power" else Fraction(1)
    if node.kind not in ("product", "power") or times.denominator > 1:
        return None
    top = bottom = one
    for part in map(_step_ratio, node.parts):
        if part is None or max(part[0].degree(), part[1].degree()) * abs(int(times)) > MAX_FORMULA_DEGREE:
            return None
        top, bottom = top * part[0] ** abs(int(times)), bottom * part[1] ** abs(int(times))
    return (top, bottom) if times > 0 else (bottom, top)


def _is_linear(node: Node) -> bool:
    varying = [part for part in node.parts if not part.is_constant]
    if node.kind == "sum" or (node.kind == "product" and len(varying) == 1):
        return all(map(_is_linear, varying))
    return node.kind == "polynomial" and len(node.numbers) <= 2


def is_flat(degree: int, weight: Weight) -> bool:
    """Whether p_n² is proved to be 1 at every point of the measure. No other discrete entropy is rational.

    That is so if some signs lie on a polynomial of degree n, and are orthogonal to every lower power.
    """
    measure = charted(weight)
    atoms: list[tuple[Any, Any]] | None = None if measure.size > 2 * degree else rational_masses(weight)
    if atoms is None and measure.size <= min(2 * degree, _MOST_IRRATIONAL_MASSES):
        atoms = list(measure.masses.exact())
    if atoms is None:
        return False
    polynomial = WeightPolynomial(degree, weight)
    with working_precision(BOUND_BITS + polynomial.cancelled_bits + polynomial.conditioning_bits()):
        orthonormal, centre = polynomial.expanded().orthonormal, value_of(measure.centre)
        places = (value_of(x) if isinstance(x, Node) else arb(x) for x, _ in atoms)
        signs = [1 if orthonormal(x - centre) > 0 else -1 for x in places]  # Any guess is sound.
    terms = [mass * side for (_, mass), side in zip(atoms, signs, strict=True)]
    for _ in range(degree):
        if not _is_null(sum(terms[1:], terms[0])):
            return False
        terms = [term * x for term, (x, _) in zip(terms, atoms, strict=True)]
    heights = {x: x * 0 + side for (x, _), side in zip(atoms, signs, strict=True)}
    if len(heights) != measure.size:  # A place is written in two ways.
        return False
    for _ in range(degree + 1):  # Divided differences
        x, height = heights.popitem()
        heights = {other: (value - height) / (other - x) for other, value in heights.items()}
    return all(map(_is_null, heights.values()))


def _is_null(value: fmpq | Node) -> bool:
    return is_zero(value) if isinstance(value, Node) else value == 0
