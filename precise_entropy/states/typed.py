"""`Potential` and `Wave`: what a user says about a state, parsed."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, ClassVar, Self

from precise_entropy.balls.exact import Number, exact_number
from precise_entropy.errors import DomainError, ReadingWarning
from precise_entropy.formulas.constants import sign
from precise_entropy.formulas.names import checked_names, compact, names_in, with_values
from precise_entropy.formulas.parser import doubts_about, free_names, parse, sympy_text, tokens_of
from precise_entropy.formulas.tree import ONE, ZERO, Node, X
from precise_entropy.text import shorten
from precise_entropy.weights.places import checked_constant, checked_intervals, texts_with_names
from precise_entropy.weights.weight import KEPT_WEIGHTS, Interval


@dataclass(frozen=True, init=False, repr=False)
class TypedState:
    """What `Potential` and `Wave` share. A family, which has parameters, holds only its texts."""

    key: ClassVar[str]
    """Its name as an option, a keyword and a line of a file's heading."""
    words: ClassVar[str]
    formula: str = field(compare=False)
    support: tuple[str, str] = field(compare=False)
    mass: str = field(compare=False)
    parameters: tuple[str, ...] = field(compare=False)
    is_central: bool
    tree: Node
    interval: Interval
    mass_tree: Node
    _family: tuple[object, ...]

    def _read(self, formula: Any, support: Iterable[Any], mass: Any, parameters: str | Iterable[str]) -> None:
        names = checked_names(parameters)
        if "r" in map(str.lower, names) and "R" not in names:
            raise ValueError("r is the radius; give the parameter another name")
        typed = _as_text(formula, names)
        variable = _variable(typed, names)
        pairs = texts_with_names(support, "support", names)
        if len(pairs) != 1:
            raise ValueError(f"the support of {self.words} is one interval, such as -inf inf or 0 inf")
        ((mass_text, _),) = texts_with_names((mass, 0), "mass", names)
        text = compact(typed) if names else "".join(tokens_of(typed))
        self.__dict__.update(
            formula=text, support=pairs[0], mass=mass_text, parameters=names, is_central=variable == "r"
        )
        if names:
            self._read_family()
        else:
            self._read_one(typed, variable)
        for doubt in doubts_about(typed, X if names else self.tree):
            warnings.warn(doubt, ReadingWarning, stacklevel=3)

    def _read_family(self) -> None:
        texts = self.formula, *self.support, self.mass
        for name in self.parameters:
            if not any(name in names_in(text) for text in texts):
                raise ValueError(f"the parameter {name} is not in the formula, its ends or its mass")
        family = *texts, frozenset(self.parameters)
        self.__dict__.update(tree=ZERO, interval=(None, None), mass_tree=ONE, _family=family)

    def _read_one(self, typed: str, variable: str) -> None:
        tree = parse(typed, self.words.replace("a ", "the ", 1), variable)[0]
        ((lower, upper),) = checked_intervals(self.support)
        mass = checked_constant(self.mass, "the mass").value
        if mass is None or sign(mass) <= 0:
            raise DomainError(f"the mass must be finite and above 0, not {shorten(self.mass)}")
        if self.is_central and (lower.value is None or sign(lower.value) < 0):
            raise DomainError(
                "a formula in r is central, so its support starts at 0 or above; for a line, use x"
            )
        self.__dict__.update(tree=tree, interval=(lower.value, upper.value), mass_tree=mass, _family=())

    def at(self, /, **values: Number) -> Self:
        """One member of a family.

        Parameters
        ----------
        **values
            An exact number for each parameter.

        Returns
        -------
        Potential or Wave
            It has no parameters.

        Raises
        ------
        TypeError
            If the names are not those of the parameters.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Potential("-Z/r", (0, "R"), parameters=["Z", "R"]).at(Z=2, R="0.5")
        Potential('-2/r', support=('0', '1/2'))
        """
        if values.keys() != set(self.parameters):
            raise TypeError(f"the parameters are: {', '.join(self.parameters) or 'none'}")
        exact = tuple((name, exact_number(values[name], name)) for name in self.parameters)
        found: Self = _member(self, exact) if exact else self
        return found

    def texts(self) -> dict[str, str]:
        """The state as files hold it: in ASCII, with no semicolon or quote.

        Returns
        -------
        dict
            With "potential" or "wave", "support", and those of "mass" and "let" that it needs.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Potential("x^4", ("-inf", "inf"), mass=2).texts()
        {'potential': 'x^4', 'support': '-inf:inf', 'mass': '2'}
        """
        found = {self.key: self.formula, "support": ":".join(self.support)}
        found |= {"mass": "" if self.mass == "1" else self.mass, "let": " ".join(self.parameters)}
        return {key: text for key, text in found.items() if text}

    def __repr__(self) -> str:
        parts = [repr(self.formula), f"support={self.support}"]
        parts += [f"mass={self.mass!r}"] if self.mass != "1" else []
        parts += [f"parameters={list(self.parameters)}"] if self.parameters else []
        return f"{type(self).__name__}({', '.join(parts)})"

    def __str__(self) -> str:
        symbol = "V" if self.key == "potential" else "R" if self.is_central else "psi"
        mass = f", mass {self.mass}" if self.mass != "1" else ""
        variable = "r" if self.is_central else "x"
        return f"{symbol}({variable}) = {self.formula} on [{', '.join(self.support)}]{mass}"


