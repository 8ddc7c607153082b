"""Helpers for other projects' test suites."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from precise_entropy.balls.exact import Number, Numbers
from precise_entropy.docstrings import documented
from precise_entropy.errors import RangeWarning, warn_caller
from precise_entropy.extras import require
from precise_entropy.harness.callables import as_arguments, case_parameters, claim_of, listed_cases
from precise_entropy.harness.claim import Standard
from precise_entropy.harness.run import judge_all
from precise_entropy.quantities import Quantity, quantity_named
from precise_entropy.quantities.catalogue import asked_quantity, typed_formula
from precise_entropy.quantities.grid import left_out_notes
from precise_entropy.states.typed import Potential, Wave
from precise_entropy.weights import Weight


@documented()
def assert_certified(
    value: Any,
    quantity: str | Quantity,
    *numbers: Numbers,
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
    **parameters: Numbers,
) -> None:
    """Assert that a value is proved to be within a tolerance of the true one.

    Parameters
    ----------
    value : Number or pair
        A number, a ball, or a pair (value, error bar).
    *numbers
        The quantity's parameters, in order. They are exact: a float is its binary value.
    **parameters
        The parameters by name instead.

    Returns
    -------
    None
        It returns only if the value passes.

    Raises
    ------
    AssertionError
        If it does not. The message has the true value and the error.
    DomainError
        If the quantity is not defined at these parameters.

    Examples
    --------
    >>> pe.assert_certified(-0.75, "gegenbauer", n=3, lam=1)
    """
    __tracebackhide__ = True
    declared = asked_quantity(
        quantity, typed_formula(weight, potential, wave), parameters, measure, order, base, real
    )
    standard = Standard.of(number_format, ulps, rtol, atol)
    values = declared.parse(declared.by_position(numbers, parameters), warn=False)
    result = judge_all(declared, [claim_of(value, 1, values, standard)], standard, place="case")
    if not result.passed:
        finding = result.describe(result.rows[0]).removeprefix("case 1")
        causes = "".join(f"\nlikely cause: {cause}" for cause in result.causes)
        raise AssertionError(
            f"{declared.name if declared.typed else declared.title}{finding} (required: "
            f"{result.requirement}){causes}"
        )


@documented()
def certified_cases(
    quantity: str | Quantity,
    cases: Iterable[Any] | Mapping[str, Numbers],
    *,
    number_format: str = "float64",
    weight: Weight | None = None,
    potential: Potential | None = None,
    wave: Wave | None = None,
) -> Any:
    """A pytest mark that runs a test on each case.

    The test takes the parameters by name, with `lam` for λ. Real ones arrive as floats of the format.

    Parameters
    ----------
    cases : iterable or mapping
        A list of tuples or of dicts; or one dict of ranges, for every combination that is in the domain. A
        `RangeWarning` counts the others in pytest's summary, and is never raised as an error.

    Returns
    -------
    pytest.MarkDecorator
        A parametrization.

    Raises
    ------
    ValueError
        If there are no cases.
    ImportError
        If pytest is not installed.

    Examples
    --------
    >>> @pe.certified_cases("gegenbauer", {"n": "0..10", "lambda": 1})
    ... def test_my_entropy(n, lam):
    ...     pe.assert_certified(-n / (n + 1), "gegenbauer", n=n, lam=lam)
    """
    pytest = require("pytest", "test")
    declared, standard = (
        quantity_named(quantity, typed_formula(weight, potential, wave)),
        Standard.of(number_format),
    )
    listed, left_out = listed_cases(declared, cases)
    for note in left_out_notes(left_out):
        try:
            warn_caller(f"{declared.name}: {note}", RangeWarning)
        except RangeWarning as warning:
            # Ranges of l and m cannot avoid it, so it must not stop a strict suite.
            warnings.showwarning(warning, RangeWarning, "certified_cases", 0)
    prepared = [case_parameters(declared, case, standard) for case in listed]
    if not prepared:
        raise ValueError("there are no cases")
    count = max(given for _, given in prepared)
    names = ["lam" if name == "lambda" else name for name in declared.names[:count]]
    rows = [as_arguments(values[:count], standard) for values, _ in prepared]
    labels = ["-".join(f"{name}={value}" for name, value in zip(names, row, strict=True)) for row in rows]
    return pytest.mark.parametrize(names, rows, ids=labels)
