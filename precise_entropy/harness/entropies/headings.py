"""What the heading of a column says."""

import re
from collections.abc import Collection
from enum import IntEnum
from functools import cache

from precise_entropy.files.cells import is_number
from precise_entropy.files.prose import plain_text
from precise_entropy.functionals.columns import Column
from precise_entropy.quantities import QUANTITIES, Quantity
from precise_entropy.quantities.states import ORBITAL_LETTERS
from precise_entropy.text import shorten

BARS = {
    "lower": ("lower", "lo", "low", "lower_bound"),
    "upper": ("upper", "hi", "high", "upper_bound"),
    "radius": (
        "radius",
        "rad",
        "error",
        "err",
        "abserr",
        "abs_error",
        "error_bound",
        "error_bar",
        "uncertainty",
    ),
}
STATE = ("state", "orbital", "label", "level", "subshell", "nl", "nlm")
_RESULT = ("val", "result", "computed", "mid", "midpoint")
_ENTROPY = ("entropy", "s")
_LETTER_E = ("e", "en", "e_n")
_ENTROPY_WORDS = re.compile(r"shannon|entropy|information|space")
_REMARK = re.compile(r"[(\[].*[)\]]$")
_RELATIVE = re.compile(r"%|ulp|rel|ppm|percent|digits")
_SUM = re.compile(r"s(?:t|tot|total|sum|rp|rsp|xsp)|sum|total")
UNIT = re.compile(
    r"(?<![\d-])(?<![\d-] )(?:[ _/,(\[]|\b)+(?:in[ _])?"
    r"(?:(?P<name>bit|nat|hartley)s?|(?:base|log)[ _=:]*(?P<base>e|2|10))"
    r"(?![^\W_]|\.\d)[)\]]?",
    re.IGNORECASE,
)
"""The unit of an entropy. "64 bits" is none."""
_LONGEST = 200
_SETTING = re.compile(
    r"(?P<name>[^\W\d_]+(?:_[^\W\d_])?)(?:\s*=\s*|[_. ]?(?=[-+]?\.?\d))"
    r"(?P<value>[-+−]?\.?\d[\d.:/]*(?:,\d+)?(?:[eE][-+]?\d+)?|[a-z])(?![\w.])"
)


class Fit(IntEnum):
    """How well a heading names the quantity; the least is the best."""

    VALUE = 0
    RESULT = 1
    SUBSCRIPTED = 2
    """S_r for an entropy in position. A later group of the quantity's subscripts adds its number."""
    ENTROPY = 10
    SPELLED_OUT = 11
    ENERGY = 12
    """E, which for a state may be its energy."""


def plain_name(heading: str) -> str:
    """A heading such as "$\\Lambda$" or "Entropy (nats)" as a plain name."""
    return cased_name(heading).lower()


def cased_name(heading: str) -> str:
    bare = _REMARK.sub("", re.sub(r"\\\[(\w+)\]", r"\1", heading[:_LONGEST].strip(" '")))
    return re.sub(r"[\s-]+", "_", re.sub(r"[$\\{}]", "", bare).strip())


def letters(heading: str) -> str:
    """The same for S_r, S(r) and $S_{r}$."""
    return re.sub(r"[\W_]", "", heading.lower())


def role_of(heading: str, quantity: Quantity) -> str | None:
    """A parameter's name, "value", "state", the name of a bar, or None."""
    name = plain_name(heading)
    parameter = quantity.parameter_in_file(cased_name(heading))
    if parameter and not (parameter.is_cased and re.search(r"[(\[].*\d", heading)):  # R(3/5) is a measure.
        return parameter.name
    if name in STATE and {"n", "l"} <= set(quantity.names):
        return "state"
    bar = next((role for role, names in BARS.items() if name in names), None)
    if bar and _RELATIVE.search(heading.lower()):
        return None
    return bar or ("value" if fit_of(heading, quantity) is not None else None)


def positions_of(headings: dict[int, str], quantity: Quantity, roles: Collection[str]) -> dict[str, int]:
    """A column with a role's own name wins over one with another name for it."""
    positions: dict[str, int] = {}
    found = {column: role_of(heading, quantity) for column, heading in headings.items()}
    own = {k: role for k, role in found.items() if role in (plain_name(headings[k]), cased_name(headings[k]))}
    for column, heading in headings.items():
        role = found[column]
        if role is None or role not in roles or (role in own.values() and column not in own):
            continue
        if role in positions:
            both = f"{shorten(headings[positions[role]])!r} and {shorten(heading)!r}"
            raise ValueError(f"both {both} could be {role}; say which with --columns")
        positions[role] = column
    return positions


