"""A Python function, judged."""

import numbers
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

from precise_entropy.balls.exact import Number, Numbers, value_span
from precise_entropy.balls.rounding import round_significant
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.files.cells import Printed, read_number
from precise_entropy.files.text import FilePath
from precise_entropy.harness.claim import Claim, Standard
from precise_entropy.harness.result import CheckResult
from precise_entropy.harness.run import judge_all
from precise_entropy.limits import MAX_TABLE_ROWS
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.catalogue import asked_quantity, typed_formula
from precise_entropy.quantities.grid import Grid, left_out_notes
from precise_entropy.states.typed import Potential, Wave
from precise_entropy.text import decimal_text, rational_text
from precise_entropy.weights import Weight


@documented(DomainError)
def certify(
    function: Callable[..., Any],
    quantity: str | Quantity,
    cases: Iterable[Any] | Mapping[str, Numbers],
    *,
    number_format: str = "float64",
    ulps: Number | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    method: str = "auto",
    baseline: FilePath | None = None,
    weight: Weight | None = None,
    measure: str | None = None,
    order: Number | None = None,
    base: Number | None = None,
    real: bool = False,
    growth: Number | None = None,
    strict: bool = False,
    potential: Potential | None = None,
    wave: Wave | None = None,
) -> CheckResult:
    """Call a function on each case, and judge what it returns against proved values.

    A real parameter is rounded to the format and passed as a float, and the true value is taken at that
    float.

    Parameters
    ----------
    function : callable
        It gets the parameters in order, and returns a number, a ball, or a pair (value, error bar). An
        exception is a failure, and the run goes on.
    cases : iterable or mapping
        A list of tuples or of dicts; or one dict of ranges, for every combination that is in the domain. The
        result's `notes` count the others.
    strict : bool
        Whether to refuse a baseline with rows that are not among the cases.

    Returns
    -------
    CheckResult
        It is true if every case passed.

    Raises
    ------
    ValueError
        If the quantity is unknown, or an option does not fit it.

    Examples
    --------
    >>> pe.certify(lambda n, lam: -n / (n + 1), "gegenbauer", {"n": "0..20", "lambda": 1}).passed
    True
    """
    cases = cases if isinstance(cases, Mapping) else list(islice(cases, MAX_TABLE_ROWS + 1))
    declared = asked_quantity(
        quantity, typed_formula(weight, potential, wave), _given_names(cases), measure, order, base, real
    )
    standard = Standard.of(number_format, ulps, rtol, atol)
    if not callable(function):
        raise TypeError("the first argument must be the function to judge")
    listed, left_out = listed_cases(declared, cases)
    prepared = [case_parameters(declared, case, standard) for case in listed]
    claims = [
        call(function, line, values, count, standard) for line, (values, count) in enumerate(prepared, 1)
    ]
    return judge_all(
        declared,
        claims,
        standard,
        method,
        baseline,
        left_out_notes(left_out),
        "case",
        growth=growth,
        strict=strict,
    )


def _given_names(cases: Iterable[Any] | Mapping[str, Numbers]) -> list[str]:
    """The parameters that the cases give by name."""
    some = [cases] if isinstance(cases, Mapping) else cases
    return list({key for case in some if isinstance(case, Mapping) for key in case})


def listed_cases(quantity: Quantity, cases: Iterable[Any] | Mapping[str, Numbers]) -> tuple[list[Any], int]:
    """The cases, and how many combinations of their ranges were left out."""
    grid = None
    if isinstance(cases, Mapping):
        count, grid = _count_of(quantity, cases), Grid.of(quantity, cases)
        cases = (values[:count] for values in grid)
    listed = list(islice(cases, MAX_TABLE_ROWS + 1))
    if len(listed) > MAX_TABLE_ROWS:
        raise LimitError(f"the cases are past the limit of {MAX_TABLE_ROWS}")
    return listed, grid.combinations - len(listed) if grid else 0


def case_parameters(quantity: Quantity, case: Any, standard: Standard) -> tuple[Values, int]:
    """The parameters as the format holds them, and how many of them the case gave."""
    if not isinstance(case, Mapping):
        given = list(case) if isinstance(case, Iterable) and not isinstance(case, str) else [case]
        if len(given) > 1 and quantity.parameters and quantity.parameters[0].kind == "integers":
            given = [given]
        if len(given) > len(quantity.parameters):
            raise TypeError(
                f"a case of {quantity.name} holds {', '.join(quantity.names)}, not {len(given)} values"
            )
        case = dict(zip(quantity.names, given, strict=False))
    values = []
    for value in quantity.parse(case, warn=False):
        stored = standard.stored(value) if isinstance(value, Fraction) else value
        if stored is None:
            raise ValueError(f"a parameter overflows {standard.number_format}")
        values.append(stored)
    quantity.prepare(*values)
    return tuple(values), _count_of(quantity, case)


def _count_of(quantity: Quantity, given: Mapping[str, Any]) -> int:
    """How many parameters the function is passed: all up to the last that is given."""
    return max((quantity.names.index(name) + 1 for name in quantity.by_name(given)), default=0)


def as_arguments(values: Values, standard: Standard) -> list[Any]:
    return [float(value) if isinstance(value, Fraction) and standard.binary else value for value in values]


def call(function: Callable[..., Any], line: int, values: Values, count: int, standard: Standard) -> Claim:
    try:
        returned = function(*as_arguments(values[:count], standard))
    except (Exception, SystemExit) as error:
        return Claim(line, values, "", problem=f"the function raised {type(error).__name__}: {error}")
    return claim_of(returned, line, values, standard)


def claim_of(returned: Any, line: int, values: Values, standard: Standard) -> Claim:
    try:
        is_pair = isinstance(returned, tuple) and len(returned) == 2
        printed, interval = _read(returned[0] if is_pair else returned, standard)
        if is_pair:
            radius = value_span(returned[1], "the error bar", warn=False).upper
            if radius < 0:
                raise ValueError("the error bar is negative; a pair is (value, error bar), not two ends")
            interval = printed.value - radius, printed.value + radius
    except (ValueError, TypeError) as error:
        return Claim(line, values, "", problem=str(error))
    return Claim(line, values, _text(returned, printed, standard), printed, interval)


def _read(value: Any, standard: Standard) -> tuple[Printed, tuple[Fraction, Fraction] | None]:
    if getattr(value, "shape", None) == () and hasattr(value, "__array_interface__"):
        value = value[()]
    if isinstance(value, str | Decimal) or (standard.binary is None and _is_float(value)):
        return read_number(str(value).strip(), "the result"), None
    span = value_span(value, "the result", warn=False)
    return Printed(span.middle, None, 0), None if span.is_point else (span.lower, span.upper)


def _is_float(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)


def _text(returned: Any, printed: Printed, standard: Standard) -> str:
    """Text that `check` reads back as the same value."""
    if isinstance(returned, str | Decimal):
        return str(returned).strip()
    stored = standard.stored(printed.value)
    if standard.binary and stored is not None:
        return repr(float(stored))
    if printed.unit is None and standard.binary is None:
        return rational_text(printed.value)
    return decimal_text(round_significant(printed.value, printed.digits or 17))
