"""`expansion`: Gegenbauer's E_n in powers of 1/(n + λ), with a proved remainder at every degree."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from flint import arb

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer
from precise_entropy.balls.rounding import round_significant
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, MethodError
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.limits import MAX_EXPANSION_TERMS
from precise_entropy.paper.asymptotics import asymptotic_limit, asymptotic_slope
from precise_entropy.parameters import readable_text
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.catalogue import quantity_named
from precise_entropy.statements.remainders import Request
from precise_entropy.sweeps import expansion_bounds as bounds
from precise_entropy.text import counted, shorten

_METHOD = "expansion"
_CONSTANT_DIGITS = 3


@dataclass(frozen=True, repr=False)
class Expansion:
    """|E_n − Σ coefficients[k]·N^−k| ≤ constant·N^−terms for every n ≥ start, where N = n + λ.

    Make one with `expansion`. Call it with a degree, for an enclosure of E_n.
    """

    lam: Fraction
    start: int
    coefficients: tuple[Enclosure, ...]
    constant: Decimal
    least_constant: Decimal
    """No constant below this one holds."""

    @property
    def terms(self) -> int:
        return len(self.coefficients)

    def __repr__(self) -> str:
        settings = f"lambda = {shorten(readable_text(self.lam))}, {counted(self.terms, 'term')}"
        return f"<Expansion of gegenbauer: {settings}, constant {self.constant} from n = {self.start}>"

    def __call__(self, n: Number) -> Enclosure:
        inverse = 1 / (exact_integer(n, "n", self.start) + self.lam)
        rest = Fraction(self.constant) * inverse**self.terms
        lower = sum(c.lower * inverse**k for k, c in enumerate(self.coefficients)) - rest
        upper = sum(c.upper * inverse**k for k, c in enumerate(self.coefficients)) + rest
        return Enclosure(lower, upper, _METHOD, self.coefficients[0].digits)


@documented(DomainError, LimitError, MethodError)
def expansion(
    quantity: str | Quantity, *, lam: Number, terms: Number = 3, start: Number = 1, digits: int = 30
) -> Expansion:
    """Gegenbauer's E_n in powers of 1/N, where N = n + λ, with a remainder that is proved for every degree.

    Parameters
    ----------
    quantity : str or Quantity
        "gegenbauer", the one quantity that has an expansion.
    terms : int
        The count K of terms, from N⁰ to N^(1−K).
    start : int
        The least degree for which the bound must hold.

    Returns
    -------
    Expansion
        With |E_n − Σ c_k N^−k| ≤ constant·N^−K for every n ≥ start.

    Examples
    --------
    >>> found = pe.expansion("gegenbauer", lam="1/2", terms=2, start=10**6, digits=8)
    >>> print(*found.coefficients, found.constant)
    -0.54841729 0.098472432 0.126
    """
    if (declared := quantity_named(quantity)) != quantity_named("gegenbauer"):
        raise MethodError(f"{declared.title} has no expansion; Shannon's entropy of gegenbauer has one")
    exact, shown = checked_gegenbauer(0, lam).lam, checked_digits(digits)
    count, first = exact_integer(terms, "terms", 1), exact_integer(start, "the start", 0)
    if count > MAX_EXPANSION_TERMS:
        raise LimitError(f"the expansion is past the limit of {MAX_EXPANSION_TERMS} terms")
    if first + exact <= 0:
        raise DomainError("n + lambda must be positive, so this expansion can start at n = 1 at the earliest")
    request = Request(exact, count, first, shown)
    fit = None if exact in (0, 1) else request.far_fit()
    leading = [function(exact, digits=shown) for function in (asymptotic_limit, asymptotic_slope)[:count]]
    if fit is None:  # E_n is 𝓔_0 + λ/N.
        size = exact if count == 1 else Fraction(0)
        known, constant, least = [arb(0)] * count, size, size
    else:
        known, constant, least = request.remainder(fit)
    coefficients = leading + [
        Enclosure.from_arb(known[k], _METHOD, shown)
        if k % 2
        else Enclosure.exact(bounds.digamma_coefficient(exact, k), _METHOD, shown)
        for k in range(2, count)
    ]
    return Expansion(
        exact,
        first,
        tuple(coefficients),
        round_significant(constant, _CONSTANT_DIGITS, "up"),
        round_significant(least, _CONSTANT_DIGITS, "down"),
    )
