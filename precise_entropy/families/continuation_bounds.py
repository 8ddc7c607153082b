"""How large E_n can be when an exponent of the weight is complex. docs/proofs/curves.md has the proofs.

A is α + 1, with the real part a, and B is β + 1, which stays real.
"""

from typing import NamedTuple

from flint import arb


class Strip(NamedTuple):
    """The numbers with a real part from `least` > 0 to `most`, and an imaginary part of at most `height`."""

    least: arb
    most: arb
    height: arb


def jacobi_zero_height(n: int, first: Strip) -> arb:
    """|Im θ| at a zero cos θ of the polynomial."""
    # (8): sinh² η·(a² + 2a(n − 1)) ≤ b²
    return (first.height / (first.least * (first.least + 2 * (n - 1))).sqrt()).asinh()


def laguerre_zero_height(first: Strip) -> arb:
    """|Im z| at a zero z² of the polynomial."""
    # (7): η(|z|² + a) ≤ b|z|
    return first.height / (2 * first.least.sqrt())


def log_gamma_loss(least: arb, height: arb) -> arb:
    """ln Π_k |x + k + iy|/(x + k), for x ≥ least and |y| ≤ height."""
    # (9): past the first term, the sum of ln(1 + y²/t²) is below its integral.
    square = height * height
    return ((square / (least * least)).log1p() + (arb.pi() * height).min(square / least)) / 2


def _log_rising(start: arb, count: int) -> arb:
    return (start + count).lgamma() - start.lgamma()


def jacobi_log_square(n: int, first: Strip, second: Strip) -> arb:
    """ln|p_n²| where |Im θ| is at most the height of the zeros."""
    power = 1 + sum(((one.most - 1).max(0) for one in (first, second)), arb(0))
    negative = sum(((1 - one.least).max(0) for one in (first, second)), arb(0))
    share = (n / (n + power)).mid()
    # (10): |P_n| ≤ (e^η/q)^n·(1 − q)^-power·2^negative·exp(b·asin q), for any q in (0, 1)
    log_size = n * (jacobi_zero_height(n, first) - share.log()) - power * (-share).log1p()
    log_size += first.height * share.asin() + negative * arb.const_log2()
    # (11): h_0/h_n = n!·(2n + A + B − 1)·(A + B)_(n−1)/((A)_n (B)_n)
    total = first.most + second.most
    above = arb(n + 1).lgamma() + (2 * n + total + first.height).log() + _log_rising(total, n - 1)
    above += log_gamma_loss(first.least + second.least, first.height)
    return 2 * log_size + above - _log_rising(first.least, n) - _log_rising(second.least, n)


def jacobi_log_mass(first: Strip, second: Strip, height: arb) -> arb:
    """ln ∫|w dx| along the path at that height, for the weight of mass 1."""
    shared = first.least.min(second.least).min(0.5).lower()
    left, right = (one.least - shared for one in (first, second))
    # (12): S^u·C^v ≤ cosh^(u+v) η·u^u v^v/(u + v)^(u+v), and |sin θ/2|^(2κ−1) has a finite integral.
    peak = _x_log_x(left) + _x_log_x(right) - _x_log_x(left + right)
    peak += (first.most + second.most) * height.cosh().log()
    length = ((arb.pi() + 2 + 2 * height) / shared).log()
    log_beta = first.most.lgamma() + second.most.lgamma() - (first.most + second.most).lgamma()
    return peak + length + arb.pi() * first.height + log_gamma_loss(first.least, first.height) - log_beta


def _x_log_x(x: arb) -> arb:
    """For x ≥ 0. Up to 1/2, it is within √x of 0."""
    return x * x.log() if x > 0 else arb(0, 1) * x.abs_upper().sqrt()


def _times_logarithm(n: int, log_square: arb) -> arb:
    """|p_n² log p_n²|, from a bound on ln|p_n²|."""
    # (6): the argument of p_n² is at most 7πn.
    level = log_square.max(0)
    return level.exp() * (1 + level + 22 * n)


def jacobi_entropy(n: int, first: Strip, second: Strip) -> arb:
    """|E_n|"""
    if not n:
        return arb(0)
    log_mass = jacobi_log_mass(first, second, jacobi_zero_height(n, first))
    return _times_logarithm(n, jacobi_log_square(n, first, second)) * log_mass.exp()


def laguerre_log_square(n: int, first: Strip, radius: arb) -> arb:
    """ln|p_n²| − 2rξ²/(1 + r) at z = ξ + iη up to the height of the zeros, for any r = radius in (0, 1)."""
    # (13), and p_n² = L_n²·n!/(A)_n
    height = laguerre_zero_height(first)
    log_size = -n * radius.log() - first.most * (-radius).log1p() + first.height * radius.asin()
    log_size += radius * height * height / (1 - radius)
    return 2 * log_size + arb(n + 1).lgamma() - _log_rising(first.least, n)


def laguerre_log_mass(first: Strip, radius: arb) -> arb:
    """ln ∫(1 + ξ²)·exp(2rξ²/(1 + r))·|w dx| along the path."""
    # (14): along the path's length ℓ, ξ² ≥ (1 − μ)ℓ² − η²/μ and |z|^(2a−1) ≤ √2·ℓ^(2a−1).
    square, rate, share = laguerre_zero_height(first) ** 2, (1 - radius) / (1 + radius), 1 / (2 + first.most)
    slower = rate * (1 - share)
    integral = arb(2).log() / 2 - first.most * slower.log() + (first.most / slower).log1p()
    twist = arb.pi() * first.height + log_gamma_loss(first.least, first.height)
    return integral + square * (1 + rate / share) + twist


def laguerre_entropy(n: int, first: Strip) -> arb:
    """|E_n|"""
    if not n:
        return arb(0)
    radius = (n / (n + 2 * first.most + laguerre_zero_height(first) * arb(n).sqrt())).mid()
    return _times_logarithm(n, laguerre_log_square(n, first, radius)) * laguerre_log_mass(first, radius).exp()


def closed_part(n: int, first: Strip, second: Strip) -> arb:
    """|⟨ln w⟩| in any family, plus what an odd degree of Gegenbauer's adds."""
    # (15): each argument has a modulus of at most Z and a real part of at least z, so |ψ| ≤ Z + 2/z.
    size = 2 * n + 2 * (first.most + first.height) + second.most + 3
    return 20 * size * (size + 2 / first.least.min(second.least).min(1))


def hankel_radius(first: Strip) -> arb:
    """From this |t| on, Hankel's functions are near their leading terms. A is λ + 1/2."""
    # (18): R = 3G + 2b + 2, where |λ(λ − 1)| ≤ G = |A − 1|² + 1/4
    reach = abs(first.least - 1).max(abs(first.most - 1))
    return 3 * (reach * reach + first.height * first.height + 0.25) + 2 * first.height + 2


def asymptotic_slope(first: Strip) -> arb:
    """|𝓔_1|"""
    # (20): 20R³ e^(2R + πb)/κ²
    radius = hankel_radius(first)
    return 20 * radius**3 * (2 * radius + arb.pi() * first.height).exp() / (2 * first.least).min(1) ** 2
