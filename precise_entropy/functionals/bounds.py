"""How far an entropy can move with a parameter. ball-parameters.md and curves.md in docs/proofs prove it."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.exact import Span
from precise_entropy.balls.special import log_gamma_ratio


def jacobi_log_fourth(n: int, alpha: Span, beta: Span) -> arb:
    """ln ∫p_n⁴ dμ, for all α and β in the spans."""
    # ∫p⁴ dμ ≤ max p² ≤ 4^n γ_n², and γ_n^-2 = 4^n n! (α+1)_n (β+1)_n/((g+1)_{2n} (n+g)_n), g = α+β+1.
    g, first, second = alpha.upper + beta.upper + 1, alpha.lower + 1, beta.lower + 1
    return log_gamma_ratio(
        [2 * n + g + 1, 2 * n + g, first, second], [g + 1, n + g, n + 1, n + first, n + second]
    )


def laguerre_log_fourth(n: int, alpha: Span) -> arb:
    """ln ∫p_n⁴ dμ, for every α in the span."""
    # The zeros are below 4n + 2α and ‖x‖_{4n} ≤ 4n + α, so ∫p⁴ dμ ≤ γ_n⁴ (8n + 3α)^{4n}.
    log_norm = log_gamma_ratio([n + 1, n + alpha.lower + 1], [alpha.lower + 1])
    return 4 * n * ball(8 * n + 3 * alpha.upper).log() - 2 * log_norm


def entropy_change(log_fourth: arb, exponent: Span) -> arb:
    """|E_n − E_n at the midpoint| as one exponent ranges over its span, from B ≥ ln ∫p_n⁴ dμ."""
    # |∂E_n/∂α| ≤ (2B + 7)(3B + 7)/min(α + 1, 1)
    slope = (2 * log_fourth + 7) * (3 * log_fourth + 7) / ball(min(exponent.lower + 1, Fraction(1)))
    return slope * ball((exponent.upper - exponent.lower) / 2)


def clear_share(bend: arb) -> arb:
    """r for which W = ∫ρ^q has no zero within r·h of q, if r ≤ 1 and ln W bends by at most `bend` ≥ 0.

    The bend is (ln W(q − h) + ln W(q + h))/2 − ln W(q).
    """
    # (17): r·bend + 2r²(e^bend − 1) = 9/10
    return 9 / (5 * (bend + (bend * bend + 36 * bend.expm1() / 5).sqrt().max(2**-10)))


def log_power_on_disc(below: arb, middle: arb, above: arb) -> arb:
    """|log W| on that disc, from ln W at q − h, q and q + h."""
    # (16): log W = ln W(q) + μz + log G, where |μz| ≤ |above − below|/2 and |G − 1| ≤ 9/10.
    return abs(middle) + abs(above - below) / 2 + arb(10).log()


def over_distance(largest: arb, margin: arb) -> arb:
    """|f(q)/(q − 1)| at that margin inside a disc on which |f| ≤ largest. If the disc holds 1, f(1) = 0."""
    # 1 is at least margin/2 from the point, or else from the disc's edge, where the quotient is largest.
    return 2 * largest / margin
