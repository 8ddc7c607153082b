"""Text to a tree, by recursive descent. Nothing in the text is run."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, NoReturn

from precise_entropy.balls.exact import exact_number, parse_number
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.functions import NAMES, OF_ONE, OF_TWO, applied, raised, raised_far
from precise_entropy.formulas.primitives import call, exp, is_partial
from precise_entropy.formulas.tree import ONE, PI, Node, X, add, multiply, number
from precise_entropy.limits import MAX_FORMULA_DEPTH, MAX_FORMULA_LENGTH, MAX_FORMULA_NODES
from precise_entropy.text import printable, shorten

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[A-Za-z_][A-Za-z_0-9]*|\*\*|\S")
_SPELLINGS = {"**": "^", "−": "-", "·": "*", "×": "*", "π": "pi", ";": ","}
_CONSTANTS = {"pi": PI, "e": exp(ONE)}
_HINTS = {"|": "write abs(...) for a modulus", "²": "write ^2", "³": "write ^3", "√": "write sqrt(...)"}
_HINTS |= {"!": "write factorial(...) or gamma(x+1)"}
_IMAGINARY = Node("i")
_SHOWN = 24
_GAMMA_MODULUS = "abs(gamma("


class Scope(NamedTuple):
    """What a text may name in the place of x. The case of a variable matters."""

    variables: Mapping[str, Node]
    functions: Mapping[str, Callable[[list[Node]], Node]]


_OF_X = Scope({"x": X}, {})


def parse(text: str, name: str = "the formula", variable: str = "x") -> tuple[Node, str]:
    """The tree, and the text in x and in ASCII with no spaces, which parses to the same tree."""
    parser = _Parser(text, name, variable)
    return parser.whole(), "".join(token for token, _ in parser.tokens)


def parse_in(scope: Scope, text: str, name: str) -> tuple[Node, list[Node]]:
    """The tree, and each operation in the text that may have no value. The tree may have folded some away."""
    parser = _Parser(text, name, "", scope)
    tree = parser.whole()
    return tree, list(
        dict.fromkeys(node for one in parser.operands for node in one.walk() if is_partial(node))
    )


def _tokens(text: str, name: str = "the formula") -> list[tuple[str, int]]:
    """Each as it was typed, with its place."""
    if len(text) > MAX_FORMULA_LENGTH:
        raise LimitError(f"{name} is past the limit of {MAX_FORMULA_LENGTH} characters")
    if ";" in text and "," in text:  # In max(x;0,5) the comma is most likely a decimal one.
        raise ValueError(f"{name} has both ';' and ','; write decimals with a point, and arguments with ','")
    return [(_SPELLINGS.get(match[0], match[0]), match.start()) for match in _TOKEN.finditer(text)]


def tokens_of(text: str) -> list[str]:
    return [token for token, _ in _tokens(text)]


def free_names(text: str) -> list[str]:
    """Those of no function or constant, in order."""
    tokens = tokens_of(text)
    constants = {"pi", "e", "inf", *OF_ONE, *OF_TWO}
    if _GAMMA_MODULUS in "".join(tokens).lower():
        constants.add("i")
    names = (
        token
        for token, after in pairwise([*tokens, ""])
        if token.isidentifier() and after != "(" and token.lower() not in constants
    )
    return list(dict.fromkeys(names))


def variable_of(text: str, parameters: Collection[str] = ()) -> str:
    """Its free name beside the parameters, if it has exactly one; and else x."""
    names = [name for name in free_names(text) if name not in parameters]
    return names[0] if len(names) == 1 else "x"


def doubts_about(text: str, tree: Node) -> Iterator[str]:
    """Notes on what may be read otherwise than it was meant."""
    tokens = tokens_of(text)
    if found := re.search(r"\^(-?1)/([0-9]+)(?![0-9.^eE])", "".join(tokens)):
        power, divisor = found.groups()
        meaning = f"x/{divisor}" if power == "1" else f"1/({divisor}*x)"
        yield f"x^{power}/{divisor} means {meaning}; for a root, write x^({power}/{divisor})"
    has_spare_comma = tokens.count(",") > sum(token.lower() in OF_TWO for token in tokens)
    if has_spare_comma and re.search(r"(?<![\w.])\d+,\d+(?![\d.])", text):
        yield "a comma between digits parts two arguments; write a decimal with a point"
    if "E" in tokens and tree.is_constant:
        yield "E is the constant 2.718...; if it is the variable, write x"


def sympy_text(expression: Any, parameters: Collection[str] = ()) -> str:
    """A sympy expression as text in x. Its floats are taken at their binary values, as all floats are."""
    import sympy

    variables = [symbol for symbol in expression.free_symbols if str(symbol) not in parameters]
    if len(variables) > 1:
        names = ", ".join(sorted(map(str, variables)))
        raise ValueError(f"a formula has one variable, and this has {shorten(names)}")
    changes = {symbol: sympy.Symbol("x") for symbol in variables}
    changes |= {f: sympy.Rational(exact_number(f, "a number")) for f in expression.atoms(sympy.Float)}
    return str(expression.xreplace(changes))


class _Parser:
    def __init__(self, text: str, name: str, variable: str, scope: Scope = _OF_X) -> None:
        self._text, self._name, self._scope, self._index = text, name, scope, 0
        spelled = {name: name for name in self._scope.variables} | {variable: "x"}
        found = [(spelled.get(token, token.lower()), at) for token, at in _tokens(text, name)]
        self.tokens = [*found, ("", len(text))]
        self._atoms = _CONSTANTS | dict(self._scope.variables)
        self.operands: list[Node] = []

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

    def whole(self) -> Node:
        tree = self.sum(0)
        if self.next:
            self.refuse("this ')' closes nothing" if self.next == ")" else "an operator such as * is missing")
        return tree

    def sum(self, depth: int) -> Node:
        terms = [self._product(depth)]
        while sign := self._take("+", "-"):
            terms.append(self._product(depth) * (1 if sign == "+" else -1))
        return _within_limit(add(*terms))

    def _product(self, depth: int) -> Node:
        factors = [self._signed(depth)]
        while operator := self._take("*", "/"):
            self.operands.append(operand := self._signed(depth))
            factors.append(operand if operator == "*" else ONE / operand)
        self.operands += factors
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
        self.operands += [base, exponent]
        if exponent.rational is None and base.rational is not None and base.rational <= 0:
            raise DomainError(f"{self._name} raises {base.rational} to a power that is not rational")
        return (raised if self._scope is _OF_X else raised_far)(base, exponent)

    def _atom(self, depth: int) -> Node:
        token = self.next
        if re.match(r"\.?[0-9]", token):
            return number(parse_number(self._take(token), f"a number in {self._name}"))
        own = self._scope.functions.get(token)
        is_function = own is not None or token in OF_ONE or token in OF_TWO
        if token in self._atoms and not (is_function and self.tokens[self._index + 1][0] == "("):
            return self._atoms[self._take(token)]
        if (modulus := self._gamma_modulus(depth)) is not None:
            return modulus
        if is_function and self._take(token) and self.next != "(":
            self.refuse(f"'(' must follow {token}")
        if not self._take("("):
            if token.isidentifier() and self.tokens[self._index + 1][0] == "(":
                self.refuse(f"unknown function {shorten(token)!r}; the functions are {NAMES}")
            if token.isidentifier():
                typed = shorten(self._text[self.tokens[self._index][1] :][: len(token)])
                self.refuse(
                    f"unknown name {typed!r}; there is one variable, the constants pi and e, "
                    "and any parameter that --let names"
                )
            self.refuse("a number, x, a function or '(' should be here")
        arguments = [self.sum(depth + 1)]
        while is_function and self._take(","):
            arguments.append(self.sum(depth + 1))
        if self.next != ")":
            self.refuse("')' or an operator such as * is missing")
        found = own(arguments) if own else applied(token, arguments) if is_function else arguments[0]
        if found is None:
            self.refuse(f"{token} takes {'one argument' if token in OF_ONE else 'two arguments'}")
        self._take(")")
        return found

    def _gamma_modulus(self, depth: int) -> Node | None:
        """abs(gamma(a + i*y)) is the one place for the imaginary unit."""
        if self.next != "abs":
            return None
        start, ahead = self._index, [token for token, _ in self.tokens[self._index :]]
        levels = accumulate((token == "(") - (token == ")") for token in ahead[3:])
        inside = ahead[4 : 3 + next((k for k, level in enumerate(levels) if not level), 0)]
        if "".join(ahead[:4]) != _GAMMA_MODULUS or "i" not in inside or "i" in self._atoms:
            return None
        self._index, self._atoms["i"] = start + 4, _IMAGINARY
        argument = self.sum(depth + 1)
        del self._atoms["i"]
        terms = argument.parts if argument.kind == "sum" else (argument,)
        factors = [list(term.parts) if term.kind == "product" else [term] for term in terms]
        shift = add(*(multiply(*some) for some in factors if _IMAGINARY not in some)).rational
        height = add(*(multiply(*_without_one(some)) for some in factors if _IMAGINARY in some))
        if (
            shift is None
            or shift <= 0
            or _IMAGINARY in height.walk()
            or not (self._take(")") and self._take(")"))
        ):
            self.refuse("with i, write abs(gamma(a+i*y)) for a rational a > 0")
        return call("gamma_modulus", height, shift)


def _without_one(factors: list[Node]) -> list[Node]:
    k = factors.index(_IMAGINARY)
    return factors[:k] + factors[k + 1 :]


def _within_limit(tree: Node) -> Node:
    """A function such as tanh holds its argument several times, so a short text can make a large tree."""
    for count, _ in enumerate(tree.walk()):
        if count > MAX_FORMULA_NODES:
            raise LimitError(f"the formula, written out, is past the limit of {MAX_FORMULA_NODES} operations")
    return tree
