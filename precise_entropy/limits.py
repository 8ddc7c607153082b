"""The limits past which a request is refused. docs/limits.md explains them."""

from precise_entropy.errors import LimitError
from precise_entropy.memory import check_memory
from precise_entropy.progress import expect

MAX_DIGITS = 10_000
MAX_INTEGER = 10**100
"""The largest degree or quantum number, and the largest magnitude of a real parameter."""
MAX_PARAMETER_DIGITS = 1_100
"""The most decimal digits in the numerator or the denominator of a parameter."""
MAX_RESULT_EXPONENT = 1_000_000
"""The largest binary exponent of a result that may be huge or tiny, such as a moment or a bound."""
MAX_DIMENSION = 1_000
MAX_FILE_BYTES = 64 * 2**20
"""It holds after decompression too."""
MAX_FILE_LINES = 1_000_000
MAX_FILE_CELLS = 4_000_000
"""The most cells in a spreadsheet or a binary file."""
MAX_NESTING = 32
"""The most levels of lists, groups or compression in a file."""
MAX_TABLE_ROWS = 200_000
MAX_JOBS = 256
MAX_CELL_DIGITS = MAX_DIGITS + 100
"""The most digits, and the largest decimal exponent, of a number in a file."""
MAX_ROWS = 100_000
"""The most rows of a recurrence that are used."""
MAX_RECURRENCE_DEGREE = 500
MAX_TAIL_ROWS = 500
MAX_SUPREMUM_DEGREE = 200
MAX_SUPREMUM_DIGITS = 12
MAX_SYMBOLIC_LAMBDA = 8
MAX_EXACT_LAMBDA = 100
MAX_EXACT_BITS = 2_000_000
MAX_COST = 1_000.0
"""The most work in one evaluation, in the units of the methods' estimates: about a second each."""
MAX_SERIES_BITS = 1_000_000_000
"""The largest power series, as terms times bits."""
WORKER_WAIT_SECONDS = 30
"""How long a cluster may be without a worker, by default."""


def check_cost(
    cost: float, subject: str, advice: str = "a lower degree or fewer digits", memory: float = 0
) -> None:
    """Refuse work by its estimated seconds and bytes, or else announce it."""
    if not cost <= MAX_COST:
        raise LimitError(f"this request is past the limit on cost for {subject}; try {advice}")
    check_memory(memory, advice)
    expect(cost)
