"""A file of recurrence coefficients, judged against those of a weight."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number
from precise_entropy.balls.refine import bits_for, within_exponent_limit
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.files.cells import is_missing, is_number
from precise_entropy.files.rows import heading_rows
from precise_entropy.files.source import FilePath
from precise_entropy.harness.claim import Claim, Standard, claim_from_cells
from precise_entropy.harness.result import CheckResult
from precise_entropy.harness.run import judge_all
from precise_entropy.harness.verdict import judge
from precise_entropy.limits import MAX_WEIGHT_DEGREE
from precise_entropy.quantities import Parameter, Quantity, Values
from precise_entropy.reading.ledger import Cell, Role, number_in
from precise_entropy.reading.pairs import Pair
from precise_entropy.recurrence.reading import locate_coefficients
from precise_entropy.recurrence.stored import stored_heading
from precise_entropy.weights import Weight, checked_weight
from precise_entropy.weights.charted import ChartedWeight, charted, moments_cost
from precise_entropy.weights.coefficients import SYMBOLS, coefficient_balls

_PARAMETERS = (
    Parameter("k", "integer", "The row."),
    Parameter("column", "integer", "1 for the off-diagonal."),
)
_GUARD_BITS = 16


@dataclass(frozen=True)
class _TrueCoefficients(Quantity):
    symbols: tuple[str, str] = ("alpha", "beta")

    def label(self, values: Values) -> str:
        return f"{self.symbols[values[1] == 1]}_{values[0]}"


@dataclass
class _CoefficientReferences:
    measure: ChartedWeight
    order: int
    convention: str
    known: dict[int, tuple[list[arb], list[arb]]] = field(default_factory=dict)


@dataclass(frozen=True)
class _TrueCoefficient:
    references: _CoefficientReferences
    k: int
    column: int

    def check(self, digits: int, method: str) -> None:
        check_cost(moments_cost(self.references.order // 2, bits_for(digits)), "the moments", "fewer rows")

    def enclose(self, digits: int, method: str) -> Enclosure:
        source = self.references
        if digits not in source.known:
            with working_precision(bits_for(digits) + _GUARD_BITS):
                source.known[digits] = coefficient_balls(source.measure, source.order, source.convention)
        if not 0 <= self.k < len(column := source.known[digits][self.column]):
            raise DomainError("there is no such row")
        return Enclosure.from_arb(within_exponent_limit(column[self.k]), "moments", digits)


@documented(OSError)
def check_coefficients(
    weight: Weight,
    path: FilePath | Sequence[FilePath],
    convention: str | None = None,
    *,
    number_format: str = "float64",
    ulps: Number | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    strict: bool = False,
    **layout: Any,
) -> CheckResult:
    """Judge each recurrence coefficient in a file, as `check_file` judges entropies.

    Parameters
    ----------
    weight : Weight
        The measure that they should belong to.
    path : path, or pair of paths
        As in `read_recurrence`.
    convention : str, optional
        "monic" or "orthonormal". It is needed unless the header says.
    **layout
        `columns`, `block`, `delimiter` and `first_index`, as in `read_recurrence`.

    Returns
    -------
    CheckResult
        It is true if every coefficient passed.

    Raises
    ------
    ValueError
        If the file cannot be understood. The message names the place and the cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("laguerre.csv").write_text("k,alpha,beta\\n0,1,1\\n1,3,1\\n2,5,4\\n")
    >>> pe.check_coefficients(pe.Weight("exp(-x)", (0, "inf")), "laguerre.csv").passed
    True
    """
    standard, measure = Standard.of(number_format, ulps, rtol, atol), charted(checked_weight(weight))
    located = locate_coefficients(path, convention, is_judged=True, **layout)
    pair, ledger = located.pair, located.pair.ledger
    diagonal = list(enumerate(pair.first.cells if pair.first else ()))
    coupling = list(enumerate(pair.second.cells, int(located.is_shifted)))
    order = max(
        2 * len(diagonal) - 1, 2 * (coupling[-1][0] - (located.is_shifted and _is_filler(coupling[-1][1], 0)))
    )
    if order > 2 * MAX_WEIGHT_DEGREE:
        raise LimitError(f"the coefficients are past the limit of {MAX_WEIGHT_DEGREE} rows for a weight")
    measure.require_moment(order, "these coefficients need")
    quantity = _TrueCoefficients(
        "coefficients",
        f"the {located.convention} recurrence coefficients of the given weight",
        _PARAMETERS,
        partial(_TrueCoefficient, _CoefficientReferences(measure, order, located.convention)),
        weight=weight,
        symbols=SYMBOLS[located.convention],
    )
    notes = [] if diagonal else ["the file has no diagonal, so none is judged"]
    if located.is_shifted and _is_filler(coupling[-1][1], 0):
        notes.append(f"the last off-diagonal, on {coupling.pop()[1].row.place}, only fills its row")
    elif not located.is_shifted and _is_filler(coupling[0][1], 0, 1):
        mass = coupling.pop(0)[1]
        if (
            judge(cell_claim(mass, (0, 1), standard), quantity.prepare(0, 1), standard, "auto").verdict
            == "pass"
        ):
            ledger.enter(Role.SETTING, [mass])
            notes.append(f"the mass on {mass.row.place} is 1, as that of the weight is")
        else:
            notes.append(f"the mass on {mass.row.place} is 0, 1 or blank, and is not judged")
            ledger.enter_absent([f"{mass.row.place} (the missing mass)"] if is_missing(mass.text) else [])
    for column, cells in enumerate((diagonal, coupling)):
        for k, cell in cells:
            ledger.submit(cell_claim(cell, (k, column), standard), [cell])
    found = judge_pair(quantity, pair, standard, notes, strict)
    if 2 * found.summary.failed >= len(coupling) > 0 and located.question:
        raise ValueError(located.question)
    located.warn()
    return found


def judge_pair(
    quantity: Quantity, pair: Pair[Claim], standard: Standard, notes: list[str], strict: bool
) -> CheckResult:
    """The claims in the ledger of two lists, in the order of their rows."""
    for document in pair.documents:
        heading = stored_heading(document, "the file")
        if heading and (stated := Weight.from_texts(heading)) != quantity.weight:
            notes.append(f"the file's heading gives another weight: {stated}")
        else:
            pair.ledger.enter_settings(heading_rows(document.rows))
    claims = sorted(pair.ledger.entries, key=lambda claim: claim.parameters)
    notes = [*pair.notes, *pair.ledger.skipped_notes("numbers to judge"), *notes]
    return judge_all(quantity, claims, standard, notes=notes, ledger=pair.ledger, strict=strict)


def cell_claim(cell: Cell, parameters: Values, standard: Standard, text: str | None = None) -> Claim:
    """`text` stands for that of the cell."""
    try:
        return claim_from_cells(
            cell.row.line, parameters, {"value": text or cell.text}, standard, is_exact=False
        )
    except ValueError as error:
        raise cell.row.error(error) from None


def _is_filler(cell: Cell, *fillers: int) -> bool:
    return is_missing(cell.text) or (is_number(cell.text) and number_in(cell) in fillers)
