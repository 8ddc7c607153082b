"""Mutants that leave each bound's formula alone, and break what its proof takes for granted.

- guard: a check that refuses is dropped or loosened, or a condition loses one of its parts.
- argument: a bound gets 0 for an argument, or ten times a distance; or a range, or a loop that adds up
  errors, skips a turn.
- rounding: an end, a floor or a mode of rounding goes the other way, or to nearest.
"""

import ast
import copy
import re
from collections.abc import Iterator
from os.path import commonpath
from pathlib import Path

from mutants import Change, Function, Mutant, called, distinct

_COST_FUNCTION = re.compile(
    r".*(?:cost|memory|_work|estimat|guess|obstacle|text|explain|_bits|terms_for|count_for|__repr__|uncertified).*"
)
_NO_PROOF = {
    *(
        "_warn_if_rounded",
        "_reason_at_ceiling",
        "formatted",
        "Chart.place",
        "Kernel.__str__",
        "Survey._probe",
    ),
    *("_roles", "_extent", "_length", "clamped_magnitude", "retried", "_simple_points", "_has_rows"),
    *("ChartedWeight.centre", "Plan.of", "_is_lasting", "_rows_exponent", "rows_used", "Scale.note"),
    *(
        "JacobiDistribution.size",
        "LaguerreDistribution.size",
        "Combination.check",
        "first_digits",
        "_Planner.__init__",
    ),
}
"""These word a message or a plot, or make a choice for which the proof holds either way."""
_SAYS_COST = re.compile(r"chooses? costs? only|choosing costs only|^A guess|^About |Floats choose")
_COST_EXPRESSION = re.compile(
    r"MAX_|magnitude\(|log2\(|float\(|math\.(?:log|sqrt|inf)|bit_length|\b\w*bits\b|precision|needed|isinstance"
)
_REFUSAL = re.compile(
    r"raise (?:Step|Undecided\w*|Precision|Domain|Divergence|error)|return .*(?:nan\(|None|False)"
)
_IS_DISCRETE = re.compile(r"^0 |[ -][01]$|len\(|degree")
_NO_VALUE = re.compile(r"arb\.nan\(\)|complex_nan\(\)|None")
_TAKES_HYPOTHESES = {
    *("gauss_legendre", "tail", "integral", "has_moment", "require_moment", "on_sector", "largest"),
    *("log_modulus", "deviation", "radians"),
}
"""Beside the functions of the modules `*bounds.py`."""
_RECORDS = {
    "Growth": ["slope", "positive", "negative", "to_zero", "to_end"],
    "State": ["", "", "", "wronskian"],
    "Region": ["start"],
}
_NUMBER = re.compile(r"arb|acb|int|Fraction|Rational|float")
_BETTER_IF_LARGE = re.compile(r"distance|to_zero|to_end|rho|semi_major|start|rate|least|nodes|\w*terms|depth")
_NAMED_AS_ERROR = re.compile(r"(?:\w*_)?(?:bound|error|remainder|rest|largest)s?")
Signatures = dict[str, list[str]]
"""The parameters of each bound, with no name for one that is not a number."""
_OTHER_WAY = {
    "lower": ("upper",),
    "upper": ("lower",),
    "abs_lower": ("abs_upper",),
    "abs_upper": ("abs_lower",),
    "floor": ("ceil",),
    "ceil": ("floor",),
}
_MODES = {
    "down": "nearest",
    "up": "nearest",
    "round_floor": "round_nearest",
    "round_ceiling": "round_nearest",
}


def signatures_of_bounds(functions: list[Function]) -> dict[Path, Signatures]:
    """For each module. Where bounds share a name, it takes the one that is nearest to it."""

    def parameters(function: Function) -> list[str]:
        given = [one for one in function.node.args.args if one.annotation]
        return [one.arg if _NUMBER.fullmatch(ast.unparse(one.annotation)) else "" for one in given]

    bounds = [
        one for one in functions if one.path.stem.endswith("bounds") or one.node.name in _TAKES_HYPOTHESES
    ]
    return {
        path: _RECORDS
        | {
            one.node.name: parameters(one)
            for one in sorted(bounds, key=lambda one: len(commonpath([one.path, path])))
        }
        for path in {one.path for one in functions}
    }


