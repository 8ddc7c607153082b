"""Files of recurrence coefficients. docs/reference/coefficients.md lists the layouts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from precise_entropy.balls.exact import Number, exact_number, parse_number
from precise_entropy.balls.rounding import round_significant
from precise_entropy.docstrings import documented
from precise_entropy.files.cells import is_missing
from precise_entropy.files.rows import heading_rows
from precise_entropy.files.source import FilePath
from precise_entropy.limits import MAX_CELL_DIGITS
from precise_entropy.reading.ledger import Cell, Role, number_in
from precise_entropy.reading.pairs import Pair, given_names, read_pair
from precise_entropy.recurrence.coefficients import Recurrence, check_convention
from precise_entropy.recurrence.doubts import doubts_about, question_about
from precise_entropy.recurrence.schema import RecurrenceSchema, stated_convention
from precise_entropy.recurrence.stored import stored_heading
from precise_entropy.text import decimal_text
from precise_entropy.weights.coefficients import SYMBOLS

_SHOWN = 2


@documented(OSError)
def read_recurrence(
    path: FilePath | Sequence[FilePath],
    convention: str | None = None,
    *,
    columns: str | Sequence[str] | None = None,
    block: Number | None = None,
    delimiter: str | None = None,
    first_index: int = 0,
    **options: Any,
) -> Recurrence:
    """Read recurrence coefficients from a file.

    A header that is not understood is quoted in a `ReadingWarning`. If the numbers speak for another reading
    than the default, `columns` is required.

    Parameters
    ----------
    path : path, or pair of paths
        One file; or one with the diagonal and one with the off-diagonal.
    convention : str, optional
        "monic" or "orthonormal". It is needed unless the header says.
    columns : str or sequence of str, optional
        The columns in order: `k`, `alpha`, `beta`, `beta+1`, or `_` to skip one.
    block : int, optional
        Which of several tables in the file to read, from 1.
    first_index : int
        1 if the index column counts from 1.
    **options
        The options of `Recurrence.monic`.

    Returns
    -------
    Recurrence
        Its `notes` show how the file was read.

    Raises
    ------
    ValueError
        If the file cannot be understood. The message names the place and the cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("rows.csv").write_text("k,alpha,beta\\n0,0,1\\n1,0,1/2\\n2,0,1\\n")
    >>> pe.read_recurrence("rows.csv").length
    3
    """
    has_tail = bool(options.get("constant_tail"))
    located = locate_coefficients(path, convention, columns, block, delimiter, first_index, has_tail=has_tail)
    if located.question:
        raise ValueError(located.question)
    pair = located.pair
    diagonal, coupling, cells, shown = _coefficients(located, options)
    pair.ledger.enter_settings(row for document in pair.documents for row in heading_rows(document.rows))
    pair.ledger.enter(Role.PARAMETER, [*(pair.first.cells if pair.first else ()), *pair.second.cells])
    notes = [
        *pair.notes,
        *shown,
        *pair.ledger.skipped_notes("coefficients" + ("" if block is None else " of this block")),
    ]
    notes += [f"not used: {unused}"] if (unused := pair.ledger.unjudged(with_lines=False).summary) else []
    stated = parse_number(located.heading.get("uncertainty", "0"), "the uncertainty", 2 * MAX_CELL_DIGITS)
    if stated > exact_number(options.get("uncertainty", 0), "the uncertainty", warn=False) >= 0:
        options["uncertainty"] = stated
        notes.append("the uncertainty is the one in the file's heading")
    lines = [cell.row.line for cell in cells]
    found = Recurrence.from_columns(
        diagonal, coupling, located.convention, lines=lines, notes=notes, **options
    )
    located.warn()
    return found


@dataclass(frozen=True)
class Located:
    """The cells that hold the coefficients, and what they are."""

    pair: Pair[Any]
    schema: RecurrenceSchema
    convention: str
    is_shifted: bool
    """Whether the off-diagonal starts at k = 1, and not with the mass."""
    heading: dict[str, str]
    """What one of our own files states."""

    @property
    def question(self) -> str:
        is_said = self.schema.given or self.heading
        return "" if is_said else question_about(self.pair, self.schema, self.convention, self.is_shifted)

    def warn(self) -> None:
        self.pair.doubts += list(doubts_about(self.pair, self.schema))
        self.pair.warn(self.schema)


def locate_coefficients(
    path: FilePath | Sequence[FilePath],
    asked: str | None,
    columns: str | Sequence[str] | None = None,
    block: Number | None = None,
    delimiter: str | None = None,
    first_index: int = 0,
    **use: Any,
) -> Located:
    """`asked` is the user's convention, and `use` says what the rows are for, as in `PairSchema`."""
    schema = RecurrenceSchema(given=given_names(columns), convention=asked, first_index=first_index, **use)
    pair = read_pair(path, schema, block, delimiter)
    heading = {key: text for one in pair.documents for key, text in stored_heading(one, "the file").items()}
    suggested = schema.suggested_convention(pair.headings)
    stated = heading.get("convention") or stated_convention(pair.second.label)
    convention = schema.convention or stated or suggested
    check_convention(convention)
    if stated not in (None, convention):
        raise ValueError(f"the file says that its coefficients are {stated}; leave out --convention")
    if suggested not in (None, convention):
        pair.notes.append(
            f"the header suggests {suggested} coefficients; they are read as {convention}, as asked"
        )
    return Located(pair, schema, str(convention), _is_shifted(pair, schema, suggested), heading)


