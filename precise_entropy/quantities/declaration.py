"""What a declaration holds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, Protocol, TypeVar

from precise_entropy.balls.convert import rational_text
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, exact_integer, exact_number, shorten
from precise_entropy.quantum.harmonics import quantum_numbers

Value = int | Fraction | tuple[int, ...]
Values = tuple[Value, ...]
T = TypeVar("T")


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Literal["integer", "real", "integers"]
    help: str
    aliases: tuple[str, ...] = ()
    """Other names in lower case, for columns and keywords."""
    default: int | None = None

    def parse(self, given: Number, *, warn: bool = True) -> Value:
        if self.kind == "integers":
            return quantum_numbers(given)
        return (
            exact_integer(given, self.name)
            if self.kind == "integer"
            else exact_number(given, self.name, warn=warn)
        )


def value_text(value: Value) -> str:
    """The one way that tables and JSON write a parameter: 7, -1/4 or 3:2:1."""
    return ":".join(map(str, value)) if isinstance(value, tuple) else rational_text(value)


def _readable(value: Value) -> str:
    if isinstance(value, Fraction) and value.denominator > 2**16 and Fraction(float(value)) == value:
        return f"{float(value)!r} as a float"
    return shorten(value_text(value))


class Computation(Protocol):
    """A value whose parameters have been checked, and which has not been computed yet."""

    def enclose(self, digits: int, method: str) -> Enclosure: ...

    def check(self, digits: int, method: str) -> None: ...


@dataclass(frozen=True)
class Quantity:
    name: str
    definition: str
    """One line of ASCII. Tables of format 1 hold it, so a change alters their bytes."""
    parameters: tuple[Parameter, ...]
    prepare: Callable[..., Computation]
    """Takes the parameters in order. It is quick, and raises `DomainError` outside the domain."""
    subscripts: tuple[tuple[str, ...], ...] = ()
    """For a state: what follows S in the heading of its column, in groups from the most fitting."""

    @property
    def names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]

    def parameter_named(self, name: str) -> Parameter | None:
        return next((p for p in self.parameters if name == p.name or name in p.aliases), None)

    def by_name(self, given: Mapping[str, T]) -> dict[str, T]:
        """The same mapping under the declared names and in their order. Only defaults may be missing."""
        found: dict[str, T] = {}
        for name, value in given.items():
            parameter = self.parameter_named(name)
            if parameter is None or parameter.name in found:
                raise TypeError(
                    f"{self.name} takes {', '.join(self.names)}, each once, not {shorten(str(name))!r}"
                )
            found[parameter.name] = value
        for parameter in self.parameters:
            if parameter.name not in found and parameter.default is None:
                raise TypeError(f"{self.name} needs {parameter.name}")
        return {name: found[name] for name in self.names if name in found}

    def parse(self, given: Mapping[str, Number], *, warn: bool = True) -> Values:
        named = self.by_name(given)
        return tuple(p.parse(named.get(p.name, p.default), warn=warn) for p in self.parameters)

    def texts(self, values: Values) -> dict[str, str]:
        return dict(zip(self.names, map(value_text, values), strict=True))

    def label(self, values: Values) -> str:
        return ", ".join(
            f"{name} = {_readable(value)}" for name, value in zip(self.names, values, strict=True)
        )

    def enclose(self, values: Values, digits: int = 30, method: str = "auto") -> Enclosure:
        return self.prepare(*values).enclose(digits, method)