def hypothesis_mutants(function: Function, signatures: Signatures) -> list[Mutant]:
    node = function.node
    says_cost = _SAYS_COST.search(ast.get_docstring(node) or "")
    if says_cost or _COST_FUNCTION.fullmatch(node.name) or function.name in _NO_PROOF:
        return []
    return [
        *distinct("guard", function, _guards(node)),
        *distinct("argument", function, _arguments(node, signatures)),
        *distinct("rounding", function, _roundings(node)),
    ]


def _walk(node: ast.AST) -> Iterator[ast.AST]:
    """Without messages, assertions and annotations."""
    yield node
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            is_code = isinstance(child, ast.AST) and name not in ("annotation", "returns", "decorator_list")
            if is_code and not isinstance(child, ast.Raise | ast.Assert | ast.JoinedStr | ast.arguments):
                yield from _walk(child)


def _is_about_cost(node: ast.AST) -> bool:
    return bool(_COST_EXPRESSION.search(ast.unparse(node)))


def _guards(function: ast.FunctionDef) -> Iterator[Change]:
    for node in _walk(function):
        if isinstance(node, ast.If | ast.IfExp) and not _is_about_cost(node.test):
            refuses_if = _refusing_truth(node)
            if refuses_if is not None and not re.fullmatch(r"[\w.]+ is (not )?None", ast.unparse(node.test)):
                yield node.test, ast.Constant(not refuses_if)
                yield from _loosened(node.test, not refuses_if)
            if (
                refuses_if is not None
                or not isinstance(node.body, list)
                or not isinstance(node.body[-1], ast.Raise)
            ):
                yield from _without_a_part(node.test)
        elif isinstance(node, ast.Assign | ast.Return) and node.value and not _is_about_cost(node.value):
            yield from _without_a_part(node.value)


def _refusing_truth(node: ast.If | ast.IfExp) -> bool | None:
    """The value of its test at which it refuses; None if it is no guard."""
    if isinstance(node, ast.If):
        return True if _REFUSAL.match(ast.unparse(node.body[-1])) else None
    for truth, branch in ((True, node.body), (False, node.orelse)):
        if _NO_VALUE.fullmatch(ast.unparse(branch)):
            return truth
    return None


def _without_a_part(test: ast.expr) -> Iterator[Change]:
    if isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
        yield from _without_a_part(test.operand)
    elif isinstance(test, ast.BoolOp):
        for k, part in enumerate(test.values):
            rest = test.values[:k] + test.values[k + 1 :]
            if not re.fullmatch(r"[\w.]+ is (not )?None|\d+|Fraction\(\d\)|arb\(\d\)", ast.unparse(part)):
                yield test, ast.BoolOp(test.op, rest) if rest[1:] else rest[0]
            yield from _without_a_part(part)
    elif isinstance(test, ast.Compare) and len(test.ops) == 2:
        first, middle, last = test.left, *test.comparators
        yield test, ast.Compare(first, test.ops[:1], [middle])
        yield test, ast.Compare(middle, test.ops[1:], [last])


def _loosened(test: ast.expr, passes_if: bool) -> Iterator[Change]:
    """In an inequality between two sizes, the side that lets it pass is doubled."""
    if isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
        yield from _loosened(test.operand, not passes_if)
    elif isinstance(test, ast.BoolOp):
        for part in test.values:
            yield from _loosened(part, passes_if)
    elif isinstance(test, ast.Compare) and len(test.ops) == 1:
        is_less = isinstance(test.ops[0], ast.Lt | ast.LtE)
        sides = [test.left, test.comparators[0]]
        if (is_less or isinstance(test.ops[0], ast.Gt | ast.GtE)) and not _IS_DISCRETE.search(
            ast.unparse(test)
        ):
            sides[is_less == passes_if] = _times(sides[is_less == passes_if], 2)
            yield test, ast.Compare(sides[0], test.ops, sides[1:])