def without_fonts(heading: str) -> str:
    return re.sub(r"\\(?:mathrm|text|rm)\b", "", heading[:_LONGEST])


def is_sum(heading: str) -> bool:
    """Whether it may name the sum of the entropies in both spaces."""
    column = Column.read(heading) if "+" in heading else None
    return column == Column("shannon", "sum") or bool(
        _SUM.fullmatch(letters(plain_name(without_fonts(heading))))
    )


def unread_part(heading: str, quantity: Quantity) -> str:
    """What is left of a heading without its settings, its order and its unit."""
    if (own := quantity.parameter_named(role_of(heading, quantity) or "")) and own.is_cased:  # Such as a1
        return ""
    rest = UNIT.sub("", split_settings(heading, quantity)[0][:_LONGEST])
    return "" if Column.read(rest) else rest


def fit_of(heading: str, quantity: Quantity) -> int | None:
    name = plain_name(heading)
    if name == "value" or name in _RESULT:
        return Fit.VALUE if name == "value" else Fit.RESULT
    if quantity.variant.is_wide:
        return None
    if quantity.has_energy and (not quantity.densities or quantity.variant.measure == "energy"):
        return Fit.SUBSCRIPTED if Column.read(heading, has_energy=True) == Column("energy") else None
    if quantity.variant.measure != "shannon":
        return _fit_of_measure(heading, quantity)
    subscript = subscript_of(heading)
    for number, group in enumerate(quantity.subscripts):
        if subscript in group:
            return Fit.SUBSCRIPTED + number
    if subscript and quantity.subscripts:
        return None
    if name in _LETTER_E:
        return Fit.ENERGY if quantity.subscripts else Fit.ENTROPY
    if name in _ENTROPY:
        return Fit.ENTROPY
    return Fit.SPELLED_OUT if re.fullmatch("shannon(?:entropy)?", letters(name)) else None


def _fit_of_measure(heading: str, quantity: Quantity) -> int | None:
    """A heading such as R_r(2) fits better than one that leaves out the space or the order."""
    column, variant = Column.read(heading), quantity.variant
    if column is None or column.measure != variant.measure or column.order not in (None, variant.order):
        return None
    if column.space and not any(column.space in group for group in quantity.subscripts):
        return None
    return Fit.SUBSCRIPTED + (column.space != quantity.space) + (column.order is None)


def subscript_of(heading: str) -> str | None:
    """The r of S_r, S(r) or "entropy r", if it is one of any quantity."""
    for text in (letters(heading), letters(plain_name(heading))):
        rest = _ENTROPY_WORDS.sub("", text)
        if (rest != text or len(rest) > len("theta")) and rest in _subscripts():
            return rest
        if rest[:1] == "s" and rest[1:] in _subscripts():
            return rest[1:]
    return None


def split_settings(heading: str, quantity: Quantity) -> tuple[str, dict[str, str]]:
    """A heading such as "E(lambda=0.5)" as its name and the parameters that it sets."""
    if not quantity.variant.is_wide or role_of(heading, quantity) is not None:
        return split_parameters(heading, quantity)
    for rest, settings in ((heading, {}), split_parameters(heading, quantity)):
        if column := Column.read(UNIT.sub("", rest) if len(rest) < _LONGEST else rest, quantity.has_energy):
            column = column if column.is_complete else column.with_order(quantity.variant.order)
            return ("", settings | {"column": str(column)}) if column.is_complete else (heading, {})
    return heading, {}


def split_parameters(heading: str, quantity: Quantity) -> tuple[str, dict[str, str]]:
    settings: dict[str, str] = {}

    def take(match: re.Match[str]) -> str:
        prefix, _, last = match["name"].rpartition("_")
        for kept, name in (("", match["name"]), (prefix, last)):
            parameter, value = quantity.parameter_in_file(name), match["value"]
            is_value = is_number(value) or ":" in value or (name == "l" and value in ORBITAL_LETTERS)
            if parameter and is_value and parameter.name not in settings:
                settings[parameter.name] = value
                return kept
        return match[0]

    if len(heading) > 20 * _LONGEST or not re.search(r"[\d=]", heading):
        return heading, {}
    rest = re.sub(r"\([\s,;]*\)|\[[\s,;]*\]", "", _SETTING.sub(take, plain_text(heading)))
    return (rest.strip(" ,;:_^"), settings) if settings else (heading, {})


@cache
def _subscripts() -> frozenset[str]:
    return frozenset(
        name for quantity in QUANTITIES.values() for group in quantity.subscripts for name in group
    )
