"""Every limit past which a request is refused or a search gives up.

docs/reference/limits.md explains them.
"""

from fractions import Fraction

# Numbers
MAX_DIGITS = 10_000
MAX_INTEGER = 10**100
"""The largest degree or quantum number, and the largest magnitude of a real parameter."""
MAX_PARAMETER_DIGITS = 1_100
"""The most decimal digits in the numerator or the denominator of a parameter."""
MAX_BINARY_LENGTH = 8 * (MAX_DIGITS + MAX_PARAMETER_DIGITS)
"""The largest sum of the bits and the exponent of a float or a ball that is given."""
MAX_RESULT_EXPONENT = 1_000_000
"""The largest binary exponent of a result that may be huge or tiny, such as a moment or a bound."""
MAX_DIMENSION = 1_000
MAX_ORDER = 1_000
"""The largest order of Rényi's entropy."""
MAX_POINT_BITS = 500_000
"""For a density at a point: the degree, times the bits of the point and of a row of the recurrence."""

# Work and memory
MAX_COST = 1_000.0
"""The most work in one evaluation, in the units of the methods' estimates: about a second each."""
MAX_SERIES_BITS = 1_000_000_000
"""The largest power series, as terms times bits."""
MAX_MATRIX_BYTES = 2**31
MAX_JOBS = 256
WORKER_WAIT_SECONDS = 30
"""How long a cluster may be without a worker, by default."""

# Files and tables
MAX_FILE_BYTES = 64 * 2**20
"""It holds after decompression too."""
MAX_FILE_LINES = 1_000_000
MAX_FILE_CELLS = 4_000_000
"""The most cells in a file of any kind."""
MAX_NESTING = 32
"""The most levels of lists, groups or compression in a file."""
MAX_CELL_DIGITS = MAX_DIGITS + 100
"""The most digits, and the largest decimal exponent, of a number in a file."""
MAX_TABLE_ROWS = 200_000
MAX_COMBINATIONS = 4 * MAX_TABLE_ROWS
"""Of a grid's values, those outside the domain included."""

# Recurrences
MAX_ROWS = 100_000
"""The most rows of a recurrence that are used."""
MAX_RECURRENCE_DEGREE = 500
MAX_GAUSS_WORK = 1_000_000
"""The most rows times the degree that the method `gauss` uses."""
MAX_GRID_WORK = 5_000_000_000
"""The most rows times the degree times the squared bits of its grid."""
MAX_GRID_BITS = 1_000
MAX_MATRIX_ROWS = 1_000
MAX_TAIL_ROWS = 500
MAX_TAIL_BITS = MAX_SERIES_BITS // 10
"""The largest series of a constant tail, as terms times bits."""

# Weights
MAX_WEIGHT_DEGREE = 1_000
MAX_WEIGHT_PARTS = 100
"""The most intervals, and the most singular points."""
MAX_NAMED_PARAMETERS = 12
MAX_LISTED_MASSES = 2_000
MAX_LATTICE_DEPTH = 18
"""A formula is summed over at most 2^depth integers, towards each infinite end."""
MAX_FORMULA_LENGTH = 2_000
MAX_FORMULA_DEPTH = 30
MAX_FORMULA_NODES = 2_000
MAX_DERIVATIVE_TERMS = 300
MAX_FORMULA_EXPONENT = 1_000
MAX_FORMULA_DEGREE = 100
"""A longer polynomial is not multiplied out."""
MAX_FUNCTION_ORDER = 100
"""For expint, besseli and besselk."""
MAX_EXACT_FACTORIAL = 1_000
MAX_GAMMA_SHIFT = 1_000
"""How far left of 0 gamma is bounded on a box."""
MAX_FORMULA_BITS = 16_384
MAX_COEFFICIENT_DIGITS = 200_000
"""In the numerator or the denominator of a recurrence's coefficient or a moment."""

# States from a potential or a wave function
MAX_STATE_LEVEL = 200
MAX_STATE_ORBITAL = 50
MAX_STATE_DIGITS = 300
MAX_STATE_BITS = 1_400
"""The most that a state is solved to. An order q below 1/2 takes 1/(2q) times the bits of its digits."""
MAX_STATE_DISCS = 4_000
MAX_STATE_SHOTS = 400
MAX_STATE_DERIVATIVES = 16
"""An order q in momentum takes about D/(2q) of them."""
MAX_STATE_BANDS = 4_000
MAX_STATE_PERIODS = 3_000
"""The most waves of a tail in momentum that are integrated one by one."""
MAX_STATE_PATCHES = 200_000

