"""`Weight`: what a user says about a measure, parsed and put in order."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from typing import Any

from precise_entropy.errors import ReadingWarning
from precise_entropy.formulas.constants import sign
from precise_entropy.formulas.parser import doubts_about, parse, sympy_text, variable_of
from precise_entropy.formulas.tree import ZERO, Node, number
from precise_entropy.weights.places import checked_intervals, checked_masses, checked_ranges

Interval = tuple[Node | None, Node | None]
"""None is an infinite end."""
_LISTS = ("support", "integers", "masses")


@dataclass(frozen=True, init=False, repr=False)
class Weight:
    """A measure: w(x) dx on a support or w(k) at integers, plus point masses, divided by its total mass.

    Making one checks the syntax. The first use proves that it is a measure.

    Parameters
    ----------
    formula : str or sympy expression, optional
        The weight. Its one free name is the variable, which is then called x. Masses alone need none.
    support : pair, or list of pairs, optional
        The ends of each interval. An end is an exact number, or text such as "pi/2" or "inf".
    masses : list of pairs, or dict, optional
        The place and the size of each mass, on the scale of the formula.
    integers : pair, or list of pairs, optional
        In the place of `support`: the first and the last integer k that gets the mass w(k), or "inf".

    Raises
    ------
    ValueError
        If the formula cannot be parsed, or the intervals are empty or overlap.

    Examples
    --------
    >>> import precise_entropy as pe
    >>> pe.Weight("1 + x**2", support=[(0, 3), (-2, -1)], masses={5: "0.1"})
    Weight('1+x^2', support=[('-2', '-1'), ('0', '3')], masses=[('5', '1/10')])
    >>> pe.Weight("3^k/gamma(k+1)", integers=(0, "inf"))
    Weight('3^x/gamma(x+1)', integers=[('0', 'inf')])
    """

    formula: str = field(compare=False)
    support: tuple[tuple[str, str], ...] = field(compare=False)
    masses: tuple[tuple[str, str], ...] = field(compare=False)
    tree: Node
    intervals: tuple[Interval, ...]
    atoms: tuple[tuple[Node, Node], ...]
    integers: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    ranges: tuple[tuple[int | None, int | None], ...] = ()

    def __init__(
        self,
        formula: Any = None,
        support: Iterable[Any] = (),
        masses: Iterable[Any] = (),
        *,
        integers: Iterable[Any] = (),
    ) -> None:
        if not isinstance(formula, str | int | Fraction | None) and not hasattr(formula, "free_symbols"):
            raise TypeError(f"the formula must be text or a sympy expression, not {type(formula).__name__}")
        typed = sympy_text(formula) if hasattr(formula, "free_symbols") else str(formula)
        tree, text = (ZERO, "") if formula is None else parse(typed, variable=variable_of(typed))
        for doubt in doubts_about(typed, tree):
            warnings.warn(doubt, ReadingWarning, stacklevel=2)
        intervals, ranges, atoms = (
            checked_intervals(support),
            checked_ranges(integers),
            checked_masses(masses),
        )
        _check_parts(formula is not None, bool(intervals), bool(ranges), bool(atoms))
        self.__dict__.update(
            formula=text,
            support=tuple((a.text, b.text) for a, b in intervals),
            masses=tuple((place.text, mass.text) for place, mass in atoms),
            integers=tuple((a.text, b.text) for a, b in ranges),
            tree=tree,
            intervals=tuple((a.value, b.value) for a, b in intervals),
            atoms=tuple((place.value, mass.value) for place, mass in atoms),
            ranges=tuple(tuple(end.value and int(end.text) for end in pair) for pair in ranges),
        )

    def __repr__(self) -> str:
        lists = (f"{name}={list(getattr(self, name))}" for name in _LISTS if getattr(self, name))
        return f"Weight({', '.join([repr(self.formula), *lists] if self.formula else lists)})"

    def __str__(self) -> str:
        places = [f"[{a}, {b}]" for a, b in self.support]
        places += [f"the integers from {a} to {b}" for a, b in self.integers]
        spread = [f"w(x) = {self.formula} on {' and '.join(places)}"] if places else []
        return ", ".join([*spread, *(f"mass {m} at {x}" for x, m in self.masses)])

    @property
    def is_discrete(self) -> bool:
        """Whether it consists of point masses alone, on the integers or not."""
        return not self.support

    @property
    def has_masses(self) -> bool:
        """Whether it has any point mass."""
        return bool(self.masses or self.integers)

    @property
    def extent(self) -> tuple[Interval, ...]:
        """The intervals that the formula lives on, or else the one from the first mass to the last."""
        ranges = tuple((_as_end(first), _as_end(last)) for first, last in self.ranges)
        return self.intervals or ranges or ((self.atoms[0][0], self.atoms[-1][0]),)

    def texts(self) -> dict[str, str]:
        """The weight as files hold it: in ASCII, with no semicolon or quote.

        Returns
        -------
        dict
            With those of the keys "weight", "support", "integers" and "masses" that it needs.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Weight("exp(-x)", (0, "inf")).texts()
        {'weight': 'exp(-x)', 'support': '0:inf'}
        """
        lists = {name: " ".join(map(":".join, getattr(self, name))) for name in _LISTS}
        return {key: text for key, text in {"weight": self.formula, **lists}.items() if text}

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
        lists = {name: [item.split(":") for item in _items(str(texts.get(name, "")))] for name in _LISTS}
        return cls(str(texts["weight"]) if "weight" in texts else None, **lists)


def stated_weight(heading: Mapping[str, Any]) -> Weight | None:
    """The one in the heading of a file of ours, if it has one."""
    is_placed = "support" in heading or "integers" in heading
    is_whole = is_placed if "weight" in heading else "masses" in heading and not is_placed
    return Weight.from_texts(heading) if is_whole else None


def is_beyond_a_formula(heading: Mapping[str, object]) -> bool:
    """Whether a file's weight is discrete or has parameters, which takes a later format of any file."""
    return "let" in heading or "integers" in heading or ("masses" in heading and "weight" not in heading)


def has_mass_at(weight: Weight, x: Fraction) -> bool:
    """Whether x is the place of a listed mass, or one of the formula's integers."""
    is_in_range = any((a is None or a <= x) and (b is None or x <= b) for a, b in weight.ranges)
    return (is_in_range and x.denominator == 1) or any(not sign(place - x) for place, _ in weight.atoms)


def _as_end(integer: int | None) -> Node | None:
    return None if integer is None else number(integer)


def _check_parts(has_formula: bool, has_support: bool, has_integers: bool, has_masses: bool) -> None:
    if has_support and has_integers:
        raise ValueError("a formula lives on a support or on integers, and not on both")
    if has_formula and not has_support and not has_integers:
        raise ValueError(
            "the support needs at least one interval; or give the integers that the formula is on"
        )
    if not has_formula and (has_support or has_integers or not has_masses):
        raise ValueError("a weight needs a formula on a support or on integers, or else masses above zero")


def checked_weight(given: object) -> Weight:
    if not isinstance(given, Weight):
        raise TypeError(f'give a Weight, such as Weight("1+x^2", (-1, 1)), not {type(given).__name__}')
    return given


def _items(text: str) -> list[str]:
    """Spaces part them, and so do commas outside parentheses."""
    depths = accumulate((character == "(") - (character == ")") for character in text)
    pairs = zip(text, depths, strict=True)
    return "".join(" " if character == "," and not depth else character for character, depth in pairs).split()
