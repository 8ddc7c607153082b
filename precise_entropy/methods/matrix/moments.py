"""The moments c_{k,n} and m_{k,n} from the Jacobi matrix, as balls at the current precision."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.families import Gegenbauer
from precise_entropy.methods.matrix.chebyshev import (
    Tridiagonal,
    chebyshev_diagonal,
    chebyshev_traces,
    estimated_cost,
    estimated_memory,
)

Moments = tuple[list[arb], list[arb]]


def rows_needed(n: int, terms: int) -> int:
    """r for Algorithm 1."""
    return n + 1 + terms // 2


def general_moments(rows: list[tuple[Fraction, Fraction]], n: int, terms: int) -> Moments:
    """Algorithm 1: c_k and m_k for k = 0..terms, from rows (b_k, a_k²) of a measure on [−1, 1]."""
    diagonal, coupling = [ball(middle) for middle, _ in rows], [ball(square).sqrt() for _, square in rows[1:]]
    return matrix_moments(diagonal, coupling, n, terms)


def matrix_moments(diagonal: list[arb], coupling: list[arb], n: int, terms: int) -> Moments:
    """The same from the Jacobi matrix in balls."""
    traces = chebyshev_traces(Tridiagonal(diagonal[:n], coupling), terms)
    return [trace / n for trace in traces], chebyshev_diagonal(Tridiagonal(diagonal, coupling), n, terms)


def even_moments(polynomial: Gegenbauer, terms: int) -> Moments:
    """Algorithm 2: c_{2k} and m_{2k} for k = 0..terms. They need r = n + 1 + terms rows."""
    n = polynomial.degree
    squares = [ball(polynomial.recurrence(k)[1]) for k in range(n + 1 + terms)]
    # The odd rows of T_2(J_n) have one eigenvalue for each pair ±ζ; a zero at 0 adds T_k(−1).
    traces = chebyshev_traces(_second_chebyshev(squares[:n], 1), terms)
    zero_moments = [(2 * trace + n % 2 * (-1) ** k) / n for k, trace in enumerate(traces)]
    return zero_moments, chebyshev_diagonal(_second_chebyshev(squares, n % 2), n // 2, terms)


def _second_chebyshev(squares: list[arb], parity: int) -> Tridiagonal:
    """The rows and columns of one parity of T_2(J) = 2J² − I, which does not mix the two."""
    indices = range(parity, len(squares), 2)
    padded = [*squares, arb(0)]
    diagonal = [2 * (padded[i] + padded[i + 1]) - 1 for i in indices]
    return Tridiagonal(diagonal, [2 * (squares[i + 1] * squares[i + 2]).sqrt() for i in indices[:-1]])


def partial_sums(log_norm: arb, factor: int, moments: Moments) -> list[arb]:
    """ln L + factor · Σ_{k≤N} c_k m_k/k for N = 0, 1, …"""
    sums = [log_norm]
    for k, (zero_moment, density_moment) in enumerate(zip(*moments, strict=True)):
        if k:
            sums.append(sums[-1] + zero_moment * density_moment * factor / k)
    return sums


def working_bits(n: int, terms: int, bits: int) -> int:
    return bits + 5 * n.bit_length() + 3 * terms.bit_length() + 8


def even_cost(n: int, terms: int, working: int) -> float:
    return estimated_cost(n // 2, (n + terms) // 2, terms, working)


def general_cost(n: int, terms: int, working: int) -> float:
    return estimated_cost(n, rows_needed(n, terms), terms, working)


def even_memory(n: int, terms: int, working: int) -> float:
    return estimated_memory(n // 2, (n + terms) // 2, terms, working)


def general_memory(n: int, terms: int, working: int) -> float:
    return estimated_memory(n, rows_needed(n, terms), terms, working)
