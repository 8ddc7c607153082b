"""The equation of V = √w·p_n, seen from one end of the support. docs/proofs/phase.md derives it.

With D = σ d/dx it is D²V + R·V = 0, where σ and the potential R are polynomials of degree 2 at most.
"""

from dataclasses import dataclass
from functools import cached_property

from flint import arb, arb_poly, fmpq_poly

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.convert import endpoints, to_fmpq
from precise_entropy.families import Classical
from precise_entropy.integration.support import OUTER, FiniteEnd, Support


@dataclass(frozen=True)
class Frame(Support):
    """The equation in y. If y = 0 is not the outer end, it is next to the turning point.

    At the bulk's Z, an end's `factor` is 1 + Z times the distance to that end.
    """

    sigma: arb_poly
    potential: arb_poly
    turning_point: arb
    """The outer zero of R, where V starts to oscillate."""
    width: arb
    """The distance to the inner zero of R."""

    @classmethod
    def of(cls, polynomial: Classical, is_mirrored: bool, largest_exponent: float) -> "Frame":
        """From the left end, or the right one. It starts at an end whose exponent is small enough."""
        sign = -1 if is_mirrored else 1
        sigma, potential = (part(fmpq_poly([0, sign])) for part in normal_form(polynomial))
        weight = polynomial.orthogonality_weight
        sides = (weight.left, weight.right)[::sign]
        exact_ends = [(side, sign * end[0], end[1]) for side, end in enumerate(sides) if end is not None]
        with extra_precision(_cancelled_bits(potential)):
            vertex = -potential[1] / (2 * potential[2])
            half_width = arb(-potential(vertex) / potential[2]).sqrt()
            turning_point = arb(vertex) - half_width
            outer = sides[OUTER]
            starts_at_end = outer is not None and outer[1] <= max(largest_exponent, 0)
            origin = to_fmpq(exact_ends[0][1] if starts_at_end else endpoints(turning_point)[0])
            ends = tuple(
                FiniteEnd(
                    side,
                    arb(point - origin),
                    exponent,
                    arb_poly([abs(turning_point - point), abs(turning_point + 2 * half_width - point)]),
                )
                for side, point, exponent in exact_ends
            )
            turning_point -= origin
        shift = fmpq_poly([origin, 1])
        equation = arb_poly(sigma(shift)), arb_poly(potential(shift))
        return cls(ends, arb(origin), starts_at_end, *equation, turning_point, 2 * half_width)

    @cached_property
    def sigma_slope(self) -> arb_poly:
        return self.sigma.derivative()

    def rate(self, y: arb) -> arb:
        """√|R|/σ: about how many radians V turns, or how many times it grows by e, in a unit of y."""
        return (abs(self.potential(y).mid()).sqrt() / self.sigma(y)).mid()


def normal_form(polynomial: Classical) -> tuple[fmpq_poly, fmpq_poly]:
    """σ and R, from σp″ + τp′ + Λp = 0."""
    n, equation = polynomial.degree, polynomial.equation
    sigma, tau = fmpq_poly(list(equation.sigma)), fmpq_poly([to_fmpq(term) for term in equation.tau])
    eigenvalue = -n * (tau[1] + (n - 1) * sigma[2])
    drift = tau - sigma.derivative()  # D ln w
    return sigma, sigma * (eigenvalue - drift[1] / 2) - drift * drift / 4


def _cancelled_bits(potential: fmpq_poly) -> int:
    """A zero of the quadratic may be that many bits smaller than its coefficients. It chooses cost only."""
    return 2 * max(int(abs(term).ceil()).bit_length() for term in potential.coeffs()) + 16
