"""Numbers and users' words as text, for messages and files."""

import re
from decimal import Decimal
from fractions import Fraction

from flint import fmpz

_RATIO = re.compile(r"(?<![\d.])\d{1,200}/[1-9]\d{4,330}(?![\d.])")


def shorten(text: str) -> str:
    """Users' text, cut to fit in a one-line message."""
    return text if len(text) <= 40 else f"{text[:24]}...{text[-12:]}"


def printable(text: str) -> str:
    """Users' text on one line, with an escape for each character that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c in "\t\n\r" else ascii(c)[1:-1] for c in text)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def duration_text(seconds: float) -> str:
    for unit, length in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {unit}"
    return f"{seconds:.0f} s"


def rational_text(value: Fraction | int) -> str:
    """`p` or `p/q`, past CPython's limit on the digits of an int too."""
    numerator = str(fmpz(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{fmpz(value.denominator)}"


def with_floats(text: str, remark: str = "") -> str:
    """For people to read: each long ratio that is exactly a float becomes that float, such as 0.1."""

    def shown(ratio: re.Match[str]) -> str:
        value = Fraction(ratio[0])
        is_float = value.denominator > 2**16 and Fraction(float(value)) == value
        return f"{float(value)!r}{remark}" if is_float else ratio[0]

    return _RATIO.sub(shown, text)


def decimal_text(value: Decimal) -> str:
    """Every digit of `value`, with an exponent only if it is tiny or its last digit is above the units."""
    return format(value, "g")
