"""The integrals over one piece, by rules that take out the zeros at its two ends."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import mul

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import Rational, ball, log2, magnitude, plus_minus, power_of_two
from precise_entropy.errors import StepError
from precise_entropy.integration import rules
from precise_entropy.integration.bounds import ellipse_parameter, rule_error
from precise_entropy.integration.gauss import rounded_count, rule_bits, signed_nodes
from precise_entropy.integration.growth import Growth
from precise_entropy.integration.integrands import Integrand, powers
from precise_entropy.integration.rules import Exponents
from precise_entropy.integration.support import Support
from precise_entropy.integration.tilt import Tilt
from precise_entropy.limits import MAX_PIECE_NODES

_STEEP_FALL = 10
_CLEARANCE = 0.93
"""The share of the distance to the nearest singularity that an ellipse may take."""


@dataclass(frozen=True)
class Piece:
    """An interval as −1 ≤ t ≤ 1 or as τ = (1 + t)/2, on which V² = τ^a (1−τ)^b g², and g has no zero."""

    support: Support
    origin: arb
    """y at z = 0"""
    length: arb
    exponents: Exponents
    is_at_end: bool
    """Whether τ = 0 is the outer end. Then g is described in z = τ, and otherwise in z = t."""
    log_square: arb
    """ln g² at z = 0"""
    growth: Growth
    squares: Callable[[int, int], list[arb]]
    """V² at the nodes, from their count and precision."""
    halves: "Callable[[], list[Piece]] | None" = None
    """Pieces that tile it, if it can be split."""

    def size(self, integrand: Integrand) -> arb:
        """About the integral's modulus. It chooses cost only."""
        terms = _Terms(self, integrand)
        power, fall = float(terms.weight[0]), -float(terms.growth.slope)
        if not (self.is_at_end and power > 0 and _STEEP_FALL < fall < math.inf):
            return terms.size
        peak = min(power / fall, 1)  # Of τ^power·exp(−fall·τ)
        bend = float(terms.growth.positive) * peak * peak / 2
        return terms.size * arb(power * math.log(peak) - fall * peak - bend).exp()

    def largest(self, integrand: Integrand) -> arb:
        """A bound on the integral, if it has no logarithm."""
        terms = _Terms(self, integrand)
        a, b = (ball(exponent + 1) for exponent in terms.weight)
        log_mass = a.lgamma() + b.lgamma() - (a + b).lgamma() if any(terms.weight) else 0
        return terms.lead * (terms.growth.log_modulus(arb(1)) + log_mass).exp()

    def integrate(
        self, integrands: Sequence[Integrand], tolerances: Sequence[arb], count: int | None = None
    ) -> list[arb]:
        """Each integral, to about its tolerance. Any even `count` of nodes is a proof."""
        remainders = [_Remainder(self, *pair) for pair in zip(integrands, tolerances, strict=True)]
        if count is None:
            needed = max(remainder.needed for remainder in remainders)
            if not needed < MAX_PIECE_NODES:
                raise StepError("a piece needs too many nodes")
            count = rounded_count(max(needed, 1))
        bits = rule_bits()
        squares, found = self.squares(count, bits), []
        for integrand, remainder in zip(integrands, remainders, strict=True):
            terms = powers(squares, integrand.order)
            if not remainder.tilt.is_constant:
                half = self.length / 2
                centre = half if self.is_at_end else self.origin
                terms = remainder.tilt.times(
                    terms, [centre + half * node for node in signed_nodes(count, bits)]
                )
            weights = _weights(count, self.exponents, integrand.order, remainder.weight, bits)
            if integrand.has_log:
                shifts = _log_weights(count, self.exponents, integrand.order, remainder.weight, bits)
                weights = [w * y.log() + shift for w, y, shift in zip(weights, squares, shifts, strict=True)]
            total = sum(map(mul, terms, weights), arb(0))
            found.append(remainder.front * total + plus_minus(remainder.bound(count, bits)))
        return found


