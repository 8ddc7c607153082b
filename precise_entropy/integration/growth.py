"""How fast a function with real zeros can grow away from a real point."""

from dataclasses import dataclass

from flint import arb

from precise_entropy.integration.bounds import log_change, modulus_growth

FAR = arb(2**20)
"""It stands for the distance to a singularity that is not there, in lengths of a piece."""


@dataclass(frozen=True)
class Growth:
    """What bounds a function g = exp(az − bz²) Π (1 − z/ζ_j)^m_j away from 0; see `modulus_growth`."""

    slope: arb
    positive: arb
    negative: arb
    to_zero: arb
    """No ζ_j is nearer, be it a zero or an end."""
    to_end: arb

    def log_modulus(self, radius: arb) -> arb:
        return modulus_growth(self.slope, self.positive, self.negative, radius, self.to_end)

    def log_change(self, radius: arb) -> arb:
        return log_change(self.slope, self.positive + self.negative, radius, self.to_zero)

    def power_times(self, exponent: arb, other: "Growth") -> "Growth":
        """The growth of g to a positive power, times the other function."""
        return Growth(
            self.slope * exponent + other.slope,
            self.positive * exponent + other.positive,
            self.negative * exponent + other.negative,
            self.to_zero.min(other.to_zero),
            self.to_end.min(other.to_end),
        )
