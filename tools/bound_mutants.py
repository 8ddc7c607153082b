"""The mutants of the bound code: each drops or shrinks one term or factor of one expression.

General tools swap operators and add 1 to constants, which seldom leaves a bound that is merely too small.

The bound code is every function in a module named `*bounds.py`, and elsewhere each expression that goes into
`plus_minus`, calls such a function, or is named as an error, with the local values that it is built from.
"""

import ast
import re
from collections.abc import Iterator

from mutants import Function, Mutant, called, distinct

_WITH_BOUNDS = (
    *("balls", "families", "formulas", "integration", "weights"),
    *("methods", "functionals", "recurrence", "paper"),
)
_NAMED_AS_ERROR = re.compile(
    r"(?:\w*_)?(?:bound|error|remainder|residual|rounding|deviation|decay|slack|distance)|sizes|norm"
)
_NO_BOUND = re.compile(r"decides_rounding|support_error|uncertified_\w+")
_CHOOSES_COST = re.compile(
    r"\b(?:magnitude|float|math\.\w+|_count|count_for|terms_for|track|range|len|checked_\w+|exact_integer|_shift)\("
)
_COUNTS = {"n", "terms", "count", "nodes", "bits", "length", "degree", "self"}
_UNCHANGED_BY_HALVING = re.compile(r"\w+\(0?\)|arb\.(?:nan|pos_inf)\(\)")


def bound_mutants(function: Function, inequalities: set[str]) -> list[Mutant]:
    node = function.node
    if _NO_BOUND.fullmatch(node.name) or not set(_WITH_BOUNDS) & set(function.path.parts):
        return []
    roots = _values(node) if function.path.stem.endswith("bounds") else _bound_expressions(node, inequalities)
    if function.owner is not None and node.name == "__init__":
        roots += _attributes_in_bounds(function.owner, node, inequalities)
    return distinct("bound", function, _changes(roots))


def _statements(function: ast.FunctionDef) -> list[ast.Assign | ast.AugAssign | ast.Return | ast.Expr]:
    kinds = ast.Assign, ast.AugAssign, ast.Return, ast.Expr
    return [node for node in ast.walk(function) if isinstance(node, kinds) and node.value is not None]


def _values(function: ast.FunctionDef) -> list[ast.expr]:
    """Every value that it computes, and each condition that it checks."""
    tests = [
        node.test for node in ast.walk(function) if isinstance(node, ast.If) and "arb" in ast.unparse(node)
    ]
    return [
        node.value for node in _statements(function) if node.value and not isinstance(node, ast.Expr)
    ] + tests


def _targets(statement: ast.stmt) -> set[str]:
    targets = getattr(statement, "targets", None) or [getattr(statement, "target", ast.Pass())]
    return {node.id for target in targets for node in ast.walk(target) if isinstance(node, ast.Name)}


def _is_error_name(name: str) -> bool:
    return bool(_NAMED_AS_ERROR.fullmatch(name)) and not _NO_BOUND.fullmatch(name)


def _bound_expressions(function: ast.FunctionDef, inequalities: set[str]) -> list[ast.expr]:
    statements = [
        s
        for s in _statements(function)
        if not _CHOOSES_COST.search(ast.unparse(s)) or "plus_minus" in ast.unparse(s)
    ]
    roots: list[ast.expr] = []
    for statement in statements:
        assert statement.value is not None
        calls = [node for node in ast.walk(statement.value) if isinstance(node, ast.Call)]
        added = [call.args[0] for call in calls if called(call).startswith("plus_minus")]
        names = {function.name} if isinstance(statement, ast.Return) else _targets(statement)
        is_bound = any(map(_is_error_name, names)) or any(called(call) in inequalities for call in calls)
        roots += added or [statement.value] * is_bound
    for root in roots:  # The list grows as it is walked.
        used = {node.id for node in ast.walk(root) if isinstance(node, ast.Name)} - _COUNTS
        for statement in statements:
            is_new = statement.value not in roots and "plus_minus" not in ast.unparse(statement)
            if is_new and statement.value and _targets(statement) & used and statement.lineno <= root.lineno:
                roots.append(statement.value)
    return roots


def _attributes_in_bounds(
    owner: ast.ClassDef, init: ast.FunctionDef, inequalities: set[str]
) -> list[ast.expr]:
    """The values that `__init__` stores for the bounds of the other methods."""
    methods = (member for member in owner.body if isinstance(member, ast.FunctionDef))
    text = " ".join(
        ast.unparse(root) for method in methods for root in _bound_expressions(method, inequalities)
    )
    used = set(re.findall(r"self\.\w+", text))
    return [
        statement.value
        for statement in _statements(init)
        if isinstance(statement, ast.Assign)
        and used & set(re.findall(r"self\.\w+", ast.unparse(statement.targets[0])))
    ]


def _changes(roots: list[ast.expr]) -> Iterator[tuple[ast.expr, ast.expr]]:
    for root in roots:
        for part in root.elts if isinstance(root, ast.Tuple) else [root]:
            if isinstance(part, ast.BinOp | ast.Call | ast.Name) and not _UNCHANGED_BY_HALVING.fullmatch(
                ast.unparse(part)
            ):
                yield part, _halved(part)
        for node in ast.walk(root):
            if isinstance(node, ast.expr):
                yield from ((node, replacement) for replacement in _replacements(node))


def _halved(node: ast.expr) -> ast.expr:
    return ast.BinOp(node, ast.Div(), ast.Constant(2))


def _replacements(node: ast.expr) -> Iterator[ast.expr]:
    if isinstance(node, ast.BinOp):
        if isinstance(node.op, ast.Add | ast.Mult):
            yield from (node.left, node.right)
        elif isinstance(node.op, ast.Sub | ast.Div):
            yield node.left
        elif isinstance(node.op, ast.Pow):
            yield from (
                ast.BinOp(node.left, node.op, ast.BinOp(node.right, op, ast.Constant(1)))
                for op in (ast.Add(), ast.Sub())
            )
        if isinstance(node.op, ast.Div):
            yield _halved(node)
    elif (
        isinstance(node, ast.Call)
        and isinstance(node.func, ast.Attribute)
        and node.func.attr in ("max", "min")
    ):
        yield from (node.func.value, node.args[0])
    elif isinstance(node, ast.Call) and called(node) == "abs":
        yield node.args[0]
