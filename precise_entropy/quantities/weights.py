"""The quantities of a user's weight. The weight belongs to the quantity; its parameters follow n.

The code for weights is imported when one is given, as the other quantities do not need it.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from precise_entropy.densities import Density
from precise_entropy.errors import PrecisionError
from precise_entropy.functionals.measures import measures_needing
from precise_entropy.parameters import DEGREE, named_parameter, readable_text
from precise_entropy.quantities.declaration import FromDensity, Quantity
from precise_entropy.text import shorten

if TYPE_CHECKING:
    from precise_entropy.weights import Weight


@dataclass
class WeightDensities:
    """It remembers the highest degree prepared. A run prepares all its rows before it computes any."""

    weight: "Weight | None"
    whole: bool
    most_degree: int = 0

    def __call__(self, n: int, *values: Fraction) -> Density:
        if self.weight is None or not values:
            return self._of(n, self.weight)
        named = dict(zip(self.weight.parameters, values, strict=True))
        if not all(isinstance(value, int | Fraction) for value in values):
            raise ValueError("the parameters of a weight must be exact, not balls")
        try:
            return self._of(n, self.weight.at(**named))
        except (ValueError, PrecisionError) as error:
            place = ", ".join(f"{name} = {shorten(readable_text(value))}" for name, value in named.items())
            raise type(error)(f"with {place}: {error}") from None

    def _of(self, n: int, weight: "Weight | None") -> Density:
        from precise_entropy.densities.weights import weight_density
        from precise_entropy.weights import WeightPolynomial

        polynomial = WeightPolynomial.checked(n, weight)
        self.most_degree = max(self.most_degree, n)
        if polynomial.measure.has_rows(2 * self.most_degree):  # In a family, only some weights may.
            polynomial = replace(polynomial, most_degree=self.most_degree)
        return weight_density(polynomial, self.whole)


_TERMS = "for the given weight, scaled to mass 1, and orthonormal p_n"
_SUBJECT = "the polynomials of a weight"
_DEFINITIONS = {
    "weight": f"E_n = -integral of p_n^2 ln(p_n^2) dmu {_TERMS}",
    "weight-density": f"-integral of p_n^2 w ln(p_n^2 w) dx {_TERMS}",
}
WEIGHT_QUANTITIES = tuple(_DEFINITIONS)


def weight_quantity(name: str, weight: "Weight | None") -> Quantity:
    """Without a weight it only describes the quantity. A weight that is no measure is refused here."""
    if weight is not None:
        from precise_entropy.weights import checked_weight
        from precise_entropy.weights.charted import charted

        if not checked_weight(weight, may_be_family=True).parameters:
            charted(weight)
    whole = name != "weight"
    return Quantity(
        name,
        _DEFINITIONS[name],
        (DEGREE, *map(named_parameter, weight.parameters if weight else ())),
        FromDensity({"": WeightDensities(weight, whole)}),
        weight=weight,
        lacks=measures_needing("gradient"),
        subject=f"$p_n^2\\,w$ for {_SUBJECT}" if whole else _SUBJECT,
        value_names=None if whole else ("Shannon entropy", "E_n"),
    )
