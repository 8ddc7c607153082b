"""The entropies of a weight that are known to be rational. No precision decides the rounding of one."""

from fractions import Fraction

from flint import fmpq_poly

from precise_entropy.families import Jacobi
from precise_entropy.formulas.constants import is_zero
from precise_entropy.formulas.structure import substituted
from precise_entropy.formulas.tree import ZERO, Node, X, add, polynomial
from precise_entropy.weights.weight import Weight

Shape = tuple[dict[Node, Fraction], fmpq_poly]
"""A constant times Π|factor|^exponent·exp(polynomial), with monic irreducible factors."""


def shape_of(node: Node) -> Shape | None:
    if node.is_constant:
        return {}, fmpq_poly([])
    if node.kind == "polynomial" and node.expanded is not None:
        factors = node.expanded.factor()[1]
        return {polynomial(f / f[f.degree()]): Fraction(times) for f, times in factors}, fmpq_poly([])
    if node.kind == "exp":
        inner = node.parts[0].expanded
        return None if inner is None else ({}, inner)
    if node.kind not in ("product", "power", "abs"):
        return None
    times = node.numbers[0] if node.numbers else Fraction(1)
    exponents, total = dict[Node, Fraction](), fmpq_poly([])
    for shape in map(shape_of, node.parts):
        if shape is None:
            return None
        for factor, exponent in shape[0].items():
            exponents[factor] = exponents.get(factor, 0) + exponent * times
        total += shape[1] * times.numerator / times.denominator
    return {factor: exponent for factor, exponent in exponents.items() if exponent}, total


def as_jacobi(degree: int, weight: Weight) -> Jacobi | None:
    """The Jacobi polynomial that it is, once its one interval is moved to [−1, 1]."""
    shape, (lower, upper) = shape_of(weight.tree), weight.extent[0]
    if shape is None or shape[1].degree() > 0 or weight.has_masses or weight.intervals[1:]:
        return None
    if lower is None or upper is None:
        return None
    exponents = dict(shape[0])
    left, right = X - lower, X - upper
    if lower.rational is None and (both := _conjugate_pair(exponents, lower, upper)) is not None:
        return Jacobi(degree, both, both)
    alpha, beta = (exponents.pop(factor, Fraction(0)) for factor in (right, left))
    return None if exponents else Jacobi(degree, alpha, beta)


def _conjugate_pair(exponents: dict[Node, Fraction], lower: Node, upper: Node) -> Fraction | None:
    """The exponent of the only factor, if that is (x − lower)(x − upper), as 2 − x² may be."""
    if len(exponents) != 1:
        return None
    [(factor, exponent)] = exponents.items()
    is_pair = len(factor.numbers) == 3 and all(
        is_zero(substituted(factor, end, ZERO)) for end in (lower, upper)
    )
    return exponent if is_pair else None


def own_entropy(weight: Weight) -> Fraction | None:
    """−∫ w ln w for w of mass 1: a constant or a power on a fitting length, or exp(∓x) on a half-line."""
    shape, ends = shape_of(weight.tree), [end for interval in weight.intervals for end in interval]
    if shape is None:
        return None
    if None in ends:
        is_exponential = not shape[0] and shape[1].degree() == 1 and abs(shape[1][1]) == 1 and len(ends) == 2
        return Fraction(1) if is_exponential else None
    length = add(*(b - a for a, b in weight.intervals if a and b)).rational
    if not shape[0] and shape[1].degree() < 1:
        return Fraction(0) if length == 1 else None
    jacobi = as_jacobi(0, weight)
    if jacobi is None or jacobi.alpha * jacobi.beta:
        return None
    # For v^γ on a length ℓ it is ln(ℓ/(γ + 1)) + γ/(γ + 1).
    exponent = jacobi.alpha + jacobi.beta
    return exponent / (exponent + 1) if length == exponent + 1 else None
