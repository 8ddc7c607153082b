"""What one evaluation says about an inequality: at a point, on a finite cell, or on an endless one."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Span
from precise_entropy.balls.rounding import decimal_exponent
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.constants import is_zero
from precise_entropy.formulas.expansion import EndExpansion
from precise_entropy.formulas.extent import extent, span_at
from precise_entropy.formulas.terms import Region, UndecidedError
from precise_entropy.formulas.tree import Node, X, number, unknown
from precise_entropy.formulas.values import value_of
from precise_entropy.limits import MAX_DIGITS, MAX_PROOF_LEVEL, MAX_PROOF_REACH
from precise_entropy.statements.proving.cells import Portion, ProofCell, point_text
from precise_entropy.statements.proving.inequality import Inequality, Sides
from precise_entropy.statements.proving.models import (
    Models,
    NoModelError,
    Store,
    expansion_terms,
    value_digits,
)

_LEAST_ENDLESS = 3
"""An expansion at infinity needs ln x ≥ 1."""
_SPARE_TERMS = 3
_SHOWN_DIGITS = 15


class AtPoint(NamedTuple):
    sign: int | None
    """Of the gap. 0 is a proof of equality, and None leaves it open."""
    sides: tuple[Enclosure, Enclosure] | None = None
    """Given if the sign is 0 or −1, and the sides are of a moderate size."""
    cause: str = ""


class OnCell(NamedTuple):
    holds: bool
    is_blurred: bool = False
    """Whether the errors of the values hide the sign, and not the size of the cell."""
    may_fail: bool = False
    """Whether the gap may be 0 or less at the middle."""


@dataclass(frozen=True)
class Judge:
    claim: Inequality
    store: Store

    def _sides(self, variables: Mapping[str, Node], models: Models) -> Sides:
        return self.claim.sides(variables, models.functions(self.claim.called))

    def at_point(self, point: Mapping[str, Fraction]) -> AtPoint:
        """From single values, with more digits until it is decided. An error names the point."""
        try:
            for level in range(MAX_PROOF_LEVEL + 1):
                with working_precision(_bits(level)):
                    found = self._at_level(point, level)
                if found.sign is not None:
                    break
        except ValueError as error:
            if not point or (type(error) is ValueError and "<here>" in str(error)):
                raise
            raise type(error)(f"at {point_text(point)}: {error}") from None
        return found

    def _at_level(self, point: Mapping[str, Fraction], level: int) -> AtPoint:
        try:
            sides = self._sides(
                {name: number(value) for name, value in point.items()}, Models(self.store, level)
            )
        except NoModelError as error:
            return AtPoint(None, cause=str(error))
        for node in sides.partial:
            _check_defined(node)
        if not all(value_of(node).is_finite() for node in (*sides.partial, sides.gap)):
            return AtPoint(None, cause="a side may have no value")
        if (sign := _sign(sides.gap)) is None:
            cause = f"the two sides agree to about {value_digits(level)} digits, and may be equal"
            return AtPoint(None, cause=cause)
        left, right = (None, None) if sign > 0 else (extent(sides.left), extent(sides.right))
        shown = None if left is None or right is None else _shown(left, right)
        return AtPoint(sign, shown, "" if sign else "the two sides are equal")

    def on_cell(self, cell: ProofCell) -> OnCell:
        """It raises `NoModelError` if a quantity has no formula there."""
        main = next((one for one in cell.varying if one.upper is None), cell.varying[0])
        variables = {one.variable.name: _as_unknown(one) for one in cell.portions if one != main}
        models = Models(
            self.store, cell.level, is_endless=main.upper is None, is_coarse=len(cell.varying) > 1
        )
        if main.upper is None:
            origin, scale = Fraction(0), Fraction(1)
        else:
            origin, scale = (main.lower + main.upper) / 2, (main.upper - main.lower) / 2
        if main.variable.is_integer:
            models.lattice = (main.lower - origin) / scale, 1 / scale
        with working_precision(_bits(cell.level) + 2 * int(abs(main.lower)).bit_length()):
            try:
                sides = self._sides(variables | {main.variable.name: X * scale + origin}, models)
            except (DomainError, LimitError) as error:  # It may have values at integers, as (-1)^n does.
                raise NoModelError(str(error), is_lasting=True) from None
            if main.upper is None:
                return _towards_infinity(sides, main.lower, cell.level)
            if not all(map(extent, sides.partial)) or (whole := extent(sides.gap)) is None:
                return OnCell(holds=False, may_fail=True)
            if whole.lower > 0 or (middle := span_at(sides.gap, Fraction(0))) is None:
                return OnCell(whole.lower > 0, may_fail=True)
        is_flat = whole.upper - whole.lower <= 4 * (middle.upper - middle.lower)
        return OnCell(False, is_flat and whole.upper >= 0 and not models.is_coarse, middle.upper <= 0)


def _bits(level: int) -> int:
    return 4 * value_digits(level) + 64


def _as_unknown(portion: Portion) -> Node:
    if portion.upper is None:
        raise NoModelError("only one range may be endless", is_lasting=True)
    return unknown(portion.lower, portion.upper)


def _shown(left: Span, right: Span) -> tuple[Enclosure, Enclosure]:
    """With enough digits to tell them apart."""
    gap, size = abs(left.middle - right.middle), max(abs(left.middle), abs(right.middle))
    digits = min(max(decimal_exponent(size / gap) + 3 if gap else 0, _SHOWN_DIGITS), MAX_DIGITS)
    return Enclosure(left.lower, left.upper, "prove", digits), Enclosure(
        right.lower, right.upper, "prove", digits
    )


def _sign(constant: Node) -> int | None:
    value: arb = value_of(constant)
    if value > 0 or value < 0:
        return 1 if value > 0 else -1
    return 0 if not constant.has_unknown and is_zero(constant) else None


def _check_defined(node: Node) -> None:
    """For an operation that needs its argument to be positive, not negative or not 0."""
    is_power, sign = node.kind == "power", _sign(node.parts[0])
    if sign == 0 and not (is_power and node.numbers[0] > 0):
        raise DomainError(
            "the formula divides by zero" if is_power else f"the formula takes {node.kind} of 0"
        )
    if sign == -1 and not (is_power and node.numbers[0].denominator == 1):
        raise DomainError(f"the formula takes {'a root' if is_power else node.kind} of a negative number")


def _towards_infinity(sides: Sides, first: Fraction, level: int) -> OnCell:
    """If the sign is open even at the reach, a later start would not help."""

    def sign_from(start: Fraction | int) -> int:
        try:
            region = Region(ball(start).log().lower(), expansion_terms(level) + _SPARE_TERMS)
            expansion = EndExpansion(region, is_infinite=True)
            if not all(c.box.is_finite() for node in sides.partial for c, _ in expansion.of(node)):
                return 0
            return expansion.sign(expansion.of(sides.gap))
        except UndecidedError:
            return 0

    if first < _LEAST_ENDLESS:
        return OnCell(holds=False)
    sign = sign_from(first)
    return OnCell(sign > 0, is_blurred=not sign and not sign_from(MAX_PROOF_REACH))
