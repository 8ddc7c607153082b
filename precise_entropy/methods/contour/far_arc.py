"""The circle of the Gegenbauer contour at a cost that hardly depends on n.

With t = exp(−v), v = V − iφ and z = 1/(1−t), in the upper half-plane

    A = (1−t)^λ P = K·(U(z) + exp(−iπλ) t^s U(1−z)),    U = 2F1(λ, 1−λ; 1+s; ·).

Up to an angle Φ of about 200/s the integrand is taken as it is. Past it, where U's series is accurate, it is
a part that grows like t^-s, a part that does not oscillate, and a part of the size of t^s, which is bounded.
docs/proofs/large-degree.md has the proofs.
"""

import math
from fractions import Fraction
from itertools import pairwise

from flint import acb, arb, arb_poly

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.convert import ball, complex_nan, log2, plus_minus
from precise_entropy.balls.cost import CostModel, Work, multiplication_cost
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.families.circle import CircleForm
from precise_entropy.integration.gauss import gauss_legendre
from precise_entropy.methods.contour import far_arc_bounds as bounds
from precise_entropy.methods.contour.end_series import EndSeries
from precise_entropy.methods.contour.expansion import ArcExpansion, with_remainder
from precise_entropy.progress import track

_PIECE_RATIO = 4
_LARGEST_SINE = 0.6
_NEAR_SHARE = 0.4
"""The share of extra bits that cancel in the polynomial away from the real axis."""


def cancelled_bits(form: CircleForm, bits: int) -> float:
    """log2 of r^-s: enough to drop t^s, and to prove the branch of the logarithm."""
    lam = float(form.a / 2)
    return max(bits + 7 + math.log2(8 + abs(lam) * log2(form.s + 2)), 9 * abs(lam * (lam - 1)), 16)


def split_angle(form: CircleForm, bits: int) -> float | None:
    """Φ, or None if the degree is too low for U's series to reach the accuracy."""
    s, cancelled = float(form.s), cancelled_bits(form, bits) * math.log(2)
    potential = abs(float(form.a * (form.a - 2) / 4))
    reach = max(1.1 * (cancelled + max(bits, 0) * math.log(2)) + 12, 20 * potential)
    if form.b != 0 or s < max(reach, 200 * potential):
        return None
    sine = reach / s * math.exp(cancelled / s)
    return math.asin(sine) if sine < _LARGEST_SINE else None


def spare_bits(form: CircleForm, bits: int) -> int:
    """The part of the working precision that only the near part needs."""
    return math.floor(_NEAR_SHARE * (max(bits, 0) + cancelled_bits(form, bits)))


def working_bits(form: CircleForm, bits: int) -> int:
    size, angle = max(bits, 0) + cancelled_bits(form, bits), split_angle(form, bits) or 0
    swing = float(form.s) * angle / math.log(2)
    return math.ceil(size + max(0.7 * swing - 0.42 * size, _NEAR_SHARE * size) + log2(form.s + 2)) + 24


def _work(form: CircleForm, bits: int) -> Work:
    angle = split_angle(form, bits)
    if angle is None:
        return None
    size = bits + cancelled_bits(form, bits)
    near = 0.75 * size + float(abs(form.a)) * log2(form.s) / 4
    growing, smooth = 0.4 * size, math.log(math.pi / angle) * 0.3 * bits
    # At each node: the terms of a series, and a few functions
    steps = near * (0.8 * size + 40) + growing * (0.5 * size + 30) + smooth * (0.2 * bits + 30)
    return {
        "calls": 1,
        "near_nodes": near,
        "growing_nodes": growing,
        "smooth_nodes": smooth,
        "steps": steps * multiplication_cost(working_bits(form, bits)),
    }


cost = CostModel(_work, calls=1e-3, near_nodes=7.2e-6, growing_nodes=4.8e-6, smooth_nodes=6e-6, steps=2.7)


