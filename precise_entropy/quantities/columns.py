"""The heading of a column in a table of several measures, such as S_r or R_p(3/5)."""

import re
from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.functionals.measures import WITH_ORDER, checked_order
from precise_entropy.text import rational_text, shorten

SYMBOLS = {
    "shannon": "S",
    "renyi": "R",
    "tsallis": "T",
    "onicescu": "O",
    "fisher": "F",
    "variance": "V",
    "lmc": "LMC",
    "fisher-shannon": "FS",
    "cramer-rao": "CR",
}
SPACES = {"position": "r", "momentum": "p"}
_NAMES = {key: name for name, symbol in SYMBOLS.items() for key in (symbol.lower(), name.replace("-", ""))}
_OTHER_SYMBOLS = {"i": "fisher", "e": "onicescu"}
"""As papers write them. They need a space, and E_k is an energy."""
_SPACE_NAMES = dict.fromkeys(["r", "x", "rho", "ρ", "pos", "position"], "r")
_SPACE_NAMES |= dict.fromkeys(["p", "k", "gamma", "γ", "mom", "momentum"], "p")
_HEADING = re.compile(
    rf"(?P<name>{'|'.join(sorted([*_NAMES, *_OTHER_SYMBOLS], key=len, reverse=True))})"
    "(?:entropy|information|info|energy)?"
    rf"(?P<space>{'|'.join(_SPACE_NAMES)})?(?:q?=?(?P<order>\d[\d./]*))?"
)
_LONGEST = 2500


@dataclass(frozen=True)
class Column:
    measure: str
    space: str = ""
    """r for position, p for momentum, or nothing"""
    order: Fraction | None = None

    @classmethod
    def read(cls, heading: str) -> "Column | None":
        """In plain text or LaTeX, by symbol or by name. None if it is no such heading."""
        bare = re.sub(r"\\mathrm|[\s$\\{}_^()\[\],-]", "", heading[:_LONGEST].lower().replace("é", "e"))
        match = _HEADING.fullmatch(bare)
        if match is None or re.search(r"-\s*\d|\d[\s,]+\d", heading):
            return None
        if match["name"] in _OTHER_SYMBOLS and (not match["space"] or bare == "ek" or "energy" in bare):
            return None
        name = (_NAMES | _OTHER_SYMBOLS)[match["name"]]
        if match["order"] and name not in WITH_ORDER:
            return None
        try:
            order = checked_order(match["order"]) if match["order"] else None
        except ValueError:
            return None
        return cls(name, _SPACE_NAMES.get(match["space"], ""), order)

    @classmethod
    def checked(cls, heading: object) -> "Column":
        found = cls.read(heading) if isinstance(heading, str) else None
        if found is None or not found.is_complete:
            raise ValueError(
                f"a column must be a heading such as S_r or R_p(3/5), not {shorten(str(heading))!r}"
            )
        return found

    @property
    def is_complete(self) -> bool:
        return (self.order is not None) == (self.measure in WITH_ORDER)

    def __str__(self) -> str:
        order = "" if self.order is None else f"({rational_text(self.order)})"
        return SYMBOLS[self.measure] + f"_{self.space}" * bool(self.space) + order

    def latex(self) -> str:
        symbol = SYMBOLS[self.measure]
        order = "" if self.order is None else f"^{{({rational_text(self.order)})}}"
        return (
            (symbol if len(symbol) == 1 else f"\\mathrm{{{symbol}}}")
            + f"_{self.space}" * bool(self.space)
            + order
        )