def _times(node: ast.expr, factor: int) -> ast.expr:
    return ast.BinOp(node, ast.Mult(), ast.Constant(factor))


def _arguments(function: ast.FunctionDef, signatures: Signatures) -> Iterator[Change]:
    ranges, costly = _ranges_of_checks(function), _in_choices_of_cost(function)
    for loop in _loops_over_errors(function):
        yield loop, ast.parse(f"list({ast.unparse(loop)})[:-1]", mode="eval").body
    for node in _walk(function):
        if not isinstance(node, ast.Call) or node in costly:
            continue
        if called(node) in signatures and not any(isinstance(one, ast.Starred) for one in node.args):
            for name, argument in zip(signatures[called(node)], node.args, strict=False):
                if (
                    name
                    and not _is_about_cost(argument)
                    and ast.unparse(argument) not in ("0", "arb(0)", "FAR")
                ):
                    yield argument, _times(argument, 10 if _BETTER_IF_LARGE.fullmatch(name) else 0)
        elif node in ranges and not _is_about_cost(node):
            start, stop = (ast.Constant(0), *node.args)[-2:]
            one = ast.Constant(1)
            for ends in ([ast.BinOp(start, ast.Add(), one), stop], [start, ast.BinOp(stop, ast.Sub(), one)]):
                yield node, ast.Call(node.func, ends, [])


def _loops_over_errors(function: ast.FunctionDef) -> Iterator[ast.expr]:
    """What a comprehension runs over, in a function or a value that is named as an error."""
    named = [
        node
        for node in _walk(function)
        if isinstance(node, ast.Assign) and _NAMED_AS_ERROR.fullmatch(ast.unparse(node.targets[0]))
    ]
    for root in [function] if _NAMED_AS_ERROR.fullmatch(function.name) else named:
        loops = (node.iter for node in _walk(root) if isinstance(node, ast.comprehension))
        yield from (loop for loop in loops if called(loop) != "range")


def _ranges_of_checks(function: ast.FunctionDef) -> list[ast.AST]:
    """Each range with no step, but those that only count the tries."""
    counters = [
        loop.iter for loop in _walk(function) if isinstance(loop, ast.For) and ast.unparse(loop.target) == "_"
    ]
    return [
        node
        for node in _walk(function)
        if isinstance(node, ast.Call)
        and called(node) == "range"
        and len(node.args) < 3
        and node not in counters
    ]


def _in_choices_of_cost(function: ast.FunctionDef) -> set[ast.AST]:
    """All that is inside an estimate in floats, or a count that is rounded from one."""
    estimates = [
        node
        for node in _walk(function)
        if called(node) in ("magnitude", "clamped_magnitude", "log2", "float")
    ]
    statements = (
        node
        for node in _walk(function)
        if isinstance(node, ast.Assign | ast.AugAssign | ast.Return | ast.withitem)
    )
    for statement in filter(_is_about_cost, statements):
        estimates += [node for node in ast.walk(statement) if called(node) in ("floor", "ceil")]
    return {inner for node in estimates for inner in ast.walk(node)}


def _roundings(function: ast.FunctionDef) -> Iterator[Change]:
    costly = _in_choices_of_cost(function)
    for node in _walk(function):
        if node in costly or (
            isinstance(node, ast.Subscript) and ast.unparse(node.value).endswith(".mid())")
        ):
            continue
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Load):
            for name in _OTHER_WAY.get(node.attr, ()):
                yield node, ast.Attribute(node.value, name, ast.Load())
        if isinstance(node, ast.Subscript) and called(node.value) in ("endpoints", "_ends"):
            other = copy.copy(node)
            other.slice = ast.BinOp(ast.Constant(1), ast.Sub(), node.slice)
            yield node, other
        elif isinstance(node, ast.Constant) and node.value in _MODES:
            yield node, ast.Constant(_MODES[str(node.value)])
        elif isinstance(node, ast.Name | ast.Attribute) and (text := ast.unparse(node)).endswith(
            tuple(_MODES)[2:]
        ):
            yield node, ast.parse(re.sub("round_.*", "round_nearest", text), mode="eval").body