# The paper's objects and exact forms
MIN_EPSILON = Fraction(1, 10**90)
MAX_SUPREMUM_DEGREE = 200
MAX_SUPREMUM_DIGITS = 12
MAX_SYMBOLIC_LAMBDA = 8
MAX_SYMBOLIC_TERMS = 10_000
"""The most terms of a sum or a product that an exact form is evaluated with."""
MAX_EXACT_LAMBDA = 100
MAX_EXACT_BITS = 2_000_000

# Statements over ranges
MAX_CURVE_VALUES = 20_000
MAX_PIECE_VALUES = 250
"""A piece of a curve that needs more is split, unless its digits alone need them."""
MAX_SLOPE_LAMBDA = 12
"""For the curve of the asymptotic slope, whose bound grows like exp(6λ²)."""
MAX_BALL_VALUES = 200
"""The most values that are spent on narrowing the result for a parameter that is a ball."""
MAX_EXPANSION_TERMS = 200
MAX_FIT_VALUES = 1_000
"""The most values through which one polynomial in 1/N is laid."""
PROOF_SECONDS = 60
"""The budget of a proof, by default."""
MAX_PROOF_VARIABLES = 12
MAX_PROOF_LEVEL = 3
"""A proof doubles its digits this many times, from 20 for single values and 10 for curves."""
MAX_PROOF_REACH = 10**90
"""An endless range is cut into finite parts up to here. What lies beyond must be proved in one piece."""

# The ceilings of loops. At one, the result is wide, undecided or a `PrecisionError`, and never wrong.
PRECISION_HEADROOM_BITS = 8 * MAX_PARAMETER_DIGITS
"""Room for a value as near a tie as the longest parameter can put it, and for its square."""
MAX_VERDICT_EXTRA_DIGITS = 1_200
MAX_PRECISION_ATTEMPTS = 3
MAX_TIE_BITS = 400_000
"""The longest rational that is built to settle a tie."""
MAX_TIE_DEGREE = 10_000
QUICK_EXACT_TERMS, MAX_EXACT_TERMS = 200, 2_500
"""The most terms of a closed form for ∫ρ^q that is built at once, and of one built to settle a tie."""
MAX_TIE_SUM_TERMS = 300
MAX_GAUSS_NODES = 200_000
MAX_RAY_PIECES = 5_000
MAX_QUADRATURE_STEPS = 100_000
MAX_DISC_HALVINGS = 4_000
MAX_EDGE_STEPS = 100_000
MAX_STEP_TERMS_A_BIT = 2
MAX_PIECE_NODES = 20_000
MAX_LONG_STEPS = 2_000
MAX_PEAK_SPLITS = 5_000
MAX_SECTOR_SHRINKS = 40
MAX_ZERO_ITERATIONS = 200
MAX_MONIC_RAISES = 8
MAX_ZERO_DOUBLINGS = 6
MAX_SPECTRUM_DOUBLINGS = 4
MAX_TRUNCATION_DOUBLINGS = 8
MAX_SUPREMUM_STEPS = 20_000
MAX_IDENTITY_OPERATIONS = 20_000
"""Calcium is not asked whether a longer constant is zero."""
END_DEPTHS = (2, 3, 4, 6, 8, 12, 16, 32, 64, 128)
"""A weight is expanded within 2^-depth of an end, or beyond 2^depth."""
END_TERMS = (2, 4, 8)
MAX_SURVEY_BOXES = 20_000
MAX_WEIGHT_PIECES = 4_000
"""A high degree or precision is allowed more."""
MAX_TAIL_DEPTH = 2**36
"""Pieces reach to within 2^-depth of an end, which serves for exponents down to about 10^-8 − 1."""
MAX_CANCELLED_BITS = 2**15
MAX_MOMENT_ATTEMPTS = 6
WEIGHT_HEADROOM_BITS = 256
"""It stands for `PRECISION_HEADROOM_BITS` for a weight and for the measures other than Shannon's."""
STATE_HEADROOM_BITS = 96
"""For a typed state, the ceiling is this far above the bits asked for."""
MAX_REJECTED_CASES = 2_000
"""A search ends after this many draws in a row that are repeats or outside the domain."""
