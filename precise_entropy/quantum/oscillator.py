"""The harmonic oscillator with m = ω = 1, whose position and momentum entropies are equal."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.families import Laguerre
from precise_entropy.methods.entropy_sum import EntropySum
from precise_entropy.polynomials import hermite_sum
from precise_entropy.quantum.harmonics import spherical_sum
from precise_entropy.quantum.parts import select_part


def oscillator_entropy(n: Number, *, digits: int = 30, method: str = "auto") -> Enclosure:
    """−∫ ψ_n² ln ψ_n² dx in one dimension."""
    return oscillator_sum(n).enclose(digits, method)


def oscillator_3d_entropy(
    nr: Number, l: Number, m: Number, *, digits: int = 30, method: str = "auto", part: str = "total"
) -> Enclosure:
    """−∫ ρ ln ρ d³r for the state with `nr` radial nodes. `part` is "total", "radial" or "angular"."""
    return oscillator_3d_sum(nr, l, m, part).enclose(digits, method)


def oscillator_sum(n: Number) -> EntropySum:
    return hermite_sum(n, density=True)


def oscillator_3d_sum(nr: Number, l: Number, m: Number, part: str = "total") -> EntropySum:
    return select_part(part, radial_sum(nr, l), spherical_sum(l, m))


def radial_sum(nr: Number, l: Number) -> EntropySum:
    """With x = r², R² = 2 x^l e^-x p(x)²/Γ(α+1), and R² r² dr = p² dμ for Laguerre's α = l + 1/2."""
    nodes, orbital = exact_integer(nr, "nr", minimum=0), exact_integer(l, "l", minimum=0)
    order = orbital + Fraction(3, 2)

    def weight_part() -> arb:
        means = ball(2 * nodes + order) - orbital * ball(nodes + order).digamma()
        return ball(order).lgamma() - arb.const_log2() + means

    return EntropySum.of(Laguerre(nodes, order - 1)).plus(weight_part, nodes + order)
