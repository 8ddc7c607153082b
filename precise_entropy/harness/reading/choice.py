"""Which of the columns holds the values to judge, and which their error bars."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from precise_entropy.files.cells import is_number, starts_as_number
from precise_entropy.files.rows import Row, quoted
from precise_entropy.harness.reading.headings import (
    BARS,
    Fit,
    fit_of,
    letters,
    plain_name,
    role_of,
    subscript_of,
)
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.columns import Column
from precise_entropy.quantities.variant import AS_DECLARED
from precise_entropy.text import shorten

_REFERENCE = re.compile(r"exact|ref|true|paper|lit")
_ABOUT_ERRORS = re.compile(r"err|diff|unc|rad|ang|tol|digits")


@dataclass(frozen=True)
class Request:
    """What the user has said about a file."""

    quantity: Quantity
    fixed: Collection[str] = ()
    """The parameters that `--set` gives."""
    value: str | None = None
    titled: Collection[str] = ()
    """The parameters that a line such as "m = 1" gives."""

    @property
    def needed(self) -> list[str]:
        """The parameters that must have a column."""
        given = {*self.fixed, *self.titled}
        return [p.name for p in self.quantity.parameters if p.default is None and p.name not in given]


@dataclass(frozen=True)
class Series:
    """A column of values, with those of its bars. In a wide table its heading sets parameters too."""

    positions: dict[str, int]
    name: str
    settings: dict[str, str] = field(default_factory=dict)
    doubt: str = ""
    """Why its heading may name another quantity."""
    is_guess: bool = False
    """Whether it was taken only because no other column is left."""


def holds_a_number(first: Row | None, column: int) -> bool:
    return first is None or not first.cell(column) or starts_as_number(first.cell(column))


def positions_of(headings: dict[int, str], quantity: Quantity, roles: Collection[str]) -> dict[str, int]:
    """A column with a role's own name wins over one with another name for it."""
    positions: dict[str, int] = {}
    names = set(map(plain_name, headings.values()))
    for column, heading in headings.items():
        role = role_of(heading, quantity)
        if role is None or role not in roles or (role in names and plain_name(heading) != role):
            continue
        if role in positions:
            both = f"{shorten(headings[positions[role]])!r} and {shorten(heading)!r}"
            raise ValueError(f"both {both} could be {role}; say which with --columns")
        positions[role] = column
    return positions


def choose_series(
    names: dict[int, str],
    settings: dict[str, str],
    headings: Sequence[str],
    first: Row | None,
    request: Request,
) -> Series:
    quantity = request.quantity
    asked = None if request.value is None else asked_column(names, request.value)
    # For a state, "rad" is the radial part and "radius" a length, unless they go with a plain value.
    is_ball = not quantity.subscripts or any(
        fit_of(name, quantity) in (Fit.VALUE, Fit.RESULT) for name in names.values()
    )
    may_be_bars = {
        k: name for k, name in names.items() if is_ball or plain_name(name) not in ("rad", "radius")
    }
    bars = positions_of({k: name for k, name in may_be_bars.items() if k != asked}, quantity, BARS)
    if ("lower" in bars) != ("upper" in bars):
        raise ValueError("an interval needs both a lower and an upper column")
    if asked is not None:
        return Series(bars | {"value": asked}, headings[asked] or f"column {asked + 1}", settings)
    left = {k: name for k, name in names.items() if name and k not in bars.values()}
    column = _best_fit(left, quantity)
    if column is None and "lower" in bars:
        return Series(bars, f"{headings[bars['lower']]} to {headings[bars['upper']]}", settings)
    numeric = [k for k in left if len(left) == 1 or first is None or is_number(first.cell(k))]
    numeric = numeric or [k for k in left if holds_a_number(first, k)]
    if column is None and len(numeric) != 1:
        choice = f"say which of {quoted(left[k] for k in numeric)} it is with --value, or " * bool(numeric)
        raise ValueError(f"there is no column value; {choice}name the columns with --columns")
    chosen = numeric[0] if column is None else column
    if column is None and quantity.variant != AS_DECLARED and Column.read(left[chosen]):
        raise ValueError(
            f"the column {shorten(left[chosen])!r} names another measure, "
            f"order or space than {quantity.title}; "
            "give --measure all to judge it as that, or --value to judge it as this"
        )
    doubt = _doubt(left[chosen], [left[k] for k in numeric if k != chosen], quantity)
    return Series(bars | {"value": chosen}, headings[chosen], settings, doubt, is_guess=column is None)


def asked_column(names: dict[int, str], asked: str) -> int:
    for key in (str, str.lower, letters, lambda name: letters(plain_name(name))):
        columns = [k for k, name in names.items() if name and key(name) == key(asked)]
        if len(columns) > 1:
            numbers = " and ".join(str(k + 1) for k in columns)
            raise ValueError(f"columns {numbers} are each called {shorten(asked)!r}; give --value a number")
        if columns:
            return columns[0]
    if asked.isdecimal() and len(asked) < 9 and int(asked) - 1 in names:
        return int(asked) - 1
    raise ValueError(
        f"--value {shorten(asked)!r} names no column of values; "
        f"there are {quoted(filter(None, names.values()))}"
    )


def _best_fit(names: dict[int, str], quantity: Quantity) -> int | None:
    fits = {k: fit for k, name in names.items() if (fit := fit_of(name, quantity)) is not None}
    if not fits:
        return None
    best = min(fits, key=fits.__getitem__)
    spaces = {subscript_of(name) for name in names.values()} - {None}

    def is_rival(column: int) -> bool:
        name, fit = names[column], fits.get(column)
        if _REFERENCE.search(names[best].lower()) and _is_variant(name, names[best]):
            return True
        if fits[best] == Fit.RESULT:
            return fit in (Fit.RESULT, Fit.ENTROPY)
        if not Fit.SUBSCRIPTED <= fits[best] < Fit.ENTROPY or fit == fits[best]:
            return fit == fits[best]
        if fit is not None:  # Beside both S_r and S_p, "entropy" is their sum.
            return plain_name(name) == "entropy" and len(spaces) == 1
        return _is_variant(name, names[best])

    if rivals := [k for k in names if k != best and is_rival(k)]:
        both = f"{shorten(names[best])!r} and {shorten(names[rivals[0]])!r}"
        raise ValueError(f"both {both} could be the value; say which with --value")
    return best


def _is_variant(name: str, other: str) -> bool:
    """As "S_r mine" is of S_r, and "S_r error" is not."""
    parts = re.split(r"[\s_-]+", name[:200])
    stems = {letters("".join(some)) for k in range(len(parts)) for some in (parts[:k], parts[k:])}
    is_something_else = subscript_of(name) or _ABOUT_ERRORS.search(name.lower()) or "+" in name
    return letters(plain_name(other)) in stems and not is_something_else


def _doubt(name: str, others: list[str], quantity: Quantity) -> str:
    fit = fit_of(name, quantity)
    if not quantity.subscripts:
        return ""
    if fit is None and (subscript_of(name) or "energy" in name.lower()):
        return "seems to name another quantity"
    if fit == Fit.ENERGY and others:
        return "may be the energy"
    return "may be a sum of entropies" if fit == Fit.ENTROPY and any(map(subscript_of, others)) else ""
