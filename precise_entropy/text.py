"""Numbers and users' words as text, for messages and files."""

from decimal import Decimal
from fractions import Fraction

from flint import fmpz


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


def rational_text(value: Fraction | int) -> str:
    """`p` or `p/q`, past CPython's limit on the digits of an int too."""
    numerator = str(fmpz(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{fmpz(value.denominator)}"


def decimal_text(value: Decimal) -> str:
    """Every digit of `value`, with an exponent only if it is tiny or its last digit is above the units."""
    return format(value, "g")
