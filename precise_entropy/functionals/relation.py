"""The entropic uncertainty relations of Shannon and of Rényi, as columns of a table.

For orders with 1/q + 1/q′ = 2, R_q[ρ] + R_q′[γ] ≥ D·(ln π + ln(q)/(2q − 2) + ln(q′)/(2q′ − 2)). At q = 1 the
bound is D(1 + ln π).
"""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.exact import Number, exact_above
from precise_entropy.densities import Density
from precise_entropy.errors import LimitError
from precise_entropy.families.jacobi import HALF
from precise_entropy.functionals.columns import Column
from precise_entropy.functionals.measures import Functional, checked_order
from precise_entropy.limits import MAX_ORDER
from precise_entropy.methods.combination import Combination


def conjugate_orders(order: Number) -> tuple[Fraction, Fraction]:
    """q and q′"""
    first = exact_above(checked_order(order), "order", HALF)
    second = first / (2 * first - 1)
    if second > MAX_ORDER:
        raise LimitError(f"the order in momentum, q/(2q − 1), is past the limit of {MAX_ORDER}")
    return first, second


def relation_columns(order: Number) -> list[Column]:
    """Both entropies, their sum, the bound, and the margin."""
    first, second = conjugate_orders(order)
    total = Column("shannon", "sum") if first == 1 else Column("renyi", "sum", first, second)
    return [*total.terms, total, *(Column(total.measure, name, total.order) for name in ("bound", "margin"))]


def joint_value(column: Column, base: Fraction | None, position: Density, momentum: Density) -> Combination:
    """The value of a column that needs both spaces."""
    if column.space == "sum":
        in_position = Functional(column.measure, column.order, base)(position)
        return in_position + Functional(column.measure, column.momentum_order, base)(momentum)
    geometry, orders = position.geometry(), conjugate_orders(column.order or 1)
    if geometry.is_part:
        raise ValueError("the uncertainty relation is for a whole state, and not for its radial part")
    if column.space == "bound":
        return _bound(geometry.dimension, orders, base)
    if geometry.is_gaussian:
        return Combination.constant(0)
    total = joint_value(Column("renyi", "sum", *orders), base, position, momentum)
    return total + _bound(-geometry.dimension, orders, base)


def _bound(factor: int, orders: tuple[Fraction, Fraction], base: Fraction | None) -> Combination:
    """That many times the bound in one dimension."""

    def value() -> arb:
        shares = (arb(0.5) if q == 1 else ball(q - 1).log1p() / ball(2 * q - 2) for q in orders)
        return factor * sum(shares, arb.pi().log()) / (1 if base is None else ball(base - 1).log1p())

    return Combination.closed_form(value)
