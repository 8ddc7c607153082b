"""Ranges and lists of parameters, and the grid of their combinations."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from precise_entropy.balls.exact import Numbers
from precise_entropy.balls.ranges import listed
from precise_entropy.errors import DivergenceError, DomainError, LimitError
from precise_entropy.limits import MAX_COMBINATIONS
from precise_entropy.parameters import Parameter, Value, Values, value_text
from precise_entropy.quantities.declaration import Quantity
from precise_entropy.quantities.states import parse_states, state_label
from precise_entropy.text import counted


def parse_axis(parameter: Parameter, given: Numbers) -> tuple[Value, ...]:
    """The distinct values of text such as "0..10, 20..100:20, 1000", of an iterable, or of one number."""
    values = dict.fromkeys(
        listed(given, parameter.name, parameter.parse, parameter.kind in ("integer", "real"))
    )
    if not values:
        raise ValueError(f"{parameter.name} has no values")
    return tuple(values)


def axis_text(values: tuple[Value, ...]) -> str:
    """The one way to write these values: runs of four or more with equal steps become ranges."""
    parts, start = [], 0
    while start < len(values):
        stop, first, step = start + 1, values[start], None
        if not isinstance(first, tuple | str) and stop < len(values):
            step = values[stop] - first  # type: ignore[operator]
            while stop < len(values) and values[stop] == first + (stop - start) * step:
                stop += 1
        if step is None or stop - start < 4:
            parts.append(value_text(first))
            start += 1
        else:
            ends = f"{value_text(first)}..{value_text(values[stop - 1])}"
            parts.append(ends if step == 1 else f"{ends}:{value_text(step)}")
            start = stop
    return ",".join(parts)


@dataclass(frozen=True)
class Grid:
    """Every combination of the axes that is in the quantity's domain, the last parameter varying fastest."""

    quantity: Quantity
    axes: tuple[tuple[Value, ...], ...]
    states: tuple[tuple[int, int], ...] = ()
    """Pairs (n, l) that were given by their labels. They stand for the first two axes."""

    @classmethod
    def of(cls, quantity: Quantity, given: Mapping[str, Numbers]) -> "Grid":
        """With the key `states` in place of n and l, m is 0 unless it is given."""
        states: tuple[tuple[int, int], ...] = ()
        given = dict(given)
        if "states" in given:
            if not quantity.has_labels or given.keys() & {"n", "l"}:
                raise ValueError("states are for hydrogen in three dimensions, in place of n and l")
            states = parse_states(given.pop("states"))
            has_m = "m" not in quantity.names or any(
                quantity.parameter_named(k) is quantity.parameters[2] for k in given
            )
            given |= {"n": 1, "l": 0} | ({} if has_m else {"m": 0})
        named = quantity.with_defaults(given)
        axes = tuple(parse_axis(p, named[p.name]) for p in quantity.parameters)
        grid = cls(quantity, axes[2:] if states else axes, states)
        if grid.combinations > MAX_COMBINATIONS:
            raise LimitError(f"the grid is past the limit of {MAX_COMBINATIONS} combinations")
        return grid

    @property
    def combinations(self) -> int:
        return math.prod(map(len, self.axes)) * (len(self.states) or 1)

    def texts(self) -> dict[str, str]:
        labels = {"states": ",".join(state_label(*state) for state in self.states)} if self.states else {}
        names = self.quantity.names[2 * len(labels) :]
        return labels | dict(zip(names, map(axis_text, self.axes), strict=True))

    def __iter__(self) -> Iterator[Values]:
        """A combination at which the integral diverges is an error, and is not left out."""
        refusal, is_empty = None, True
        for state, rest in ((state, rest) for state in self.states or [()] for rest in product(*self.axes)):
            values = (*state, *rest)
            try:
                self.quantity.prepare(*values)
            except DivergenceError as error:
                raise DivergenceError(f"{self.quantity.label(values)}: {error}") from None
            except DomainError as error:
                refusal = error
            else:
                is_empty = False
                yield values
        if is_empty:
            raise DomainError(f"no combination is in the domain: {refusal}")


def left_out_notes(count: int) -> list[str]:
    """What to tell the user about the combinations that a grid passed over, if there are any."""
    return [f"{counted(count, 'combination')} outside the domain left out"] if count else []
