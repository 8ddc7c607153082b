"""Named parameters in the text of a formula. Their case matters, and they get their values as text."""

import re
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from itertools import pairwise

from precise_entropy.errors import LimitError
from precise_entropy.formulas.parser import tokens_of
from precise_entropy.limits import MAX_NAMED_PARAMETERS
from precise_entropy.text import rational_text, shorten

_NAME = re.compile(r"(?=.{1,30}$)[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*")
_OF_FORMULAS = ("x", "e", "pi", "inf", "infinity", "oo")


def checked_names(given: str | Iterable[str]) -> tuple[str, ...]:
    """From a list, or from text with spaces or commas."""
    if not isinstance(given, Iterable) or isinstance(given, Mapping):
        raise TypeError(f"the parameters must be a list of names, not {type(given).__name__}")
    names = tuple(given.replace(",", " ").split() if isinstance(given, str) else map(str, given))
    if len(names) > MAX_NAMED_PARAMETERS:
        raise LimitError(f"the parameters are past the limit of {MAX_NAMED_PARAMETERS}")
    for name in names:
        if not _NAME.fullmatch(name):
            raise ValueError(f"a parameter needs a short name such as t, a1 or w_c, not {shorten(name)!r}")
        if name.lower() in _OF_FORMULAS or name == "i":
            raise ValueError(f"{name} has a meaning in formulas; give the parameter another name")
        if names.count(name) > 1:
            raise ValueError(f"the parameter {name} is named twice")
    return names


def names_in(text: str) -> list[str]:
    """In order, without those that call a function."""
    pairs = pairwise([*tokens_of(text), ""])
    return list(dict.fromkeys(token for token, after in pairs if token.isidentifier() and after != "("))


def compact(text: str, variable: str = "x") -> str:
    """In x and with no spaces, for a text that cannot be parsed until its parameters have values."""
    tokens = ["x" if token == variable else token for token in tokens_of(text)]
    if tokens_of(joined := "".join(tokens)) != tokens or not joined.isascii() or re.search("[:\"']", joined):
        raise ValueError(f"{shorten(text)!r} is no formula: an operator is missing, or a sign is unknown")
    return joined


def with_values(text: str, values: Mapping[str, Fraction]) -> str:
    """A value is put in parentheses, unless it is a whole number between operators."""
    tokens, found = tokens_of(text), []
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        if token not in values or after == "(":
            found.append(token)
        elif (value := rational_text(values[token])).isdecimal() and _are_operators([before, after]):
            found.append(value)
        else:
            found.append(f"({value})")
    return "".join(found)


def _are_operators(tokens: Collection[str]) -> bool:
    return all(token in ("", *"+-*/^(),") for token in tokens)
