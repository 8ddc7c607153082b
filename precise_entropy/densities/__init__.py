"""Probability densities, described without regard to what will be measured of them or how."""

from precise_entropy.densities.model import Density, Envelope, Factor

__all__ = ["Density", "Envelope", "Factor"]
