"""The integrals over one piece of an edge, by rules that take out the zeros at its two ends."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import mul

from flint import arb

from precise_entropy.balls.bounds import ellipse_parameter
from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import Rational, ball, log2, magnitude, plus_minus
from precise_entropy.limits import MAX_PIECE_NODES
from precise_entropy.methods.phase import edge_bounds as bounds
from precise_entropy.methods.phase import rules
from precise_entropy.methods.phase.integrands import Integrand, powers
from precise_entropy.methods.phase.rules import Exponents
from precise_entropy.methods.phase.start import Growth
from precise_entropy.methods.phase.step import StepError

_CLEARANCE = 0.93
"""The share of the distance to the nearest singularity that an ellipse may take."""


@dataclass(frozen=True)
class Piece:
    """An interval as −1 ≤ t ≤ 1 or as τ = (1 + t)/2, on which V² = τ^a (1−τ)^b g², and g has no zero."""

    length: arb
    exponents: Exponents
    is_at_end: bool
    """Whether τ = 0 is the outer end. Then g is described in z = τ, and otherwise in z = t."""
    log_square: arb
    """ln g² at z = 0"""
    growth: Growth
    ends: tuple[tuple[int, arb, arb], ...]
    """Each other end's side, its distance from z = 0, and its z."""
    squares: Callable[[int, int], list[arb]]
    """V² at the nodes, from their count and precision."""

    def log_size(self, integrand: Integrand) -> float:
        """About log2 of the integral's modulus. It chooses cost only."""
        lead = self._front(integrand) * (ball(integrand.order) * self.log_square).exp()
        # The mass of τ^a is 1/(a + 1), and that of its product with ln τ^a is about as much again.
        crowding = log2(self._weight(integrand)[0] + 1)
        crowding += min(crowding, 0) * integrand.has_log
        return magnitude(lead) - crowding - 2 * float(integrand.order * self.exponents[1])

    def _weight(self, integrand: Integrand) -> Exponents:
        a, b = self.exponents
        return integrand.order * a + (integrand.tilt[0] if self.is_at_end else 0), integrand.order * b

    def _front(self, integrand: Integrand) -> arb:
        """The length times the tilt at z = 0, less a power of τ at an end."""
        front = self.length ** ball(integrand.tilt[0] + 1) if self.is_at_end else self.length
        for side, distance, _ in self.ends:
            if integrand.tilt[side]:
                front *= distance ** ball(integrand.tilt[side])
        return front

    def integrate(
        self, integrands: Sequence[Integrand], log_tolerances: Sequence[float], count: int | None = None
    ) -> list[arb]:
        """Each integral, to about 2^log_tolerance. Any even `count` of nodes is a proof."""
        remainders = [_Remainder(self, *pair) for pair in zip(integrands, log_tolerances, strict=True)]
        if count is None:
            needed = max(remainder.needed for remainder in remainders)
            if not needed < MAX_PIECE_NODES:
                raise StepError
            count = rules.rounded_count(needed)
        bits = rules.rule_bits()
        squares, found = self.squares(count, bits), []
        for integrand, remainder in zip(integrands, remainders, strict=True):
            terms = powers(squares, integrand.order)
            for side, _, place in self.ends:
                if integrand.tilt[side]:
                    slope = -1 / (2 * place if self.is_at_end else place)
                    middle = 1 + slope if self.is_at_end else 1
                    shares = [middle + slope * node for node in rules.nodes(count, bits)]
                    terms = list(map(mul, terms, powers(shares, integrand.tilt[side])))
            weights = _weights(count, self.exponents, integrand.order, remainder.weight, bits)
            if integrand.has_log:
                shifts = _log_weights(count, self.exponents, integrand.order, remainder.weight, bits)
                weights = [w * y.log() + shift for w, y, shift in zip(weights, squares, shifts, strict=True)]
            total = sum(map(mul, terms, weights), arb(0))
            found.append(remainder.front * (total + plus_minus(remainder.bound(count, bits))))
        return found


class _Remainder:
    """What the rules leave out of one integral, over its `front`.

    The smooth part is tilt·g^2q, times ln g² with a logarithm. That also has a singular part: tilt·g^2q
    against the weight times ln(τ^a (1−τ)^b).
    """

    def __init__(self, piece: Piece, integrand: Integrand, log_tolerance: float) -> None:
        self._piece, self._integrand, self._order = piece, integrand, ball(integrand.order)
        self.weight, self.front = piece._weight(integrand), piece._front(integrand)
        self._degree = rules.polynomial_degree(self.weight)
        self._has_singular_part = integrand.has_log and any(piece.exponents)
        goal = piece.log_size(integrand) - log_tolerance
        goal += 2 * float(integrand.order * piece.exponents[1])
        self._smooth, terms = self._ellipse(goal, integrand.has_log)
        self.needed = terms if self._degree is None else min(terms, (terms + self._degree) / 2)
        if self._has_singular_part:
            self._singular, terms = self._ellipse(goal, False)
            self.needed = max(self.needed, terms)

    def _ellipse(self, goal: float, has_log: bool) -> tuple[tuple[arb, arb], float]:
        """A bound inside an ellipse with its parameter, and the degree that would gain `goal` bits."""
        piece, growth = self._piece, self._piece.growth
        is_entire = self._integrand.order.denominator == 1 and not has_log
        clear = (growth.to_end if is_entire else growth.to_zero).lower()
        # The radius r minimises exp(linear·r + quadratic·r²/2)/r^terms.
        order, terms = float(self._integrand.order), max(goal, 8) / 3
        linear, quadratic = 2 * order * float(abs(growth.slope)), 2 * order * float(growth.positive.upper())
        best = 2 * terms / (linear + math.sqrt(linear * linear + 4 * abs(quadratic) * terms) + 1e-3)
        radius = arb(min(_CLEARANCE * float(clear), max(best, 1.5)))
        if not 1 < radius < clear:
            raise StepError
        rho = ellipse_parameter(2 * radius - 1 if piece.is_at_end else radius)
        exponent = 2 * self._order * growth.log_modulus(radius)
        for side, _, place in piece.ends:
            if self._integrand.tilt[side]:
                exponent += bounds.tilt_growth(ball(self._integrand.tilt[side]), radius / abs(place))
        largest = exponent.exp()
        if has_log:
            largest *= abs(piece.log_square) + 2 * growth.log_change(radius)
        needed = (goal + magnitude(largest) + 1) / magnitude(rho) if rho > 1 else math.inf
        return (largest * (self._order * piece.log_square).exp(), rho), needed

    def bound(self, count: int, bits: int) -> arb:
        exact_terms = count if self._degree is None else max(count, 2 * count - self._degree)
        error = bounds.rule_error(rules.power_rule(count, self.weight, bits).size, *self._smooth, exact_terms)
        if self._has_singular_part:
            rule = rules.log_rule(count, self.weight, self._piece.exponents, bits)
            error += bounds.rule_error(rule.size, *self._singular, count)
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
