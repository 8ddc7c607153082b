"""Every line of a results file accounted for: as a header, a result, a setting, or one that is skipped.

A line that could be a result is never skipped. It is judged, or the file is refused.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from precise_entropy.files.cells import is_number, starts_as_number
from precise_entropy.files.prose import pairs_in
from precise_entropy.files.rows import Row, Sheet, listed_places, quoted, skipped_notes, transposed
from precise_entropy.harness.reading.choice import Request
from precise_entropy.harness.reading.columns import Columns, given_columns
from precise_entropy.harness.reading.headers import NoHeaderError, find_headers
from precise_entropy.harness.reading.headings import role_of
from precise_entropy.harness.reading.strays import could_be_result, fits, is_wide_header, names_a_value
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.states import ORBITAL_LETTERS
from precise_entropy.text import shorten


@dataclass(frozen=True)
class Result:
    row: Row
    columns: Columns
    settings: dict[str, str]
    """The parameters that the lines above it set."""


@dataclass
class Account:
    results: list[Result] = field(default_factory=list)
    skipped: list[Row] = field(default_factory=list)
    commented_out: list[Row] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=dict)
    """What the titles above the results say of the parameters that `--set` fixes."""

    @property
    def notes(self) -> list[str]:
        notes = [*dict.fromkeys(self.guesses), *skipped_notes(self.skipped, "results")]
        if self.commented_out:
            notes.append(f"not judged, as commented out: {listed_places(self.commented_out)}")
        return notes


def account_for(sheets: Sequence[Sheet], request: Request, names: Sequence[str] | None) -> Account:
    """`names` are those of `--columns`; without them each sheet needs its own header."""
    account = Account()
    unread: list[tuple[Sheet, NoHeaderError]] = []
    for sheet in map(_with_name_as_title, sheets):
        titled = {name for row in sheet.rows for name in _settings(row, request.quantity)}
        local, rows = replace(request, titled=titled), sheet.rows
        if names is None:
            try:
                headers = list(find_headers(rows, local))
            except NoHeaderError as error:
                unread.append((sheet, error))
                continue
        else:
            headers, rows = [(-1, given_columns(names, local))], _upright(sheet, len(names), account)
        _SheetReader(local, account).read(rows, headers)
    for sheet, failure in unread:
        if not account.results:
            raise ValueError(
                str(next((e for s, e in unread if any(r.count_of_numbers for r in s.rows)), failure))
            )
        columns = account.results[0].columns
        for row in sheet.rows:
            is_data = not row.is_remark and row.count_of_numbers > 0 and _has_values(sheet, request.quantity)
            if is_data or (not row.is_comment and could_be_result(row, columns, request.quantity)):
                raise ValueError(
                    f"{row.place} could be a result, but {failure}; or choose one table with --sheet"
                )
        account.skipped += sheet.rows
    return account


def _with_name_as_title(sheet: Sheet) -> Sheet:
    """A sheet's name such as "lambda=0.5" sets a parameter as a title does."""
    titles = [Row.prose(0, part, "row") for part in re.split(r"/(?!\d+(?:/|$))", sheet.name) if "=" in part]
    return replace(sheet, rows=[*titles, *sheet.rows]) if titles else sheet


def _has_values(sheet: Sheet, quantity: Quantity) -> bool:
    header = next(row for row in sheet.rows if not row.is_remark)
    return any(
        role_of(cell, quantity) == "value" or re.search("valu|entrop|result", cell.lower())
        for cell in header.cells
    )


def _upright(sheet: Sheet, width: int, account: Account) -> list[Row]:
    """An array with a row for each of the columns named, turned."""
    body = [row for row in sheet.rows if not row.is_remark]
    if not (
        sheet.is_array and len(body) == width and all(len(row.cells) != width and row.line for row in body)
    ):
        return sheet.rows
    account.guesses.append(f"the array has {width} rows, which are read as the columns")
    return [row for row in sheet.rows if row.is_remark] + transposed(body)


def _settings(row: Row, quantity: Quantity) -> dict[str, str]:
    """The parameters of a line that is nothing but pairs, such as "lambda = 1/2"."""
    pairs = pairs_in(row.text)
    roles = [role_of(name, quantity) for name, _ in pairs.items] if pairs.is_whole_line else []
    if "value" in roles or (not row.is_remark and is_number(row.cells[0])):
        return {}
    return {
        role: value
        for role, (_, value) in zip(roles, pairs.items, strict=False)
        if role in quantity.names and (starts_as_number(value) or (role == "l" and value in ORBITAL_LETTERS))
    }


