"""The cells are taken in order, until each is proved or left, or a point refutes the claim."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from precise_entropy.errors import LimitError, PrecisionError
from precise_entropy.formulas.constants import simplest_between
from precise_entropy.limits import MAX_PROOF_LEVEL, MAX_PROOF_REACH
from precise_entropy.log import logger
from precise_entropy.progress import BudgetError, budgeted, seconds_left, track
from precise_entropy.statements.proving.cells import Portion, ProofCell
from precise_entropy.statements.proving.inequality import Inequality, RangedVariable, length
from precise_entropy.statements.proving.judge import AtPoint, Judge, OnCell
from precise_entropy.statements.proving.models import NoModelError, Store, curve_digits

_MOST_SINGLES = 1_000
"""A range of integers up to this length is proved one value at a time."""
_FEW = 8
_HEAD = 256
"""With no formula for a long range, this many integers are taken in order before later ones are sampled."""
_FAR_SAMPLES, _REAL_SAMPLES = 40, 32
_SEARCH_SHARE = 4
"""What can only be refuted gets one part in this of the budget."""
_NARROW = Fraction(1, 100)


class RefutedError(Exception):
    def __init__(self, point: Mapping[str, Fraction], found: AtPoint, is_first: bool) -> None:
        super().__init__()
        self.point, self.found, self.is_first = point, found, is_first


class Left(NamedTuple):
    cell: ProofCell
    cause: str


class Search:
    """`run` raises `RefutedError`, or leaves in `left` what it has not proved."""

    def __init__(self, claim: Inequality, variables: Sequence[RangedVariable], budget: float) -> None:
        self._claim, self._variables, self._budget = claim, variables, budget
        self._judge = Judge(claim, Store())
        self._pending = [ProofCell()]
        self._sampled: set[tuple[Portion, ...]] = set()
        self.left: list[Left] = []
        self.has_cases = False

    def run(self) -> None:
        try:
            with budgeted(self._budget):
                for cell in track(self._cells(), "cases"):
                    self._pending[-1:] = reversed(self._parts(cell))
        except BudgetError:
            for cell in reversed(self._pending):
                self._leave(cell, f"it needs more than the budget of {self._budget:g} s")

    def _cells(self) -> Iterator[ProofCell]:
        while self._pending:
            yield self._pending[-1]

    def _leave(self, cell: ProofCell, cause: str) -> list[ProofCell]:
        while self.left and self.left[-1].cause == cause and (both := self.left[-1].cell.joined(cell)):
            cell, _ = both, self.left.pop()
        self.left.append(Left(cell, cause))
        return []

    def _parts(self, cell: ProofCell) -> list[ProofCell]:
        """The cells that take its place, in order. There are none once it is proved or left."""
        opened = len(cell.portions)
        integers = [one for one in cell.varying if one.variable.is_integer]
        is_outer = any(variable.is_integer for variable in self._variables[opened:])
        if integers and (is_outer or length(*integers[0].whole) <= _MOST_SINGLES):
            return self._one_by_one(cell, integers[0])
        if opened < len(self._variables):
            return self._opened(cell, self._variables[opened])
        self.has_cases = True
        if not cell.varying:
            found = self._try(cell.corner, is_in_order=True)
            return [] if found.sign == 1 else self._leave(cell, found.cause)
        if integers and length(integers[0].lower, integers[0].upper) < _FEW:
            return cell.split(integers[0], integers[0].lower)
        if (
            all(one.whole == (one.lower, one.upper) for one in cell.varying if one not in integers)
            and not cell.level
        ):
            self._try_corners(cell)
        logger.info("prove: %s at level %d", ", ".join(one.text for one in cell.portions), cell.level)
        try:
            found_on_cell = self._judge.on_cell(cell)
        except NoModelError as error:
            return self._without_model(cell, error)
        return [] if found_on_cell.holds else self._refined(cell, found_on_cell)

    def _one_by_one(self, cell: ProofCell, portion: Portion) -> list[ProofCell]:
        if portion.upper is None and self._has_searched_enough(portion):
            return self._leave(
                cell, "only the last range of integers may be endless, and no other may depend on it"
            )
        return cell.split(portion, portion.lower)

    def _has_searched_enough(self, portion: Portion) -> bool:
        is_late = self._budget - seconds_left() > self._budget / _SEARCH_SHARE
        return is_late or portion.lower - portion.whole[0] > _HEAD

    def _opened(self, cell: ProofCell, variable: RangedVariable) -> list[ProofCell]:
        if needed := [one for one in cell.varying if one.variable.name in variable.needs]:
            return self._one_by_one(cell, needed[0])
        lower, upper = variable.ends(cell.corner)
        if upper is not None and upper < lower:
            return []
        return [ProofCell((*cell.portions, Portion(variable, lower, upper, (lower, upper))))]

    def _try(self, point: Mapping[str, Fraction], is_in_order: bool = False) -> AtPoint:
        found = self._judge.at_point(point)
        if found.sign == -1 or (found.sign == 0 and self._claim.is_strict):
            is_counted = all(one.is_integer or one.lower == one.upper for one in self._variables)
            raise RefutedError(point, found, is_in_order and is_counted and not self.left)
        return found

    def _try_corners(self, cell: ProofCell) -> None:
        """A domain is left at an end, if at all, and a claim is most often false there."""
        reals = [one for one in cell.varying if not one.variable.is_integer]
        for ends in product(*([one.lower] if one.upper is None else [one.lower, one.upper] for one in reals)):
            if ends:
                self._try(
                    cell.corner | {one.variable.name: end for one, end in zip(reals, ends, strict=True)}
                )

    def _try_inside(self, cell: ProofCell, reach: Fraction) -> AtPoint:
        """At the simplest point within that share of each real portion from its middle."""
        point = cell.corner
        for one in cell.varying:
            if one.upper is not None and not one.variable.is_integer:
                middle, slack = (one.lower + one.upper) / 2, (one.upper - one.lower) * reach
                point[one.variable.name] = simplest_between(middle - slack, middle + slack)
        return self._try(point)

    def _refined(self, cell: ProofCell, found: OnCell) -> list[ProofCell]:
        widest = max(cell.varying, key=lambda one: one.share)
        is_real = not any(one.variable.is_integer for one in cell.varying)
        if found.may_fail and is_real:
            self._try_inside(cell, Fraction(1, 8))
        if widest.upper is None and widest.lower > MAX_PROOF_REACH:
            return self._leave(
                cell, "the claim is false or open for the largest values, which are out of reach"
            )
        is_tiny = not widest.variable.is_integer and widest.share * 10 ** curve_digits(cell.level) < 1
        if not found.is_blurred and not is_tiny:
            halves = cell.split(widest)
            if is_real:  # The first half may hold only the edge of a part where the claim fails.
                self._try_inside(halves[1], Fraction(1, 8))
            return halves
        if cell.level < MAX_PROOF_LEVEL - (widest.share > _NARROW):  # The last level is slow on a wide cell.
            return [cell.finer()]
        if any(one.upper is None for one in cell.varying):
            return self._without_model(
                cell, NoModelError("the sign of the difference at infinity is open", True)
            )
        if not is_real:
            return cell.split(widest)
        at_simplest = self._try_inside(cell, Fraction(1, 2))
        cause = "the two sides may be equal there, or have no value"
        return self._leave(cell, at_simplest.cause if at_simplest.sign == 0 else cause)

    def _without_model(self, cell: ProofCell, error: NoModelError) -> list[ProofCell]:
        first = cell.varying[0]
        if not error.is_lasting:
            if first.variable.is_integer and first.lower <= MAX_PROOF_REACH:
                return cell.split(first)
            return self._refined(cell, OnCell(holds=False, may_fail=True))
        if not first.variable.is_integer:
            endless = next((one for one in cell.varying if one.upper is None), None)
            if endless and endless.lower == endless.whole[0]:
                return cell.split(endless)
            self._sample(cell, endless or max(cell.varying, key=lambda one: one.share))
            return self._leave(cell, str(error))
        if not self._has_searched_enough(first):
            return cell.split(first, first.lower)
        key = cell.having(first.at(first.whole[0])).portions
        if key not in self._sampled:
            self._sampled.add(key)
            self._sample(cell, first._replace(upper=first.whole[1]))
        return self._leave(cell, str(error)) if first.upper is None else cell.split(first, first.lower)

    def _sample(self, cell: ProofCell, portion: Portion) -> None:
        """It can only refute. A failure at an integer is traced back to one that follows a success."""
        name, last_good = portion.variable.name, portion.lower - 1
        with suppress(LimitError, PrecisionError, BudgetError), budgeted(self._budget / _SEARCH_SHARE):
            for value in track(_samples(portion), "samples"):
                try:
                    self._try(cell.corner | {name: value})
                except RefutedError as refutation:
                    raise (
                        self._traced(refutation, name, last_good)
                        if portion.variable.is_integer
                        else refutation
                    ) from None
                last_good = value

    def _traced(self, refutation: RefutedError, name: str, good: Fraction) -> RefutedError:
        with suppress(BudgetError):
            while refutation.point[name] - good > 1:
                middle = Fraction((good + refutation.point[name]) // 2)
                try:
                    self._try({**refutation.point, name: middle})
                    good = middle
                except RefutedError as earlier:
                    refutation = earlier
        return refutation


def _samples(portion: Portion) -> list[Fraction]:
    lower, upper = portion.lower, portion.upper
    if upper is not None and not portion.variable.is_integer:
        return [lower + (upper - lower) * k / _REAL_SAMPLES for k in range(1, _REAL_SAMPLES)]
    values = (lower + k + (_FEW << k) for k in range(_FAR_SAMPLES))  # Of both parities
    return [value for value in values if upper is None or value < upper] + ([] if upper is None else [upper])
