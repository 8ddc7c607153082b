"""Which column of a results file is which, from its header or from the names that the user gives."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from precise_entropy.balls.exact import shorten
from precise_entropy.files.cells import is_number, starts_as_number
from precise_entropy.files.rows import Row, quoted
from precise_entropy.harness.reading.headings import (
    BARS,
    Fit,
    fit_of,
    letters,
    plain_name,
    role_of,
    split_settings,
    subscript_of,
)
from precise_entropy.harness.reading.states import is_state
from precise_entropy.quantities import Quantity

_SKIP = ("", "_", "-", "skip")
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


@dataclass(frozen=True)
class Columns:
    keys: dict[str, int]
    """The column of each parameter, and of the label of the state."""
    series: tuple[Series, ...]
    width: int
    header: Row | None = None
    notes: tuple[str, ...] = ()

    @property
    def used(self) -> list[int]:
        return [*self.keys.values(), *(k for series in self.series for k in series.positions.values())]

    @property
    def is_wide(self) -> bool:
        return bool(self.series[0].settings)

    @property
    def parameters(self) -> set[str]:
        """Those that each row gives."""
        labelled = ("n", "l") if "state" in self.keys else ()
        return {*self.keys, *labelled, *self.series[0].settings} - {"state"}


def given_columns(names: Sequence[str], request: Request) -> Columns:
    quantity, names = request.quantity, [name.strip() for name in names]
    for name in names:
        rest = split_settings(name, quantity)[0]
        if role_of(rest, quantity) is None and rest not in _SKIP and name != request.value:
            known = ", ".join([*quantity.names, "value", *BARS])
            raise ValueError(f"--columns takes {known}, or _ to skip one; not {shorten(name)!r}")
    found = _columns(["" if name in _SKIP else name for name in names], None, request)
    numbered = (replace(s, name=f"column {min(s.positions.values()) + 1}", doubt="") for s in found.series)
    return replace(found, series=tuple(numbered), notes=())


def header_columns(header: Row, first: Row | None, request: Request) -> Columns:
    """`first` is the first result below the header."""
    header = header.as_header()
    if first is not None:
        header = header.as_header_over(len(first.cells))
    try:
        headings, notes = _with_bare_numbers_named(header.cells, request)
        found = _columns(headings, first, request)
        if first is not None and header.is_spaced and len(header.cells) != len(first.cells):
            _check_words(headings, first, found, request.quantity)
    except ValueError as error:
        raise header.error(error) from None
    return replace(found, header=header, notes=(*notes, *found.notes))


def _check_words(headings: Sequence[str], first: Row, found: Columns, quantity: Quantity) -> None:
    """A heading of two words would shift every column after it."""
    before = headings[: max(found.used) + 1]
    if any(name and k not in found.used and role_of(name, quantity) is None for k, name in enumerate(before)):
        raise ValueError(
            f"the header has {len(headings)} words, and {first.place} has {len(first.cells)} cells; "
            "name the columns with --columns"
        )


def _with_bare_numbers_named(cells: Sequence[str], request: Request) -> tuple[list[str], list[str]]:
    """In "n, 0.5, 1.5" the numbers are values of the parameter after a stroke, or of the one that is left."""
    quantity, start = request.quantity, next((k for k, cell in enumerate(cells) if is_number(cell)), 0)
    if not start or not all(map(is_number, cells[start:])):
        return list(cells), []
    corner = [
        plain_name(part) for part in re.split(r"(?<=[\w$}])\s*[\\/|]+\s*(?=.)", cells[start - 1], maxsplit=1)
    ]
    names = [*cells[: start - 1], corner[0]]
    roles = {role_of(name, quantity) for name in names}
    left = [name for name in request.needed if name not in roles and not ("state" in roles and name in "nl")]
    across = role_of(corner[1], quantity) if len(corner) > 1 else left[0] if len(left) == 1 else None
    if across not in quantity.names:
        return list(cells), []
    note = f"the numbers in the header are taken as values of {across}"
    return [*names, *(f"{across}={cell}" for cell in cells[start:])], [note]


def _columns(headings: Sequence[str], first: Row | None, request: Request) -> Columns:
    quantity = request.quantity
    keys = _positions(dict(enumerate(headings)), quantity, quantity.names)
    if both := keys.keys() & set(request.fixed):
        raise ValueError(f"{min(both)} is both a column and fixed with --set")
    notes = []
    if {"n", "l"} <= set(quantity.names) and not {"n", "l"} <= {*keys, *request.fixed}:
        keys |= _state_column(headings, first, quantity)
        notes += [f"column {keys['state'] + 1} is read as labels of states"] if "state" in keys else []
    others = {k: heading for k, heading in enumerate(headings) if k not in keys.values()}
    groups = _groups(others, keys, request)
    _check_parameters(keys, groups[0][0], headings, request)
    series = tuple(_series(names, settings, headings, first, request) for settings, names in groups)
    found = Columns(keys, series, len(headings))
    unused = [k for k in others if k not in found.used and headings[k] and _holds_a_number(first, k)]
    if found.is_wide:
        grouped = {k for _, names in groups for k in names}
        for k in unused:
            if k not in grouped and (
                re.search(r"\d", headings[k]) or fit_of(headings[k], quantity) is not None
            ):
                raise ValueError(
                    f"the column {shorten(headings[k])!r} may hold results, but sets no parameter"
                )
    for one in series:
        bars = [headings[k] for role, k in one.positions.items() if role == "radius"]
        notes += [f"the column {quoted(bars)} is taken as the error bar of {quoted([one.name])}"] * bool(bars)
    if unused or any(one.is_guess for one in series):
        judged = quoted(one.name for one in series)
        notes.append(
            (
                f"the columns {judged} are taken as values"
                if series[1:]
                else f"the column {judged} is taken as the value"
            )
            + f"; not judged: {quoted(headings[k] for k in unused)}" * bool(unused)
        )
    return replace(found, notes=tuple(notes))


def _holds_a_number(first: Row | None, column: int) -> bool:
    return first is None or not first.cell(column) or starts_as_number(first.cell(column))


def _positions(headings: dict[int, str], quantity: Quantity, roles: Collection[str]) -> dict[str, int]:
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


def _state_column(headings: Sequence[str], first: Row | None, quantity: Quantity) -> dict[str, int]:
    named = [k for k, heading in enumerate(headings) if role_of(heading, quantity) == "state"]
    labelled = [
        k for k in range(len(headings)) if first and is_state(first.cell(k)) and not is_number(first.cell(k))
    ]
    columns = [k for k in named if k in labelled] or labelled or named
    if len(columns) > 1:
        raise ValueError(
            f"each of {quoted(headings[k] for k in columns)} could be the state; say which with --columns"
        )
    return {"state": columns[0]} if columns else {}


def _groups(
    others: dict[int, str], keys: Collection[str], request: Request
) -> list[tuple[dict[str, str], dict[int, str]]]:
    """The columns by the parameters that their headings set. A table that is not wide has one group."""
    groups: dict[tuple[tuple[str, str], ...], dict[int, str]] = {}
    for column, heading in others.items():
        rest, settings = split_settings(heading, request.quantity)
        if (
            settings
            and not settings.keys() & set(keys)
            and ("=" in heading or settings.keys() & set(request.needed))
        ):
            groups.setdefault(tuple(sorted(settings.items())), {})[column] = rest or "value"
    names = [{name for name, _ in key} for key in groups]
    if not groups or (len(groups) == 1 and names[0] <= set(request.fixed)):
        return [({}, others)]
    if both := set().union(*names) & set(request.fixed):
        raise ValueError(f"{min(both)} is both in the headings and fixed with --set")
    if any(some != names[0] for some in names):
        raise ValueError("the headings do not all set the same parameters")
    return [(dict(key), columns) for key, columns in groups.items()]


def _check_parameters(
    keys: Collection[str], settings: Collection[str], headings: Sequence[str], request: Request
) -> None:
    labelled = ("n", "l", "m") if "state" in keys else ()
    for name in request.needed:
        if name not in (*keys, *settings, *labelled):
            has_labels = name == "nr" and any(
                plain_name(heading) in ("state", "orbital") for heading in headings
            )
            cause = " (authors count an oscillator's labels in three ways, so they are not read)" * has_labels
            raise ValueError(
                f"there is no column {name}{cause} among {quoted(filter(None, headings))}; "
                "name the columns with --columns, or fix it with --set"
            )


def _series(
    names: dict[int, str],
    settings: dict[str, str],
    headings: Sequence[str],
    first: Row | None,
    request: Request,
) -> Series:
    quantity = request.quantity
    asked = None if request.value is None else _asked_column(names, request.value)
    bars = _positions({k: name for k, name in names.items() if k != asked}, quantity, BARS)
    if ("lower" in bars) != ("upper" in bars):
        raise ValueError("an interval needs both a lower and an upper column")
    if asked is not None:
        return Series(bars | {"value": asked}, headings[asked] or f"column {asked + 1}", settings)
    left = {k: name for k, name in names.items() if name and k not in bars.values()}
    column = _best_fit(left, quantity)
    if column is None and "lower" in bars:
        return Series(bars, f"{headings[bars['lower']]} to {headings[bars['upper']]}", settings)
    numeric = [k for k in left if len(left) == 1 or first is None or starts_as_number(first.cell(k))]
    if column is None and len(numeric) != 1:
        choice = f"say which of {quoted(left[k] for k in numeric)} it is with --value, or " * bool(numeric)
        raise ValueError(f"there is no column value; {choice}name the columns with --columns")
    chosen = numeric[0] if column is None else column
    doubt = _doubt(left[chosen], [left[k] for k in numeric if k != chosen], quantity)
    return Series(bars | {"value": chosen}, headings[chosen], settings, doubt, is_guess=column is None)


def _asked_column(names: dict[int, str], asked: str) -> int:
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
        if fits[best] == Fit.RESULT:
            return fit in (Fit.RESULT, Fit.ENTROPY)
        if not Fit.SUBSCRIPTED <= fits[best] < Fit.ENTROPY or fit == fits[best]:
            return fit == fits[best]
        if fit is not None:  # Beside both S_r and S_p, "entropy" is their sum.
            return plain_name(name) == "entropy" and len(spaces) == 1
        # S_r beside "S_r mine"
        parts = re.split(r"[\s_-]+", name)
        stems = {letters("".join(some)) for k in range(len(parts)) for some in (parts[:k], parts[k:])}
        is_variant = letters(plain_name(names[best])) in stems
        return is_variant and not (subscript_of(name) or _ABOUT_ERRORS.search(name.lower()) or "+" in name)

    if rivals := [k for k in names if k != best and is_rival(k)]:
        both = f"{shorten(names[best])!r} and {shorten(names[rivals[0]])!r}"
        raise ValueError(f"both {both} could be the value; say which with --value")
    return best


def _doubt(name: str, others: list[str], quantity: Quantity) -> str:
    fit = fit_of(name, quantity)
    if not quantity.subscripts:
        return ""
    if fit is None and (subscript_of(name) or "energy" in name.lower()):
        return "seems to name another quantity"
    if fit == Fit.ENERGY and others:
        return "may be the energy"
    return "may be a sum of entropies" if fit == Fit.ENTROPY and any(map(subscript_of, others)) else ""
