"""The orthonormal polynomial of a weight: its coefficients, its zeros and its Gauss rule, as balls."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import arb, arb_poly

from precise_entropy.balls.context import current_precision, extra_precision, working_precision
from precise_entropy.balls.convert import endpoints, plus_minus
from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.balls.refine import within_exponent_limit
from precise_entropy.errors import LimitError, PrecisionError, StepError
from precise_entropy.families.bounds import majorant
from precise_entropy.families.polynomial import RecurrencePolynomial, last_monic_pair
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.limits import MAX_WEIGHT_DEGREE, MAX_ZERO_DOUBLINGS
from precise_entropy.weights.bounds import eigenvalue_shift, largest_product
from precise_entropy.weights.charted import ChartedWeight, Rows, charted
from precise_entropy.weights.weight import Weight, checked_weight

_CANCELLED = 2
"""The bits for each degree that the monomial basis cancels. It is a first guess only."""


@dataclass(frozen=True)
class Factored:
    """p_n² = Π(y − zero)²·mass/norm, where y = x − centre."""

    zeros: list[arb]
    mass: arb
    norm: arb
    """∫ π_n² for the monic π_n, against the weight as it is written."""

    def square(self, y: arb) -> arb:
        value = math.prod((y - zero for zero in self.zeros), start=arb(1))
        return value * value * self.mass / self.norm

    def largest_square(self, radius: arb) -> arb:
        """p_n² over r^2n, for |y| ≤ radius·r and r ≥ 1."""
        return largest_product(self.zeros, radius) ** 2 * self.mass / self.norm


@dataclass(frozen=True)
class Expanded:
    """p_n by its coefficients in y. It answers as `Factored` does."""

    orthonormal: arb_poly
    mass: arb

    def square(self, y: arb) -> arb:
        value = self.orthonormal(y)
        return value * value

    def largest_square(self, radius: arb) -> arb:
        return majorant(self.orthonormal)(radius) ** 2


class GaussNode(NamedTuple):
    zero: arb
    weight: arb
    """Against the weight as it is written."""
    slope: arb
    """π_n′ there."""


@dataclass(frozen=True)
class WeightPolynomial:
    degree: int
    weight: Weight
    most_degree: int = field(default=0, compare=False)
    """The highest that the same run will ask for, so that its coefficients are found once."""

    @classmethod
    def checked(cls, n: Number, weight: object, minimum: int = 0) -> "WeightPolynomial":
        degree = exact_integer(n, "n", minimum=minimum)
        if degree > MAX_WEIGHT_DEGREE:
            raise LimitError(f"n is past the limit of {MAX_WEIGHT_DEGREE} for a weight")
        found = cls(degree, checked_weight(weight))
        found.measure.require_moment(2 * degree, f"n = {degree} needs")
        return found

    @property
    def measure(self) -> ChartedWeight:
        return charted(self.weight)

    @property
    def cancelled_bits(self) -> int:
        """A guess at what the monomial basis cancels. All degrees of a run take the same."""
        return _CANCELLED * max(self.degree, self.most_degree) + 16

    def conditioning_bits(self, order: int | None = None) -> int:
        """A guess at what p_n cancels at the points of a discrete measure, where its zeros come close."""
        if not self.weight.is_discrete:
            return 0
        return self.measure.lost_bits(order or 2 * max(self.degree, self.most_degree)) // 2

    def rows(self, bits: int, order: int | None = None) -> Rows:
        return self.measure.rows(2 * max(self.degree, self.most_degree) if order is None else order, bits)

    def norm(self, rows: Rows) -> arb:
        return math.prod((rows.betas[k] for k in range(self.degree + 1)), start=arb(1))

    def monic(self, rows: Rows) -> tuple[arb_poly, arb_poly]:
        """π_{n−1} and π_n, in y."""
        return last_monic_pair(zip(rows.alphas[: self.degree], rows.betas, strict=False))

    def factored(self) -> Factored:
        """To about the precision in force."""
        rows = self.rows(current_precision())
        return Factored(self._zeros(rows), rows.betas[0], self.norm(rows))

    def expanded(self) -> Expanded:
        """At the precision in force, of which it loses the `cancelled_bits`."""
        rows = self.rows(current_precision())
        return Expanded(self.monic(rows)[1] * (rows.betas[0] / self.norm(rows)).sqrt(), rows.betas[0])

    def gauss_rule(self) -> list[GaussNode]:
        """Its accuracy is about the precision in force. It needs no moment of order 2n."""
        with extra_precision(2 * (self.cancelled_bits + self.conditioning_bits(2 * self.degree - 1))):
            rows = self.rows(current_precision(), 2 * self.degree - 1)
            before, monic = self.monic(rows)
            slope, norm = monic.derivative(), math.prod(rows.betas[: self.degree], start=arb(1))
            # Christoffel–Darboux
            return [GaussNode(y, norm / (before(y) * slope(y)), slope(y)) for y in self._zeros(rows)]

    def _zeros(self, rows: Rows) -> list[arb]:
        """The zeros for the midpoints of the rows, widened by what the radii can move them."""
        alphas, betas = rows.alphas[: self.degree], rows.betas[1 : self.degree]
        columns = (
            [endpoints(within_exponent_limit(x).mid())[0] for x in c] for c in (alphas, [arb(0), *betas])
        )
        middles, shift = tuple(zip(*columns, strict=False)), plus_minus(eigenvalue_shift(alphas, betas))
        for doubling in range(MAX_ZERO_DOUBLINGS):
            with working_precision(current_precision() << doubling), suppress(StepError):
                zeros = certified_zeros(Monic(RecurrencePolynomial(self.degree, middles)))
                is_symmetric = self.measure.copies == 2  # Then a zero at the centre is exact.
                return [z.ball if is_symmetric and z.ball.is_zero() else z.ball + shift for z in zeros]
        raise PrecisionError("the zeros of p_n could not be told apart")
