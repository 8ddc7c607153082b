"""Numbers as programs and people print them."""

import re
from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.balls.exact import parse_number, shorten
from precise_entropy.errors import LimitError
from precise_entropy.limits import MAX_CELL_DIGITS

_NUMBER = re.compile(
    r"""(?P<mantissa>[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+))
    (?:`{1,2}-?[0-9.]*)?                                             # Mathematica's mark of precision
    (?:(?:\ ?[eEdDqQ]|\*\^|\ ?[*×x]\ ?10\^)(?P<power>[+-]?[0-9]+)
      |(?<=[.,][0-9])(?P<bare>[+-][0-9]{3})|(?<=[0-9]{4})(?P<wide>[+-][0-9]{3}))?  # Fortran drops the letter
    """,
    re.VERBOSE,
)
_RATIO = re.compile(r"[+-]?[0-9]+ ?/{1,2} ?[0-9]+")
_HEX = re.compile(r"([+-]?)0x([0-9a-f]+)(?:\.([0-9a-f]*))?p([+-]?[0-9]{1,5})", re.IGNORECASE)
_NOT_FINITE = re.compile(
    r"[+-]?(?:nan(?:\(\w*\))?|inf|infinity|∞|indeterminate|1\.#(?:ind|inf|qnan)\w*|\*{3,}|#(?:num|div/0|value)!)",
    re.IGNORECASE,
)
_WRAPPER = re.compile(r"""(?:np\.float\d+|mpf)\(['"]?([^'"]*)['"]?\)|="(.*)"|'(.*)""")


@dataclass(frozen=True)
class Printed:
    """A number as it was written. `unit` is its last decimal place; a ratio or a hex float has none."""

    value: Fraction
    unit: Fraction | None
    digits: int


def _plain(cell: str) -> str:
    cell = cell.replace("−", "-").replace("–", "-")
    wrapped = _WRAPPER.fullmatch(cell)
    return cell if wrapped is None else wrapped.group(wrapped.lastindex or 0)


def is_number(cell: str) -> bool:
    cell = _plain(cell)
    return any(pattern.fullmatch(cell) for pattern in (_NUMBER, _RATIO, _HEX))


def is_not_finite(cell: str) -> bool:
    return _NOT_FINITE.fullmatch(_plain(cell)) is not None


def read_number(cell: str, name: str) -> Printed:
    """The exact value of a cell. A comma in it is a decimal comma; `read_table` has checked that."""
    text = _plain(cell)
    if match := _NUMBER.fullmatch(text):
        mantissa = match["mantissa"].replace(",", ".")
        power = match["power"] or match["bare"] or match["wide"] or "0"
        value = parse_number(f"{mantissa}e{power}", name, MAX_CELL_DIGITS)
        whole, _, fraction = mantissa.lstrip("+-").partition(".")
        unit = parse_number(f"1e{power}", name, MAX_CELL_DIGITS) / 10 ** len(fraction)
        return Printed(value, unit, len((whole + fraction).lstrip("0")))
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
