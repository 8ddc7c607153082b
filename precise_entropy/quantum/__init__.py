"""Entropies of quantum states, in terms of those of orthogonal polynomials. Units are atomic."""
