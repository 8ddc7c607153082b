"""The intervals, the ranges of integers and the masses of a weight, parsed and put in order."""

import re
from collections.abc import Collection, Iterable, Mapping
from functools import cmp_to_key
from itertools import islice, pairwise
from typing import Any, NamedTuple

from precise_entropy.balls.convert import power_of_two
from precise_entropy.balls.exact import exact_number, infinite_sign
from precise_entropy.errors import DomainError, LimitError, PrecisionError
from precise_entropy.formulas.constants import approximate, is_zero, sign
from precise_entropy.formulas.names import compact, names_in
from precise_entropy.formulas.parser import parse, sympy_text
from precise_entropy.formulas.tree import Node, number
from precise_entropy.limits import MAX_FORMULA_BITS, MAX_LISTED_MASSES, MAX_WEIGHT_PARTS
from precise_entropy.text import rational_text, shorten

_SMALLEST, _LARGEST = power_of_two(-MAX_FORMULA_BITS), power_of_two(MAX_FORMULA_BITS)


class Constant(NamedTuple):
    value: Node | None
    text: str


def _pairs(given: Any, name: str, most: int = MAX_WEIGHT_PARTS) -> list[tuple[Any, ...]]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise TypeError(f"{name} must be a pair or a list of pairs, not {type(given).__name__}")
    items = list(islice(given.items() if isinstance(given, Mapping) else given, most + 1))
    if len(items) > most:
        raise LimitError(f"{name} is past the limit of {most} pairs")
    are_pairs = [isinstance(item, Iterable) and not isinstance(item, str) for item in items]
    pairs = list(map(tuple, items)) if all(are_pairs) else [tuple(items)]
    if any(len(pair) != 2 for pair in pairs) or any(are_pairs) != (all(are_pairs) and bool(items)):
        raise ValueError(f"{name} must be a pair of numbers or a list of pairs")
    return pairs


def checked_constant(given: Any, name: str) -> Constant:
    if side := infinite_sign(given):
        return Constant(None, "-inf" if side < 0 else "inf")
    if isinstance(given, str) or hasattr(given, "free_symbols"):
        value, text = parse(given if isinstance(given, str) else sympy_text(given), name)
    else:
        value, text = number(exact_number(given, name)), ""
    if not value.is_constant or not approximate(value).is_finite():
        raise ValueError(f"{name} must be a real number, not {shorten(text)!r}")
    if not is_zero(value) and approximate(value).contains(0):
        raise PrecisionError(
            f"{name} loses over {MAX_FORMULA_BITS} bits to cancellation, and is not proved to be zero; "
            "write it in a simpler form"
        )
    if not is_zero(value) and not _SMALLEST < approximate(value).abs_upper() < _LARGEST:
        raise LimitError(f"{name} is past the limit of {MAX_FORMULA_BITS} on its binary exponent")
    return Constant(value, text if value.rational is None else rational_text(value.rational))


def _compare(left: Constant, right: Constant) -> int:
    if left.value is not None and right.value is not None:
        return sign(left.value - right.value)
    first, second = ({"-inf": -1, "inf": 1}.get(one.text, 0) for one in (left, right))
    return first - second


def texts_with_names(given: Any, kind: str, names: Collection[str]) -> tuple[tuple[str, ...], ...]:
    """The pairs of a weight with parameters. Without their values they cannot be put in order."""

    def text(item: Any) -> str:
        typed = sympy_text(item, names) if hasattr(item, "free_symbols") and item.free_symbols else item
        if isinstance(typed, str) and set(names_in(typed)) & set(names):
            return compact(typed)
        return checked_constant(item, f"a number of the {kind}").text

    most = MAX_LISTED_MASSES if kind == "masses" else MAX_WEIGHT_PARTS
    return tuple(tuple(map(text, pair)) for pair in _pairs(given, f"the {kind}", most))


def checked_intervals(given: Any) -> list[tuple[Constant, Constant]]:
    name, order = "an end of the support", cmp_to_key(_compare)
    found = [(checked_constant(a, name), checked_constant(b, name)) for a, b in _pairs(given, "the support")]
    for a, b in found:
        if _compare(a, b) >= 0:
            raise DomainError(f"the interval from {a.text} to {b.text} is empty; give its lower end first")
    found.sort(key=lambda pair: order(pair[0]))
    for (_, b), (a, _) in pairwise(found):
        if _compare(b, a) > 0:
            raise DomainError(f"two intervals of the support overlap, from {a.text} on")
    return found


def checked_ranges(given: Any) -> list[tuple[Constant, Constant]]:
    name, order = "an end of the integers", cmp_to_key(_compare)
    found = [(checked_constant(a, name), checked_constant(b, name)) for a, b in _pairs(given, "the integers")]
    for a, b in found:
        for end in (a, b):
            if end.value is not None and not re.fullmatch(r"-?\d+", end.text):
                raise DomainError(f"{name} must be an integer or infinite, not {shorten(end.text)}")
        if _compare(a, b) > 0 or a.text == "inf" or b.text == "-inf":
            raise DomainError(f"there is no integer from {a.text} to {b.text}; give the lower end first")
    found.sort(key=lambda pair: order(pair[0]))
    for (_, b), (a, _) in pairwise(found):
        if _compare(b, a) >= 0:
            raise DomainError(f"two ranges of integers overlap, from {a.text} on")
    return found


def checked_masses(given: Any) -> list[tuple[Constant, Constant]]:
    found = [
        (checked_constant(x, "the place of a mass"), checked_constant(m, "a mass"))
        for x, m in _pairs(given, "the masses", MAX_LISTED_MASSES)
    ]
    for place, mass in found:
        if place.value is None or mass.value is None or sign(mass.value) < 0:
            raise DomainError(f"a mass must be finite and not negative, not {mass.text} at {place.text}")
    order = cmp_to_key(_compare)
    return sorted(
        (pair for pair in found if pair[1].value and sign(pair[1].value)), key=lambda pair: order(pair[0])
    )
