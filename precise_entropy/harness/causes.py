"""Guesses at why many rows fail alike. They are hints in floats, and never change a verdict."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import log2
from precise_entropy.errors import PrecisionError
from precise_entropy.families import Classical
from precise_entropy.functionals.measures import WITH_BASE
from precise_entropy.harness.claim import Standard
from precise_entropy.harness.verdict import Judgement
from precise_entropy.methods.integral import is_of_weight
from precise_entropy.quantities import QUANTITIES, Quantity, Values, quantity_named
from precise_entropy.quantities.declaration import FromDensity
from precise_entropy.quantities.variant import AS_DECLARED
from precise_entropy.quantities.weights import WEIGHT_QUANTITIES

Prediction = Callable[[Values, float], float]
"""What a faulty implementation would give, from the parameters and the true value."""
_SAMPLE = 6
_TOLERANCE = {"float16": 2e-2, "float32": 1e-4}


def likely_causes(quantity: Quantity, standard: Standard, judgements: list[Judgement]) -> list[str]:
    """Rows whose true value is 0, or has few digits, can pass under any fault; so half failing is enough."""
    failed = [j for j in judgements if j.verdict == "fail" and j.distance is not None]
    if not failed or 2 * len(failed) < len(judgements):
        return []
    if standard.binary and all(j.claim.interval and j.is_correctly_rounded for j in failed):
        return ["the error bars were read as floats; if they are exact decimals, give --as printed"]
    if all(j.is_correctly_rounded for j in failed):
        return []
    if standard.binary and all(_is_right_as_printed(j) for j in failed):
        digits = max(j.claim.printed.digits for j in failed if j.claim.printed)
        return [
            f"too few digits were printed: {digits}, where {standard.number_format} needs "
            f"{standard.binary.decimal_digits}; try --as printed"
        ]
    sample = failed[:: math.ceil(len(failed) / _SAMPLE)]
    if any(not _is_moderate(j) for j in sample):
        return []
    tolerance = _TOLERANCE.get(standard.number_format, 1e-6)
    if all(_matches(j, lambda _, truth: truth, tolerance) for j in sample):
        single = all(_relative_error(j) > 2**-32 for j in sample) and standard.number_format == "float64"
        return ["the errors are of the size of single precision"] if single else []
    return [
        cause for cause, predict in _faults(quantity) if all(_matches(j, predict, tolerance) for j in sample)
    ][:1]


def _is_right_as_printed(judgement: Judgement) -> bool:
    printed, distance = judgement.claim.printed, judgement.distance
    return bool(printed and printed.unit and distance and printed.digits > 2 and distance[0] <= printed.unit)


def _is_moderate(judgement: Judgement) -> bool:
    return judgement.distance is not None and log2(judgement.distance[1] + 1) < 900


def _relative_error(judgement: Judgement) -> Fraction:
    assert judgement.distance is not None and judgement.reference is not None
    return judgement.distance[0] / (abs(judgement.reference.midpoint) or 1)


def _matches(judgement: Judgement, predict: Prediction, tolerance: float) -> bool:
    printed = judgement.claim.printed
    assert printed is not None and judgement.reference is not None
    try:
        predicted = predict(judgement.claim.parameters, float(judgement.reference))
    except (ValueError, PrecisionError, OverflowError):
        return False
    rounding = float(printed.unit) if printed.unit and printed.digits > 2 else 0
    return math.isclose(float(printed.value), predicted, rel_tol=tolerance, abs_tol=max(rounding, 1e-12))


def _faults(quantity: Quantity) -> Iterator[tuple[str, Prediction]]:
    yield "the sign is reversed: the entropy has a minus sign before its integral", lambda _, truth: -truth

    def scaled(factor: float) -> Prediction:
        return lambda _, truth: truth * factor

    variant = quantity.variant
    if quantity.has_energy and not quantity.densities:
        yield "the energies are in rydbergs, which are twice ours; ours have H = -Laplacian/2 + V", scaled(2)
        return
    if variant.measure not in WITH_BASE or variant.is_wide:
        return
    if variant.base is not None:
        yield "the logarithms are natural ones, and the reference has a base", scaled(math.log(variant.base))
        return
    for base in (2, 10):
        hint = (
            f"the log base is {base}{' (bits)' if base == 2 else ''}; the reference uses natural logarithms"
        )
        yield hint, scaled(1 / math.log(base))
        yield f"the sign is reversed, and {hint}", scaled(-1 / math.log(base))

    if variant != AS_DECLARED:
        return

    def log_mass(values: Values) -> float:
        factors = (
            quantity.prepare.density(*values).factors if isinstance(quantity.prepare, FromDensity) else ()
        )
        distribution = factors[0].distribution if len(factors) == 1 and factors[0].envelope is None else None
        if distribution is not None and is_of_weight(own := distribution.polynomial):
            with working_precision(BOUND_BITS):
                return float(own.rows(BOUND_BITS, 0).betas[0].log())
        if distribution is None or not isinstance(distribution.polynomial, Classical):
            raise ValueError("the quantity is not the entropy of one polynomial")
        with working_precision(BOUND_BITS):
            return float(distribution.polynomial.log_mass())

    weight = "the weight is not of mass 1"
    yield f"{weight}: each value is E_n + ln(mass)", lambda values, truth: truth + log_mass(values)
    yield (
        f"{weight}: each value is E_n times the mass",
        lambda values, truth: truth * math.exp(log_mass(values)),
    )

    def shifted(step: int) -> Prediction:
        return lambda values, _: float(quantity.enclose((values[0] + step, *values[1:]), 10))  # type: ignore[operator]

    if quantity.parameters and quantity.parameters[0].kind == "integer":
        name = quantity.names[0]
        for step, sign in ((1, "+"), (-1, "-")):
            yield f"{name} is off by one: each value belongs to {name} {sign} 1", shifted(step)
    other = (
        quantity.name.removesuffix("-density")
        if quantity.name.endswith("-density")
        else f"{quantity.name}-density"
    )
    if other in QUANTITIES or other in WEIGHT_QUANTITIES:
        twin = quantity_named(other, quantity.weight)
        yield f"the values are those of {twin.name}", lambda values, _: float(twin.enclose(values, 10))
