"""Every line of a results file accounted for: as a header, a result, a setting, or one that is skipped.

A line that could be a result is never skipped. It is judged, or the file is refused.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from precise_entropy.balls.exact import shorten
from precise_entropy.files.cells import is_missing, is_not_finite, is_number, starts_as_number
from precise_entropy.files.prose import numbers_in, pairs_in, words_in
from precise_entropy.files.rows import Row, Sheet, listed_places, quoted, skipped_notes, transposed
from precise_entropy.harness.reading.columns import Columns, Request, given_columns
from precise_entropy.harness.reading.headers import NoHeaderError, find_headers
from precise_entropy.harness.reading.headings import role_of
from precise_entropy.harness.reading.states import ORBITAL_LETTERS, is_state
from precise_entropy.quantities import Quantity

_LONG_DECIMAL = re.compile(r"\.0*[1-9]\d{5}")
_SEPARATORS = re.compile(r"[\s,;|&]+")
_WORD_AND_NUMBER = re.compile(r"(?<!\w)([^\W\d]\w{0,20})[\"']?\s*(?:[=:]|->|is)?\s*[\"']?[-+−]?\.?\d")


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
    for sheet in sheets:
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
            is_data = (
                not row.is_remark and row.count_of_numbers > 0 and _names_a_value(sheet, request.quantity)
            )
            if is_data or (not row.is_comment and _could_be_result(row, columns, request.quantity)):
                raise ValueError(
                    f"{row.place} could be a result, but {failure}; or choose one table with --sheet"
                )
        account.skipped += sheet.rows
    return account


def _names_a_value(sheet: Sheet, quantity: Quantity) -> bool:
    header = next(row for row in sheet.rows if not row.is_remark)
    return any(role_of(cell, quantity) == "value" for cell in header.cells)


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
        self._under_settings: dict[str, tuple[str, Row]] = {}
        """Those that the last result stood under."""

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
            self._account.results.append(Result(row, columns, self._settings_for(columns)))

    def _takes_setting(self, row: Row, columns: Columns) -> bool:
        """Whether the line sets a parameter with no column. One that `--set` gives is only remembered."""
        found = _settings(row, self._request.quantity) if self._request.titled else {}
        found = {name: value for name, value in found.items() if name not in columns.parameters}
        if not found or (not row.is_comment and _could_be_result(row, columns, self._request.quantity)):
            return False
        self._settings = self._settings | {name: (value, row) for name, value in found.items()}
        return bool(found.keys() - set(self._request.fixed))

    def _settings_for(self, columns: Columns) -> dict[str, str]:
        if self._settings is not self._under_settings:
            for name, (value, row) in self._settings.items():
                if name not in self._request.fixed:
                    source = row.place if row.line else "the file"
                    self._account.guesses.append(f"{name} = {shorten(value)} is taken from {source}")
                elif self._under_settings.get(name, (value,))[0] != value:
                    raise row.error(f"{name} changes here, and --set fixes it; leave out --set")
            self._under_settings = self._settings
        return {name: value for name, (value, _) in self._settings.items() if name not in self._request.fixed}

    def _skip(self, row: Row, columns: Columns, is_above: bool = False) -> None:
        if row.is_comment and _fits(row.cells, columns):
            heading = "" if columns.header is None else columns.header.cells[0]
            if 0 not in columns.used and heading and not columns.header.is_comment:  # type: ignore[union-attr]
                raise row.error(
                    f"this is a comment, or a result whose {quoted([heading])} starts with {row.text[0]!r}; "
                    "delete the line or that sign"
                )
            self._account.commented_out.append(row)
        elif not row.is_comment and _could_be_result(row, columns, self._request.quantity):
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
    if row.is_remark or not row.line:
        return False
    has_parameter = any(starts_as_number(row.cell(k)) for k in columns.keys.values())
    if row.is_spaced and columns.keys and not has_parameter and len(row.cells) > max(columns.width, 3):
        return False  # A sentence, such as "Done in 0.35 s"
    numbers = sum(starts_as_number(row.cell(k)) for k in columns.used)
    may_be_title = not has_begun and columns.header is None and not starts_as_number(row.cells[0])
    is_title = may_be_title and numbers < len(columns.used) - 1
    return numbers > 0 and not is_title and not (may_be_title and _is_wide_header(row, columns))


def _is_wide_header(row: Row, columns: Columns) -> bool:
    return columns.is_wide and all(
        row.cell(one.positions.get("value", 0)) in one.settings.values() for one in columns.series
    )


def _fits(cells: Sequence[str], columns: Columns) -> bool:
    """Whether these cells have parameters and a value, or a gap for one, where the columns want them."""
    padded = [*cells, *[""] * columns.width]
    keys = columns.keys
    if not all(_is_parameter(padded[k], name) for name, k in keys.items()):
        return False
    values = [padded[k] for series in columns.series for k in series.positions.values()]
    return len(keys) > 1 or any(
        starts_as_number(cell) or (cell and keys and is_missing(cell)) for cell in values
    )


def _is_parameter(cell: str, name: str) -> bool:
    is_list = re.fullmatch(r"\d+(?::-?\d+)+", cell) is not None
    return is_number(cell) or is_list or is_state(cell) or (name == "l" and cell in ORBITAL_LETTERS)


def _splits(row: Row) -> Iterator[Sequence[str]]:
    yield row.cells
    yield _SEPARATORS.split(row.text.strip("{[(| )]},"))


def _could_be_result(row: Row, columns: Columns, quantity: Quantity) -> bool:
    """Whether the line holds as many numbers as a result, and reads more like one than like a title."""
    if not row.line and not row.is_prose:
        return False  # The names that a format keeps outside its rows
    if any(_fits(cells, columns) for cells in _splits(row)) and not _is_wide_header(row, columns):
        return True
    numbers = numbers_in(row.text)
    if len(numbers) <= len(columns.keys) or _is_wide_header(row, columns):
        return False
    # "n = 2, lambda = 1.5 gives 9.9"
    named = {
        role_of(word, quantity): match.end()
        for match in _WORD_AND_NUMBER.finditer(row.text)
        for word in match.groups()
    }
    if columns.keys and named.keys() >= columns.keys.keys():
        last = max(named[name] for name in columns.keys)
        if "value" in named or numbers_in(row.text[last - 1 :])[1:]:
            return True
    # "E(2, 1.5) = 9.9", or any line with a value of many digits after its parameters
    later = numbers[len(columns.keys) :]
    other_words = [word for word in words_in(row.text) if role_of(word, quantity) is None]
    has_value = any(is_not_finite(number) or not number.lstrip("+-−").isdigit() for number in later)
    if not columns.keys:
        return has_value and not other_words
    return (
        not other_words
        or (has_value and len(other_words) < len(numbers))
        or any(map(_LONG_DECIMAL.search, later))
    )
