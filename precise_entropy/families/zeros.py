"""Values and certified zeros of an orthogonal polynomial. docs/proofs/quadrature.md has the proofs."""

from dataclasses import dataclass
from itertools import pairwise

from flint import arb, arb_poly

from precise_entropy.balls.context import current_precision, working_precision
from precise_entropy.balls.convert import plus_minus, power_of_two
from precise_entropy.errors import StepError
from precise_entropy.families.bounds import distance_to_a_zero
from precise_entropy.families.polynomial import Polynomial
from precise_entropy.limits import MAX_MONIC_RAISES, MAX_ZERO_ITERATIONS
from precise_entropy.progress import track

_OVERSHOOT = 4096


class Monic:
    """p_n/γ_n and its derivatives at exact points, to the precision in force when it is made.

    The monomial basis cancels O(n) bits; they are added as the values show the need.
    """

    def __init__(self, polynomial: Polynomial) -> None:
        self.polynomial = polynomial
        self._bits = current_precision()
        self._expand(extra_bits=polynomial.degree + 24)

    def _expand(self, extra_bits: int) -> None:
        self._extra_bits = extra_bits
        with working_precision(self._bits + extra_bits):
            self.derivatives = [arb_poly(self.polynomial.monic_coefficients())]
            for _ in range(3):
                self.derivatives.append(self.derivatives[-1].derivative())

    def jet(self, x: arb, count: int) -> list[arb]:
        """The value and the first derivatives at x: from two to four numbers."""
        for _ in range(MAX_MONIC_RAISES):
            with working_precision(self._bits + self._extra_bits):
                values = [derivative(x) for derivative in self.derivatives[:count]]
            accuracy = max(values[0].rel_accuracy_bits(), values[1].rel_accuracy_bits())
            if accuracy >= self._bits + 8:
                break
            self._expand(self._extra_bits * 3 // 2 + 32)
        return values


@dataclass(frozen=True)
class Zero:
    """A ball that holds one zero, the exact point that it was found from, and the derivative there."""

    ball: arb
    point: arb
    slope: arb


def certified_zeros(monic: Monic) -> list[Zero]:
    """All n zeros in increasing order, each in a ball of its own."""
    n, symmetric = monic.polynomial.degree, monic.polynomial.is_symmetric
    if n == 0:
        return []
    top = monic.derivatives[0]
    mean = -top[n - 1] / n
    spread = ((n - 1) * ((n - 1) * mean * mean - 2 * top[n - 2] / n)).sqrt() if n > 1 else arb(1)
    # The Laguerre–Samuelson inequality puts the first guess at or above the largest zero.
    guess, previous = mean + spread, mean + 2 * spread
    zeros: list[Zero] = []
    for _ in track(range(n // 2 if symmetric else n), "zeros"):
        if zeros:
            previous = zeros[-1].point
            _, first, second, third = monic.jet(previous, 4)
            guess = previous - _laguerre_step(n - 1, first, second / 2, third / 3)
        zeros.append(_converge(monic, guess.mid(), previous))
    if symmetric:
        sign = 1 if n % 2 else -1
        middle = [Zero(arb(0), arb(0), monic.derivatives[1][0])] if n % 2 else []
        mirrored = [Zero(-z.ball, z.point.neg(exact=True), sign * z.slope) for z in reversed(zeros)]
        zeros += middle + mirrored
    zeros.reverse()
    # n disjoint balls that each hold a zero hold one each, and all of them.
    if not all(z.ball.is_finite() for z in zeros) or not all(a.ball < b.ball for a, b in pairwise(zeros)):
        raise StepError("the precision is too low to separate the zeros")
    return zeros


def _laguerre_step(n: int, value: arb, first: arb, second: arb) -> arb:
    """Laguerre's step to the left. With real zeros it never passes one. It is only a guess."""
    slope = (first / value).mid()
    discriminant = (n - 1) * ((n - 1) * slope * slope - n * second / value)
    return (n / (slope + abs(discriminant.mid()).sqrt())).mid()


def _converge(monic: Monic, x: arb, previous: arb) -> Zero:
    n = monic.polynomial.degree
    tolerance = power_of_two(4 - current_precision())
    for _ in range(MAX_ZERO_ITERATIONS):
        point = x
        value, first, second = monic.jet(point, 3)
        newton = value / first
        if abs(newton) < tolerance * (abs(point) + abs(previous - point)):
            break
        # A rounding may have carried the point just past its zero, and then it steps back.
        is_past = -newton > 0 and -newton * _OVERSHOOT < previous - point
        x = (point - (newton if is_past else _laguerre_step(n, value, first, second))).mid()
        if not x.is_finite():
            break
    return Zero(point + plus_minus(distance_to_a_zero(n, newton)), point, first)
