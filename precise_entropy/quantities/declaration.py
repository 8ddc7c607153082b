"""What a declaration holds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Numbers
from precise_entropy.densities import Density
from precise_entropy.functionals.columns import JOINT, SPACES, Column
from precise_entropy.functionals.measures import MEASURES, STANDARD_MEASURES, Functional, checked_order
from precise_entropy.functionals.relation import joint_value
from precise_entropy.parameters import Parameter, Value, Values, readable_text, value_text
from precise_entropy.quantities.variant import AS_DECLARED, EXTRAS, Variant
from precise_entropy.text import shorten

if TYPE_CHECKING:
    from precise_entropy.states.typed import TypedState
    from precise_entropy.weights import Weight

Typed: TypeAlias = "Weight | TypedState"
"""What a user has typed, and a quantity is about."""

T = TypeVar("T")
_LEGEND = " ".join(f"{measure.symbol}={measure.name}" for measure in STANDARD_MEASURES)


class Computation(Protocol):
    """A value whose parameters have been checked, and which has not been computed yet."""

    def enclose(self, digits: int, method: str) -> Enclosure: ...

    def check(self, digits: int, method: str) -> None: ...


@dataclass(frozen=True)
class FromDensity:
    """It prepares a measure of a density, from the declared parameters and then the variant's extras."""

    spaces: Mapping[str, Callable[..., Density]]
    """The density in each space; the first is the quantity's own."""
    variant: Variant = AS_DECLARED

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"spaces": {"": state["density"]}} if "density" in state else state)

    def __call__(self, *values: Value) -> Computation:
        variant, extras = self.variant, self._extras(values)
        if variant.is_wide:
            column = Column.checked(extras["column"])
        else:
            order = checked_order(extras["order"]) if "order" in extras else variant.order
            column = Column(variant.measure, "", order)
        if column.space in JOINT and len(self.spaces) > 1:
            return joint_value(column, variant.base, *(self.density(*values, space=space) for space in "rp"))
        needs_space = variant.is_wide and len(self.spaces) > 1 and column.measure != "energy"
        if column.space not in self.spaces and (column.space or needs_space):
            names = [name for name, space in SPACES.items() if space in self.spaces]
            known = f"has the space {' and the space '.join(names)}" if names else "has no space to choose"
            raise ValueError(f"the column {column} does not fit this quantity, which {known}")
        return Functional(column.measure, column.order, variant.base)(
            self.density(*values, space=column.space)
        )

    def density(self, *values: Any, space: str = "") -> Density:
        """By default in the quantity's own space."""
        extras = self._extras(values)
        options = {name: value for name, value in extras.items() if EXTRAS[name].is_optional}
        if self.variant.is_real:
            options["real"] = True
        make = self.spaces[space or next(iter(self.spaces))]
        return make(*values[: len(values) - len(extras)], **options)

    def _extras(self, values: Sequence[Value]) -> dict[str, Any]:
        names = self.variant.extras
        return dict(zip(names, values[len(values) - len(names) :], strict=True))


