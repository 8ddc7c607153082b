"""The paper's bounds on truncating the Gegenbauer series, its Algorithm 3, and the true remainder.

Throughout, N is the first index left out: R(N) = 2n Σ_{k≥N} c_{2k,n} m_{2k,n}/k.
"""

from precise_entropy.truncation.formulas import (
    density_moment,
    difference_supremum,
    tail_bound,
    tail_bound_b,
    tail_bound_f,
    theorem_1_bound,
    zero_bound,
)
from precise_entropy.truncation.least import Truncation, algorithm_3
from precise_entropy.truncation.sharpness import BoundTrial, true_remainder, try_bound

__all__ = [
    "BoundTrial",
    "Truncation",
    "algorithm_3",
    "density_moment",
    "difference_supremum",
    "tail_bound",
    "tail_bound_b",
    "tail_bound_f",
    "theorem_1_bound",
    "true_remainder",
    "try_bound",
    "zero_bound",
]
