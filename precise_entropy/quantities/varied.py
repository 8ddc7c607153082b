"""Pickled tables of release 0.2 name this class here."""

from precise_entropy.quantities.declaration import FromDensity as VariedMeasurement

__all__ = ["VariedMeasurement"]