class _SheetReader:
    def __init__(self, request: Request, account: Account) -> None:
        self._request, self._account = request, account
        self._settings: dict[str, tuple[str, Row]] = {}
        self._noted = self._settings

    def read(self, rows: list[Row], headers: list[tuple[int, Columns]]) -> None:
        for row in rows[: max(headers[0][0], 0)]:
            if not self._takes_setting(row, headers[0][1]):
                self._skip(row, headers[0][1], is_above=True)
        for (start, columns), end in zip(headers, [*(k for k, _ in headers[1:]), len(rows)], strict=True):
            self._account.guesses += columns.notes
            self._read_block(rows[start + 1 : end], columns)

    def _read_block(self, rows: list[Row], columns: Columns) -> None:
        has_begun = False
        since_result: list[Row] = []
        for row in rows:
            if self._takes_setting(row, columns):
                continue
            if not _is_result(row, columns, has_begun):
                self._skip(row, columns)
                since_result += [row] * (has_begun and not row.is_remark)
                continue
            for other in since_result:
                if re.search(r"[0-9]\.[0-9]", other.text):
                    raise other.error(
                        f"{shorten(other.text)!r} stands among the results, and cannot be read as one"
                    )
            has_begun, since_result = True, []
            self._account.results.append(Result(row, columns, self._settings_in_force()))

    def _takes_setting(self, row: Row, columns: Columns) -> bool:
        """Whether the line sets a parameter with no column. One that `--set` gives is only remembered."""
        found = _settings(row, self._request.quantity) if self._request.titled else {}
        found = {name: value for name, value in found.items() if name not in columns.parameters}
        if not found or (not row.is_comment and could_be_result(row, columns, self._request.quantity)):
            return False
        self._settings = self._settings | {name: (value, row) for name, value in found.items()}
        return bool(found.keys() - set(self._request.fixed))

    def _settings_in_force(self) -> dict[str, str]:
        if self._settings is not self._noted:
            for name, (value, row) in self._settings.items():
                if name not in self._request.fixed:
                    source = row.place if row.line else "the file"
                    self._account.guesses.append(f"{name} = {shorten(value)} is taken from {source}")
                elif self._account.titles.setdefault(name, value) != value:
                    raise row.error(f"{name} changes here, and --set fixes it; leave out --set")
            self._noted = self._settings
        return {name: value for name, (value, _) in self._settings.items() if name not in self._request.fixed}

    def _check_other_setting(self, row: Row) -> None:
        """A title that gives a parameter anew must not leave its old value in force."""
        for name, value in pairs_in(row.text).items if self._settings else ():
            role = role_of(name, self._request.quantity) or ""
            if (
                role in self._settings
                and role not in self._request.fixed
                and self._settings[role][0] != value
            ):
                raise row.error(
                    f"this line may change {role}; write {role} = {shorten(value)} on a line of its own"
                )

    def _skip(self, row: Row, columns: Columns, is_above: bool = False) -> None:
        self._check_other_setting(row)
        if (
            row.is_comment
            and row.text[0] != "\\"
            and "=" in row.text
            and names_a_value(row.text, columns, self._request.quantity)
        ):
            self._account.commented_out.append(row)
        elif row.is_comment and fits(row.cells, columns, self._request.quantity):
            heading = columns.header.cells[0] if columns.header and not columns.header.is_comment else ""
            if heading and 0 not in columns.used and not re.match(r"[#%!/]+\s", row.text):
                raise row.error(
                    f"this is a comment, or a result whose {quoted([heading])} starts with {row.text[0]!r}; "
                    "delete the line or that sign"
                )
            self._account.commented_out.append(row)
        elif not row.is_comment and could_be_result(row, columns, self._request.quantity):
            where = (
                f"stands above the header on {columns.header.place}"
                if is_above and columns.header
                else "does not fit the columns"
            )
            raise row.error(
                f"{shorten(row.text)!r} could be a result, but {where}; put it among the others, "
                "or # before it"
            )
        else:
            self._account.skipped.append(row)


def _is_result(row: Row, columns: Columns, has_begun: bool) -> bool:
    """Whether the row must be read as a result: it has a number in a column that is used."""
    if (
        row.is_remark
        or not row.line
        or (columns.header and "=" in row.cells and pairs_in(row.text).is_whole_line)
    ):
        return False
    has_parameter = any(starts_as_number(row.cell(k)) for k in columns.keys.values())
    if row.is_spaced and columns.keys and not has_parameter and len(row.cells) > max(columns.width, 3):
        return False  # A sentence, such as "Done in 0.35 s"
    numbers = sum(starts_as_number(row.cell(k)) for k in columns.used)
    may_be_title = not has_begun and columns.header is None and not starts_as_number(row.cells[0])
    is_title = may_be_title and numbers < len(columns.used) - 1
    return numbers > 0 and not is_title and not (may_be_title and is_wide_header(row, columns))
