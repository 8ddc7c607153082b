"""Quantities in words and mathematics, for titles and labels."""

import re
import textwrap
from collections.abc import Iterable

from precise_entropy.functionals.columns import Column
from precise_entropy.functionals.measures import MEASURES
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.declaration import Typed
from precise_entropy.text import rational_text, shorten, with_floats

_LINE = 72


def subject(quantity: Quantity) -> str:
    """What a quantity is measured of. One that has no words keeps its name."""
    words = quantity.subject or quantity.name
    return f"{words} (real)" if quantity.variant.is_real else words


def measured(quantity: Quantity) -> tuple[str, str]:
    """What is measured, in words and as a symbol."""
    variant = quantity.variant
    if quantity.value_names and variant.measure == "shannon":
        return quantity.value_names[0], f"${quantity.value_names[1]}$"
    return MEASURES[variant.measure].title, heading(Column(variant.measure, "", variant.order))


def heading(column: Column) -> str:
    return f"${with_floats(column.latex())}$"


def unit(quantity: Quantity, measure: str) -> str:
    base = quantity.variant.base
    if not quantity.densities or not MEASURES[measure].takes_base:
        return ""
    if base is None:
        return " (nats)"
    return " (bits)" if base == 2 else f" (base {with_floats(rational_text(base))})"


def title(words: str, settings: Iterable[str], weight: "Typed | None" = None) -> str:
    """The words, and under them what is fixed."""
    lines = [words, with_floats(", ".join(settings))]
    if weight is not None:
        lines.append(textwrap.shorten(re.sub(r"\S{61,}", lambda long: shorten(long[0]), str(weight)), _LINE))
    return "\n".join(filter(None, lines))
