"""Entropies of quantum states, in terms of those of orthogonal polynomials. Units are atomic."""

from precise_entropy.lazy import submodule_getter

__getattr__ = submodule_getter(__name__)
