"""The heading of a column in a table of several measures, such as S_r, R_p(3/5) or S_r+S_p."""

import re
from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.functionals.measures import MEASURES, WITH_BASE, WITH_ORDER, checked_order
from precise_entropy.text import rational_text, shorten

SPACES = {"position": "r", "momentum": "p"}
SUBSCRIPTS = {
    "r": ("r", "x", "rho", "ρ", "pos", "position"),
    "p": ("p", "k", "gamma", "γ", "mom", "momentum"),
}
"""How papers mark each space."""
JOINT = ("sum", "bound", "margin")
"""What stands in the place of a space for the sum over both, its least value, and their difference."""
_OF_ANY_DENSITY = [measure for measure in MEASURES.values() if "potential" not in measure.needs]
_NAMES = {key: m.name for m in _OF_ANY_DENSITY for key in (m.symbol.lower(), m.name.replace("-", ""))}
_OTHER_SYMBOLS = {m.symbol_in_papers.lower(): m.name for m in MEASURES.values() if m.symbol_in_papers}
"""They need a space, and E_k is an energy."""
_SPACE_NAMES = {name: space for space, names in SUBSCRIPTS.items() for name in names}
_SPACE_NAMES |= {"bound": "bound", "margin": "margin"}
_HEADING = re.compile(
    rf"(?P<name>{'|'.join(sorted([*_NAMES, *_OTHER_SYMBOLS], key=len, reverse=True))})"
    "(?:entropy|information|info|energy)?"
    rf"(?P<space>{'|'.join(_SPACE_NAMES)})?(?:q?=?(?P<order>\d[\d./]*))?"
)
_ENERGY = re.compile(r"(?:e(?:nr?l?|v|level)?|energy)(?:[(\[](?:a\.?u\.?|hartrees?|ha)[)\]])?", re.IGNORECASE)
_LONGEST = 2500


@dataclass(frozen=True)
class Column:
    measure: str
    space: str = ""
    """r for position, p for momentum, one of `JOINT`, or nothing"""
    order: Fraction | None = None
    momentum_order: Fraction | None = None
    """In a sum, `order` is only that of the term in position."""

    @classmethod
    def read(cls, heading: str, has_energy: bool = False) -> "Column | None":
        """In plain text or LaTeX, by symbol or by name. None if it is no such heading."""
        if has_energy and _ENERGY.fullmatch(re.sub(r"\\mathrm|\\ell|[\s$\\{}_,]", "", heading[:_LONGEST])):
            return cls("energy")
        terms = [cls._read_term(term) for term in heading[:_LONGEST].split("+", 1)]
        if len(terms) == 1:
            return terms[0]
        by_space = {term.space: term for term in terms if term and term.measure in WITH_BASE}
        position, momentum = by_space.get("r"), by_space.get("p")
        if position is None or momentum is None or position.measure != momentum.measure:
            return None
        if position.is_complete != momentum.is_complete:
            return None
        return cls(position.measure, "sum", position.order, momentum.order)

    @classmethod
    def _read_term(cls, heading: str) -> "Column | None":
        bare = re.sub(r"\\mathrm|[\s$\\{}_^()\[\],-]", "", heading.lower().replace("é", "e"))
        match = _HEADING.fullmatch(bare)
        if match is None or re.search(r"-\s*\d|\d[\s,]+\d", heading):
            return None
        if match["name"] in _OTHER_SYMBOLS and (not match["space"] or bare == "ek" or "energy" in bare):
            return None
        name, space = (_NAMES | _OTHER_SYMBOLS)[match["name"]], _SPACE_NAMES.get(match["space"], "")
        if (match["order"] and name not in WITH_ORDER) or (space in JOINT and name not in WITH_BASE):
            return None
        try:
            order = checked_order(match["order"]) if match["order"] else None
        except ValueError:
            return None
        return cls(name, space, order)

    @classmethod
    def checked(cls, heading: object) -> "Column":
        found = cls.read(heading, has_energy=True) if isinstance(heading, str) else None
        if found is None or not found.is_complete:
            raise ValueError(
                f"a column must be a heading such as S_r or R_p(3/5), not {shorten(str(heading))!r}"
            )
        return found

    @property
    def is_complete(self) -> bool:
        return (self.order is not None) == (self.measure in WITH_ORDER)

    def with_order(self, order: Fraction | None) -> "Column":
        """The same order in both terms, if it is a sum."""
        return Column(self.measure, self.space, order, order if self.space == "sum" else None)

    @property
    def terms(self) -> tuple["Column", "Column"]:
        """The two terms of a sum."""
        return Column(self.measure, "r", self.order), Column(self.measure, "p", self.momentum_order)

    def __str__(self) -> str:
        if self.space == "sum":
            return "+".join(map(str, self.terms))
        subscript = f"_{self.space}" if self.space else ""
        order = "" if self.order is None else f"({rational_text(self.order)})"
        return MEASURES[self.measure].symbol + subscript + order

    def latex(self) -> str:
        if self.space == "sum":
            return " + ".join(term.latex() for term in self.terms)
        symbol, space = (
            word if len(word) <= 1 else f"\\mathrm{{{word}}}"
            for word in (MEASURES[self.measure].symbol, self.space)
        )
        order = "" if self.order is None else f"^{{({rational_text(self.order)})}}"
        return (f"{symbol}_{space}" if space else symbol) + order
