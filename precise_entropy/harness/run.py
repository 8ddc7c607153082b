"""A list of claims judged: the common end of checking a file and checking a function."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number
from precise_entropy.balls.rounding import decides_rounding
from precise_entropy.files.text import FilePath
from precise_entropy.harness.baseline import checked_growth, load_baseline
from precise_entropy.harness.causes import likely_causes
from precise_entropy.harness.claim import Claim, Standard
from precise_entropy.harness.result import CheckResult
from precise_entropy.harness.verdict import first_digits, judge
from precise_entropy.methods.combination import sharing_integrals
from precise_entropy.progress import reporting, track
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.declaration import Computation
from precise_entropy.reading.ledger import Ledger
from precise_entropy.sweeps.lines import lines_of

_SURELY_AFFORDABLE = 300
"""Up to this size of parameters and digits, a row's cost is not estimated in advance."""


@dataclass
class _Remembered:
    """Rows with the same parameters share their references."""

    computation: Computation
    known: dict[int, Enclosure] = field(default_factory=dict)
    fitted: Enclosure | None = None
    """From a curve or an expansion that many rows share."""

    def check(self, digits: int, method: str) -> None:
        self.computation.check(digits, method)

    def enclose(self, digits: int, method: str) -> Enclosure:
        if (
            (found := self.fitted)
            and digits <= found.digits
            and decides_rounding(found.lower, found.upper, digits)
        ):
            return replace(found, digits=digits)
        if digits not in self.known:
            self.known[digits] = self.computation.enclose(digits, method)
        return self.known[digits]


def _share(quantity: Quantity, computations: dict[Values, _Remembered], digits: int, method: str) -> None:
    for line in lines_of(quantity, list(enumerate(computations)), digits, method):
        from precise_entropy.sweeps.shared import served

        for (_, values), found in served(quantity, line, digits):
            computations[values].fitted = found


def judge_all(
    quantity: Quantity,
    claims: Sequence[Claim],
    standard: Standard,
    method: str = "auto",
    baseline: FilePath | None = None,
    notes: Iterable[str] = (),
    place: str = "line",
    *,
    ledger: Ledger[Claim] | None = None,
    growth: Number | None = None,
    strict: bool = False,
) -> CheckResult:
    """Every row's parameters are checked before any reference is computed."""
    if not claims:
        raise ValueError("there are no results to check")
    share, remarks = checked_growth(growth, baseline), list(notes)
    allowances = {} if baseline is None else load_baseline(baseline, quantity, standard, share)
    ledger, present = ledger or Ledger({}), {claim.parameters for claim in claims}
    if absent := [values for values in allowances if values not in present]:
        remarks.append(f"{len(absent)} rows of the baseline are not among the results")
        ledger.enter_absent(
            f"the baseline's row {quantity.label(values)}, which is missing" for values in absent
        )
    unjudged = ledger.unjudged()
    if strict:
        unjudged.refuse()
    computations: dict[Values, _Remembered] = {}
    judgements = []
    try:
        for claim in claims:
            if claim.parameters not in computations:
                computations[claim.parameters] = _Remembered(quantity.prepare(*claim.parameters))
            sizes = [
                first_digits(claim, standard),
                *(value for value in claim.parameters if isinstance(value, int)),
            ]
            if method != "auto" or max(sizes) > _SURELY_AFFORDABLE:
                computations[claim.parameters].check(sizes[0], method)
        with sharing_integrals():
            _share(quantity, computations, max(first_digits(claim, standard) for claim in claims), method)
            for claim in track(claims, "rows"):
                computation, allowance = computations[claim.parameters], allowances.get(claim.parameters)
                with reporting(None):
                    judgements.append(judge(claim, computation, standard, method, allowance))
    except ValueError as error:
        raise type(error)(f"{claim.place or f'{place} {claim.line}'}: {error}") from None
    return CheckResult(
        quantity,
        standard,
        judgements,
        likely_causes(quantity, standard, judgements),
        remarks,
        place,
        baseline is not None,
        unjudged=unjudged,
        growth=share,
    )
