"""Algorithms 1 and 2 in plain float64 on SciPy's sparse matrices, as the paper ran them.

Nothing here is certified: neither rounding nor the tail of the series is bounded.
"""

from collections.abc import Iterator
from typing import Any

from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.extras import require
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.recurrence import Recurrence

_SECONDS_PER_ENTRY = 2e-8
_SETUP_STEPS, _ENTRIES_PER_CALL = 1000, 10_000
"""The overheads, as counts of steps and of entries in a step."""


@documented(LimitError)
def uncertified_algorithm_1(n: Number, recurrence: Recurrence, terms: Number) -> float:
    """Algorithm 1 in float64, with no bound on its error. It needs the extra `float`.

    Parameters
    ----------
    n : int
        The degree, from 1 up.
    recurrence : Recurrence
        The coefficients of a measure on `recurrence.support`.
    terms : int
        The last term of the series that is kept.

    Returns
    -------
    float
        The partial sum.

    Raises
    ------
    ImportError
        If SciPy is not installed.

    Examples
    --------
    >>> legendre = pe.Recurrence.monic(lambda k: 0, lambda k: k * k / (4 * k * k - 1))
    >>> round(pe.uncertified_algorithm_1(3, legendre, 200), 4)
    -0.5104
    """
    degree, count = exact_integer(n, "n", minimum=1), exact_integer(terms, "terms", minimum=1)
    _check_size(degree, count)
    lower, upper = recurrence.support
    half = (upper - lower) / 2
    rows = [
        ((b - lower) / half - 1, square / half**2) for b, square in recurrence.rows(degree + 1 + count // 2)
    ]
    matrix = _jacobi_matrix(rows)
    return _log_norm(matrix, degree) + 4 * degree * _series(matrix[:degree, :degree], matrix, degree, count)


@documented(DomainError, LimitError)
def uncertified_algorithm_2(n: Number, lam: Number, terms: Number | None = None) -> float:
    """Algorithm 2 in float64, with no bound on its error. It needs the extra `float`.

    Parameters
    ----------
    n : int
        The degree, from 1 up.
    terms : int, optional
        The last term that is kept. For an integer λ the default is all of them.

    Returns
    -------
    float
        The partial sum.

    Raises
    ------
    ImportError
        If SciPy is not installed.

    Examples
    --------
    >>> round(pe.uncertified_algorithm_2(10, 2), 9)
    -1.656825553
    """
    polynomial = checked_gegenbauer(n, lam)
    degree = polynomial.degree
    if terms is None and polynomial.lam.denominator != 1:
        raise ValueError("the series does not end for this lambda; give terms, for example from algorithm_3")
    count = exact_integer(degree + polynomial.lam if terms is None else terms, "terms", minimum=0)
    if degree == 0:
        return 0.0
    _check_size(degree, count)
    matrix = _jacobi_matrix([polynomial.recurrence(k) for k in range(degree + 1 + count)])
    small, large = (2 * (part @ part) - _identity(part) for part in (matrix[:degree, :degree], matrix))
    return _log_norm(matrix, degree) + 2 * degree * _series(small, large, degree, count)


def _check_size(n: int, terms: int) -> None:
    check_cost(
        (terms + _SETUP_STEPS) * (n * n + terms + _ENTRIES_PER_CALL) * _SECONDS_PER_ENTRY,
        "float64 matrices",
        "a lower degree or fewer terms",
    )


def _jacobi_matrix(rows: list[Any]) -> Any:
    numpy, sparse = require("numpy", "float"), require("scipy.sparse", "float")
    coupling = numpy.sqrt([float(square) for _, square in rows[1:]])
    diagonal = [float(middle) for middle, _ in rows]
    return sparse.diags([coupling, diagonal, coupling], [-1, 0, 1], format="csr")


def _identity(matrix: Any) -> Any:
    return require("scipy.sparse", "float").identity(matrix.shape[0], format="csr")


def _log_norm(matrix: Any, n: int) -> float:
    return float(2 * require("numpy", "float").log(2 * matrix.diagonal(1)[:n]).sum())


def _iterates(matrix: Any, start: Any) -> Iterator[Any]:
    """T_k(matrix)·start for k = 1, 2, …"""
    before, current = start, matrix @ start
    while True:
        yield current
        before, current = current, 2 * (matrix @ current) - before


def _series(small: Any, large: Any, n: int, terms: int) -> float:
    """Σ c_k m_k/k. The iterates fill in, so they are dense and only the Jacobi matrix is sparse."""
    numpy = require("numpy", "float")
    column = numpy.zeros(large.shape[0])
    column[n] = 1
    steps = zip(range(1, terms + 1), _iterates(small, numpy.eye(n)), _iterates(large, column), strict=False)
    return float(sum(power.trace() / n * vector[n] / k for k, power, vector in steps))