Measurement = FromDensity
"""Its name in the pickled tables of release 0.2, which hold one `density`."""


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
    weight: "Weight | None" = None
    """For the quantities of a user's weight: that weight."""
    options: tuple[str, ...] = ()
    """What its density takes by name: its optional parameters, and `real`."""
    space: str = ""
    """r for a density in position, and p for one in momentum"""
    in_momentum: Callable[..., Density] | None = None
    """For a density in position that also stands for its system: that in momentum."""
    lacks: tuple[str, ...] = ()
    """The measures that it does not have."""
    variant: Variant = AS_DECLARED
    subject: str = ""
    """How titles name what is measured."""
    value_names: tuple[str, str] | None = None
    """Words and a symbol in LaTeX for the value as declared, if those of Shannon's entropy do not serve."""
    state: "TypedState | None" = None
    """For the quantities of a user's potential or wave function: that one."""
    is_system: bool = False
    """Whether it only stands for two spaces, in a table of several measures."""

    @property
    def typed(self) -> "Typed | None":
        return self.weight or self.state

    @property
    def has_energy(self) -> bool:
        return self.state is not None and self.state.key == "potential"

    def varied(self, variant: Variant) -> "Quantity":
        """A declared quantity, changed as the variant says."""
        if not self.densities:
            raise ValueError(f"{self.name} is no entropy, and takes no measure, order, base or harmonics")
        for option in variant.options:
            if option not in self.options:
                raise ValueError(f"{self.name} does not take the option {option}")
        extras = [EXTRAS[name] for name in variant.extras]
        definition, subscripts = self.definition, self.subscripts
        for wording in filter(None, (parameter.wording for parameter in extras)):
            definition = definition.replace(*wording)
            if len(subscripts) == 2:  # Position and momentum now differ.
                subscripts = subscripts[:1]
        if variant.is_wide:
            definition = (
                f"{_LEGEND} with the order in brackets; r is position and p momentum; S is {definition}"
            )
        elif variant.measure != "shannon":
            definition = (
                f"{MEASURES[variant.measure].definition} for the density whose entropy is {definition}"
            )
        return replace(
            self,
            definition=definition,
            parameters=(*self.parameters, *extras),
            prepare=FromDensity(self.densities, variant),
            subscripts=subscripts,
            variant=variant,
        )

    @property
    def title(self) -> str:
        settings = ", ".join(f"{name} {text}" for name, text in self.variant.settings.items())
        name = f"{self.name} ({settings})" if settings else self.name
        return name if self.typed is None else f"{name} with {self.typed}"

    @property
    def settings(self) -> dict[str, str]:
        """What a file must hold, beside the name, to say which quantity it is about."""
        return ({} if self.typed is None else self.typed.texts()) | self.variant.settings

    @property
    def densities(self) -> dict[str, Callable[..., Density]]:
        """In each space, if it is a measure of a density."""
        if not isinstance(self.prepare, FromDensity):
            return {}
        found = {self.space: next(iter(self.prepare.spaces.values()))}
        return found if self.in_momentum is None else found | {"p": self.in_momentum}

    @property
    def names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]

    @property
    def has_labels(self) -> bool:
        """Whether labels such as 2p may stand for its first two parameters."""
        return self.names[:2] == ["n", "l"]

    def parameter_named(self, name: str) -> Parameter | None:
        by_alias = next((p for p in self.parameters if name in p.aliases), None)
        return next((p for p in self.parameters if name == p.name), by_alias)

    def parameter_in_file(self, name: str) -> Parameter | None:
        """In any case, but for a parameter of a formula."""
        if (found := self.parameter_named(name)) and found.is_cased:
            return found
        return None if (found := self.parameter_named(name.lower())) and found.is_cased else found

    def position_of(self, name: str) -> int:
        """Where a parameter that is a number stands among all the parameters."""
        parameter = self.parameter_named(name)
        if parameter is None or parameter.kind == "column":
            names = ", ".join(p.name for p in self.parameters if p.kind != "column")
            if self.variant.is_wide and name == "order":
                names += "; a table of one measure in one space has the order too"
            raise ValueError(f"{self.name} has no parameter {shorten(name)!r}; it has {names}")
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

    def by_position(self, numbers: Sequence[T], named: Mapping[str, T]) -> dict[str, T]:
        """The arguments of a call, of which the first have no names."""
        if len(numbers) > len(self.parameters) or named.keys() & self.names[: len(numbers)]:
            raise TypeError(f"{self.name} takes {', '.join(self.names)}, each once")
        return dict(zip(self.names, numbers, strict=False)) | dict(named)

    def with_defaults(self, given: Mapping[str, Numbers]) -> dict[str, Numbers]:
        defaults: dict[str, Numbers] = {p.name: p.default for p in self.parameters if p.default is not None}
        return defaults | self.by_name(given)

    def parse(self, given: Mapping[str, Numbers], *, warn: bool = True) -> Values:
        named = self.with_defaults(given)
        return tuple(p.parse(named[p.name], warn=warn) for p in self.parameters)

    def texts(self, values: Values) -> dict[str, str]:
        return dict(zip(self.names, map(value_text, values), strict=True))

    def label(self, values: Values) -> str:
        return (
            ", ".join(
                f"{name} = {shorten(readable_text(value))}"
                for name, value in zip(self.names, values, strict=True)
            )
            or self.name
        )

    def enclose(self, values: Values, digits: int = 30, method: str = "auto") -> Enclosure:
        return self.prepare(*values).enclose(digits, method)
