"""What an implementation says, and the standard that it is held to."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from precise_entropy.balls.binary import BINARY_FORMATS, FILE_FORMATS, BinaryFormat
from precise_entropy.balls.exact import Number, exact_number
from precise_entropy.balls.rounding import decimal_exponent
from precise_entropy.files.cells import Printed, is_missing, is_not_finite, read_number
from precise_entropy.quantities import Values
from precise_entropy.text import shorten

NUMBER_FORMATS = (*BINARY_FORMATS, "printed")
_WITH_RADIUS = re.compile(r"\[?\s*(\S+?(?: \d+)*)\s*(?:\+/-|\+-|±)\s*(\S+?(?: \d+)*)\s*\]?")
_WITH_LAST_DIGITS = re.compile(r"([-+−]?\d*[.,][\d ]*\d) ?\((\d{1,9})\)(.*)")
_FLOAT_DIGITS = 17


@dataclass(frozen=True)
class Claim:
    """One result. `printed` is None when there is no finite value, and `problem` then says why."""

    line: int
    parameters: Values
    text: str
    printed: Printed | None = None
    interval: tuple[Fraction, Fraction] | None = None
    """The implementation's own error bars."""
    problem: str = ""
    place: str = ""
    """Where it stands, if "line" and its number do not say: a sheet, or a column of a wide table."""
    says_rounded: bool = False
    """Whether the value, beside its bars, is given as correctly rounded, as in our own tables."""
    slack: Fraction = Fraction(0)
    """How far the file's own rounding may have moved the value."""


@dataclass(frozen=True)
class Standard:
    """A value passes within `ulps` units, or within atol + rtol·|truth|, whichever is wider."""

    number_format: str = "float64"
    ulps: Fraction | None = None
    rtol: Fraction | None = None
    atol: Fraction | None = None

    @classmethod
    def of(
        cls,
        number_format: str = "float64",
        ulps: Number | None = None,
        rtol: Number | None = None,
        atol: Number | None = None,
    ) -> "Standard":
        if number_format not in NUMBER_FORMATS:
            raise ValueError(
                f"the format must be one of {', '.join(NUMBER_FORMATS)}, not {shorten(str(number_format))!r}"
            )
        return cls(
            number_format, _tolerance(ulps, "ulps"), _tolerance(rtol, "rtol"), _tolerance(atol, "atol")
        )

    @property
    def binary(self) -> BinaryFormat | None:
        return FILE_FORMATS.get(self.number_format)

    @property
    def is_default(self) -> bool:
        return self.ulps is None and self.rtol is None and self.atol is None

    @property
    def allowed_units(self) -> Fraction:
        if self.is_default:
            return Fraction(4) if self.binary else Fraction(1, 2)
        return self.ulps or Fraction(0)

    @property
    def unit_name(self) -> str:
        return "ulps" if self.binary else "units in the last place"

    def stored(self, value: Fraction) -> Fraction | None:
        """What a variable of this format holds for a number; None if it overflows."""
        return self.binary.round(value) if self.binary else value

    def value_of(self, printed: Printed | None) -> Fraction | None:
        """The number that is judged; None if there is none, or it overflows."""
        if printed is None:
            return None
        return printed.value if printed.is_exact else self.stored(printed.value)

    def __str__(self) -> str:
        if self.is_default and not self.binary:
            return "correctly rounded as printed"
        parts = (
            [f"{float(self.allowed_units):g} {self.unit_name}"]
            if self.is_default or self.ulps is not None
            else []
        )
        sums = [
            f"{name} {float(value):g}"
            for name, value in (("atol", self.atol), ("rtol", self.rtol))
            if value is not None
        ]
        return f"{self.number_format}, within " + " or ".join(parts + ([" + ".join(sums)] if sums else []))


def _tolerance(value: Number | None, name: str) -> Fraction | None:
    exact = None if value is None else exact_number(value, name, warn=False)
    if exact is not None and exact < 0:
        raise ValueError(f"{name} must not be negative")
    return exact


def claim_from_cells(
    line: int, parameters: Values, given: dict[str, str], standard: Standard, is_exact: bool
) -> Claim:
    """From a value's cell and its bars'. They are exact in our own tables, and else prints of floats."""
    text = str(given["value"]) if "value" in given else f"[{given['lower']}, {given['upper']}]"
    if "value" in given:
        given = {role: item for role, item in given.items() if item} | _parted(given["value"])
    for role, item in sorted(given.items(), key=lambda pair: pair[0] != "value"):
        if is_not_finite(item) or is_missing(item):
            problem = f"the {role} is {'not finite' if is_not_finite(item) else 'missing'}"
            return Claim(line, parameters, text, problem=problem)
    numbers = {role: read_number(item, f"the {role}") for role, item in given.items()}
    if ("lower" in numbers) != ("upper" in numbers):
        raise ValueError("the interval has only one end")

    def bar(role: str) -> Fraction:
        """One with more digits than a float prints is taken as written."""
        number = numbers[role]
        is_written = is_exact or number.digits > _FLOAT_DIGITS or number.unit is None
        stored = None if is_written else standard.stored(number.value)
        return number.value if stored is None else stored

    if "lower" in numbers:
        lower, upper = numbers["lower"].value, numbers["upper"].value
        printed = numbers.get("value") or replace(numbers["lower"], value=(lower + upper) / 2)
        if is_exact and standard.value_of(printed) is None:
            printed = replace(printed, is_exact=True)
        problem = "" if lower <= printed.value <= upper else "the value lies outside its own interval"
        bars, says_rounded = (bar("lower"), bar("upper")), is_exact and "value" in numbers
        return Claim(line, parameters, text, printed, bars, problem, says_rounded=says_rounded)
    if "radius" not in numbers:
        return Claim(line, parameters, text, numbers["value"])
    middle, radius = bar("value"), bar("radius")
    if radius < 0:
        raise ValueError(
            "the error bar is negative; if that column is something else, skip it with --columns"
        )
    return Claim(line, parameters, text, numbers["value"], (middle - radius, middle + radius))


def _parted(cell: str) -> dict[str, str]:
    """The value and any radius of 1.25 ± 0.03, or of 1.25(3)."""
    if joined := _WITH_RADIUS.fullmatch(cell):
        return {"value": joined[1], "radius": joined[2]}
    if last := _WITH_LAST_DIGITS.fullmatch(cell):
        unit = read_number(last[1] + last[3], "the value").unit or 0
        return {"value": last[1] + last[3], "radius": f"{last[2]}e{decimal_exponent(Fraction(unit))}"}
    return {"value": cell}