class Potential(TypedState):
    """The potential V of a particle whose Hamiltonian is −Δ/(2·mass) + V, with ħ = 1.

    Parameters
    ----------
    formula : str or sympy expression
        In x for one dimension, or in r for a central potential in three. Write "0*r" for a spherical box.
    support : pair
        Its two ends, each an exact number, or text such as "pi/2" or "inf". A finite end other than r = 0 is
        a hard wall.
    mass : Number or str
        The mass of the particle.
    parameters : list of str, optional
        Names in the formula, the ends or the mass. Each is then a parameter of the quantity, after `level`.

    Raises
    ------
    ValueError
        If the formula cannot be parsed, or the support or the mass is impossible.

    Examples
    --------
    >>> import precise_entropy as pe
    >>> quartic = pe.Potential("x^4", support=("-inf", "inf"))
    >>> print(pe.density("state-momentum", potential=quartic, level=0).entropy(digits=12))
    1.35937634013
    """

    key, words = "potential", "a potential"

    def __init__(
        self, formula: Any, support: Iterable[Any], *, mass: Any = 1, parameters: str | Iterable[str] = ()
    ) -> None:
        self._read(formula, support, mass, parameters)


class Wave(TypedState):
    """A real wave function. It is 0 outside its support, and is normalised for you.

    Parameters
    ----------
    formula : str or sympy expression
        In x for one dimension. In r it is the radial function R of a state in three, and not r·R.
    support : pair
        Its two ends, as for a `Potential`.
    parameters : list of str, optional
        Names in the formula or the ends. Each is then a parameter of the quantity.

    Raises
    ------
    ValueError
        If the formula cannot be parsed, or the support is impossible.

    Examples
    --------
    >>> import precise_entropy as pe
    >>> wave = pe.Wave("tanh(x)/cosh(x)", support=("-inf", "inf"))
    >>> print(pe.density("state-position", wave=wave).entropy(digits=12))
    1.54157386411
    """

    key, words = "wave", "a wave function"

    def __init__(self, formula: Any, support: Iterable[Any], *, parameters: str | Iterable[str] = ()) -> None:
        self._read(formula, support, 1, parameters)


def _as_text(formula: Any, parameters: tuple[str, ...]) -> str:
    if hasattr(formula, "free_symbols"):
        names = {str(symbol) for symbol in formula.free_symbols} - set(parameters)
        sympy_text(formula, parameters)  # It refuses a second variable.
        return sympy_text(formula, [*parameters, *names])
    if isinstance(formula, bool) or not isinstance(formula, str | int | Fraction):
        raise TypeError(f"the formula must be text or a sympy expression, not {type(formula).__name__}")
    return str(formula)


def _variable(text: str, parameters: tuple[str, ...]) -> str:
    names = [name for name in free_names(text) if name not in parameters]
    if "x" in names and "r" in names:
        raise ValueError("the formula has both x and r; x is for one dimension, and r for a central state")
    if others := [name for name in names if name not in ("x", "r")]:
        raise ValueError(
            f"unknown name {shorten(others[0])!r}; the variable is x in one dimension and r for a central "
            f"state, and a parameter needs a value, as in --let {shorten(others[0])}=1"
        )
    return names[0] if names else "x"


def _built(key: str, formula: str, support: Iterable[str], mass: str, parameters: str = "") -> Any:
    if key == Wave.key:
        return Wave(formula, support, parameters=parameters)
    return Potential(formula, support, mass=mass, parameters=parameters)


@lru_cache(maxsize=KEPT_WEIGHTS)
def _member(family: TypedState, values: tuple[tuple[str, Fraction], ...]) -> Any:
    put = partial(with_values, values=dict(values))
    with warnings.catch_warnings():  # The family has had its notes.
        warnings.simplefilter("ignore", ReadingWarning)
        return _built(family.key, put(family.formula), tuple(map(put, family.support)), put(family.mass))


def stated_state(heading: Mapping[str, Any]) -> TypedState | None:
    """The one in the heading of a file of ours, if it has one."""
    keys = [key for key in (Potential.key, Wave.key) if key in heading]
    if len(keys) != 1 or "support" not in heading:
        return None
    texts = {key: str(text) for key, text in heading.items()}
    found: TypedState = _built(
        keys[0], texts[keys[0]], texts["support"].split(":"), texts.get("mass", "1"), texts.get("let", "")
    )
    return found


def given_state(potential: object, wave: object) -> TypedState | None:
    """From the two keywords of a public function."""
    if potential is not None and wave is not None:
        raise ValueError("give a potential or a wave function, and not both")
    for given, kind in ((potential, Potential), (wave, Wave)):
        if isinstance(given, kind):
            return given
        if given is not None:
            example = f'{kind.__name__}("...", support=("-inf", "inf"))'
            raise TypeError(f"{kind.key} must be a {example}, not {type(given).__name__}")
    return None
