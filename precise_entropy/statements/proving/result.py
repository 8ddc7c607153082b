"""`prove`, and its result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, exact_number
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, ReadingWarning, warn_caller
from precise_entropy.limits import PROOF_SECONDS
from precise_entropy.statements.proving.inequality import Inequality, RangedVariable, variables_of
from precise_entropy.statements.proving.search import Left, RefutedError, Search
from precise_entropy.text import counted, decimal_text, rational_text

_SHOWN_PARTS = 10


class OpenPart(NamedTuple):
    """A part of the ranges on which the claim is undecided."""

    ranges: dict[str, str]
    """For each variable, as `prove` takes them."""
    cause: str


@dataclass(frozen=True, repr=False)
class ProofResult:
    """What `prove` found. It is true only if the claim is proved, and prints as a short report."""

    claim: str
    ranges: dict[str, str]
    integers: tuple[str, ...]
    """The variables that run over the integers. The others run over real intervals."""
    verdict: Literal["proved", "refuted", "undecided"]
    counterexample: dict[str, int | Fraction] | None = None
    sides: tuple[Enclosure, Enclosure] | None = None
    """The left and the right one at the counterexample."""
    is_first: bool = False
    """Whether the claim is proved in every case before the counterexample, in the order of `ranges`."""
    is_equal: bool = False
    """Whether the counterexample refutes a strict claim by making the two sides equal."""
    left: tuple[OpenPart, ...] = ()
    """If the claim is undecided, it is proved everywhere but on these."""

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __repr__(self) -> str:
        return f"<ProofResult {self.verdict}: {self.claim}>"

    def __str__(self) -> str:
        lines = [f"{self.verdict}: {self.claim}"]
        lines += [self._range_text(name, text) for name, text in self.ranges.items()]
        if self.counterexample:
            point = ", ".join(
                f"{name} = {rational_text(value)}" for name, value in self.counterexample.items()
            )
            lines.append(f"It {'first fails' if self.is_first else 'fails'} at {point}.")
        if self.is_equal:
            lines.append("The two sides are equal.")
        if self.sides:
            lines += [
                f"{word:5}  {_digits(side)}" for word, side in zip(("left", "right"), self.sides, strict=True)
            ]
        for part in self.left[:_SHOWN_PARTS]:
            where = ", ".join(f"{name} = {text}" for name, text in part.ranges.items())
            lines.append(f"Open at {where}: {part.cause}." if where else f"Open: {part.cause}.")
        if len(self.left) > _SHOWN_PARTS:
            lines.append(f"Open in {counted(len(self.left) - _SHOWN_PARTS, 'more part')}.")
        return "\n".join(lines)

    def _range_text(self, name: str, text: str) -> str:
        if ".." not in text:
            return f"  for {name} = {text}"
        return f"  for every {'integer' if name in self.integers else 'real'} {name} in {text}"


def _digits(side: Enclosure) -> str:
    certain = side.certain_digits()
    return decimal_text(side.round(certain)) if certain else str(side)


def _open_part(left: Left, variables: list[RangedVariable]) -> OpenPart:
    whole = {variable.name: variable.range for variable in variables}
    return OpenPart(whole | {one.variable.name: one.text for one in left.cell.portions}, left.cause)


def proved(text: str, ranges: Mapping[str, Any], budget: Number) -> ProofResult:
    """As `prove`, for variables of any name."""
    claim, seconds = Inequality.read(text), exact_number(budget, "the budget", warn=False)
    if seconds <= 0:
        raise ValueError("the budget must be a positive count of seconds")
    variables = variables_of(claim, ranges)
    for doubt in claim.doubts():
        warn_caller(doubt, ReadingWarning)
    integers = tuple(variable.name for variable in variables if variable.is_integer)
    asked = str(claim), {variable.name: variable.range for variable in variables}, integers
    search = Search(claim, variables, float(seconds))
    try:
        search.run()
    except RefutedError as error:
        point = {name: int(value) if name in integers else value for name, value in error.point.items()}
        return ProofResult(*asked, "refuted", point, error.found.sides, error.is_first, error.found.sign == 0)
    if search.left:
        return ProofResult(*asked, "undecided", left=tuple(_open_part(one, variables) for one in search.left))
    if not search.has_cases:
        raise ValueError("the ranges hold no case, so there is nothing to prove")
    return ProofResult(*asked, "proved")


@documented(DomainError, LimitError)
def prove(text: str, *, budget: Number = PROOF_SECONDS, **ranges: Any) -> ProofResult:
    """Prove or refute an inequality for all values of its variables.

    It covers any quantity over finite ranges of integers, real intervals where there is a `curve`, and
    degrees up to infinity where there is an `expansion`. A claim that touches equality is never proved.

    Parameters
    ----------
    text : str
        Two formulas with <, <=, > or >= between them. A quantity is a function of its parameters in their
        usual order, with _ for - in its name. The text is parsed, and never run.
    budget : Number
        The seconds after which what is left is undecided.
    **ranges
        For each variable, a pair with both ends, text such as "1..l-1", or one value. The upper end may be
        "inf". A variable in an integer parameter runs over the integers, and any other over the interval.

    Returns
    -------
    ProofResult
        Its `verdict` is "proved", "refuted" with a `counterexample`, or "undecided" with the parts `left`.

    Examples
    --------
    >>> print(pe.prove("gegenbauer(3, t) > -1", t=(0, 1)))
    proved: gegenbauer(3, t) > -1
      for every real t in 0..1
    >>> pe.prove("hermite(n) > -10", n=(0, "inf")).counterexample
    {'n': 11}
    """
    return proved(text, ranges, budget)
