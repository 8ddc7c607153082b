"""Tables whose rows say which they are, by their parameters.

A line that could be a result is never skipped. It is judged, or the file is refused.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Generic

from precise_entropy.files.cells import starts_as_number
from precise_entropy.files.prose import pairs_in
from precise_entropy.files.rows import Document, Row, Sheet, listed_places, quoted, transposed
from precise_entropy.reading.ledger import Entry, Ledger
from precise_entropy.reading.schema import Block, Columns, NoHeaderError, Schema, enter_keys
from precise_entropy.reading.sections import Section, sections_of
from precise_entropy.reading.strays import could_be_result, fits, is_wide_header, names_a_value
from precise_entropy.reading.titles import Titles, with_titles
from precise_entropy.text import shorten


class Tables(Generic[Entry]):
    """The blocks of a file, with a role for all but their values. `heading` has the lines of our own one."""

    def __init__(self, document: Document, schema: Schema, heading: Iterable[Row] = ()) -> None:
        self.blocks: list[Block] = []
        self._schema, self._guesses = schema, list[str]()
        self._commented_out: list[Row] = []
        self._titles = Titles(schema, self._guesses)
        sheets = [with_titles(self._upright(sheet), schema) for sheet in document.sheets]
        self.ledger: Ledger[Entry] = Ledger({"": replace(document, sheets=sheets)})
        self.ledger.enter_settings(heading)
        unread = [(sheet, failure) for sheet in sheets if (failure := self._read_sheet(sheet))]
        for sheet, failure in sorted(
            unread, key=lambda pair: not any(r.count_of_numbers for r in pair[0].rows)
        ):
            self._skip_sheet(sheet, failure)
        self.ledger.enter_settings(self._titles.finish())

    @property
    def notes(self) -> list[str]:
        notes = [*dict.fromkeys(self._guesses), *self.ledger.skipped_notes("results", self._commented_out)]
        if self._commented_out:
            notes.append(f"not judged, as commented out: {listed_places(self._commented_out)}")
        return notes

    def _upright(self, sheet: Sheet) -> Sheet:
        """An array with a row for each of the columns named, turned."""
        body, width = [row for row in sheet.rows if not row.is_remark], len(self._schema.given or ())
        if not (
            sheet.is_array and len(body) == width > 0 and all(r.line and len(r.cells) != width for r in body)
        ):
            return sheet
        self._guesses.append(f"the array has {width} rows, which are read as the columns")
        return replace(sheet, rows=[row for row in sheet.rows if row.is_remark] + transposed(body))

    def _read_sheet(self, sheet: Sheet) -> NoHeaderError | None:
        rows = list(filter(self.ledger.is_idle, sheet.rows))
        schema = replace(self._schema, titled=self._titles.start(rows))
        try:
            sections = list(sections_of(rows, schema)) if rows else []
        except NoHeaderError as error:
            self._titles.remember(rows)
            return error
        for section in sections:
            self._read_section(section)
        return None

    def _read_section(self, section: Section) -> None:
        columns, results, strays = section.columns, list[Row](), list[Row]()
        self._guesses += columns.notes
        for row in section.above:
            if not self._takes_title(row, columns):
                self._skip(
                    row, columns, f"stands above the header on {columns.header and columns.header.place}"
                )
        is_new_block = True
        for row in section.rows:
            if self._takes_title(row, columns):
                is_new_block = True
            elif not _is_result(row, columns, bool(results)):
                self._skip(row, columns, "does not fit the columns")
                if results and not row.is_remark and re.search(r"[0-9]\.[0-9]", row.text):
                    strays.append(row)
            elif strays:
                raise strays[0].error(
                    f"{shorten(strays[0].text)!r} stands among the results, and cannot be read as one"
                )
            else:
                if is_new_block:
                    self.blocks.append(Block(columns, [], self._titles.settings(columns, row)))
                is_new_block = False
                self.blocks[-1].rows.append(row)
                results.append(row)
                texts = (text for text in (*row.cells, row.aside) if "=" in text)
                self._titles.remember(Row.prose(row.line, text, row.unit) for text in texts)
        enter_keys(columns, results, self._schema, self.ledger)

    def _takes_title(self, row: Row, columns: Columns) -> bool:
        if not self._titles.speaks(row) or self._is_commented_out(row, columns):
            return False
        has_key = not row.is_remark and any(
            self._schema.is_key(name, row.cell(k)) and "=" not in row.cells[:k]
            for name, k in columns.keys.items()
        )
        is_title = row.is_comment or self._titles.lists_values(row, columns)
        if has_key or (not is_title and could_be_result(row, columns, self._schema)):
            return False
        self._titles.take(row)
        return True

    def _is_commented_out(self, row: Row, columns: Columns) -> bool:
        is_record = row.text[0] != "\\" and "=" in row.text and names_a_value(row.text, columns, self._schema)
        return row.is_comment and (is_record or fits(row.cells, columns, self._schema))

    def _skip(self, row: Row, columns: Columns, fault: str) -> None:
        self._titles.remember([row], is_plain=False)
        if self._is_commented_out(row, columns):
            label = columns.headings[0] if columns.header and not columns.header.is_comment else ""
            if label and 0 not in columns.used and not re.match(r"[#%!/]+\s", row.text):
                raise row.error(
                    f"this is a comment, or a result whose {quoted([label])} starts with {row.text[0]!r}; "
                    "delete the line or that sign"
                )
            self._commented_out.append(row)
        elif not row.is_comment and could_be_result(row, columns, self._schema):
            raise row.error(
                f"{shorten(row.text)!r} could be a result, but {fault}; "
                "put it among the others, or # before it"
            )

    def _skip_sheet(self, sheet: Sheet, failure: NoHeaderError) -> None:
        if not self.blocks:
            raise ValueError(str(failure))
        top = next((row.cells for row in sheet.rows if not row.is_remark), ())
        has_values = any(
            self._schema.field_of(cell) == "value" or re.search("valu|entrop|result", cell.lower())
            for cell in top
        )
        for row in sheet.rows:
            is_data = has_values and not row.is_remark and row.count_of_numbers > 0
            if is_data or (not row.is_comment and could_be_result(row, self.blocks[0].columns, self._schema)):
                raise ValueError(
                    f"{row.place} could be a result, but {failure}; or choose one table with --sheet"
                )


def _is_result(row: Row, columns: Columns, has_begun: bool) -> bool:
    """Whether the row must be read as a result: it has a number in a column that is used."""
    is_pairs = columns.header and "=" in row.cells and pairs_in(row.text).is_whole_line
    if row.is_remark or not row.line or is_pairs:
        return False
    has_parameter = any(starts_as_number(row.cell(k)) for k in columns.keys.values())
    if (
        row.is_spaced
        and columns.keys
        and not has_parameter
        and len(row.cells) > max(len(columns.headings), 3)
    ):
        return False  # A sentence, such as "Done in 0.35 s"
    numbers = sum(starts_as_number(row.cell(k)) for k in columns.used)
    may_be_title = not has_begun and columns.header is None and not starts_as_number(row.cells[0])
    return numbers > 0 and not (
        may_be_title and (numbers < len(columns.used) - 1 or is_wide_header(row, columns))
    )
