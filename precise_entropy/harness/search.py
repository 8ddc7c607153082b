"""A search for the inputs on which a function errs most."""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import islice, product
from typing import Any

from precise_entropy.balls.exact import Number, Numbers, exact_integer
from precise_entropy.docstrings import documented
from precise_entropy.errors import DivergenceError, DomainError, LimitError
from precise_entropy.files.text import FilePath
from precise_entropy.files.writing import check_csv_name, checked_target
from precise_entropy.harness.callables import call, case_parameters
from precise_entropy.harness.causes import likely_causes
from precise_entropy.harness.claim import Standard
from precise_entropy.harness.result import CheckResult
from precise_entropy.harness.summary import error_size, severity
from precise_entropy.harness.verdict import Judgement, judge
from precise_entropy.limits import MAX_REJECTED_CASES, MAX_TABLE_ROWS
from precise_entropy.progress import reporting, track
from precise_entropy.quantities import Parameter, Quantity, Values
from precise_entropy.quantities.catalogue import asked_quantity, typed_formula
from precise_entropy.states.typed import Potential, Wave
from precise_entropy.weights import Weight

_SPECIAL = [Fraction(halves, 2) for halves in (0, 2, 1, -1, 4, -2)]


class Axis:
    """The values from `low` to `high` of one parameter."""

    def __init__(self, parameter: Parameter, given: Numbers, standard: Standard) -> None:
        if parameter.kind in ("integers", "column"):
            raise ValueError(f"{parameter.name} is a list, and has no range to search; use certify")
        if isinstance(given, str):
            ends: list[Numbers] = [*given.split("..")]
        else:
            ends = list(islice(given, 3)) if isinstance(given, Iterable) else [given]
        values = [Fraction(parameter.parse(end, warn=False)) for end in ends]  # type: ignore[arg-type]
        if not 0 < len(values) <= 2 or values[0] > values[-1]:
            raise ValueError(f"the range of {parameter.name} must be two ends, the lower first")
        self.low, self.high = values[0], values[-1]
        self.is_integer = parameter.kind == "integer"
        self._bits = standard.binary.precision if standard.binary else 53

    def edges(self) -> list[Fraction]:
        """The ends, the values where formulas tend to be 0/0, and their neighbours."""
        centres = [self.low, self.high, *_SPECIAL]
        steps = (
            [Fraction(1)]
            if self.is_integer
            else [Fraction(2) ** (2 - self._bits), Fraction(2) ** (-self._bits // 2)]
        )
        near = [centre + sign * step for step in steps for centre in centres for sign in (1, -1)]
        inside = (
            x
            for x in centres + near
            if self.low <= x <= self.high and (x.denominator == 1 or not self.is_integer)
        )
        return list(dict.fromkeys(inside))

    def draw(self, rng: random.Random, near: Fraction | None) -> Fraction:
        span = self.high - self.low
        if near is None:
            x = self.low + span * Fraction(rng.random())
        else:
            x = near + span * Fraction(
                rng.gauss(0, 1) * 10 ** rng.uniform(-2 if self.is_integer else -6, -0.7)
            )
        return min(max(Fraction(round(x) if self.is_integer else float(x)), self.low), self.high)


@documented(DomainError)
def search_worst(
    function: Callable[..., Any],
    quantity: str | Quantity,
    ranges: Mapping[str, Numbers],
    *,
    budget: int = 200,
    seed: int = 0,
    output: FilePath | None = None,
    number_format: str = "float64",
    ulps: Number | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    weight: Weight | None = None,
    measure: str | None = None,
    order: Number | None = None,
    base: Number | None = None,
    real: bool = False,
    potential: Potential | None = None,
    wave: Wave | None = None,
) -> CheckResult:
    """Search for the inputs on which a function errs most.

    It tries edge cases first, then random ones, and ones near the worst so far.

    Parameters
    ----------
    function : callable
        It gets the parameters in order, and returns a number, a ball, or a pair (value, error bar). An
        exception is a failure, and the run goes on.
    ranges : mapping
        For each parameter a pair (low, high), text such as "0..100", or one value.
    budget : int
        The most calls.
    seed : int
        The seed of the random cases.
    output : path, optional
        A file for the cases, which `check_file` reads.

    Returns
    -------
    CheckResult
        Its rows are sorted from the worst.

    Raises
    ------
    ValueError
        If the quantity is unknown, or an option does not fit it.

    Examples
    --------
    >>> def wrong_at_0(n, lam):
    ...     return -n / (n + 1) if n else 1.0
    >>> found = pe.search_worst(wrong_at_0, "gegenbauer", {"n": (0, 40), "lambda": 1}, budget=10)
    >>> found.rows[0].claim.parameters[0]
    0
    """
    declared = asked_quantity(
        quantity, typed_formula(weight, potential, wave), ranges, measure, order, base, real
    )
    standard = Standard.of(number_format, ulps, rtol, atol)
    if exact_integer(budget, "the budget", minimum=1) > MAX_TABLE_ROWS:
        raise LimitError(f"the budget is past the limit of {MAX_TABLE_ROWS}")
    if output is not None:
        check_csv_name(checked_target(output))
    named = declared.by_name(ranges)
    # The function is passed every parameter up to the last that has a range.
    passed, named = (
        declared.parameters[: declared.names.index([*named][-1]) + 1],
        declared.with_defaults(named),
    )
    axes = [Axis(p, named[p.name], standard) for p in passed]
    found: list[Judgement] = []
    divergent: list[str] = []
    cases = _distinct_cases(
        declared, standard, _candidates(axes, budget, random.Random(seed), found), divergent
    )
    for line, values in zip(track(range(1, budget + 1), "cases"), cases, strict=False):
        with reporting(None):
            try:
                declared.prepare(*values).check(20, "auto")
            except LimitError:
                continue
            claim = call(function, line, values, len(axes), standard)
            found.append(judge(claim, declared.prepare(*values), standard, "auto"))
    if not found:
        raise DomainError(
            "; ".join(["no case in these ranges is in the domain and within the limits", *divergent[:1]])
        )
    notes = [
        f"cases with an infinite value were passed over, such as one where {cause}" for cause in divergent[:1]
    ]
    if output is not None and declared.variant.settings:
        notes.append(f"the file does not say that it is about {declared.title}; give check the same options")
    found.sort(key=severity, reverse=True)
    result = CheckResult(declared, standard, found, likely_causes(declared, standard, found), notes, "case")
    if output is not None:
        result.write_csv(output)
    return result


def _candidates(
    axes: list[Axis], budget: int, rng: random.Random, found: list[Judgement]
) -> Iterator[tuple[Fraction, ...]]:
    edges = [list(enumerate(axis.edges())) for axis in axes]
    ranked = sorted(product(*edges), key=lambda case: sum(rank for rank, _ in case))
    for case in islice(ranked, math.ceil(budget / 2)):
        yield tuple(value for _, value in case)
    leaders: list[Judgement] = []
    seen = 0
    while True:
        finite = [judgement for judgement in found[seen:] if judgement.error is not None]
        leaders, seen = sorted(leaders + finite, key=lambda j: error_size(j) or 0)[-5:], len(found)
        near: Any = (
            rng.choice(leaders).claim.parameters if leaders and rng.random() < 0.5 else [None] * len(axes)
        )
        yield tuple(axis.draw(rng, centre) for axis, centre in zip(axes, near, strict=False))


def _distinct_cases(
    quantity: Quantity, standard: Standard, candidates: Iterator[tuple[Fraction, ...]], divergent: list[str]
) -> Iterator[Values]:
    """It ends when the ranges seem to hold no new case. It notes in `divergent` why a value is infinite."""
    tried: set[Values] = set()
    rejected = 0
    while rejected < MAX_REJECTED_CASES:
        rejected += 1
        try:
            values, _ = case_parameters(quantity, next(candidates), standard)
        except DomainError as error:
            divergent += [str(error)] * isinstance(error, DivergenceError)
            continue
        if values not in tried:
            tried.add(values)
            rejected = 0
            yield values
