"""The cells of a row of entropies as claims: one for each column of values."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from precise_entropy.balls.exact import Numbers
from precise_entropy.balls.rounding import decimal_exponent
from precise_entropy.errors import DivergenceError, DomainError
from precise_entropy.files.cells import read_number
from precise_entropy.files.rows import Row
from precise_entropy.harness.claim import Claim, Standard, claim_from_cells
from precise_entropy.quantities import Parameter, Quantity, Value, Values
from precise_entropy.quantities.states import ORBITAL_LETTERS, state_numbers
from precise_entropy.reading.ledger import Cell, Ledger, Role
from precise_entropy.reading.schema import Block, Series
from precise_entropy.text import shorten


def stored_parameter(parameter: Parameter, given: Numbers, standard: Standard) -> Value:
    """A decimal stands for the float that it rounds to. An integer parameter and a ratio are exact."""
    if parameter.kind in ("integers", "column") or not isinstance(given, str):
        return parameter.parse(given, warn=False)
    text = given if given == given.strip() else given.strip()  # A binary cell must stay one.
    if parameter.name == "l" and text.lower() in ORBITAL_LETTERS:
        return ORBITAL_LETTERS[text.lower()]
    printed = read_number(text, parameter.name)
    value = parameter.parse(printed.value)
    if parameter.kind == "integer" or printed.unit is None:
        return value
    stored = standard.stored(printed.value)
    if stored is None:
        raise ValueError(f"{parameter.name} overflows {standard.number_format}")
    return stored


@dataclass(frozen=True)
class ClaimReader:
    quantity: Quantity
    standard: Standard
    constants: Mapping[str, Value]
    is_exact: bool
    """Whether the parameters and the bars are exact, as in our own tables, and not prints of floats."""

    def submit(self, block: Block, ledger: Ledger[Claim], stored_digits: int | None) -> int:
        """Return the count of the empty cells of a wide table in which no value is due.

        `stored_digits` are those to which the file has rounded its floats, if it has.
        """
        columns, left_out = block.columns, 0
        for row in block.rows:
            for series in columns.series:
                place = block.place(row, series)
                try:
                    if len(row.cells) > (width := len(columns.headings)):
                        raise ValueError(
                            f"the row has {len(row.cells)} cells, and only {width} columns are named"
                        )
                    texts = {role: row.cell(k) for role, k in series.positions.items()}
                    parameters = self._parameters(row, block, series)
                    claim = claim_from_cells(row.line, parameters, texts, self.standard, self.is_exact)
                except ValueError as error:
                    raise type(error)(f"{place}: {error}") from None
                if stored_digits and claim.printed and claim.printed.value and claim.printed.unit:
                    last = decimal_exponent(abs(claim.printed.value)) + 1 - stored_digits
                    claim = replace(claim, slack=Fraction(10) ** last / 2)
                value = [Cell(row, k) for role, k in series.positions.items() if role == "value"]
                ledger.enter(
                    Role.BAR, (Cell(row, k) for role, k in series.positions.items() if role != "value")
                )
                if columns.is_wide and claim.printed is None and not self._is_in_domain(claim):
                    ledger.enter(Role.SETTING, value)
                    left_out += 1
                else:
                    ledger.submit(
                        claim if place == f"line {row.line}" else replace(claim, place=place), value
                    )
        return left_out

    def _is_in_domain(self, claim: Claim) -> bool:
        try:
            self.quantity.prepare(*claim.parameters)
        except DivergenceError:
            return "nan" in claim.text.lower()  # Where the value is infinite, a blank or inf is right.
        except DomainError:
            return False
        return True

    def _parameters(self, row: Row, block: Block, series: Series) -> Values:
        cells = {name: row.cell(k) for name, k in block.columns.keys.items()}
        label = cells.pop("state", None)
        labelled = {} if label is None else state_numbers(label, self.quantity.variant.is_real)
        standard = Standard("printed") if self.is_exact else self.standard
        texts, values = block.settings | series.settings | cells, []
        for parameter in self.quantity.parameters:
            name, value = parameter.name, self.constants.get(parameter.name)
            if value is None and name in texts:
                value = stored_parameter(parameter, texts[name], standard)
            if name in labelled:
                if value not in (None, int(labelled[name])):
                    raise ValueError(
                        f"the state {shorten(str(label))!r} has {name} = {labelled[name]}, not {value}"
                    )
                value = int(labelled[name])
            elif value is None and name == "m" and labelled.get("l") == "0":
                value = 0
            elif value is None and parameter.default is None:
                raise ValueError(f"nothing gives {name} for this row; fix it with --set")
            values.append(parameter.default or 0 if value is None else value)
        if "m" not in self.quantity.names and abs(int(labelled.get("m", 0))) > int(labelled.get("l", 0)):
            raise ValueError(f"the state {shorten(str(label))!r} has |m| above l")
        return tuple(values)
