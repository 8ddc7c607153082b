"""A part of the variables' ranges, and how it is split."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from precise_entropy.balls.rounding import RoundingMode, round_places
from precise_entropy.formulas.constants import simplest_between
from precise_entropy.parameters import readable_text
from precise_entropy.statements.proving.inequality import ENDLESS, RangedVariable
from precise_entropy.text import decimal_text, rational_text, shorten

_GROWTH = 16
_SHOWN_PLACES = 15


class Portion(NamedTuple):
    """The values of one variable in a cell."""

    variable: RangedVariable
    lower: Fraction
    upper: Fraction | None
    """None if it is endless."""
    whole: tuple[Fraction, Fraction | None]
    """The ends of the range that it is a part of."""

    @property
    def is_point(self) -> bool:
        return self.lower == self.upper

    @property
    def share(self) -> Fraction:
        """Its length over the range's, or over its own size if that is the less."""
        first, last = self.whole
        if self.upper is None:
            return Fraction(1, int(abs(self.lower) + 1).bit_length())
        size = max(abs(self.lower), abs(self.upper), Fraction(1))
        return (self.upper - self.lower) / (size if last is None else min(size, last - first) or 1)

    @property
    def text(self) -> str:
        """Long ends of a real portion are rounded outward, within its range."""
        if self.is_point or self.upper is None:
            return rational_text(self.lower) + ("" if self.is_point else f"..{ENDLESS}")
        return f"{_short(self.lower, 'down', self.whole[0])}..{_short(self.upper, 'up', self.whole[1])}"

    def at(self, value: Fraction) -> Portion:
        return self._replace(lower=value, upper=value)

    def split(self, last: Fraction | None = None) -> tuple[Portion, Portion]:
        """The first part ends at `last`. By default it is a half, or reaches a fixed factor farther out."""
        if last is None:
            last = max(self.lower * _GROWTH, self.lower + _GROWTH, Fraction(_GROWTH))
            last = last if self.upper is None else min(last, (self.lower + self.upper) / 2)
            slack = (last - self.lower) / 8
            last = (
                Fraction(last // 1)
                if self.variable.is_integer
                else simplest_between(last - slack, last + slack)
            )
        return self._replace(upper=last), self._replace(lower=last + self.variable.is_integer)


@dataclass(frozen=True)
class ProofCell:
    """The variables after the last portion still have their whole ranges."""

    portions: tuple[Portion, ...] = ()
    level: int = 0
    """How often the digits have been doubled."""

    @property
    def varying(self) -> list[Portion]:
        return [portion for portion in self.portions if not portion.is_point]

    @property
    def corner(self) -> dict[str, Fraction]:
        return {portion.variable.name: portion.lower for portion in self.portions}

    def having(self, new: Portion) -> ProofCell:
        return replace(
            self, portions=tuple(new if one.variable == new.variable else one for one in self.portions)
        )

    def split(self, portion: Portion, last: Fraction | None = None) -> list[ProofCell]:
        return list(map(self.having, portion.split(last)))

    def finer(self) -> ProofCell:
        return replace(self, level=self.level + 1)

    def joined(self, following: ProofCell) -> ProofCell | None:
        """The two as one, if that is a cell."""
        if len(self.portions) != len(following.portions):
            return None
        pairs = [pair for pair in zip(self.portions, following.portions, strict=True) if pair[0] != pair[1]]
        if len(pairs) != 1 or pairs[0][0].upper != pairs[0][1].lower - pairs[0][0].variable.is_integer:
            return None
        return self.having(pairs[0][0]._replace(upper=pairs[0][1].upper))


def _short(end: Fraction, mode: RoundingMode, limit: Fraction | None) -> str:
    if end.denominator < 10**_SHOWN_PLACES:
        return rational_text(end)
    rounded = round_places(end, _SHOWN_PLACES, mode)
    is_past = limit is not None and (Fraction(rounded) - limit) * (end - limit) <= 0
    return rational_text(limit or 0) if is_past else decimal_text(rounded)


def point_text(point: Mapping[str, Fraction]) -> str:
    return ", ".join(f"{name} = {shorten(readable_text(value))}" for name, value in point.items())
