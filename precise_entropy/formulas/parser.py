"""Text to a tree, by recursive descent. Nothing in the text is run."""

import re
from typing import Any, NoReturn

from precise_entropy.balls.exact import exact_number, parse_number
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.functions import FUNCTIONS, exp, raised
from precise_entropy.formulas.tree import ONE, PI, Node, X, add, multiply, number
from precise_entropy.limits import MAX_FORMULA_DEPTH, MAX_FORMULA_LENGTH, MAX_FORMULA_NODES
from precise_entropy.text import printable, shorten

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[A-Za-z_][A-Za-z_0-9]*|\*\*|\S")
_SPELLINGS = {"**": "^", "−": "-", "·": "*", "×": "*", "π": "pi"}
_ATOMS = {"x": X, "pi": PI, "e": exp(ONE)}
_HINTS = {"|": "write abs(...) for a modulus", "²": "write ^2", "³": "write ^3", "√": "write sqrt(...)"}
_SHOWN = 24


def parse(text: str, name: str = "the formula") -> tuple[Node, str]:
    """The tree, and the text in ASCII with no spaces, which parses to the same tree."""
    if len(text) > MAX_FORMULA_LENGTH:
        raise LimitError(f"{name} is past the limit of {MAX_FORMULA_LENGTH} characters")
    parser = _Parser(text, name)
    tree = parser.sum(0)
    if parser.next:
        parser.refuse("this ')' closes nothing" if parser.next == ")" else "an operator such as * is missing")
    return tree, "".join(token for token, _ in parser.tokens)


def sympy_text(expression: Any) -> str:
    """A sympy expression as text in x. Its floats are taken at their binary values, as all floats are."""
    import sympy

    if len(expression.free_symbols) > 1:
        names = ", ".join(sorted(map(str, expression.free_symbols)))
        raise ValueError(f"a formula has one variable, and this has {shorten(names)}")
    changes = {symbol: sympy.Symbol("x") for symbol in expression.free_symbols}
    changes |= {f: sympy.Rational(exact_number(f, "a number")) for f in expression.atoms(sympy.Float)}
    return str(expression.xreplace(changes))


class _Parser:
    def __init__(self, text: str, name: str) -> None:
        self._text, self._name, self._index = text, name, 0
        found = [
            (_SPELLINGS.get(match[0], match[0].lower()), match.start()) for match in _TOKEN.finditer(text)
        ]
        self.tokens = [*found, ("", len(text))]

    @property
    def next(self) -> str:
        return self.tokens[self._index][0]

    def _take(self, *wanted: str) -> str:
        token = self.next if self.next in wanted else ""
        self._index += bool(token)
        return token

    def refuse(self, cause: str) -> NoReturn:
        place = self.tokens[self._index][1]
        before, after = self._text[max(place - _SHOWN, 0) : place], self._text[place : place + _SHOWN]
        shown = printable(f"{before}<here>{after}")
        raise ValueError(f"{self._name}, at character {place + 1} ({shown}): {_HINTS.get(self.next, cause)}")

    def sum(self, depth: int) -> Node:
        terms = [self._product(depth)]
        while sign := self._take("+", "-"):
            terms.append(self._product(depth) * (1 if sign == "+" else -1))
        return _within_limit(add(*terms))

    def _product(self, depth: int) -> Node:
        factors = [self._signed(depth)]
        while operator := self._take("*", "/"):
            factors.append(self._signed(depth) if operator == "*" else ONE / self._signed(depth))
        return multiply(*factors)

    def _signed(self, depth: int) -> Node:
        """A sign binds less tightly than a power, and powers group from the right."""
        if depth > MAX_FORMULA_DEPTH:
            raise LimitError(f"{self._name} is past the limit of {MAX_FORMULA_DEPTH} levels of nesting")
        if sign := self._take("+", "-"):
            return self._signed(depth + 1) * (1 if sign == "+" else -1)
        base = self._atom(depth)
        if not self._take("^"):
            return base
        exponent = self._signed(depth + 1)
        if exponent.rational is None and base.rational is not None and base.rational <= 0:
            raise DomainError(f"{self._name} raises {base.rational} to a power that is not rational")
        return raised(base, exponent)

    def _atom(self, depth: int) -> Node:
        token = self.next
        if re.match(r"\.?[0-9]", token):
            return number(parse_number(self._take(token), f"a number in {self._name}"))
        if self._take(*_ATOMS):
            return _ATOMS[token]
        if self._take(*FUNCTIONS) and self.next != "(":
            self.refuse(f"'(' must follow {token}")
        if not self._take("("):
            if token.isidentifier():
                self.refuse(f"unknown name {shorten(token)!r}; the variable is x, and the constants pi and e")
            self.refuse("a number, x, a function or '(' should be here")
        inner = self.sum(depth + 1)
        if not self._take(")"):
            self.refuse("')' or an operator such as * is missing")
        return FUNCTIONS[token](inner) if token in FUNCTIONS else inner


def _within_limit(tree: Node) -> Node:
    """A function such as tanh holds its argument several times, so a short text can make a large tree."""
    for count, _ in enumerate(tree.walk()):
        if count > MAX_FORMULA_NODES:
            raise LimitError(f"the formula, written out, is past the limit of {MAX_FORMULA_NODES} operations")
    return tree
