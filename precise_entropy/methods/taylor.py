"""The method `taylor`: every integral of a user's state, from Taylor series along its support."""

import math
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.refine import bits_for
from precise_entropy.errors import LimitError, StepError
from precise_entropy.families.typed import Wavefunction
from precise_entropy.limits import MAX_STATE_DIGITS
from precise_entropy.methods.base import Method
from precise_entropy.methods.integral import ENERGY, FISHER, VARIANCE, Integral, PowerKernel
from precise_entropy.states.measurands import EntropyMeasurand, PowerMeasurand
from precise_entropy.states.state import state_of

_SECONDS_AT_100_BITS = 0.4
_BYTES_A_SQUARED_BIT, _BYTES_A_CUBED_BIT = 400, 11
_LATER_PASS_BITS = 128


def _effort(integral: Integral, bits: int) -> tuple[Wavefunction, float, bool]:
    """The state, the bits that it is needed to, and whether it is transformed."""
    wave, kernel = integral.polynomial, integral.kernel
    assert isinstance(wave, Wavefunction)
    share = min(2 * kernel.order, Fraction(1)) if isinstance(kernel, PowerKernel) else 1
    return wave, float(bits / share), wave.is_momentum and kernel not in (ENERGY, VARIANCE, FISHER)


def _cost(integral: Integral, bits: int) -> float:
    if bits > bits_for(MAX_STATE_DIGITS) + _LATER_PASS_BITS:
        raise LimitError(f"the digits are past the limit of {MAX_STATE_DIGITS} for a state")
    wave, needed, is_transformed = _effort(integral, bits)
    growth = 2 * math.pow(needed / 100, 3) if is_transformed else math.pow(needed / 100, 2) / 4
    return _SECONDS_AT_100_BITS * math.sqrt(1 + wave.level / 4) * (0.3 + growth)


def _memory(integral: Integral, bits: int) -> float:
    _, needed, is_transformed = _effort(integral, bits)
    return needed * needed * (_BYTES_A_SQUARED_BIT + _BYTES_A_CUBED_BIT * needed * is_transformed)


def _evaluate(integral: Integral, bits: int) -> arb:
    wave, kernel = integral.polynomial, integral.kernel
    assert isinstance(wave, Wavefunction)
    state = state_of(wave.typed, wave.level, wave.orbital)
    if kernel == ENERGY:
        return state.energy(bits)
    if kernel == VARIANCE:
        return state.variance(wave.is_momentum, bits)
    if kernel == FISHER:
        return state.fisher(wave.is_momentum, wave.winding, bits)
    if not isinstance(kernel, PowerKernel):
        return state.integral(EntropyMeasurand(), wave.is_momentum, bits)
    if not (found := state.integral(PowerMeasurand(kernel.order), wave.is_momentum, bits)) > 0:
        raise StepError("the integral of the power is not told from 0")
    with extra_precision(32):
        return found.log()


METHOD = Method(
    lambda integral: (
        None if isinstance(integral.polynomial, Wavefunction) else "applies only to a typed state"
    ),
    _cost,
    _memory,
    _evaluate,
)
