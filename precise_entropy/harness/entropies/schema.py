"""Which column of a file of entropies is which, from its header or from the names that the user gives."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from precise_entropy.balls.exact import Numbers
from precise_entropy.files.cells import is_missing, is_not_finite, is_number, read_number, starts_as_number
from precise_entropy.files.rows import Row, quoted
from precise_entropy.functionals.columns import Column
from precise_entropy.harness.claim import Standard
from precise_entropy.harness.entropies.choice import Choice
from precise_entropy.harness.entropies.claims import stored_parameter
from precise_entropy.harness.entropies.headings import (
    BARS,
    cased_name,
    is_sum,
    plain_name,
    positions_of,
    role_of,
    split_settings,
    unread_part,
)
from precise_entropy.harness.entropies.sums import sum_among
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.states import ORBITAL_LETTERS, is_state
from precise_entropy.reading.schema import SKIP, Columns, Schema, counts_up
from precise_entropy.text import shorten

Group = tuple[dict[str, str], dict[int, str]]
"""The parameters that some headings set, and what is left of each of those headings."""
_WHOLE = re.compile(r"[-+−]?\d+(?::-?\d+)*(?:[.,]0*)?|\d[.,]?\d*[eEdD]\+?\d+")
_NO_RESULT = re.compile(r"time|sec(?!ond )|cpu|wall|elapsed|err|^(?:tol|eps)$", re.IGNORECASE)
_COPY = re.compile(r"(.+?)([._ ]*\d+|')")
"""How pandas, R and people tell a second column of one name from the first."""
_EXACT = Standard("printed")


@dataclass(frozen=True, kw_only=True)
class EntropySchema(Schema):
    quantity: Quantity
    constants: Mapping[str, Numbers]
    """What `--set` gives, by the parameters' own names."""
    value: str | None = None

    @classmethod
    def of(
        cls, quantity: Quantity, fixed: Mapping[str, Numbers], names: Sequence[str] | None, value: str | None
    ) -> "EntropySchema":
        constants = {}
        for name, number in fixed.items():
            if (parameter := quantity.parameter_named(name)) is None:
                raise ValueError(f"{quantity.name} has no parameter {shorten(name)!r}")
            constants[parameter.name] = number
        required = [p.name for p in quantity.parameters if p.default is None and p.name not in constants]
        return cls(
            keys=quantity.names,
            required=required,
            fixed=constants,
            given=names,
            quantity=quantity,
            constants=constants,
            value=value,
        )

    def field_of(self, heading: str) -> str | None:
        return role_of(heading, self.quantity)

    def fields_in(self, row: Row) -> set[str]:
        cells = row.as_header().cells
        start = next((k for k, cell in enumerate(cells) if is_number(cell) or is_not_finite(cell)), None)
        if self.given is not None or start is None:
            return set() if self.given is not None else self._fields(cells)
        # A wide table, as in "n, 0.5, 1.5". One number there is more likely a setting, as in "lambda, 2".
        if not start or not cells[start - 1] or not all(map(is_number, cells[start:])):
            return set()
        named = [self._fields([cell]) & set(self.keys) for cell in cells[:start] if cell]
        is_wide = (len(cells) - start > 1 or len(named[-1]) == 2) and all(named)
        has_data = any("=" in cell or starts_as_number(cell) for cell in cells[:start])
        return self._fields(cells) if is_wide and not has_data else set()

    def _fields(self, cells: Sequence[str]) -> set[str]:
        """With the parameters that a heading or the corner of a wide table sets."""
        fields: set[str] = set()
        has_no_keys = self.required == ["column"]  # A wave function may have no parameter.
        for cell in cells:
            fields.update(filter(None, map(self.field_of, {cell, *re.split(r"[\\/|]", cell)[:3]})))
            if (fields or has_no_keys) and (settings := split_settings(cell, self.quantity)[1]):
                fields |= {*settings, "value"}
        return fields | {"n", "l", "m"} if "state" in fields else fields

    def is_key(self, name: str, cell: str) -> bool:
        if (parameter := self.quantity.parameter_named(name)) is None:
            return is_state(cell)
        if parameter.kind == "real":
            return is_number(cell)
        return (name == "l" and cell.lower() in ORBITAL_LETTERS) or _WHOLE.fullmatch(cell) is not None

    def understands(self, heading: str) -> bool:
        return not re.search(r"\d", unread_part(heading, self.quantity))

    def agrees(self, name: str, value: str) -> bool:
        parameter = self.quantity.parameters[self.quantity.names.index(name)]
        meant = self.constants.get(name, parameter.default)
        if meant is None or not self.is_key(name, value):
            return False
        said, given = (stored_parameter(parameter, number, _EXACT) for number in (value, meant))
        if not isinstance(said, Fraction) or not isinstance(given, Fraction) or said == given:
            return said == given
        printed = read_number(value, name)  # 0.333 may stand for 1/3, and a float for 0.1.
        is_rounded = printed.digits > 2 and abs(said - given) < (printed.unit or 0)
        return is_rounded or abs(said - given) <= abs(said) / 2**52

    def unnamed_columns(self, rows: Sequence[Row]) -> Columns | None:
        if self.given is None:
            return None
        names = [name.strip() for name in self.given]
        for name in names:
            rest = split_settings(name, self.quantity)[0]
            if self.field_of(rest) is None and rest not in SKIP and name != self.value:
                known = ", ".join([*self.keys, "value", *BARS])
                raise ValueError(f"--columns takes {known}, or _ to skip one; not {shorten(name)!r}")
        found = self._columns(["" if name in SKIP else name for name in names], [])
        series = (replace(s, name=f"column {min(s.positions.values()) + 1}", doubt="") for s in found.series)
        return replace(found, series=tuple(series), notes=())

    def columns(self, header: Row, body: Sequence[Row]) -> Columns:
        width = len(body[0].cells) if body else len(header.as_header().cells)
        header = header.as_header_over(width)
        headings, notes = self._with_bare_numbers_named(header.cells)
        found = self._columns(headings, body)
        before = [name for k, name in enumerate(headings[: max(found.used)]) if name and k not in found.used]
        # A heading of two words would shift every column after it.
        if header.is_spaced and len(headings) != width and not all(map(self.field_of, before)):
            raise ValueError(
                f"the header has {len(headings)} words, and {body[0].place} has {width} cells; "
                "name the columns with --columns"
            )
        return replace(found, notes=(*notes, *found.notes))

    def _with_bare_numbers_named(self, cells: Sequence[str]) -> tuple[list[str], list[str]]:
        """In "n, 0.5, 1.5" they are values of the parameter after a stroke, or of the one that is left."""
        start = next((k for k, cell in enumerate(cells) if is_number(cell)), 0)
        if not start:
            return list(cells), []
        corner = list(
            map(cased_name, re.split(r"(?<=[\w$}])\s*[\\/|]+\s*(?=.)", cells[start - 1], maxsplit=1))
        )
        names = [*cells[: start - 1], corner[0]]
        named = self._fields(names) - ({"m"} if "m" not in map(self.field_of, names) else set())
        left = [k for k in self.needed if k not in named] or [k for k in self.required if k not in named]
        across = self.field_of(corner[1]) if len(corner) > 1 else left[0] if len(left) == 1 else None
        if across not in self.keys:
            return list(cells), []
        note = f"the numbers in the header are taken as values of {across}"
        return [*names, *(f"{across}={cell}" for cell in cells[start:])], [note]

    def _columns(self, headings: Sequence[str], body: Sequence[Row]) -> Columns:
        choice, notes = Choice(self.quantity, headings, body, self.value), []
        keys = positions_of(dict(enumerate(headings)), self.quantity, self.keys)
        if both := keys.keys() & set(self.fixed):
            raise ValueError(f"{min(both)} is both a column and fixed with --set")
        if {"n", "l"} <= set(self.keys) and not {"n", "l"} <= {*keys, *self.fixed}:
            keys |= self._state_column(choice)
            notes += [f"column {keys['state'] + 1} is read as labels of states"] if "state" in keys else []
        others = {k: heading for k, heading in enumerate(headings) if k not in keys.values()}
        has_measures = self.quantity.variant.is_wide and "column" not in keys
        sums = sum_among(others, self.quantity) if has_measures else {}
        groups = self._groups(others | sums, keys)
        if has_measures and self.value is not None:
            asked = choice.asked_column(others)
            groups = [(settings, {asked: "value"}) for settings, names in groups if asked in names]
            groups, choice, others = groups or [({}, {})], replace(choice, value=None), {asked: others[asked]}
        if has_measures or groups[0][0]:
            grouped = {k for settings, names in groups for k in names if settings}
            self._check_left_out([k for k in others if k not in grouped], choice)
        self._check_parameters([*keys, *groups[0][0]], headings)
        series = tuple(choice.series(names, settings, notes) for settings, names in groups)
        if taken := [headings[k] for k in sums if any(k in one.positions.values() for one in series)]:
            notes.append(f"the column {quoted(taken)} is taken as the sum S_r + S_p")
            if len(taken) == len(series) and self.value is None:
                series = tuple(replace(one, doubt="may be another total") for one in series)
        found = Columns(keys, series, headings)
        if self.value is None:
            _check_side_by_side(found)
        unused = [k for k in others if k not in found.used and any(map(starts_as_number, choice.cells(k)))]
        if unused:
            notes.append(f"not judged: {quoted(headings[k] or f'column {k + 1}' for k in unused)}")
        return replace(found, notes=tuple(notes))

    def _state_column(self, choice: Choice) -> dict[str, int]:
        named = [k for k, heading in enumerate(choice.headings) if self.field_of(heading) == "state"]
        labelled = [
            k
            for k in range(len(choice.headings))
            if 2 * sum(is_state(cell) and not is_number(cell) for cell in choice.cells(k))
            >= len(choice.body)
            > 0
        ]
        columns = [k for k in named if k in labelled] or labelled or named
        if len(columns) > 1:
            names = quoted(choice.headings[k] for k in columns)
            raise ValueError(f"each of {names} could be the state; say which with --columns")
        return {"state": columns[0]} if columns else {}

    def _groups(self, others: dict[int, str], keys: Collection[str]) -> list[Group]:
        """The columns by the parameters that their headings set. A table that is not wide has one group."""
        groups: dict[tuple[tuple[str, str], ...], dict[int, str]] = {}
        for column, heading in others.items():
            rest, settings = split_settings(heading, self.quantity)
            is_meant = "=" in heading or settings.keys() & set(self.required)
            if settings and is_meant and not settings.keys() & set(keys):
                groups.setdefault(tuple(sorted(settings.items())), {})[column] = rest or "value"
        for name, value in {pair for key in groups for pair in key if pair[0] in self.fixed}:
            if not self.agrees(name, value):
                raise ValueError(
                    f"a heading gives {name} = {value}, and --set fixes another; leave out --set"
                )
        names = [{name for name, _ in key} for key in groups]
        if not groups or (len(groups) == 1 and names[0] <= set(self.fixed)):
            return [({}, others)]
        if any(some != names[0] for some in names):
            raise ValueError("the headings do not all set the same parameters")
        return [(dict(key), columns) for key, columns in groups.items()]

    def _check_left_out(self, columns: list[int], choice: Choice) -> None:
        """In a wide table every column is due to hold results, unless it plainly holds something else."""
        for k in columns:
            heading, cells = choice.headings[k], choice.cells(k)
            name = shorten(heading) or f"number {k + 1}"
            is_label = counts_up(cells) if not heading else heading == "base" and len({*cells}) == 1
            if is_label or _NO_RESULT.search(heading) or is_sum(heading):
                continue
            has_decimals = any(starts_as_number(cell) and not _WHOLE.fullmatch(cell) for cell in cells)
            if not self.quantity.variant.is_wide:
                if has_decimals or (re.search(r"\d", heading) and any(map(starts_as_number, cells))):
                    raise ValueError(
                        f"the column {name!r} may hold results, but sets no parameter; "
                        "rename it, or skip it with --columns"
                    )
            elif has_decimals or (
                heading and cells and (any(map(is_number, cells)) or all(map(is_missing, cells)))
            ):
                advice = "give --order" if Column.read(heading) else "rename it"
                raise ValueError(
                    f"the column {name!r} names no measure with its order, as S_r or R_p(3/5) does; "
                    f"{advice}, or skip it with --columns"
                )

    def _check_parameters(self, named: Collection[str], headings: Sequence[str]) -> None:
        among = quoted(filter(None, headings))
        for name in self.needed:
            if name in named or ("state" in named and name in ("n", "l", "m")):
                continue
            if name == "column":
                raise ValueError(f"no heading names a measure, as S_r or R_p(3/5) does, among {among}")
            if name == "nr" and {"state", "orbital"} & set(map(plain_name, headings)):
                name += " (authors count an oscillator's labels in three ways, so they are not read)"
            raise ValueError(
                f"there is no column {name} among {among}; "
                "name the columns with --columns, or fix it with --set"
            )


def _check_side_by_side(columns: Columns) -> None:
    """A key and a value that come again with one ending, as n.1 and S.1, are a second table."""
    stems: dict[str, set[str]] = {}
    for match in filter(None, map(_COPY.fullmatch, columns.headings)):
        stems.setdefault(match[2], set()).add(match[1])
    keys, values = ({columns.headings[k] for k in some} for some in (columns.keys.values(), columns.values))
    if any(some & keys and some & values for some in stems.values()):
        raise ValueError("tables stand side by side; put one below the other, or judge each with --columns")
