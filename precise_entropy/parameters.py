"""A parameter of a quantity: its names, how it is read, and how it is written."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, cast

from precise_entropy.balls.exact import Number, Numbers, exact_integer, exact_number
from precise_entropy.errors import LimitError
from precise_entropy.functionals.columns import Column
from precise_entropy.limits import MAX_DIMENSION
from precise_entropy.text import rational_text, with_floats

Value = int | Fraction | tuple[int, ...] | str
Values = tuple[Value, ...]


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Literal["integer", "real", "integers", "column"]
    help: str
    aliases: tuple[str, ...] = ()
    """Other names in lower case, for columns and keywords."""
    default: int | None = None
    symbol: str = field(default="", compare=False)
    """How figures write it, if not by its name."""
    latex: str = field(default="", compare=False)
    """How LaTeX tables write it, if not as figures do."""
    is_scale: bool = field(default=False, compare=False)
    """Whether it only stretches a state. The sum of the entropies in both spaces does not depend on it."""
    wording: tuple[str, str] | None = field(default=None, compare=False)
    """It makes the parameter optional, with a column only where it is given. The first text in the quantity's
    definition then becomes the second."""
    is_cased: bool = field(default=False, compare=False)
    """Whether a file must keep the case of its name, as it may have both N and n."""

    @property
    def label(self) -> str:
        return self.symbol or self.name

    @property
    def is_optional(self) -> bool:
        return self.wording is not None

    def parse(self, given: Numbers, *, warn: bool = True) -> Value:
        # Each of these raises `TypeError` for what it does not take.
        if self.kind == "integers":
            return quantum_numbers(cast(Iterable[Number], given))
        if self.kind == "column":
            return str(Column.checked(given))
        if self.kind == "integer":
            return exact_integer(cast(Number, given), self.name)
        return exact_number(cast(Number, given), self.name, warn=warn)


DEGREE = Parameter("n", "integer", "The degree, from 0 up.", ("degree", "deg"))

_GREEK = dict(
    zip(
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "epsilon",
            "zeta",
            "eta",
            "theta",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "rho",
            "sigma",
            "tau",
            "phi",
            "chi",
            "psi",
            "omega",
            "Gamma",
            "Delta",
            "Theta",
            "Lambda",
            "Sigma",
            "Phi",
            "Psi",
            "Omega",
        ],
        "αβγδεζηθκλμνξρστφχψωΓΔΘΛΣΦΨΩ",
        strict=True,
    )
)
_TAKEN = (
    "n degree deg value lower upper column state states measure order base space real harmonics frequency "
    "weight potential wave mass level support integers masses let parameters heading file "
    "digits decimals method jobs scheduler wait output force quantity int long short char float double"
)
"""The names of other columns, and of what files and requests hold beside the parameters."""


def named_parameter(name: str) -> Parameter:
    """One that a user has put in a formula."""
    if name in _TAKEN.split():
        raise ValueError(
            f"the name {name} is taken, by a column or an option; give the parameter another one"
        )
    stem, bar, rest = name.partition("_")
    symbol = _GREEK.get(stem, stem) + bar + rest
    latex = (f"\\{stem}" if stem in _GREEK else stem) + (f"_{{{rest.replace('_', ',')}}}" if rest else "")
    aliases = (symbol, "lam") if name == "lambda" else (symbol,)
    return Parameter(name, "real", "A parameter of the formula.", aliases, None, symbol, latex, is_cased=True)


def quantum_numbers(mu: Iterable[Number] | str) -> tuple[int, ...]:
    """The integers of a hyperspherical harmonic, from a sequence or from text."""
    if isinstance(mu, str):
        mu = re.split(r"\s*[:,;]\s*|\s+", mu.strip().strip("()[]"), maxsplit=MAX_DIMENSION)
    elif not isinstance(mu, Iterable):
        raise TypeError(f"mu must be a sequence of integers or text such as '3:2:1', not {type(mu).__name__}")
    numbers: list[int] = []
    for value in mu:
        if len(numbers) + 2 > MAX_DIMENSION:
            raise LimitError(f"the dimension is past the limit of {MAX_DIMENSION}")
        numbers.append(exact_integer(value, "each number of mu"))
    return tuple(numbers)


def value_text(value: Value) -> str:
    """The one way that tables and JSON write a parameter: 7, -1/4 or 3:2:1."""
    if isinstance(value, str):
        return value
    return ":".join(map(str, value)) if isinstance(value, tuple) else rational_text(value)


def readable_text(value: Value) -> str:
    """How messages and reports write a parameter."""
    return with_floats(value_text(value), " as a float")
