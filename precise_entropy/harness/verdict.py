"""The verdict on one claim, proved from exact endpoints. The precision rises until it is."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from precise_entropy.balls.binary import BINARY_FORMATS
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.rounding import decimal_exponent
from precise_entropy.errors import LimitError, PrecisionError
from precise_entropy.harness.claim import Claim, Standard
from precise_entropy.limits import MAX_DIGITS, MAX_VERDICT_EXTRA_DIGITS
from precise_entropy.quantities.declaration import Computation

Verdict = Literal["pass", "fail", "undecided"]
Range = tuple[Fraction, Fraction]
ADDED_AS_PRINTED = "it is the sum of its printed terms, and is not correctly rounded"
_GUARD_DIGITS = 3


@dataclass(frozen=True)
class Judgement:
    """The verdict on one row: "pass", "fail" or "undecided"."""

    claim: Claim
    verdict: Verdict
    note: str = ""
    reference: Enclosure | None = None
    distance: Range | None = None
    """Bounds on |value − truth|."""
    error: Enclosure | None = None
    """The same in ulps, or in units of the last printed place."""
    is_correctly_rounded: bool | None = None


@dataclass(frozen=True)
class Allowance:
    """What a baseline recorded for a row: its value and a bound on its error, or None for no finite value."""

    value: Fraction | None
    distance: Fraction | None


def first_digits(claim: Claim, standard: Standard) -> int:
    """The digits that decide nearly every verdict, and give the error to about a hundredth of a unit."""
    digits = claim.printed.digits if claim.printed else 1
    if standard.binary:
        digits = standard.binary.decimal_digits - 1
    if claim.interval is not None and claim.interval[0] < claim.interval[1] != 0:
        lower, upper = claim.interval
        digits = max(digits, decimal_exponent(upper) - decimal_exponent(upper - lower) + 1)
    return min((digits or 16) + _GUARD_DIGITS, MAX_DIGITS)


def judge(
    claim: Claim,
    computation: Computation,
    standard: Standard,
    method: str,
    allowance: Allowance | None = None,
) -> Judgement:
    value = standard.value_of(claim.printed)
    if value is None:
        problem = claim.problem or f"the value overflows {standard.number_format}"
        if allowance is not None and allowance.distance is None:
            return Judgement(claim, "pass", f"{problem}, as in the baseline")
        return Judgement(claim, "fail", problem)
    digits = first_digits(claim, standard)
    ceiling = min(2 * digits + MAX_VERDICT_EXTRA_DIGITS, MAX_DIGITS)
    found = Judgement(claim, "undecided", "no reference could be certified")
    while True:
        try:
            reference: Enclosure | None = computation.enclose(digits, method)
        except PrecisionError as error:
            reference, digits = error.best, ceiling
        except LimitError:
            if found.reference is None:
                raise
            return found
        if reference is not None:
            found = _compare(claim, value, reference, standard, allowance)
        if digits >= ceiling or (found.verdict != "undecided" and found.is_correctly_rounded is not None):
            return found if reference is None else _with_slack(found, value, reference, standard, allowance)
        digits = min(2 * digits, ceiling)


def _with_slack(
    found: Judgement, value: Fraction, reference: Enclosure, standard: Standard, allowance: Allowance | None
) -> Judgement:
    """A failure stands only if the number fails that the file's rounding could have moved the farthest."""
    slack = found.claim.slack
    if found.verdict != "fail" or not slack:
        return found
    nearest = min(max(reference.midpoint, value - slack), value + slack)
    if _compare(found.claim, nearest, reference, standard, allowance).verdict == "fail":
        return found
    note = "the workbook keeps too few digits to tell; give a wider --ulps, or save the values as CSV"
    return replace(found, verdict="undecided", note=note)


def _at_most(left: Range, right: Range) -> bool | None:
    """Whether left ≤ right for the true values in the two ranges; None if that is open."""
    return True if left[1] <= right[0] else False if left[0] > right[1] else None


def _absolute(lower: Fraction, upper: Fraction) -> Range:
    if lower.numerator >= 0:
        return lower, upper
    return (-upper, -lower) if upper.numerator <= 0 else (Fraction(0), max(-lower, upper))


def _compare(
    claim: Claim, value: Fraction, reference: Enclosure, standard: Standard, allowance: Allowance | None
) -> Judgement:
    assert claim.printed is not None
    truth = reference.lower, reference.upper
    size, distance = _absolute(*truth), _absolute(truth[0] - value, truth[1] - value)
    binary, place = standard.binary, claim.printed.unit
    if binary is None and place is not None:
        unit = place, place
        is_rounded = _at_most(distance, (place / 2, place / 2))
    else:
        unit = (
            (binary or BINARY_FORMATS["float64"]).ulp(size[0]),
            (binary or BINARY_FORMATS["float64"]).ulp(size[1]),
        )
        nearest = standard.stored(truth[0]), standard.stored(truth[1])
        is_rounded = (
            nearest[0] == value if nearest[0] == nearest[1] else None if distance[0] < unit[1] else False
        )
        if binary is None:  # A ratio has no last place: it says that it is exact.
            is_rounded = _at_most(distance, (Fraction(0), Fraction(0)))
    error = Enclosure(distance[0] / unit[1], distance[1] / unit[0], reference.method, digits=3)

    if standard.is_default and binary is None:
        is_near = is_rounded
    else:
        units, atol, rtol = standard.allowed_units, standard.atol or 0, standard.rtol or 0
        limits = [
            max(units * unit[end], atol + rtol * size[end]) if rtol or atol else units * unit[end]
            for end in (0, 1)
        ]
        is_near = _at_most(distance, (limits[0], limits[1]))
    tests = {"the error is too large": is_near}
    if allowance is not None and allowance.distance is not None:
        has_not_grown = value == allowance.value or _at_most(
            distance, (allowance.distance, allowance.distance)
        )
        tests = {
            "the error has grown since the baseline": _either(
                has_not_grown, is_rounded if standard.is_default else is_near
            )
        }
    elif claim.interval is not None and standard.is_default:
        tests = {}
    if claim.interval is not None:
        lower, upper = claim.interval
        tests["the error bars lie above the true value"] = _at_most((lower, lower), truth)
        tests["the error bars lie below the true value"] = _at_most(truth, (upper, upper))
        tests[claim.problem] = not claim.problem
    if claim.says_rounded and place is not None:
        as_printed = _absolute(truth[0] - claim.printed.value, truth[1] - claim.printed.value)
        tests["the table's value is not correctly rounded"] = _at_most(as_printed, (place / 2, place / 2))

    failed = next((note for note, holds in tests.items() if holds is False), None)
    verdict: Verdict = "fail" if failed is not None else "undecided" if None in tests.values() else "pass"
    note = failed or ("the value is too near to the limit of the test" if verdict == "undecided" else "")
    return Judgement(claim, verdict, note, reference, distance, error, is_rounded)


def _either(first: bool | None, second: bool | None) -> bool | None:
    return True if first or second else None if None in (first, second) else False
