"""Quantities in words and mathematics, for titles and labels."""

import re
import textwrap
from collections.abc import Iterable

from precise_entropy.quantities import Quantity
from precise_entropy.quantities.columns import SPACES, Column
from precise_entropy.text import rational_text, shorten, with_floats
from precise_entropy.weights import Weight

_FAMILIES = {name: f"{name.title()} polynomials" for name in ("gegenbauer", "jacobi", "hermite", "laguerre")}
_FAMILIES["weight"] = "the polynomials of a weight"
_SUBJECTS = _FAMILIES | {
    "spherical": r"the spherical harmonics $Y_{lm}$",
    "hyperspherical": r"the hyperspherical harmonics $Y_\mu$",
    "hydrogen": "hydrogen",
    "oscillator": "the oscillator",
    "box": "the infinite well",
}
_QUALIFIERS = {"3d": " in 3 dimensions", "nd": " in $D$ dimensions", "radial": ", radial part"}
_QUALIFIERS |= {space: f" in {space} space" for space in SPACES}
_MEASURES = {
    "shannon": "Shannon entropy",
    "renyi": "Rényi entropy",
    "tsallis": "Tsallis entropy",
    "onicescu": "Onicescu energy",
    "fisher": "Fisher information",
    "variance": "Variance",
    "lmc": "LMC complexity",
    "fisher-shannon": "Fisher–Shannon complexity",
    "cramer-rao": "Cramér–Rao complexity",
}
_OF_THE_PAPER = {
    "gegenbauer-moment": ("Moment", "$m_{2k,n}$"),
    "gegenbauer-truncation": ("Least truncation", "$N_0$"),
}
_LINE = 72


def subject(name: str, is_real: bool = False) -> str:
    """What a quantity is measured of. One that has no words here keeps its name."""
    head, *rest = name.split("-")
    if head not in _SUBJECTS:
        return name
    words = _SUBJECTS[head] + "".join(_QUALIFIERS.get(word, "") for word in rest)
    return f"$p_n^2\\,w$ for {words}" if "density" in rest else words + " (real)" * is_real


def measured(quantity: Quantity, column: Column | None = None) -> tuple[str, str]:
    """What is measured, in words and as a symbol. `column` is one of a table of several measures."""
    if quantity.name in _OF_THE_PAPER:
        return _OF_THE_PAPER[quantity.name]
    variant = quantity.variant
    column = column or Column(variant.measure, "", variant.order)
    is_plain = column.measure == "shannon" and quantity.name in _FAMILIES
    return _MEASURES[column.measure], "$E_n$" if is_plain else heading(column)


def heading(column: Column) -> str:
    return f"${with_floats(column.latex())}$"


def unit(quantity: Quantity, measure: str) -> str:
    base = quantity.variant.base
    if quantity.name in _OF_THE_PAPER or measure not in ("shannon", "renyi"):
        return ""
    if base is None:
        return " (nats)"
    return " (bits)" if base == 2 else f" (base {with_floats(rational_text(base))})"


def title(words: str, settings: Iterable[str], weight: Weight | None = None) -> str:
    """The words, and under them what is fixed."""
    formula = (
        []
        if weight is None
        else [textwrap.shorten(re.sub(r"\S{61,}", lambda m: shorten(m[0]), str(weight)), _LINE)]
    )
    return "\n".join(filter(None, [words, with_floats(", ".join(settings)), *formula]))
