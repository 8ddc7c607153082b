"""A case of the soak, and the random choices that its strata share."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import magnitude
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.errors import LimitError, PrecisionError
from precise_entropy.families import Polynomial
from precise_entropy.methods import dispatch
from precise_entropy.methods.integral import ENTROPY, Integral

_EXTRA_BITS = 16
_MOST_WITNESS_BITS = 700


@dataclass(frozen=True)
class Case:
    """A ball at so low a precision that the bounds set its radius, and a ball found in another way."""

    description: str
    degree: int
    found: arb
    witness: arb


Draw = Callable[[random.Random], Case]


def witness_bits(found: arb) -> int:
    """The accuracy at which a witness is far narrower than `found`, which may be better than it was asked."""
    accuracy = -magnitude(found.rad()) if found.is_finite() else 0
    return math.ceil(min(max(accuracy, 0), _MOST_WITNESS_BITS)) + _EXTRA_BITS


def entropy_by(name: str, polynomial: Polynomial, bits: int) -> arb:
    return dispatch.method_named(name).evaluate(Integral(ENTROPY, polynomial), bits)


def cost_of(name: str, polynomial: Polynomial, bits: int) -> float:
    return dispatch.choose(name, Integral(ENTROPY, polynomial), max(bits, 1))[1]


def best_ball(compute: Callable[[], Enclosure]) -> arb:
    try:
        return compute().to_arb()
    except PrecisionError as error:
        return arb.nan() if error.best is None else error.best.to_arb()
    except LimitError:
        return arb.nan()


def draw_between(rng: random.Random, least: int, most: int) -> int:
    """An integer whose logarithm is uniform."""
    return min(int(math.exp(rng.uniform(math.log(least), math.log(most + 1)))), most)


def draw_bits(rng: random.Random) -> int:
    return rng.randint(-4, 24) if rng.random() < 0.8 else rng.randint(25, 130)


def draw_exponent(rng: random.Random) -> Fraction:
    """Above −1: often an integer or a half, near one, near −1, or large."""
    tiny = Fraction(1, 10 ** rng.randint(1, 25))
    return rng.choice(
        [
            Fraction(rng.randint(-1, 12), 2),
            Fraction(rng.randint(0, 6)),
            Fraction(rng.randint(-1, 8), 2) + rng.choice((-1, 1)) * tiny,
            tiny - 1,
            Fraction(rng.randint(-96, 500), 97),
            Fraction(rng.randint(-96, 500), 97),
            Fraction(rng.randint(20, 900), rng.randint(1, 4)),
        ]
    )
