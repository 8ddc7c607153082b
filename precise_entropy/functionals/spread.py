"""Fisher's information, the variance and the energy, and the three complexities."""

from dataclasses import replace
from fractions import Fraction

from flint import arb

from precise_entropy.balls.products import Sum
from precise_entropy.balls.refine import within_exponent_limit
from precise_entropy.densities import Density
from precise_entropy.densities.geometry import Value
from precise_entropy.functionals.renyi import Power
from precise_entropy.functionals.shannon import is_flat_density, logarithmic_form, shannon_entropy
from precise_entropy.methods.combination import Combination
from precise_entropy.methods.integral import ENERGY, FISHER, VARIANCE, Integral


def of_value(form: Sum | Value) -> Combination:
    value = Value.of(form) if isinstance(form, Sum) else form
    return Combination((), lambda _: within_exponent_limit(value.ball()), value.exact, may_be_rational=True)


def energy(density: Density) -> Combination:
    if (wave := density.wave) is None or wave.typed.key != "potential":
        raise ValueError("the energy is given for a state from a potential; see state-energy")
    return Combination.of(Integral(ENERGY, replace(wave, is_momentum=False)))


def fisher_information(density: Density) -> Combination:
    if density.wave is not None:
        return Combination.of(Integral(FISHER, density.wave))
    geometry = density.geometry()
    witness = geometry.fisher_witness
    return replace(of_value(geometry.fisher()), witness=witness and (lambda: of_value(witness())))


def variance(density: Density) -> Combination:
    if density.wave is not None:
        return Combination.of(Integral(VARIANCE, density.wave))
    return of_value(density.geometry().variance())


def cramer_rao_complexity(density: Density) -> Combination:
    if density.wave is not None:
        return fisher_information(density) * variance(density)
    geometry = density.geometry()
    fisher, spread = geometry.fisher(), geometry.variance()
    return of_value(fisher * spread if isinstance(spread, Sum) else Value.of(fisher) * spread)


def lmc_complexity(density: Density) -> Combination:
    """W_2·exp(S). It is 1 for a uniform density, which alone has an entropy with no rational part."""
    logarithm = Power(density, Fraction(2)).logarithm + shannon_entropy(density)
    form = logarithmic_form(density)
    found = Combination.function(lambda value: within_exponent_limit(value.exp()), logarithm)
    return replace(
        found,
        exact=Fraction(1) if form is not None and not form[1] else None,
        rational=lambda: Fraction(1) if is_flat_density(density) else None,
        may_be_rational=True,
    )


def fisher_shannon_complexity(density: Density) -> Combination:
    """F·exp(2S/D)/(2πe). It is D for a Gaussian."""
    geometry = density.geometry()
    if geometry.is_part:
        raise ValueError(
            "a radial part has no dimension of its own, which this measure needs; take the whole state"
        )
    fisher = fisher_information(density)
    power = Combination.function(
        lambda entropy: (2 * entropy / geometry.dimension - 1).exp() / (2 * arb.pi()),
        shannon_entropy(density),
    )
    exact = (
        Fraction(geometry.dimension) if geometry.is_gaussian else Fraction(0) if fisher.exact == 0 else None
    )
    return replace(
        Combination.function(within_exponent_limit, fisher * power), exact=exact, may_be_rational=True
    )