class _Terms:
    """An integrand on a piece, as front·τ^a (1−τ)^b·tilt·g^2q dτ. The tilt leaves out an end at τ = 0."""

    def __init__(self, piece: Piece, integrand: Integrand) -> None:
        order, (a, b), own = integrand.order, piece.exponents, integrand.tilt[0] * piece.is_at_end
        self.weight: Exponents = order * a + own if own else order * a, order * b
        self.tilt = Tilt(piece.support, integrand, piece.support.ends[piece.is_at_end :])
        self.front = piece.length ** ball(own + 1) if own else piece.length
        self.lead = self.front * (ball(order) * piece.log_square).exp() * self.tilt.at(piece.origin)
        """front·tilt·g^2q at z = 0"""
        unit = piece.length if piece.is_at_end else piece.length / 2
        self.growth = piece.growth.power_times(ball(2 * order), self.tilt.growth(piece.origin, unit))
        # The mass of τ^a is 1/(a + 1), and that of its product with ln τ^a is about as much again.
        crowding = log2(self.weight[0] + 1) if piece.is_at_end else float(order * (a + b))
        self.log_mass = -crowding - min(crowding, 0) * integrand.has_log
        self.size = self.lead * power_of_two(math.floor(self.log_mass))


class _Remainder(_Terms):
    """What the rules leave out of one integral.

    The smooth part is tilt·g^2q, times ln g² with a logarithm. That also has a singular part: tilt·g^2q
    against the weight times ln(τ^a (1−τ)^b).
    """

    def __init__(self, piece: Piece, integrand: Integrand, tolerance: arb) -> None:
        super().__init__(piece, integrand)
        self._piece, self._integrand = piece, integrand
        self._degree = rules.polynomial_degree(self.weight)
        self._has_singular_part = integrand.has_log and any(piece.exponents)
        goal = magnitude(self.size / tolerance) + 3
        self._smooth, terms = self._ellipse(goal, integrand.has_log)
        self.needed = terms if self._degree is None else min(terms, (terms + self._degree) / 2)
        if self._has_singular_part:
            self._singular, terms = self._ellipse(goal, False)
            self.needed = max(self.needed, terms)

    def _ellipse(self, goal: float, has_log: bool) -> tuple[tuple[arb, arb], float]:
        """A bound inside an ellipse with its parameter, and the degree that would gain `goal` bits."""
        piece, growth = self._piece, self.growth
        is_entire = self._integrand.order.denominator == 1 and not has_log
        clear = (growth.to_end if is_entire else growth.to_zero).lower()
        # The radius r minimises exp(linear·r + quadratic·r²/2)/r^terms.
        terms, linear, quadratic = max(goal, 8) / 3, float(abs(growth.slope)), float(growth.positive.upper())
        best = 2 * terms / (linear + math.hypot(linear, 2 * math.sqrt(abs(quadratic) * terms)) + 1e-3)
        radius = arb(min(_CLEARANCE * float(clear), max(best, 1.5)))
        if not 1 < radius < clear:
            raise StepError("a singularity may lie too near a piece")
        rho = ellipse_parameter(2 * radius - 1 if piece.is_at_end else radius)
        largest = growth.log_modulus(radius).exp()
        if has_log:
            largest *= abs(piece.log_square) + 2 * piece.growth.log_change(radius)
        needed = (goal + magnitude(largest) + 1) / magnitude(rho) if rho > 1 else math.inf
        return (largest * self.lead, rho), needed

    def bound(self, count: int, bits: int) -> arb:
        exact_terms = count if self._degree is None else max(count, 2 * count - self._degree)
        error = rule_error(rules.power_rule(count, self.weight, bits).size, *self._smooth, exact_terms)
        if self._has_singular_part:
            rule = rules.log_rule(count, self.weight, self._piece.exponents, bits)
            error += rule_error(rule.size, *self._singular, count)
        return error


@lru_cache(maxsize=256)
def _weights(count: int, exponents: Exponents, order: Rational, weight: Exponents, bits: int) -> list[arb]:
    """The rule's weights for V^2q in place of g^2q."""
    with working_precision(bits):
        factors = powers(rules.factor_at_nodes(count, exponents, bits), order)
        return [w / u for w, u in zip(rules.power_rule(count, weight, bits).weights, factors, strict=True)]


@lru_cache(maxsize=256)
def _log_weights(
    count: int, exponents: Exponents, order: Rational, weight: Exponents, bits: int
) -> list[arb]:
    """What to add to each weight times ln V², to turn it into ln g² and to take in the singular part."""
    if not any(exponents):
        return [arb(0)] * count
    with working_precision(bits):
        factors = rules.factor_at_nodes(count, exponents, bits)
        plain, singular = (
            rules.power_rule(count, weight, bits),
            rules.log_rule(count, weight, exponents, bits),
        )
        rows = zip(plain.weights, singular.weights, factors, powers(factors, order), strict=True)
        return [(other - w * u.log()) / power for w, other, u, power in rows]
