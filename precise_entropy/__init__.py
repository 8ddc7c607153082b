"""Proved values of the Shannon entropy of orthogonal polynomials and quantum states.

Exact forms are in `precise_entropy.symbolic` and figures in `precise_entropy.plots`. Neither is imported
here, because sympy and matplotlib are slow to load.
"""

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.rounding import ROUNDING_MODES
from precise_entropy.errors import (
    BinaryFloatWarning,
    DivergenceError,
    DomainError,
    LimitError,
    MethodError,
    PrecisionError,
    RangeWarning,
    ReadingWarning,
)
from precise_entropy.frozen import FrozenDensity, density
from precise_entropy.harness import CheckResult, certify, check_file, search_worst
from precise_entropy.harness.coefficients import check_coefficients
from precise_entropy.harness.gauss_rules import check_gauss_rule
from precise_entropy.paper import (
    algorithm_1,
    algorithm_2,
    algorithm_3,
    asymptotic_limit,
    asymptotic_slope,
    density_moment,
    difference_supremum,
    leading_coefficient,
    mutual_energy,
    potential,
    tail_bound,
    tail_bound_b,
    tail_bound_f,
    theorem_1_bound,
    true_remainder,
    try_bound,
    uncertified_algorithm_1,
    uncertified_algorithm_2,
    uncertified_spline_entropy,
    zero_bound,
    zeros,
)
from precise_entropy.polynomials import (
    gegenbauer_entropy,
    hermite_entropy,
    jacobi_entropy,
    laguerre_entropy,
    weight_entropy,
)
from precise_entropy.quantities import QUANTITIES
from precise_entropy.quantum.harmonics import hyperspherical_entropy, spherical_entropy
from precise_entropy.quantum.hydrogen import hydrogen_momentum_entropy, hydrogen_position_entropy
from precise_entropy.quantum.oscillator import oscillator_3d_entropy, oscillator_entropy
from precise_entropy.quantum.uncertainty import uncertainty
from precise_entropy.recurrence import Recurrence, read_recurrence, recurrence_entropy
from precise_entropy.released import install_old_paths
from precise_entropy.tables import Table, load_table, make_table, verify_table, write_table
from precise_entropy.tables.shipped import reference_table
from precise_entropy.testing import assert_certified, certified_cases
from precise_entropy.version import __version__
from precise_entropy.weights import Weight
from precise_entropy.weights.coefficients import gauss_rule, weight_coefficients

__all__ = [
    "QUANTITIES",
    "ROUNDING_MODES",
    "BinaryFloatWarning",
    "CheckResult",
    "DivergenceError",
    "DomainError",
    "Enclosure",
    "FrozenDensity",
    "LimitError",
    "MethodError",
    "PrecisionError",
    "RangeWarning",
    "ReadingWarning",
    "Recurrence",
    "Table",
    "Weight",
    "__version__",
    "algorithm_1",
    "algorithm_2",
    "algorithm_3",
    "assert_certified",
    "asymptotic_limit",
    "asymptotic_slope",
    "certified_cases",
    "certify",
    "check_coefficients",
    "check_file",
    "check_gauss_rule",
    "density",
    "density_moment",
    "difference_supremum",
    "gauss_rule",
    "gegenbauer_entropy",
    "hermite_entropy",
    "hydrogen_momentum_entropy",
    "hydrogen_position_entropy",
    "hyperspherical_entropy",
    "jacobi_entropy",
    "laguerre_entropy",
    "leading_coefficient",
    "load_table",
    "make_table",
    "mutual_energy",
    "oscillator_3d_entropy",
    "oscillator_entropy",
    "potential",
    "read_recurrence",
    "recurrence_entropy",
    "reference_table",
    "search_worst",
    "spherical_entropy",
    "tail_bound",
    "tail_bound_b",
    "tail_bound_f",
    "theorem_1_bound",
    "true_remainder",
    "try_bound",
    "uncertainty",
    "uncertified_algorithm_1",
    "uncertified_algorithm_2",
    "uncertified_spline_entropy",
    "verify_table",
    "weight_coefficients",
    "weight_entropy",
    "write_table",
    "zero_bound",
    "zeros",
]

install_old_paths()
