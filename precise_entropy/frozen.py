"""`density(...)`: one density as an object, with a method for each measure."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, cast

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Numbers, Span, checked_digits, exact_number, exact_span
from precise_entropy.balls.refine import bits_for, refine
from precise_entropy.densities import Density
from precise_entropy.docstrings import documented
from precise_entropy.errors import DivergenceError, DomainError, LimitError
from precise_entropy.functionals import Functional
from precise_entropy.functionals.spread import of_value
from precise_entropy.limits import STATE_HEADROOM_BITS
from precise_entropy.parameters import Parameter, value_text
from precise_entropy.quantities import Quantity, Value, quantity_named
from precise_entropy.quantities.catalogue import (
    QUANTITIES,
    asked_quantity,
    declared_quantity,
    typed_formula,
)
from precise_entropy.quantities.declaration import FromDensity
from precise_entropy.quantities.variant import Variant
from precise_entropy.quantities.weights import WEIGHT_QUANTITIES
from precise_entropy.quantum.systems import OPTIONAL_PARAMETERS
from precise_entropy.states.typed import Potential, TypedState, Wave
from precise_entropy.text import counted
from precise_entropy.weights import Weight

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class FrozenDensity:
    """A density with its parameters fixed. Make one with `density`."""

    name: str
    parameters: tuple[tuple[str, Value | Span], ...]
    real: bool = False
    weight: Weight | None = None
    state: TypedState | None = None

    def _quantity(self) -> Quantity:
        names = [name for name, _ in self.parameters]
        return asked_quantity(self.name, self.weight or self.state, names, None, None, None, self.real)

    def _density(self) -> Density:
        return cast(FromDensity, self._quantity().prepare).density(*(value for _, value in self.parameters))

    @documented(DivergenceError)
    def measure(
        self,
        name: str,
        order: Number | None = None,
        *,
        base: Number | None = None,
        digits: int = 30,
        method: str = "auto",
    ) -> Enclosure:
        """Any measure, by its name.

        Parameters
        ----------
        name : str
            "shannon", or the name of another method of this class with "-" for "_", such as "fisher-shannon".

        Raises
        ------
        ValueError
            If this density does not have the measure.

        Examples
        --------
        >>> print(pe.density("oscillator", 1).measure("renyi", 2, digits=8))
        1.2066206
        """
        return Functional.checked(name, order, base)(self._density()).enclose(digits, method)

    @documented(LimitError)
    def entropy(self, *, base: Number | None = None, digits: int = 30, method: str = "auto") -> Enclosure:
        """Shannon's entropy S = −∫ρ ln ρ.

        Examples
        --------
        >>> print(pe.density("box-position", 1).entropy(base=2, digits=8))
        -0.44269504
        """
        return self.measure("shannon", base=base, digits=digits, method=method)

    @documented(DivergenceError)
    def renyi(
        self, q: Number, *, base: Number | None = None, digits: int = 30, method: str = "auto"
    ) -> Enclosure:
        """Rényi's entropy ln(∫ρ^q)/(1 − q).

        Examples
        --------
        >>> print(pe.density("oscillator", 1).renyi("3/5", digits=8))
        1.4612627
        """
        return self.measure("renyi", q, base=base, digits=digits, method=method)

    @documented(DivergenceError)
    def tsallis(self, q: Number, *, digits: int = 30, method: str = "auto") -> Enclosure:
        """Tsallis's entropy (1 − ∫ρ^q)/(q − 1).

        Examples
        --------
        >>> print(pe.density("oscillator", 1).tsallis(2, digits=8))
        0.70079329
        """
        return self.measure("tsallis", q, digits=digits, method=method)

    @documented(DivergenceError)
    def onicescu(self, *, digits: int = 30, method: str = "auto") -> Enclosure:
        """Onicescu's energy ∫ρ².

        Examples
        --------
        >>> pe.density("box-position", 1).onicescu()
        <Enclosure exactly 3/2 by closed-form>
        """
        return self.measure("onicescu", digits=digits, method=method)

    @documented(DivergenceError)
    def fisher(self, *, digits: int = 30, method: str = "auto") -> Enclosure:
        """Fisher's information F = ∫ |∇ρ|²/ρ.

        Raises
        ------
        ValueError
            If this density does not have the measure.

        Examples
        --------
        >>> pe.density("oscillator", 1).fisher()
        <Enclosure exactly 6 by closed-form>
        """
        return self.measure("fisher", digits=digits, method=method)

    @documented(DivergenceError)
    def variance(self, *, digits: int = 30, method: str = "auto") -> Enclosure:
        """The variance V, which is the mean squared distance from the mean.

        Raises
        ------
        ValueError
            If this density does not have the measure.

        Examples
        --------
        >>> pe.density("oscillator", 1).variance()
        <Enclosure exactly 3/2 by closed-form>
        """
        return self.measure("variance", digits=digits, method=method)

    @documented(DivergenceError)
    def lmc(self, *, digits: int = 30, method: str = "auto") -> Enclosure:
        """The complexity of López-Ruiz, Mancini and Calbet, exp(S)·∫ρ².

        Examples
        --------
        >>> print(pe.density("oscillator", 1).lmc(digits=8))
        1.1458047
        """
        return self.measure("lmc", digits=digits, method=method)

    @documented(DivergenceError)
    def fisher_shannon(self, *, digits: int = 30, method: str = "auto") -> Enclosure:
        """The Fisher–Shannon complexity F·exp(2S/D)/(2πe), in D dimensions.

        Raises
        ------
        ValueError
            If this density does not have the measure.

        Examples
        --------
        >>> print(pe.density("oscillator", 1).fisher_shannon(digits=8))
        5.1517578
        """
        return self.measure("fisher-shannon", digits=digits, method=method)

    @documented(DivergenceError)
    def cramer_rao(self, *, digits: int = 30, method: str = "auto") -> Enclosure:
        """The Cramér–Rao complexity F·V.

        Raises
        ------
        ValueError
            If this density does not have the measure.

        Examples
        --------
        >>> pe.density("oscillator", 1).cramer_rao()
        <Enclosure exactly 9 by closed-form>
        """
        return self.measure("cramer-rao", digits=digits, method=method)

    @documented()
    def energy(self, *, digits: int = 30) -> Enclosure:
        """The energy of a state in a `Potential`.

        Raises
        ------
        ValueError
            If the density is not from a potential.

        Examples
        --------
        >>> confined = pe.Potential("-1/r", support=(0, 2))
        >>> print(pe.density("state-position", potential=confined, level=0).energy(digits=8))
        -0.12500000
        """
        return self.measure("energy", digits=digits)

    @documented()
    def pdf(self, x: Numbers, *more: Number, digits: int = 30) -> Enclosure:
        """The density at one point.

        Parameters
        ----------
        x : Number or sequence of Number
            The point, in Cartesian coordinates of which the last is the polar axis. A harmonic takes any
            vector in the direction, and a radial part takes the radius.
        *more
            The other coordinates, if `x` is only the first.

        Raises
        ------
        ValueError
            If the count of coordinates is wrong, or the formula is not finite there.

        Examples
        --------
        >>> print(pe.density("hydrogen-position", 3, 2, 1).pdf((1, 0, 1), digits=6))
        0.0000188983
        """
        given = [*(x if isinstance(x, Iterable) and not isinstance(x, str) else [x]), *more]
        geometry = self._density().geometry()
        if len(given) != geometry.coordinates:
            raise ValueError(
                f"a point of {self.name} has {counted(geometry.coordinates, 'coordinate')}, "
                f"not {len(given)}; "
                "pdf takes one point at a time"
            )
        point = [exact_number(cast(Number, value), "a coordinate") for value in given]
        value = geometry.pdf(point)
        if self.state is None or value.exact is not None:
            return of_value(value).enclose(digits)
        count = checked_digits(digits)
        return refine(
            lambda _: (value.ball(), "taylor"), count, ceiling=bits_for(count) + 2 * STATE_HEADROOM_BITS
        )

    def plot(self) -> Figure:
        """Draw the density along its line; for a state, its radial and angular profiles.

        For a polynomial it draws p_n² w, or p_n² alone if there is a point mass too. For a discrete measure
        it draws the probability of each point.

        Returns
        -------
        matplotlib.figure.Figure
            It is for the eye, and is no certificate.

        Raises
        ------
        ValueError
            If a parameter is a ball.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> len(pe.density("hydrogen-position", 2, 1, 0).plot().axes)
        2
        """
        from precise_entropy.densities.weights import WeightDistribution, probabilities
        from precise_entropy.plots import titles
        from precise_entropy.plots.density import plot_density, plot_masses

        whole, has_masses = f"{self.name}-density", self.weight and self.weight.has_masses
        if whole in (*QUANTITIES, *WEIGHT_QUANTITIES) and not has_masses:
            return replace(self, name=whole).plot()
        quantity = self._quantity()
        words = titles.subject(quantity)
        words = f"Density {words}" if self.name.endswith("-density") else f"Density of {words}"
        settings = [
            f"{p.label} = {text}" for p, (_, text) in zip(quantity.parameters, self._texts(), strict=True)
        ]
        own = self._density().factors[0].distribution
        if isinstance(own, WeightDistribution) and own.polynomial.weight.is_discrete:
            title = titles.title("$p_n^2$ times the masses of a weight", settings, self.weight)
            return plot_masses(probabilities(own.polynomial), title)
        title = titles.title(
            "$p_n^2$ for a weight with masses" if has_masses else words, settings, quantity.typed
        )
        return plot_density(self._density().geometry(), title)

    def _texts(self) -> list[tuple[str, str]]:
        return [
            (name, f"{float(value.middle):g}…" if isinstance(value, Span) else value_text(value))
            for name, value in self.parameters
        ]

    def __repr__(self) -> str:
        texts = [self.name, *(f"{name} = {text}" for name, text in self._texts())]
        if self.real:
            texts.append("real")
        if typed := self.weight or self.state:
            texts.append(str(typed))
        return f"<Density of {', '.join(texts)}>"


@documented(DomainError)
def density(
    quantity: str | Quantity,
    *numbers: Numbers,
    real: bool = False,
    weight: Weight | None = None,
    potential: Potential | None = None,
    wave: Wave | None = None,
    **parameters: Numbers,
) -> FrozenDensity:
    """A density as an object, with a method for each information measure.

    Parameters
    ----------
    *numbers
        Its parameters, in order.
    **parameters
        The parameters by name instead.

    Returns
    -------
    FrozenDensity
        Nothing is computed until a measure is asked for.

    Raises
    ------
    ValueError
        If the quantity is unknown, or an option does not fit it.

    Examples
    --------
    >>> state = pe.density("hydrogen-position", n=3, l=2, m=1)
    >>> print(state.renyi("3/5", digits=12), state.fisher(digits=6))
    10.0652334329 0.296296
    """
    base = declared_quantity(quantity, typed_formula(weight, potential, wave))
    if base.is_system:
        raise ValueError(f"{base.name} has two densities; name the one in position or in momentum")
    if not base.densities:
        raise ValueError(f"{base.name} is no entropy, and has no density")
    others = parameters.keys() - set(base.names)
    optional = [p.name for p in OPTIONAL_PARAMETERS.values() if others & {p.name, *p.aliases}]
    declared = quantity_named(base.name, base.typed, Variant.checked(real=real, names=optional))
    given = declared.with_defaults(declared.by_position(numbers, parameters))
    values = tuple((p.name, _value(p, given[p.name])) for p in declared.parameters)
    found = FrozenDensity(declared.name, values, real, declared.weight, declared.state)
    found._density()
    return found


def _value(parameter: Parameter, given: Numbers) -> Value | Span:
    if parameter.kind != "real":
        return parameter.parse(given)
    span = exact_span(cast(Number, given), parameter.name)
    return Fraction(span.lower) if span.is_point else span
