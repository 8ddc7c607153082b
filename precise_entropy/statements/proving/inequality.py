"""The text of an inequality, and the ranges of its variables."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any, NamedTuple

from precise_entropy.balls.exact import exact_number, infinite_sign
from precise_entropy.balls.ranges import interval_ends
from precise_entropy.errors import LimitError
from precise_entropy.formulas.functions import OF_ONE, OF_TWO
from precise_entropy.formulas.names import names_in
from precise_entropy.formulas.parser import Scope, doubts_about, parse_in, tokens_of
from precise_entropy.formulas.tree import Node, X, number
from precise_entropy.limits import MAX_PROOF_VARIABLES
from precise_entropy.statements.proving import calls
from precise_entropy.text import rational_text, shorten

_RELATION = re.compile(r"(=?[<>]=?|[≤≥⩽⩾])")
_RELATIONS = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">="}
_CONSTANTS = ("pi", "e")
ENDLESS = "inf"


class Sides(NamedTuple):
    left: Node
    right: Node
    gap: Node
    """The claim is that this is positive, or not negative."""
    partial: list[Node]
    """The operations that need their argument to be positive or not 0."""


@dataclass(frozen=True)
class Inequality:
    left: str
    relation: str
    right: str

    @classmethod
    def read(cls, text: str) -> "Inequality":
        if not isinstance(text, str):
            raise TypeError(f"the claim must be text, not {type(text).__name__}")
        tokens_of(text)  # For the limit on its length
        parts = _RELATION.split(text)
        if len(parts) != 3 or parts[1] not in _RELATIONS or "=" in parts[0] + parts[2]:
            raise ValueError("a claim is two formulas with one of <, <=, > and >= between them")
        return cls(parts[0].strip(), _RELATIONS[parts[1]], parts[2].strip())

    def __str__(self) -> str:
        return " ".join(f"{self.left} {self.relation} {self.right}".split())

    @property
    def is_strict(self) -> bool:
        return "=" not in self.relation

    @cached_property
    def names(self) -> list[str]:
        return [name for name in names_in(str(self)) if name not in _CONSTANTS]

    @cached_property
    def called(self) -> list[str]:
        """The quantities. It refuses a function that is unknown."""
        pairs = pairwise(tokens_of(str(self)))
        found = list(
            dict.fromkeys(name.lower() for name, after in pairs if name.isidentifier() and after == "(")
        )
        for name in found:
            if name not in calls.NAMES and name not in OF_ONE and name not in OF_TWO:
                raise ValueError(f"unknown function {shorten(name)!r}; {self._advice(name)}")
        return [name for name in found if name in calls.NAMES]

    def _advice(self, name: str) -> str:
        if name in map(str.lower, self.names) or name in _CONSTANTS:
            return f"for a product, write {name}*(...)"
        if any(known.endswith(f"_{name}") for known in calls.PLAIN_NAMES):
            return "write _ for - in the name of a quantity"
        if close := get_close_matches(name, [*calls.NAMES, *OF_ONE, *OF_TWO], 1):
            return f"did you mean {close[0]}?"
        return f"the quantities are {', '.join(calls.PLAIN_NAMES)}"

    def doubts(self) -> Iterator[str]:
        return (doubt for doubt in doubts_about(str(self), X) if not doubt.startswith("a comma"))

    def integers(self) -> set[str]:
        """The variables in an argument that must be an integer. The innermost quantity decides."""
        found: set[str] = set()
        tokens = tokens_of(str(self))
        opened: list[tuple[str, list[list[str]]]] = [("", [[]])]
        for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
            if token == "(":
                opened.append((before.lower(), [[]]))
            elif token == ",":
                opened[-1][1].append([])
            elif token == ")" and len(opened) > 1:
                name, arguments = opened.pop()
                if name in self.called:
                    pairs = zip(calls.callee(name, len(arguments)).parameters, arguments, strict=True)
                    found |= {one for parameter, some in pairs if parameter.kind != "real" for one in some}
                else:
                    opened[-1][1][-1] += [one for some in arguments for one in some]
            elif token in self.names and after != "(":
                opened[-1][1][-1].append(token)
        return found

    def sides(
        self, variables: Mapping[str, Node], functions: Mapping[str, Callable[[list[Node]], Node]]
    ) -> Sides:
        scope = Scope(variables, functions)
        left, first = parse_in(scope, self.left, "the left side")
        right, second = parse_in(scope, self.right, "the right side")
        return Sides(left, right, right - left if "<" in self.relation else left - right, first + second)


@dataclass(frozen=True)
class RangedVariable:
    """The ends of its range are formulas in the integer variables before it."""

    name: str
    is_integer: bool
    lower: str
    upper: str

    @property
    def range(self) -> str:
        return self.lower if self.lower == self.upper else f"{self.lower}..{self.upper}"

    @property
    def needs(self) -> list[str]:
        names = dict.fromkeys(names_in(self.lower) + names_in(self.upper))
        return [name for name in names if name not in (ENDLESS, *_CONSTANTS)]

    def ends(self, earlier: Mapping[str, Fraction]) -> tuple[Fraction, Fraction | None]:
        """Both belong to the range. It is empty if the upper is the less, and endless if that is None."""
        lower = self._value(self.lower, earlier)
        upper = None if self.upper == ENDLESS else self._value(self.upper, earlier)
        if not self.is_integer:
            return lower, upper
        return Fraction(math.ceil(lower)), None if upper is None else Fraction(math.floor(upper))

    def _value(self, text: str, earlier: Mapping[str, Fraction]) -> Fraction:
        scope = Scope({name: number(earlier[name]) for name in self.needs}, {})
        if (value := parse_in(scope, text, f"the range of {self.name}")[0].rational) is None:
            raise ValueError(f"an end of the range of {self.name} must be rational, not {shorten(text)}")
        return value


def variables_of(claim: Inequality, ranges: Mapping[str, Any]) -> list[RangedVariable]:
    """The integers come first: each after those that its range needs, and the longest range last."""
    integers = claim.integers()
    if len(ranges) > MAX_PROOF_VARIABLES:
        raise LimitError(f"the variables are past the limit of {MAX_PROOF_VARIABLES}")
    found = {
        name: _variable(name, given, name in integers or name not in claim.names)
        for name, given in ranges.items()
    }
    needed = [name for variable in found.values() for name in variable.needs]
    for name in [*claim.names, *needed]:
        if name not in found:
            raise ValueError(f"{shorten(name)} has no range; give one, as in --for {shorten(name)}=0..10")
    for name, variable in found.items():
        if name not in claim.names and name not in needed:
            cause = "is a constant" if name in _CONSTANTS else "is not in the claim"
            raise ValueError(f"{shorten(name)} has a range, and {cause}")
        if name in needed and not variable.is_integer:
            raise ValueError(f"a range may depend only on integer variables, and {name} is real")
        if not variable.needs and _length(variable) < 0:
            raise ValueError(f"the range {shorten(variable.range)} of {name} is empty")
    try:
        order = list(TopologicalSorter({name: one.needs for name, one in found.items()}).static_order())
    except CycleError as error:
        raise ValueError(f"the range of {error.args[1][0]} depends on itself") from None
    place = {name: (not one.is_integer, 0 if name in needed else _length(one)) for name, one in found.items()}
    return [found[name] for name in sorted(order, key=place.__getitem__)]


def _variable(name: str, given: Any, is_integer: bool) -> RangedVariable:
    """The step of "0..10:1" makes it an integer."""
    if isinstance(given, str) and (stepped := re.fullmatch(r"(.*\.\..*):\s*1\s*", given)):
        return RangedVariable(name, True, *_end_texts(name, stepped[1]))
    return RangedVariable(name, is_integer, *_end_texts(name, given))


def _length(variable: RangedVariable) -> Fraction | float:
    """0 if it is finite and depends on others."""
    if variable.upper == ENDLESS or variable.needs:
        return math.inf if variable.upper == ENDLESS else 0
    return length(*variable.ends({}))


def length(lower: Fraction, upper: Fraction | None) -> Fraction | float:
    return math.inf if upper is None else upper - lower


def _end_texts(name: str, given: Any) -> tuple[str, str]:
    if not isinstance(given, str | tuple | list) and hasattr(given, "__iter__"):
        raise TypeError(f'the range of {name} is a pair with both its ends, or text such as "0..10"')
    lower, upper = interval_ends(given, name) or (given, given)
    if infinite_sign(lower) or infinite_sign(upper) < 0:
        raise ValueError(f"the range of {name} must start at a finite value, and go up")
    return _end_text(lower, name), ENDLESS if infinite_sign(upper) else _end_text(upper, name)


def _end_text(given: Any, name: str) -> str:
    return given.strip() if isinstance(given, str) else rational_text(exact_number(given, name))
