"""An orthonormal polynomial of any measure, known by its recurrence."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from flint import arb, arb_poly, fmpq_poly

from precise_entropy.balls.convert import ball, to_fmpq


def monic_pairs(rows: Iterable[tuple[arb, arb]]) -> Iterator[tuple[arb_poly, arb_poly]]:
    """(π_{k−1}, π_k) from k = 0 on, for rows (α_k, β_k)."""
    before, current = arb_poly([]), arb_poly([1])
    yield before, current
    for middle, square in rows:
        before, current = current, current.left_shift(1) - current * middle - before * square
        yield before, current


def last_monic_pair(rows: Iterable[tuple[arb, arb]]) -> tuple[arb_poly, arb_poly]:
    return deque(monic_pairs(rows), maxlen=1)[0]


@dataclass(frozen=True)
class Polynomial(ABC):
    """The orthonormal polynomial p_n of a measure μ of mass 1. The parameters are already checked."""

    degree: int

    @abstractmethod
    def recurrence(self, k: int) -> tuple[Fraction, Fraction]:
        """(b_k, a_k²) in x p_k = a_{k+1} p_{k+1} + b_k p_k + a_k p_{k−1}, with a_0² = 0."""

    @property
    def is_symmetric(self) -> bool:
        """Whether p_n is even or odd."""
        return not any(self.recurrence(k)[0] for k in range(self.degree))

    def log_monic_norm(self) -> arb:
        """ln Π a_k² over k = 1..n, which is −2 ln γ_n."""
        return sum((ball(self.recurrence(k + 1)[1]).log() for k in range(self.degree)), arb(0))

    def monic_coefficients(self) -> list[arb]:
        """The coefficients of p_n/γ_n from the constant up."""
        rows = map(self.recurrence, range(self.degree))
        return last_monic_pair((ball(middle), ball(square)) for middle, square in rows)[1].coeffs()

    def exact_monic(self) -> fmpq_poly:
        """p_n/γ_n, by the recurrence."""
        before, monic = fmpq_poly([]), fmpq_poly([1])
        for k in range(self.degree):
            middle, square = map(to_fmpq, self.recurrence(k))
            before, monic = monic, monic.left_shift(1) - monic * middle - before * square
        return monic

    def exact_monic_norm(self) -> Fraction:
        """γ_n^-2."""
        return math.prod((self.recurrence(k + 1)[1] for k in range(self.degree)), start=Fraction(1))


@dataclass(frozen=True)
class RecurrencePolynomial(Polynomial):
    """One that is given by its first rows."""

    rows: tuple[tuple[Fraction, Fraction], ...]

    def recurrence(self, k: int) -> tuple[Fraction, Fraction]:
        return self.rows[k]
