"""`Weight`: what a user says about a measure, parsed and put in order."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, partial
from itertools import accumulate
from typing import Any

from precise_entropy.balls.exact import Number, exact_number
from precise_entropy.errors import DomainError, ReadingWarning
from precise_entropy.formulas.constants import sign
from precise_entropy.formulas.names import checked_names, compact, names_in, with_values
from precise_entropy.formulas.parser import doubts_about, parse, sympy_text, variable_of
from precise_entropy.formulas.tree import ZERO, Node, X, number
from precise_entropy.weights.places import checked_intervals, checked_masses, checked_ranges, texts_with_names

Interval = tuple[Node | None, Node | None]
"""None is an infinite end."""
KEPT_WEIGHTS = 512
"""A table comes back to each weight of a family for every degree."""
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
    parameters : list of str, optional
        Names in the formula, the ends or the masses, which make it a family of weights. Each is then a
        parameter of the quantity, after n. The syntax is checked when they get their values.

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
    parameters: tuple[str, ...] = field(default=(), compare=False)
    _family: tuple[object, ...] = ()
    """What tells two families apart. A family has only its texts."""

    def __init__(
        self,
        formula: Any = None,
        support: Iterable[Any] = (),
        masses: Iterable[Any] = (),
        *,
        integers: Iterable[Any] = (),
        parameters: str | Iterable[str] = (),
    ) -> None:
        if not isinstance(formula, str | int | Fraction | None) and not hasattr(formula, "free_symbols"):
            raise TypeError(f"the formula must be text or a sympy expression, not {type(formula).__name__}")
        names = checked_names(parameters)
        typed = sympy_text(formula, names) if hasattr(formula, "free_symbols") else str(formula)
        tree, text = (ZERO, "") if formula is None or names else parse(typed, variable=variable_of(typed))
        for doubt in doubts_about(typed, X if names else tree):
            warnings.warn(doubt, ReadingWarning, stacklevel=2)
        if names:
            self._as_family(None if formula is None else typed, names, support, integers, masses)
            return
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

    def _as_family(self, typed: str | None, names: tuple[str, ...], *given: Any) -> None:
        formula = "" if typed is None else compact(typed, variable_of(typed, names))
        lists = {kind: texts_with_names(one, kind, names) for kind, one in zip(_LISTS, given, strict=True)}
        _check_parts(typed is not None, *map(bool, lists.values()))
        texts = [formula, *(text for pairs in lists.values() for pair in pairs for text in pair)]
        for name in names:
            if not any(name in names_in(text) for text in texts):
                raise ValueError(f"the parameter {name} is not in the formula, its ends or its masses")
        self.__dict__.update(lists, formula=formula, tree=ZERO, intervals=(), atoms=(), parameters=names)
        self.__dict__["_family"] = formula, *lists.values(), frozenset(names)

    def at(self, /, **values: Number) -> "Weight":
        """One weight of a family.

        Parameters
        ----------
        **values
            An exact number for each parameter.

        Returns
        -------
        Weight
            It has no parameters.

        Raises
        ------
        TypeError
            If the names are not those of the parameters.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Weight("exp(-t*x)", (0, "R"), parameters=["t", "R"]).at(t="0.5", R=3)
        Weight('exp(-(1/2)*x)', support=[('0', '3')])
        """
        if values.keys() != set(self.parameters):
            raise TypeError(f"the weight's parameters are: {', '.join(self.parameters) or 'none'}")
        exact = tuple((name, exact_number(values[name], name)) for name in self.parameters)
        return _member(self, exact) if exact else self

    def __repr__(self) -> str:
        keys = (*_LISTS, "parameters")
        lists = (f"{name}={list(getattr(self, name))}" for name in keys if getattr(self, name))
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
            With those of the keys "weight", "support", "integers", "masses" and "let" that it needs.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Weight("exp(-x)", (0, "inf")).texts()
        {'weight': 'exp(-x)', 'support': '0:inf'}
        """
        lists = {name: " ".join(map(":".join, getattr(self, name))) for name in _LISTS}
        found = {"weight": self.formula, **lists, "let": " ".join(self.parameters)}
        return {key: text for key, text in found.items() if text}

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
        formula = str(texts["weight"]) if "weight" in texts else None
        return cls(formula, **lists, parameters=str(texts.get("let", "")))


@lru_cache(maxsize=KEPT_WEIGHTS)
def _member(family: Weight, values: tuple[tuple[str, Fraction], ...]) -> Weight:
    put = partial(with_values, values=dict(values))
    lists = {kind: [tuple(map(put, pair)) for pair in getattr(family, kind)] for kind in _LISTS}
    with warnings.catch_warnings():  # The family has had its notes.
        warnings.simplefilter("ignore", ReadingWarning)
        return Weight(put(family.formula) or None, **lists, parameters=())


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
        raise DomainError("a weight needs a formula on a support or on integers, or else masses above zero")


def checked_weight(given: object, may_be_family: bool = False) -> Weight:
    if not isinstance(given, Weight):
        raise TypeError(f'give a Weight, such as Weight("1+x^2", (-1, 1)), not {type(given).__name__}')
    if given.parameters and not may_be_family:
        raise ValueError(
            f"this needs one weight; give its parameters values, as in .at({given.parameters[0]}=1)"
        )
    return given


def _items(text: str) -> list[str]:
    """Spaces part them, and so do commas outside parentheses."""
    depths = accumulate((character == "(") - (character == ")") for character in text)
    pairs = zip(text, depths, strict=True)
    return "".join(" " if character == "," and not depth else character for character, depth in pairs).split()
