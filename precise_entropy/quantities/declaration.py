"""What a declaration holds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, Protocol, TypeVar, cast

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Numbers, exact_integer, exact_number
from precise_entropy.densities import Density
from precise_entropy.functionals import Functional
from precise_entropy.quantities.columns import Column
from precise_entropy.quantities.variant import AS_DECLARED, Variant
from precise_entropy.quantum.harmonics import quantum_numbers
from precise_entropy.text import rational_text, shorten, with_floats
from precise_entropy.weights import Weight

Value = int | Fraction | tuple[int, ...] | str
Values = tuple[Value, ...]
T = TypeVar("T")


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Literal["integer", "real", "integers", "column"]
    help: str
    aliases: tuple[str, ...] = ()
    """Other names in lower case, for columns and keywords."""
    default: int | None = None

    def parse(self, given: Numbers, *, warn: bool = True) -> Value:
        # Each of these raises `TypeError` for what it does not take.
        if self.kind == "integers":
            return quantum_numbers(cast(Iterable[Number], given))
        if self.kind == "column":
            return str(Column.checked(given))
        number = cast(Number, given)
        return (
            exact_integer(number, self.name)
            if self.kind == "integer"
            else exact_number(number, self.name, warn=warn)
        )


DEGREE = Parameter("n", "integer", "The degree, from 0 up.", ("degree", "deg"))


def value_text(value: Value) -> str:
    """The one way that tables and JSON write a parameter: 7, -1/4 or 3:2:1."""
    if isinstance(value, str):
        return value
    return ":".join(map(str, value)) if isinstance(value, tuple) else rational_text(value)


def readable_text(value: Value) -> str:
    """How messages and reports write a parameter."""
    return with_floats(value_text(value), " as a float")


class Computation(Protocol):
    """A value whose parameters have been checked, and which has not been computed yet."""

    def enclose(self, digits: int, method: str) -> Enclosure: ...

    def check(self, digits: int, method: str) -> None: ...


@dataclass(frozen=True)
class Measurement:
    """A functional of the density that some parameters describe."""

    functional: Functional
    density: Callable[..., Density]

    def __call__(self, *values: Value) -> Computation:
        return self.functional(self.density(*values))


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
    weight: Weight | None = None
    """For the quantities of a user's weight: that weight."""
    options: tuple[str, ...] = ()
    """Which of `real` and `frequency` its density takes."""
    space: str = ""
    """r for a density in position, and p for one in momentum"""
    in_momentum: Callable[..., Density] | None = None
    """For a density in position that also stands for its system: that in momentum."""
    lacks: tuple[str, ...] = ()
    """The measures that it does not have."""
    variant: Variant = AS_DECLARED

    @property
    def title(self) -> str:
        settings = ", ".join(f"{name} {text}" for name, text in self.variant.settings.items())
        name = f"{self.name} ({settings})" if settings else self.name
        return name if self.weight is None else f"{name} with {self.weight}"

    @property
    def settings(self) -> dict[str, str]:
        """What a file must hold, beside the name, to say which quantity it is about."""
        return ({} if self.weight is None else self.weight.texts()) | self.variant.settings

    @property
    def densities(self) -> dict[str, Callable[..., Density]]:
        """In each space, for a declared entropy."""
        found = {self.space: self.prepare.density} if isinstance(self.prepare, Measurement) else {}
        return found if self.in_momentum is None else found | {"p": self.in_momentum}

    @property
    def names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]

    def parameter_named(self, name: str) -> Parameter | None:
        return next((p for p in self.parameters if name == p.name or name in p.aliases), None)

    def position_of(self, name: str) -> int:
        """That of a parameter that is a number, among all."""
        parameter = self.parameter_named(name)
        if parameter is None or parameter.kind == "column":
            names = ", ".join(p.name for p in self.parameters if p.kind != "column")
            hint = "; a table of one measure in one space has the order too" * (
                self.variant.is_wide and name == "order"
            )
            raise ValueError(f"{self.name} has no parameter {shorten(name)!r}; it has {names}{hint}")
        return self.parameters.index(parameter)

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

    def with_defaults(self, given: Mapping[str, Numbers]) -> dict[str, Numbers]:
        defaults: dict[str, Numbers] = {p.name: p.default for p in self.parameters if p.default is not None}
        return defaults | self.by_name(given)

    def parse(self, given: Mapping[str, Numbers], *, warn: bool = True) -> Values:
        named = self.with_defaults(given)
        return tuple(p.parse(named[p.name], warn=warn) for p in self.parameters)

    def texts(self, values: Values) -> dict[str, str]:
        return dict(zip(self.names, map(value_text, values), strict=True))

    def label(self, values: Values) -> str:
        return ", ".join(
            f"{name} = {shorten(readable_text(value))}"
            for name, value in zip(self.names, values, strict=True)
        )

    def enclose(self, values: Values, digits: int = 30, method: str = "auto") -> Enclosure:
        return self.prepare(*values).enclose(digits, method)
