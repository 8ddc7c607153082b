"""A file of nodes and weights, judged against the Gauss rule of a weight."""

import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import groupby, pairwise
from typing import ClassVar

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number
from precise_entropy.docstrings import documented
from precise_entropy.files.rows import Document, Row
from precise_entropy.files.source import FilePath
from precise_entropy.harness.claim import Claim, Standard
from precise_entropy.harness.coefficients import cell_claim, judge_pair
from precise_entropy.harness.result import CheckResult
from precise_entropy.quantities import Parameter, Quantity, Values
from precise_entropy.reading.ledger import Cell
from precise_entropy.reading.pair_schema import SUBSCRIPT, PairSchema
from precise_entropy.reading.pairs import Pair, given_names, read_pair
from precise_entropy.reading.schema import Columns
from precise_entropy.recurrence.stored import GAUSS_KIND, stored_heading
from precise_entropy.weights import Weight, checked_weight
from precise_entropy.weights.charted import charted
from precise_entropy.weights.coefficients import GaussRule, gauss_rule

_PARAMETERS = (
    Parameter("k", "integer", "The place of the node, from 0 for the least."),
    Parameter("column", "integer", "1 for the weight."),
)
_NODE = "nodes?|abscissa[es]?|points?|roots?|zeros?|knots?"
_PAIRING_DIGITS = 19
_NEAR = Fraction(1, 100)


@dataclass(frozen=True, kw_only=True)
class _RuleSchema(PairSchema):
    fields = "node", "weight"
    titles = "the list of nodes", "the list of weights"
    noun = "nodes and weights"
    patterns: ClassVar[dict[str, str]] = {
        "node": rf"(?:(?:{_NODE})[-,:(]?)?±?(?:[xtzξ]{SUBSCRIPT})?(?<=.)\)?",
        "weight": rf"(?:(?:weights?|wts?|wgts?)[-,:(]?)?(?:(?:[wahωλ]|lambda|omega){SUBSCRIPT})?(?<=.)\)?",
    }
    file_names = r"node|absc|point|root|zero|(?<![a-z])xs?(?![a-z])", r"weight|(?<![a-z])w(?:ts)?s?(?![a-z])"
    choices = "k", "node", "weight"
    is_ordered = False

    def check_kind(self, document: Document, name: str) -> None:
        if stored_heading(document, name).get("kind", GAUSS_KIND) != GAUSS_KIND:
            raise ValueError(f"{name} holds recurrence coefficients, not a Gauss rule; leave out --gauss")

    def parted(self, rows: list[Row], columns: Columns) -> list[list[Row]]:
        """A column may give the size of each rule, or count its nodes."""
        if not columns.keys:
            return [rows]
        key = columns.keys["k"]
        runs = [list(run) for _, run in groupby(rows, lambda row: row.cell(key))]
        if all(run[0].cell(key) == str(len(run)) for run in runs):
            return runs
        starts = [k for k, row in enumerate(rows) if row.cell(key) == rows[0].cell(key)]
        if rows[0].cell(key) not in ("0", "1") or len(runs) < len(rows) - 1:
            return [rows]
        return [rows[start:end] for start, end in pairwise([*starts, len(rows)])]


@dataclass(frozen=True)
class _TrueRule(Quantity):
    def label(self, values: Values) -> str:
        return f"{'weight' if values[1] else 'node'}_{values[0]}"


@dataclass
class _RuleReferences:
    weight: Weight
    count: int
    known: dict[int, GaussRule] = field(default_factory=dict)

    def rule(self, digits: int) -> GaussRule:
        if digits not in self.known:
            self.known[digits] = gauss_rule(self.weight, self.count, digits=digits)
        return self.known[digits]


@dataclass(frozen=True)
class _Number:
    references: _RuleReferences
    k: int
    column: int

    def check(self, digits: int, method: str) -> None:
        """`gauss_rule` checks its own cost."""

    def enclose(self, digits: int, method: str) -> Enclosure:
        rule = self.references.rule(max(digits, _PAIRING_DIGITS))
        return (rule.weights if self.column else rule.nodes)[self.k]


