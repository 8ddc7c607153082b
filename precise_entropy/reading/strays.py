"""Whether a line outside the table could be a result. A doubt counts as yes, unless it reads as a title."""

import re
from collections.abc import Sequence

from precise_entropy.files.cells import is_missing, is_not_finite, is_number, starts_as_number
from precise_entropy.files.prose import numbers_in, pairs_in, words_in
from precise_entropy.files.rows import Row
from precise_entropy.reading.schema import Columns, Schema

_SEPARATORS = re.compile(r"[\s,;|&]+")
_WORD_AND_NUMBER = re.compile(
    r"""(?<!\w)([^\W\d]\w{0,20})["']?\s{0,9}(?:[=:]|->|is)?\s{0,9}["']?[-+−]?\.?\d"""
)
_NAME_AND_VALUE = re.compile(
    r"""(?<!\w)([^\W\d]\w{0,20}?)(?:_?\d+|_\{\d+\})?["']?\s?(?:[(\[][^()\[\]]{0,80}[)\]])?\s{0,9}(?:[=:]|->)"""
    r"""\s{0,9}["']?(?:[-+−]?\d*\.\d|nan\b)""",
    re.IGNORECASE,
)
_MEASUREMENT = re.compile(
    r"(?<![\w.])[\d.]{1,30}(?:e[-+]?\d+)? ?(?:[mµu]?s|sec\w*|min\w*|ulps?|[kMG]i?B|%)(?!\w)"
)
"""A time, a size or an error."""
_FAILURE = re.compile(r"fail|error|overflow|converge|time.?out|\bnan\b", re.IGNORECASE)
_SHORTEST_VALUE = 4
"""The significant digits that make a decimal more likely a result than a setting."""


def could_be_result(row: Row, columns: Columns, schema: Schema) -> bool:
    if (not row.line and not row.is_prose) or is_wide_header(row, columns):
        return False
    splits = row.cells, _SEPARATORS.split(row.text.strip("{[(| )]},"))
    if any(fits(cells, columns, schema) for cells in splits) or names_a_value(row.text, columns, schema):
        return True
    if "\\" in row.text and all(re.search(r"\d", row.cell(k)) for k in columns.used):
        return True  # Numbers inside LaTeX macros that are not known
    pairs = pairs_in(row.text)
    # N and M count points, unless the header spells a parameter so.
    words = [word for word, _ in pairs.items if word not in ("N", "M") or word in columns.headings]
    fields = set(map(schema.field_of, words))
    if columns.keys and fields >= columns.keys.keys() and _FAILURE.search(pairs.gaps[-1]):
        return True
    if (
        pairs.items
        and not fields >= (set(columns.keys) or {"value"})
        and not numbers_in(" ".join(pairs.gaps))
    ):
        return False  # The settings of a run
    text = _MEASUREMENT.sub(lambda match: match[0] if _is_label(match[0], columns, schema) else "", row.text)
    later = numbers_in(text)[len(columns.keys) :]
    if not later:
        return False
    if columns.keys and any(map(_is_precise, later)):
        return True
    named = {schema.field_of(match[1]): match.end() for match in _WORD_AND_NUMBER.finditer(text)}
    if ends := [named[name] for name in columns.keys if name in named]:
        # "n = 2 and lambda = 1.5 give 9.9", and not "lambda = 0.5, 1, 2" or "N = 100, tol = 1e-9"
        rest = text[max(ends) - 1 :]
        is_unnamed = len(numbers_in(rest)) > 1 + len(pairs_in(rest).items) and " to " not in rest
        return len(ends) == len(columns.keys) and (
            "value" in named or is_unnamed or _has_rival(text, columns)
        )
    other_words = [word for word in words_in(text) if schema.field_of(word) is None]
    has_value = any(is_not_finite(number) or not number.lstrip("+-−").isdigit() for number in later)
    if not columns.keys:
        return has_value and not other_words
    return not other_words or (has_value and len(other_words) < len(later) + len(columns.keys))


def names_a_value(text: str, columns: Columns, schema: Schema) -> bool:
    """As in "E = 9.9" or "S_10(0.5) = 9.9"."""
    judged = [series.name for series in columns.series]
    return any(m[1] in judged or schema.field_of(m[1]) == "value" for m in _NAME_AND_VALUE.finditer(text))


def _is_label(text: str, columns: Columns, schema: Schema) -> bool:
    """2s is a time, or a state."""
    return "state" in columns.keys and " " not in text and schema.is_key("state", text)


def _has_rival(text: str, columns: Columns) -> bool:
    """Whether the line is a record with one more decimal than parameters, under whatever name."""
    values = [value for _, value in pairs_in(text).items]
    return len(values) == len(columns.keys) + 1 and re.fullmatch(r"[-+−]?\d*\.\d+", values[-1]) is not None


def _is_precise(number: str) -> bool:
    mantissa = re.match(r"[-+−]?(\d*\.\d*)(?!.*[eEdD]-0*(?:[6-9]|[1-9]\d))", number)
    return mantissa is not None and len(mantissa[1].replace(".", "").strip("0")) >= _SHORTEST_VALUE


def is_wide_header(row: Row, columns: Columns) -> bool:
    return columns.is_wide and all(
        row.cell(one.positions.get("value", 0)) in one.settings.values() for one in columns.series
    )


def fits(cells: Sequence[str], columns: Columns, schema: Schema) -> bool:
    """Whether these cells have parameters and a value, or a gap for one, where the columns want them."""
    padded, keys = [*cells, *[""] * len(columns.headings)], columns.keys
    if not all(schema.is_key(name, padded[k]) for name, k in keys.items()):
        return False
    values = [padded[k] for k in columns.values]
    if any(map(starts_as_number, values)):
        return True
    starts_as_row = is_number(padded[0]) and len(cells) > 1
    has_gap = any(is_missing(cell) and (cell or starts_as_row or len(keys) > 1) for cell in values)
    return bool(keys) and (has_gap or (len(keys) > 1 and starts_as_row))
