"""The circle of the Gegenbauer contour at a cost that hardly depends on n.

With t = exp(−v), v = V − iφ and z = 1/(1−t), in the upper half-plane

    A = (1−t)^λ P = K·(U(z) + exp(−iπλ) t^s U(1−z)),    U = 2F1(λ, 1−λ; 1+s; ·).

Up to an angle Φ of about 200/s the integrand is taken as it is. Past it, where U's series is accurate, it is
a part that grows like t^-s, a part that does not oscillate, and a part of the size of t^s, which is bounded.
docs/large-degree.md has the proofs.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from flint import acb, arb, arb_poly

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.convert import ball, complex_nan, log2, magnitude, plus_minus, plus_minus_complex
from precise_entropy.balls.gauss import gauss_legendre
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.base import multiplication_cost
from precise_entropy.methods.slit import EndSeries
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


def cost(form: CircleForm, bits: int) -> float:
    angle = split_angle(form, bits)
    if angle is None:
        return math.inf
    size = bits + cancelled_bits(form, bits)
    step = 4.5 * multiplication_cost(working_bits(form, bits))
    near = (0.75 * size + float(abs(form.a)) * log2(form.s) / 4) * (1.2e-5 + step * (0.8 * size + 40))
    growing = 0.4 * size * (8e-6 + step * (0.5 * size + 30))
    smooth = math.log(math.pi / angle) * 0.3 * bits * (1e-5 + step * (0.2 * bits + 30))
    return 1e-3 + 0.6 * (near + growing + smooth)


def _with_remainder(polynomial: arb_poly, bound: arb) -> Callable[[acb], acb]:
    remainder = plus_minus_complex(bound)
    return lambda z: polynomial(z) + remainder


class Expansion:
    """U's series and bounds on U for |Re v| ≤ reach and angle ≤ φ ≤ 2π − angle."""

    def __init__(self, form: CircleForm, log_k: arb, reach: arb, angle: arb) -> None:
        self._lam, self._s, self._log_k, self._reach = ball(form.a / 2), ball(form.s), log_k, reach
        self.least_terms = math.ceil(max(form.a / 2, 1 - form.a / 2))
        # t and 1/t are at least this far from [0, 1].
        self._distance = (-reach).exp() * angle.min(arb.pi() / 2).sin()
        self._terms = [arb(1)]

    def _term(self, k: int) -> arb:
        for j in range(len(self._terms) - 1, k):
            self._terms.append(
                self._terms[-1] * (self._lam + j) * (j + 1 - self._lam) / ((self._s + j + 1) * (j + 1))
            )
        return self._terms[k]

    def remainder(self, terms: int) -> arb:
        """A bound on U minus its first terms, from Taylor's formula under Euler's integral."""
        assert terms >= self.least_terms
        return (
            abs(self._term(terms)) / self._distance**terms * (self._reach.expm1() / self._distance + arb.pi())
        )

    def series(self, bits: float, terms: int | None = None) -> Callable[[acb], acb]:
        """U, with its remainder. Any `terms` is a proof."""
        if terms is None:
            terms, gain, size = self.least_terms, magnitude(self._distance), math.inf
            while -bits - 3 < (smaller := magnitude(self._term(terms)) - terms * gain) < size:
                terms, size = terms + 1, smaller
        remainder = self.remainder(terms)
        return _with_remainder(arb_poly(self._terms[:terms]), remainder)

    def bounds(self) -> tuple[arb, arb]:
        """Bounds on |U| and on |ℓ|, where ℓ = ln K + log U − λ log(1−t). NaN unless |U − 1| < 1/2."""
        terms = self.least_terms + 2
        deviation = self.remainder(terms)
        for k in range(1, terms):
            deviation += abs(self._term(k)) / self._distance**k
        if not deviation < 0.5:
            return arb.nan(), arb.nan()
        # distance ≤ |1 − t| ≤ 1 + exp(reach)
        log_gap = abs(self._distance.log()) + self._reach.exp().log1p() + arb.pi()
        return 1 + deviation, abs(self._log_k) - (-deviation).log1p() + abs(self._lam) * log_gap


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
        symmetric_part = _with_remainder(f * self._at_one, self._at_one * series.tail_bound(terms, widest))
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

        # The ellipse lies in V/8 ≤ Re v ≤ 15V/8, where |P| is at most the sum of its coefficients' moduli.
        minor = depth * 7 / 8
        major = (half * half + minor * minor).sqrt()
        gap = -(minor - depth).expm1()
        weight = ((depth + minor + half + major) ** (2 * lam)).max(gap ** (2 * lam))
        largest = self._at_one.max(4)
        bound = (
            scale * (self._s * (depth + minor)).exp() * weight * largest * largest * form.degree * -gap.log()
        )
        return gauss_legendre(integrand, acb(half), acb(half), major / half, bound, self._bits, nodes)

    def branch_drift(self, log_slope: arb) -> arb:
        """A bound on |A(v)/A(V) − 1| on the whole arc, from f′/f at V, by Gronwall's inequality."""
        half = self._depth / 2
        rate = (
            self._lam / half.tanh() + log_slope * self._depth.sinh() + self._form.odd * half.tanh() - self._s
        )
        potential = arb.pi() * abs(self._lam * (self._lam - 1)) / (self._s * self._depth.sinh())
        return (1 + abs(rate) / self._s) * potential.exp() - 1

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
        size, log_size = self._expansion(major, angle - minor).bounds()
        bound = self._far_scale * (self._s * major).exp() * size * size * log_size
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
        size, log_size = self._expansion(depth + (major * major - half * half).sqrt(), low / 4).bounds()
        bound = self._far_scale * size * size * (2 * log_size + 1)
        return gauss_legendre(integrand, acb(centre), acb(half), major / half, bound, self._bits, nodes).real

    def dropped_bound(self) -> arb:
        """A bound on the part of the size of t^s, and on the growing part along |t| = 1/r."""
        size, log_size = self._expansion(self._depth, self._angle).bounds()
        small = (-self._s * self._depth).exp()
        # For |ρ| ≤ 3·small ≤ 1/2: |(1+ρ)²(ℓ + log(1+ρ)) − ℓ − ρ(2ℓ + 1)| ≤ |ρ|²(|ℓ| + 2).
        if not 6 * small < 1:
            return arb.pos_inf()
        return self._far_scale * arb.pi() * small * size * size * (2 * log_size + 2)

    def _expansion(self, reach: arb, angle: arb) -> Expansion:
        return Expansion(self._form, self._log_k, reach, angle)

    def _logarithm(self, value: acb, gap: acb) -> acb:
        return value.log() - self._lam * gap.log() + self._log_k
