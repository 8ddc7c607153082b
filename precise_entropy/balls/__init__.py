"""Enclosures, exact input, rounding, and the only code that touches flint's context."""

from precise_entropy.lazy import submodule_getter

__getattr__ = submodule_getter(__name__)