class FarArc:
    """−Re(exp(iπλ) ∫_0^π t^-s H dφ)·exp(log_scale) on |t| = r, in parts that each aim at 2^-bits."""

    def __init__(self, form: CircleForm, log_scale: arb, radius: Fraction, angle: float, bits: int) -> None:
        n, lam = form.degree, form.a / 2
        self._form, self._bits = form, bits
        self._lam, self._s, self._depth, self._angle = (
            ball(lam),
            ball(form.s),
            -ball(radius).log(),
            arb(angle),
        )
        self._log_k = log_gamma_ratio([n + 1, n + 2 * lam], [n + lam, n + lam + 1])
        self._scale, self._far_scale = log_scale.exp(), (log_scale + 2 * self._log_k).exp()
        self._cancelled = float(self._s * self._depth) / math.log(2)
        self._at_one = form.log_value_at_one().exp()

    def integral(self) -> arb:
        count = math.ceil(math.log(math.pi / float(self._angle)) / math.log(_PIECE_RATIO))
        ratio = (math.pi / float(self._angle)) ** (1 / count)
        angles = [self._angle, *((self._angle * ratio**k).mid() for k in range(1, count)), arb.pi()]
        spare = spare_bits(self._form, self._bits)
        with extra_precision(-spare):
            growing = self.growing()
        with extra_precision(-spare - math.floor(self._cancelled)):
            smooth = sum((self.smooth(*ends) for ends in track(list(pairwise(angles)), "circle")), arb(0))
        turned = acb(self._lam).exp_pi_i() * (self.near() + growing)
        if not turned.is_finite():
            return arb.nan()
        return plus_minus(self.dropped_bound()) - turned.real - smooth

    def near(self, nodes: int | None = None, terms: int | None = None) -> acb:
        """∫_0^Φ of the integrand itself."""
        form, lam, depth, half = self._form, self._lam, self._depth, self._angle / 2
        series = EndSeries(form)
        corner = abs(acb(depth, self._angle))
        widest = (corner / 2).sinh() ** 2
        if terms is None:
            swing = float(self._s * corner) / math.log(2)
            terms = series.count_for(widest, widest, self._bits + (self._cancelled + swing) / 2 + 24)
        f = arb_poly(series.terms(terms))
        y = (depth / 2).sinh() ** 2
        value, slope = series.value_and_slope(terms, y)
        if not self.branch_drift(slope / value) < 1:
            return complex_nan()
        symmetric_part = with_remainder(f * self._at_one, self._at_one * series.tail_bound(terms, widest))
        scale = self._scale

        def integrand(angle: acb) -> acb:
            v = acb(depth + angle.imag, -angle.real)
            w, cosh = (v / 2).sinh_cosh()
            symmetric = symmetric_part(w * w) * (cosh if form.odd else 1)  # t^(−n/2) P
            log_sinh = (2 * w).log()
            root = (lam * log_sinh).exp() * symmetric  # t^(−s/2) A
            # Re A > 0, so its principal logarithm is the continued one.
            log_a = (root * (-self._s * v / 2).exp()).log()
            return scale * root * root * (log_a - lam * (log_sinh - v / 2))

        # The ellipse lies in V/8 ≤ Re v ≤ 15V/8.
        minor = depth * 7 / 8
        major = (half * half + minor * minor).sqrt()
        bound = scale * bounds.near_integrand(
            lam, self._s, form.degree, self._at_one, depth, minor, half + major
        )
        return gauss_legendre(integrand, acb(half), acb(half), major / half, bound, self._bits, nodes)

    def branch_drift(self, log_slope: arb) -> arb:
        """A bound on |A(v)/A(V) − 1| on the whole arc, from f′/f at V."""
        half = self._depth / 2
        rate = (
            self._lam / half.tanh() + log_slope * self._depth.sinh() + self._form.odd * half.tanh() - self._s
        )
        return bounds.branch_drift(self._lam, self._s, self._depth, rate)

    def growing(self, nodes: int | None = None, terms: int | None = None) -> acb:
        """∫ K² t^-s U² ℓ dφ, on a path that leaves the circle outward at the angle Φ."""
        depth, angle = self._depth, self._angle
        u = self._expansion(depth, angle).series(self._bits + self._cancelled + 8, terms)

        def integrand(v: acb) -> acb:
            gap = -(-v).expm1()
            value = u(1 / gap)
            return (self._s * v).exp() * value * value * self._logarithm(value, gap) * self._far_scale

        minor = angle * 3 / 4
        major = (depth * depth + minor * minor).sqrt()
        size, log_size = self._expansion(major, angle - minor).sizes()
        bound = self._far_scale * bounds.growing_integrand(self._s, major, size, log_size)
        # dφ = i dv, and v runs from V − iΦ to −V − iΦ.
        along = gauss_legendre(
            integrand, acb(0, -angle), acb(-depth), major / depth, bound, self._bits, nodes
        )
        return acb(0, 1) * along

    def smooth(self, low: arb, high: arb, nodes: int | None = None, terms: int | None = None) -> arb:
        """Re ∫ K² U(z) U(1−z) (2ℓ + 1) dφ between two angles."""
        depth = self._depth
        u = self._expansion(depth, low).series(self._bits + 12, terms)

        def integrand(angle: acb) -> acb:
            gap = -acb(-depth - angle.imag, angle.real).expm1()
            z = 1 / gap
            value = u(z)
            return value * u(1 - z) * (2 * self._logarithm(value, gap) + 1) * self._far_scale

        centre, half = (low + high) / 2, (high - low) / 2
        major = centre - low / 4
        size, log_size = self._expansion(depth + (major * major - half * half).sqrt(), low / 4).sizes()
        bound = self._far_scale * bounds.smooth_integrand(size, log_size)
        return gauss_legendre(integrand, acb(centre), acb(half), major / half, bound, self._bits, nodes).real

    def dropped_bound(self) -> arb:
        """A bound on the part of the size of t^s, and on the growing part along |t| = 1/r."""
        size, log_size = self._expansion(self._depth, self._angle).sizes()
        small = (-self._s * self._depth).exp()
        return self._far_scale * arb.pi() * bounds.dropped_integrand(small, size, log_size)

    def _expansion(self, reach: arb, angle: arb) -> ArcExpansion:
        return ArcExpansion(self._form, self._log_k, reach, angle)

    def _logarithm(self, value: acb, gap: acb) -> acb:
        return value.log() - self._lam * gap.log() + self._log_k
