"""Numbers as programs and people print them."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from precise_entropy.balls.exact import parse_number
from precise_entropy.errors import LimitError
from precise_entropy.limits import MAX_CELL_DIGITS
from precise_entropy.text import shorten

_NUMBER = re.compile(
    r"""(?P<mantissa>[+-]?(?=[.,]?[0-9])[0-9]*(?:(?P<mark>[.,])[0-9]*)?)
    (?:`{1,2}-?[0-9.]*)?                                             # Mathematica's mark of precision
    (?:(?:\ ?[eEdDqQ]|\*\^|\ ?[*×x]\ ?10\^)(?P<power>[+-]?[0-9]+)
      |(?(mark)|(?<=[0-9]{4}))(?P<bare>[+-][0-9]{3}))?               # Fortran drops the letter
    """,
    re.VERBOSE,
)
_GROUPED = re.compile(
    r"[+-]?(?:\d{1,3}(?: \d{3})+|\d+)(?:[.,](?:\d{3,5}(?: \d{3,5})* \d{1,6}|\d*))?(?![\d ])"
)
"""Spaces between groups of digits, as in 1 234.567 890 1"""
_RATIO = re.compile(r"[+-]?[0-9]+ ?/{1,2} ?[0-9]+")
_HEX = re.compile(r"([+-]?)0x([0-9a-f]+)(?:\.([0-9a-f]*))?p([+-]?[0-9]{1,5})", re.IGNORECASE)
_NOT_FINITE = re.compile(
    r"[+-]?(?:nan(?:\(\w*\))?|inf|infinity|∞|indeterminate|complexinfinity|1\.#(?:ind|inf|qnan)\w*|\*{3,}|#(?:num|div/0|value)!)",
    re.IGNORECASE,
)
_WRAPPER = re.compile(r"""(?:np\.float\d+|mpf)\(['"]?([^'"]*)['"]?\)|="(.*)"|'(.*)""")
_NUMBER_START = re.compile(r"[\[(]?[+\-−]?\.?[0-9]")
_MISSING = ("", "na", "<na>", "n/a", "#n/a", "none", "null", "missing", "error", "-", "--", "---", "–", "—")


@dataclass(frozen=True)
class Printed:
    """A number as it was written. `unit` is its last decimal place; a ratio or a binary float has none."""

    value: Fraction
    unit: Fraction | None
    digits: int
    binary_format: str | None = None
    """The format of a float that the file held in binary."""
    is_exact: bool = False
    """Whether it is the number itself, and not a print of some float."""


class BinaryCell(str):
    """A finite float of a binary file. Its text is for messages, and its value is the float's own."""

    __slots__ = ("binary_format", "number")
    binary_format: str
    number: Any

    @classmethod
    def of(cls, number: Any, binary_format: str) -> str:
        text = str(number)
        if not text[-1].isdigit():  # NaN or infinity
            return text
        cell = cls(text)
        cell.number, cell.binary_format = number, binary_format
        return cell


def _plain(cell: str) -> str:
    cell = cell.replace("−", "-").replace("–", "-")
    if " " in cell and (grouped := _GROUPED.match(cell)):
        cell = grouped[0].replace(" ", "") + cell[grouped.end() :]
    wrapped = _WRAPPER.fullmatch(cell)
    return cell if wrapped is None else wrapped.group(wrapped.lastindex or 0)


def is_number(cell: str) -> bool:
    cell = _plain(cell)
    return any(pattern.fullmatch(cell) for pattern in (_NUMBER, _RATIO, _HEX))


def is_grouped(cell: str) -> bool:
    return re.search(r"\d \d", cell) is not None


def is_not_finite(cell: str) -> bool:
    return _NOT_FINITE.fullmatch(_plain(cell)) is not None


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def starts_as_number(cell: str) -> bool:
    """Whether the cell was meant as a number, though it may not read as one."""
    return _NUMBER_START.match(cell) is not None or is_number(cell) or is_not_finite(cell)


@lru_cache(maxsize=256)
def _unit(power: str, places: int, name: str) -> Fraction:
    return parse_number(f"1e{power}", name, MAX_CELL_DIGITS) / Fraction(10) ** places


def read_number(cell: str, name: str) -> Printed:
    """The exact value of a cell. A comma in it is a decimal comma; the reader has checked that."""
    if isinstance(cell, BinaryCell):
        return Printed(Fraction(*cell.number.as_integer_ratio()), None, 0, cell.binary_format, is_exact=True)
    text = _plain(cell)
    if match := _NUMBER.fullmatch(text):
        mantissa = match["mantissa"].replace(",", ".")
        power = match["power"] or match["bare"] or "0"
        value = parse_number(f"{mantissa}e{power}", name, MAX_CELL_DIGITS)
        whole, _, fraction = mantissa.lstrip("+-").partition(".")
        return Printed(value, _unit(power, len(fraction), name), len((whole + fraction).lstrip("0")))
    if _RATIO.fullmatch(text):
        return Printed(parse_number(text.replace("//", "/"), name, MAX_CELL_DIGITS), None, 0)
    if match := _HEX.fullmatch(text):
        sign, whole, fraction, power = match.groups("")
        if len(text) > MAX_CELL_DIGITS:
            raise LimitError(f"{name} is past the limit of {MAX_CELL_DIGITS} digits")
        return Printed(
            int(sign + whole + fraction, 16) * Fraction(2) ** (int(power) - 4 * len(fraction)), None, 0
        )
    raise ValueError(
        f"{name} must be a finite number, not {shorten(cell)!r}" if cell else f"{name} is missing"
    )
