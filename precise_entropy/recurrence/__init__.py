"""Entropies of any measure that is given by its three-term recurrence."""

from precise_entropy.recurrence.coefficients import Recurrence
from precise_entropy.recurrence.entropy import recurrence_entropy
from precise_entropy.recurrence.reading import read_recurrence
from precise_entropy.recurrence.width import explain_width

__all__ = ["Recurrence", "explain_width", "read_recurrence", "recurrence_entropy"]
