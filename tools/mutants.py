"""What a mutant is, and the code in which they are made: all that an enclosure or a verdict trusts."""

import ast
import copy
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "precise_entropy"
TRUSTED = (
    *("balls", "families", "formulas", "integration", "weights", "methods", "densities", "functionals"),
    *("quantum", "recurrence", "paper", "statements", "sweeps", "symbolic/evaluate.py", "harness/verdict.py"),
)
_READS_OR_ESTIMATES = (
    *("balls/cost.py", "balls/ranges.py", "integration/cost.py", "integration/ellipses.py"),
    *("methods/dispatch.py", "methods/base.py", "methods/series/length.py", "methods/phase/peaks.py"),
    *(
        "paper/uncertified.py",
        "paper/interpolation.py",
        "formulas/parser.py",
        "weights/causes.py",
        "functionals/columns.py",
    ),
    *(f"recurrence/{name}.py" for name in ("doubts", "evidence", "reading", "schema", "stored")),
)
"""These choose cost, give what is named uncertified, or read input; no proof rests on them."""
Change = tuple[ast.expr, ast.expr]


@dataclass(frozen=True)
class Function:
    path: Path
    owner: ast.ClassDef | None
    node: ast.FunctionDef

    @property
    def name(self) -> str:
        return f"{self.owner.name}.{self.node.name}" if self.owner else self.node.name


@dataclass(frozen=True)
class Mutant:
    kind: str
    function: Function
    before: ast.expr
    after: ast.expr

    @property
    def name(self) -> str:
        place = f"{self.function.path.relative_to(PACKAGE)} {self.function.name}"
        return f"{place}: {ast.unparse(self.before)} -> {ast.unparse(self.after)}"

    def tree(self) -> ast.Module:
        """A module with this function alone, mutated."""
        mutated: ast.stmt = copy.deepcopy(self.function.node, {id(self.before): copy.deepcopy(self.after)})
        if self.function.owner is not None:
            shell = copy.copy(self.function.owner)
            shell.body = [mutated]
            mutated = shell
        return ast.fix_missing_locations(ast.Module([mutated], []))


def trusted_functions() -> Iterator[Function]:
    for part in TRUSTED:
        for path in [PACKAGE / part] if part.endswith(".py") else sorted((PACKAGE / part).rglob("*.py")):
            if path.relative_to(PACKAGE).as_posix() in _READS_OR_ESTIMATES:
                continue
            for node in ast.parse(path.read_text(encoding="utf-8")).body:
                owner, members = (node, node.body) if isinstance(node, ast.ClassDef) else (None, [node])
                yield from (Function(path, owner, one) for one in members if isinstance(one, ast.FunctionDef))


def distinct(kind: str, function: Function, changes: Iterable[Change]) -> list[Mutant]:
    found = {
        (before.lineno, before.col_offset, ast.unparse(before), ast.unparse(after)): (before, after)
        for before, after in changes
    }
    return [Mutant(kind, function, *change) for key, change in found.items() if key[2] != key[3]]


def called(node: ast.AST) -> str:
    """The last name of the function, if it is a call."""
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""