@documented(OSError)
def check_gauss_rule(
    weight: Weight,
    path: FilePath | Sequence[FilePath],
    *,
    number_format: str = "float64",
    ulps: Number | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    columns: str | Sequence[str] | None = None,
    block: Number | None = None,
    delimiter: str | None = None,
    strict: bool = False,
) -> CheckResult:
    """Judge each node and each weight of a Gauss rule in a file. The nodes may come in any order.

    Parameters
    ----------
    weight : Weight
        The measure that the rule should belong to.
    path : path, or pair of paths
        One file; or one with the nodes and one with the weights.
    columns : str or sequence of str, optional
        The columns in order: `k`, `node`, `weight`, or `_` to skip one.
    block : int, optional
        Which of several rules in the file to read, from 1.

    Returns
    -------
    CheckResult
        It is true if every number passed.

    Raises
    ------
    ValueError
        If the file cannot be understood. The message names the place and the cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("rule.csv").write_text("node,weight\\n3.4142,0.1464\\n0.5858,0.8536\\n")
    >>> pe.check_gauss_rule(pe.Weight("exp(-x)", (0, "inf")), "rule.csv", number_format="printed").passed
    True
    """
    standard, names = Standard.of(number_format, ulps, rtol, atol), given_names(columns)
    if names is not None and "node" not in names:
        raise ValueError("--columns needs node and weight")
    schema = _RuleSchema(given=names, is_judged=True)
    pair: Pair[Claim] = read_pair(path, schema, block, delimiter)
    assert pair.first is not None
    if len(pair.first.cells) != len(pair.second.cells):
        raise ValueError(f"there are {len(pair.first.cells)} nodes, and {len(pair.second.cells)} weights")
    notes: list[str] = []
    rows = _signed(list(zip(pair.first.cells, pair.second.cells, strict=True)))
    nodes = [cell_claim(node, (), standard, text) for node, _, text in rows]
    values = [claim.printed.value if claim.printed else None for claim in nodes]
    references = _RuleReferences(checked_weight(weight), _count(weight, values, pair, notes))
    truths = [node.midpoint for node in references.rule(_PAIRING_DIGITS).nodes]
    first = references.count - len(rows)
    for (node, mass, _), claim, k in zip(rows, nodes, _places(values, truths[first:]), strict=True):
        pair.ledger.submit(replace(claim, parameters=(first + k, 0)), [node])
        pair.ledger.submit(cell_claim(mass, (first + k, 1), standard), [mass])
    definition = f"the Gauss rule of {references.count} nodes for the given weight"
    quantity = _TrueRule("gauss-rule", definition, _PARAMETERS, partial(_Number, references), weight=weight)
    found = judge_pair(quantity, pair, standard, [f"it is read as {definition}", *notes], strict)
    if not found.passed:
        found = _with_cause(found, pair, references.rule(_PAIRING_DIGITS))
    pair.warn(schema)
    return found


def _signed(rows: list[tuple[Cell, Cell]]) -> list[tuple[Cell, Cell, str]]:
    """With the text of each node. A row such as ±0.577 stands for two."""
    found = []
    for node, mass in rows:
        size = node.text.removeprefix("±").strip()
        found += [
            (node, mass, text) for text in ([f"-{size}", size] if node.text.startswith("±") else [node.text])
        ]
    return found


def _count(weight: Weight, nodes: list[Fraction | None], pair: Pair[Claim], notes: list[str]) -> int:
    """The count of the rule's nodes. Tables give only the upper half of a rule that is symmetric about 0."""
    measure = charted(weight)
    is_symmetric = measure.copies == 2 and measure.centre.rational == 0
    if not is_symmetric or not all(node is not None and node >= 0 for node in nodes) or not any(nodes):
        return len(nodes)
    notes.append("no node is negative, so the file is taken as the upper half of a symmetric rule")
    pair.ledger.enter_absent(["the negative nodes and their weights, which are missing"])
    return 2 * len(nodes) - (0 in nodes)


def _places(nodes: list[Fraction | None], truths: list[Fraction]) -> list[int]:
    """A true node for each: the nearest, unless another is nearer to it. So a wrong node fails alone."""
    middles = [(below + above) / 2 for below, above in pairwise(truths)]
    nearest = {row: bisect.bisect(middles, node) for row, node in enumerate(nodes) if node is not None}
    owners: dict[int, int] = {}
    for row in sorted(nearest, key=lambda row: abs((nodes[row] or 0) - truths[nearest[row]])):
        owners.setdefault(nearest[row], row)
    places = {row: k for k, row in owners.items()}
    others = sorted((row for row in range(len(nodes)) if row not in places), key=lambda row: nodes[row] or 0)
    places |= zip(others, (k for k in range(len(truths)) if k not in owners), strict=True)
    return [places[row] for row in range(len(nodes))]


def _with_cause(found: CheckResult, pair: Pair[Claim], rule: GaussRule) -> CheckResult:
    """It asks if the columns seem to be swapped, and says if the weights have another sum than the mass."""
    nodes, masses = (
        sum(
            (
                row.claim.printed.value
                for row in found.rows
                if row.claim.printed and row.claim.parameters[1] == k
            ),
            Fraction(0),
        )
        for k in (0, 1)
    )
    mass = sum(rule.weights[int(str(row.claim.parameters[0]))].midpoint for row in found.rows[::2])
    if abs(masses - mass) <= _NEAR * mass:
        return found
    whole = sum(one.midpoint for one in rule.weights)
    if pair.is_by_order and min(abs(nodes - mass), abs(nodes - whole)) <= _NEAR * mass:
        raise ValueError(
            "the first list adds up to the mass, so it seems to be the weights; give --columns weight,node"
        )
    if (
        all((row.verdict == "pass") == (row.claim.parameters[1] == 0) for row in found.rows)
        and 0 < masses < 1000 * mass
    ):
        cause = (
            f"the weights add up to {float(masses / mass):.6g} times the mass of the weight as it is written"
        )
        return replace(found, causes=[cause])
    return found
