"""`Weight`: what a user says about a measure, parsed and put in order."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cmp_to_key
from itertools import accumulate, islice, pairwise
from typing import Any, NamedTuple

from precise_entropy.balls.convert import power_of_two
from precise_entropy.balls.exact import exact_number, infinite_sign
from precise_entropy.errors import DomainError, LimitError, PrecisionError, ReadingWarning
from precise_entropy.formulas.constants import approximate, is_zero, sign
from precise_entropy.formulas.parser import doubts_about, parse, sympy_text, variable_of
from precise_entropy.formulas.tree import Node, number
from precise_entropy.limits import MAX_FORMULA_BITS, MAX_WEIGHT_PARTS
from precise_entropy.text import rational_text, shorten

Interval = tuple[Node | None, Node | None]
"""None is an infinite end."""
_SMALLEST, _LARGEST = power_of_two(-MAX_FORMULA_BITS), power_of_two(MAX_FORMULA_BITS)


class _Constant(NamedTuple):
    value: Node | None
    text: str


@dataclass(frozen=True, init=False, repr=False)
class Weight:
    """A measure: w(x) dx on a support, plus point masses, divided by its total mass.

    Making one checks the syntax. The first use proves that it is a measure.

    Parameters
    ----------
    formula : str or sympy expression
        The weight. Its one free name is the variable, which is then called x.
    support : pair, or list of pairs
        The ends of each interval. An end is an exact number, or text such as "pi/2" or "inf".
    masses : list of pairs, or dict
        The place and the size of each mass, on the scale of the formula.

    Raises
    ------
    ValueError
        If the formula cannot be parsed, or the intervals are empty or overlap.

    Examples
    --------
    >>> import precise_entropy as pe
    >>> pe.Weight("1 + x**2", support=[(0, 3), (-2, -1)], masses={5: "0.1"})
    Weight('1+x^2', support=[('-2', '-1'), ('0', '3')], masses=[('5', '1/10')])
    """

    formula: str = field(compare=False)
    support: tuple[tuple[str, str], ...] = field(compare=False)
    masses: tuple[tuple[str, str], ...] = field(compare=False)
    tree: Node
    intervals: tuple[Interval, ...]
    atoms: tuple[tuple[Node, Node], ...]

    def __init__(self, formula: Any, support: Iterable[Any], masses: Iterable[Any] = ()) -> None:
        if not isinstance(formula, str | int | Fraction) and not hasattr(formula, "free_symbols"):
            raise TypeError(f"the formula must be text or a sympy expression, not {type(formula).__name__}")
        typed = sympy_text(formula) if hasattr(formula, "free_symbols") else str(formula)
        tree, text = parse(typed, variable=variable_of(typed))
        for doubt in doubts_about(typed, tree):
            warnings.warn(doubt, ReadingWarning, stacklevel=2)
        intervals, atoms = _intervals(support), _atoms(masses)
        self.__dict__.update(
            formula=text,
            support=tuple((a.text, b.text) for a, b in intervals),
            masses=tuple((place.text, mass.text) for place, mass in atoms),
            tree=tree,
            intervals=tuple((a.value, b.value) for a, b in intervals),
            atoms=tuple((place.value, mass.value) for place, mass in atoms),
        )

    def __repr__(self) -> str:
        masses = f", masses={list(self.masses)}" if self.masses else ""
        return f"Weight({self.formula!r}, support={list(self.support)}{masses})"

    def __str__(self) -> str:
        intervals = " and ".join(f"[{a}, {b}]" for a, b in self.support)
        return f"w(x) = {self.formula} on {intervals}" + "".join(f", mass {m} at {x}" for x, m in self.masses)

    def texts(self) -> dict[str, str]:
        """The weight as files hold it: in ASCII, with no semicolon or quote.

        Returns
        -------
        dict
            With the keys "weight", "support" and perhaps "masses".

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Weight("exp(-x)", (0, "inf")).texts()
        {'weight': 'exp(-x)', 'support': '0:inf'}
        """
        found = {"weight": self.formula, "support": " ".join(f"{a}:{b}" for a, b in self.support)}
        return found | ({"masses": " ".join(f"{x}:{m}" for x, m in self.masses)} if self.masses else {})

    @classmethod
    def from_texts(cls, texts: Mapping[str, Any]) -> "Weight":
        """The weight that `texts` describes.

        Parameters
        ----------
        texts : mapping
            As that method gives it.

        Returns
        -------
        Weight
            The same measure.

        Raises
        ------
        ValueError
            If a text cannot be parsed.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Weight.from_texts({"weight": "exp(-x)", "support": "0:inf"})
        Weight('exp(-x)', support=[('0', 'inf')])
        """
        support, masses = str(texts["support"]), str(texts.get("masses", ""))
        pairs = ([item.split(":") for item in _items(text)] for text in (support, masses))
        return cls(str(texts["weight"]), *pairs)


def checked_weight(given: object) -> Weight:
    if not isinstance(given, Weight):
        raise TypeError(f'give a Weight, such as Weight("1+x^2", (-1, 1)), not {type(given).__name__}')
    return given


def _items(text: str) -> list[str]:
    """Spaces part them, and so do commas outside parentheses."""
    depths = accumulate((character == "(") - (character == ")") for character in text)
    pairs = zip(text, depths, strict=True)
    return "".join(" " if character == "," and not depth else character for character, depth in pairs).split()


def _pairs(given: Any, name: str) -> list[tuple[Any, ...]]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise TypeError(f"{name} must be a pair or a list of pairs, not {type(given).__name__}")
    items = list(islice(given.items() if isinstance(given, Mapping) else given, MAX_WEIGHT_PARTS + 1))
    if len(items) > MAX_WEIGHT_PARTS:
        raise LimitError(f"{name} is past the limit of {MAX_WEIGHT_PARTS} pairs")
    are_pairs = [isinstance(item, Iterable) and not isinstance(item, str) for item in items]
    pairs = list(map(tuple, items)) if all(are_pairs) else [tuple(items)]
    if any(len(pair) != 2 for pair in pairs) or any(are_pairs) != (all(are_pairs) and bool(items)):
        raise ValueError(f"{name} must be a pair of numbers or a list of pairs")
    return pairs


def _constant(given: Any, name: str) -> _Constant:
    if side := infinite_sign(given):
        return _Constant(None, "-inf" if side < 0 else "inf")
    if isinstance(given, str) or hasattr(given, "free_symbols"):
        value, text = parse(given if isinstance(given, str) else sympy_text(given), name)
    else:
        value, text = number(exact_number(given, name)), ""
    if not value.is_constant or not approximate(value).is_finite():
        raise ValueError(f"{name} must be a real number, not {shorten(text)!r}")
    if not is_zero(value) and approximate(value).contains(0):
        raise PrecisionError(
            f"{name} loses over {MAX_FORMULA_BITS} bits to cancellation, and is not proved to be zero; "
            "write it in a simpler form"
        )
    if not is_zero(value) and not _SMALLEST < approximate(value).abs_upper() < _LARGEST:
        raise LimitError(f"{name} is past the limit of {MAX_FORMULA_BITS} on its binary exponent")
    return _Constant(value, text if value.rational is None else rational_text(value.rational))


def _compare(left: _Constant, right: _Constant) -> int:
    if left.value is not None and right.value is not None:
        return sign(left.value - right.value)
    first, second = ({"-inf": -1, "inf": 1}.get(one.text, 0) for one in (left, right))
    return first - second


def _intervals(given: Any) -> list[tuple[_Constant, _Constant]]:
    name, order = "an end of the support", cmp_to_key(_compare)
    found = [(_constant(a, name), _constant(b, name)) for a, b in _pairs(given, "the support")]
    if not found:
        raise ValueError("the support needs at least one interval")
    for a, b in found:
        if _compare(a, b) >= 0:
            raise DomainError(f"the interval from {a.text} to {b.text} is empty; give its lower end first")
    found.sort(key=lambda pair: order(pair[0]))
    for (_, b), (a, _) in pairwise(found):
        if _compare(b, a) > 0:
            raise DomainError(f"two intervals of the support overlap, from {a.text} on")
    return found


def _atoms(given: Any) -> list[tuple[_Constant, _Constant]]:
    found = [
        (_constant(x, "the place of a mass"), _constant(m, "a mass")) for x, m in _pairs(given, "the masses")
    ]
    for place, mass in found:
        if place.value is None or mass.value is None or sign(mass.value) < 0:
            raise DomainError(f"a mass must be finite and not negative, not {mass.text} at {place.text}")
    order = cmp_to_key(_compare)
    return sorted(
        (pair for pair in found if pair[1].value and sign(pair[1].value)), key=lambda pair: order(pair[0])
    )
