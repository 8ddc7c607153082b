"""The file of coefficients that `coefficients` writes, and what its heading tells the reader."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.rounding import round_significant
from precise_entropy.files.rows import Document, commented_fields
from precise_entropy.files.writing import check_format
from precise_entropy.text import decimal_text
from precise_entropy.weights import Weight
from precise_entropy.weights.coefficients import SYMBOLS, Coefficients, GaussRule, is_decided
from precise_entropy.weights.weight import is_beyond_a_formula

KIND, GAUSS_KIND = "precise-entropy recurrence", "precise-entropy Gauss rule"


@dataclass(frozen=True)
class Listing:
    """Two columns of enclosures, rounded to nearest."""

    heading: dict[str, str]
    kind: str
    columns: dict[str, Sequence[Enclosure]]

    @classmethod
    def of_coefficients(cls, weight: Weight, found: Coefficients) -> "Listing":
        # The mass takes no part in the recurrence.
        error = max(map(_error, found.diagonal + found.off_diagonal[1:]))
        heading = {
            "convention": found.convention,
            "uncertainty": decimal_text(round_significant(error, 2, "up")),
        }
        columns = zip(SYMBOLS[found.convention], (found.diagonal, found.off_diagonal), strict=True)
        return cls(weight.texts() | heading, KIND, dict(columns))

    @classmethod
    def of_rule(cls, weight: Weight, found: GaussRule) -> "Listing":
        return cls(weight.texts(), GAUSS_KIND, {"node": found.nodes, "weight": found.weights})

    def rows(self) -> list[dict[str, str]]:
        cells = zip(*(map(_text, column) for column in self.columns.values()), strict=True)
        return [{"k": str(k), **dict(zip(self.columns, row, strict=True))} for k, row in enumerate(cells)]

    def doubts(self) -> list[str]:
        """One for each value whose rounding is not proved."""
        return [
            f"{name}_{k} may not be correctly rounded; it is within "
            f"{decimal_text(round_significant(_error(value), 2, 'up'))} of {_text(value)}"
            for name, column in self.columns.items()
            for k, value in enumerate(column)
            if not is_decided(value)
        ]

    def csv(self) -> str:
        comments = [
            f"{self.kind}, format {_format_for(self.heading)}",
            *(f"{key}: {text}" for key, text in self.heading.items()),
        ]
        comments += [f"note: {doubt}" for doubt in self.doubts()]
        lines = [",".join(["k", *self.columns]), *(",".join(row.values()) for row in self.rows())]
        return "".join(f"{line}\n" for line in [*(f"# {comment}" for comment in comments), *lines])

    def document(self) -> dict[str, object]:
        return {
            "kind": self.kind,
            "format": _format_for(self.heading),
            **self.heading,
            "rows": self.rows(),
            "notes": self.doubts(),
        }


def _format_for(heading: dict[str, str]) -> int:
    """Format 2 is format 1 for a discrete measure."""
    return 2 if is_beyond_a_formula(heading) else 1


def _text(value: Enclosure) -> str:
    return "0" if 0 in value else decimal_text(round_significant(value.midpoint, value.digits))


def _error(value: Enclosure) -> Fraction:
    written = Fraction(0 if 0 in value else round_significant(value.midpoint, value.digits))
    return max(value.upper - written, written - value.lower)


def stored_heading(document: Document, name: str) -> dict[str, str]:
    """The fields of the heading with its "kind", if the file is one of ours."""
    comments = "\n".join(row.text for row in document.rows if row.is_comment)
    if not (version := re.search(rf"({KIND}|{GAUSS_KIND})\W+format (\d{{1,9}})", comments)):
        return {}
    heading = commented_fields(document.rows) | {"kind": version[1]}
    check_format(int(version[2]), _format_for(heading), name)
    if version[1] == KIND and not re.match(r"[-+.\d]", heading.get("uncertainty", "")):
        raise ValueError(f"the heading of {name} lacks its uncertainty")
    return heading
