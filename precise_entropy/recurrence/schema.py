"""What the columns of a file of recurrence coefficients may be called, and what their names say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from precise_entropy.files.rows import Document
from precise_entropy.reading.pair_schema import SUBSCRIPT, PairSchema
from precise_entropy.reading.schema import Columns
from precise_entropy.recurrence.stored import KIND, stored_heading

_ROOT = rf"(?:sqrt|√)[_(]?\\?(?:beta|β){SUBSCRIPT}\)?"
_OFF_DIAGONAL = rf"(?:(?:off|sub|super)[-_]?diag(?:onal)?|hop(?:ping)?s?|couplings?){SUBSCRIPT}"
_RULE = re.compile(
    r"\W*(?:\w\W+)?(?:(?:node|abscissa)\w*\W+weights?|weights?\W+(?:node|abscissa)\w*)\W*", re.I
)


@dataclass(frozen=True, kw_only=True)
class RecurrenceSchema(PairSchema):
    fields = "alpha", "beta"
    titles = "the diagonal", "the off-diagonal"
    noun = "coefficients"
    patterns: ClassVar[dict[str, str]] = {
        "alpha": rf"(?:[dq\\]?(?:alphas?|α|alfa)|diag(?:onal)?|(?:on[-_]?)?site(?:_?energy)?){SUBSCRIPT}",
        "beta": rf"[dq\\]?(?:betas?|β){SUBSCRIPT}|a{SUBSCRIPT}(?:\^2|²|\*\*2)|{_ROOT}|{_OFF_DIAGONAL}",
        "a": rf"a{SUBSCRIPT}",
        "b": rf"b{SUBSCRIPT}",
    }
    file_names = (
        "alpha|^(?!.*(?:beta|off|hop|coupling)).*(?:diag|site)",
        "^(?!.*alpha).*(?:beta|off|hop|coupling)",
    )
    choices = "k", "alpha", "beta", "beta+1"

    convention: str | None = None

    def named(self, headings: Sequence[str]) -> tuple[int | None, int] | None:
        """With no other name but the index's, the diagonal is zero."""
        fields = [self.field_of(name) if name else "k" for name in headings]
        column = {field: fields.index(field) for field in fields}
        if "beta" in column and (column.keys() & {"alpha", "b"} or {*fields} <= {"k", "beta"}):
            # Of β and its root, the one that the convention calls for
            betas = [k for k, field in enumerate(fields) if field == "beta"]
            coupling = min(betas, key=lambda k: _convention_of(headings[k]) != (self.convention or "monic"))
            return column.get("alpha", column.get("b")), coupling
        if column.keys() >= {"a", "b"}:
            # In the paper a is the off-diagonal. In Gautschi's monic array `ab` it is the diagonal.
            is_gautschi = self.convention == "monic" and column["a"] < column["b"]
            return (column["a"], column["b"]) if is_gautschi else (column["b"], column["a"])
        return None

    def is_repeated(self, heading: str, other: str) -> bool:
        return super().is_repeated(heading, other) and _convention_of(heading) == _convention_of(other)

    def suggested_convention(self, headings: Sequence[str]) -> str | None:
        if (named := self.named(headings) if headings else None) is None:
            return None
        if self.field_of(headings[named[1]]) == "beta":
            return _convention_of(headings[named[1]])
        fields = list(map(self.field_of, headings))
        return "orthonormal" if fields.index("b") < fields.index("a") else None

    def contradicts(self, headings: Sequence[str], guess: Columns) -> bool:
        is_gamma = re.match(r"\W*(?:gamma|γ)", headings[guess.values[-1]].lower())
        return not is_gamma and super().contradicts(headings, guess)  # Some write β and γ for α and β.

    def check_kind(self, document: Document, name: str) -> None:
        has_nodes = any(_RULE.fullmatch(row.text) for row in document.rows if not row.count_of_numbers)
        if stored_heading(document, name).get("kind", KIND) != KIND or (has_nodes and not self.given):
            raise ValueError(f"{name} holds a Gauss rule, not recurrence coefficients; judge it with --gauss")

    def advice_on_index(self, columns: Columns) -> str:
        if len(columns.series) == 1:
            return "; if that row holds the mass, give --first-index 1, and if beta_1, --columns _,beta+1"
        return "; if that row holds alpha_0 and beta_0, give --first-index 1"


def stated_convention(heading: str) -> str | None:
    """What a heading says outright, and no option may overrule."""
    name = re.sub(r"[\s$]", "", heading.lower())
    if re.fullmatch(_ROOT, name) or "(orthonormal)" in name:
        return "orthonormal"
    return "monic" if re.search(r"\(monic\)|\^2$|²$|\*\*2$", name) else None


def _convention_of(heading: str) -> str:
    is_root = re.fullmatch(_OFF_DIAGONAL, re.sub(r"[\s$]", "", heading.lower()))
    return stated_convention(heading) or ("orthonormal" if is_root else "monic")