def _is_shifted(pair: Pair[Any], schema: RecurrenceSchema, suggested: str | None) -> bool:
    """By its name, by the lists' own indices, or by their lengths."""
    diagonal, coupling = pair.first, pair.second
    is_shifted = "+1" in ("".join(schema.given) if schema.given else coupling.label.replace(" ", ""))
    if diagonal is None:
        first = coupling.cells[0]
        is_unsaid = not (schema.given or is_shifted or "k" in pair.names)
        if is_unsaid and suggested == "orthonormal" and number_in(first):
            raise first.row.error("this may be a_1 or the mass; give --columns beta+1 or --columns beta")
        return is_shifted
    starts = [
        number_in(one.index[0]) - schema.first_index if one.index else None for one in (diagonal, coupling)
    ]
    lacking = len(diagonal.cells) - len(coupling.cells)
    is_later = starts[1] == 1 and (starts[0] == 0 or (starts[0] is None and lacking > 0))
    for one in (diagonal, coupling) if any(starts) and not is_later else ():
        if one.index and (start := number_in(one.index[0])) != schema.first_index:
            raise ValueError(
                f"the index in {one.where} starts at {start}; if that is row 0, give --first-index {start}"
            )
    is_shorter = (lacking > 0 and starts[1] is None) or (pair.has_own_lengths and not coupling.cells[-1].text)
    if is_shorter and not is_shifted:
        pair.notes.append("the off-diagonal is one shorter, and so starts at k = 1")
    if not 0 <= lacking <= (is_shifted or is_later or is_shorter):
        raise ValueError(
            f"{len(diagonal.cells)} diagonal coefficients ({diagonal.where}) need as many others, "
            f"or one fewer from k = 1, not {len(coupling.cells)} ({coupling.where})"
        )
    return is_shifted or is_later or is_shorter


def _coefficients(
    located: Located, options: dict[str, Any]
) -> tuple[list[Fraction], list[Fraction], list[Cell], list[str]]:
    """The diagonal, the off-diagonal from k = 1, a cell of each row, and notes that show them."""
    pair, schema = located.pair, located.schema
    above, cells = pair.first.cells if pair.first else [], list(pair.second.cells)
    diagonal = list(map(number_in, above))
    mass = None if located.is_shifted else cells.pop(0)
    if located.is_shifted and cells and (is_missing(cells[-1].text) or number_in(cells[-1]) == 0):
        cells.pop()  # It only fills the last row.
    coupling = list(map(number_in, cells))
    # Authors differ on which of a and b is the diagonal.
    is_unclear = schema.field_of(pair.second.label) == "a" and not schema.suggested_convention(pair.headings)
    if is_unclear and not (schema.given or pair.is_by_order) and min(diagonal[1:] + coupling, default=0) > 0:
        cause = (
            f"either of a and b could be the diagonal; call them diagonal and offdiagonal, or {schema.ask}"
        )
        raise pair.header.error(cause) if pair.header else ValueError(cause)
    first, second = SYMBOLS[located.convention]
    shown = [f"{first}_{k} = {_shown(cell)}" for k, cell in enumerate(above[:_SHOWN])]
    shown += [f"{second}_{k} = {_shown(cell)}" for k, cell in enumerate(cells[:_SHOWN], 1)]
    notes = [*([] if above else ["the diagonal is taken as zero"]), f"as used: {', '.join(shown)}"]
    if mass is None or is_missing(mass.text):
        notes.append(f"no number is dropped as the mass: the off-diagonal starts with {second}_1")
    elif number_in(mass) < 0:
        raise mass.row.error("the first off-diagonal value is the mass, and must not be negative")
    else:
        notes.append(
            f"{_shown(mass)} on {mass.row.place} is dropped as the mass; "
            f"if it is {second}_1, give --columns with beta+1"
        )
    if not above:
        diagonal = [Fraction(0)] * (len(coupling) + 1)
    elif len(coupling) == len(diagonal) and schema.has_tail:
        lower, upper = Recurrence.from_columns([0], [0], "monic", interval=options.get("interval")).support
        diagonal.append((lower + upper) / 2)
        notes.append(
            f"the last off-diagonal, {second}_{len(coupling)}, joins the first diagonal entry of the tail"
        )
    elif len(coupling) == len(diagonal):
        coupling.pop()
        notes.append(f"the last off-diagonal, {_shown(cells.pop())}, is not used: its row has no diagonal")
    return diagonal, coupling, [(above or pair.second.cells)[0], *cells], notes


def _shown(cell: Cell) -> str:
    """The number as it was written if that is short and plain, and else its value to 16 digits."""
    if type(cell.text) is str and re.fullmatch(r"[-\d./]{1,20}", cell.text):
        return cell.text
    return re.sub(r"(\.\d+?)0+(?=e|$)", r"\1", decimal_text(round_significant(number_in(cell), 16)))
