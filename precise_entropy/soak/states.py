"""The strata of states that a potential or a wave function gives."""

import math
import random
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball
from precise_entropy.errors import PrecisionError, StepError
from precise_entropy.frozen import density
from precise_entropy.soak.case import Case, Draw, best_ball, draw_between, witness_bits
from precise_entropy.states.equation import WaveEquation
from precise_entropy.states.levels import LevelSolver
from precise_entropy.states.measurands import EntropyMeasurand, Measurand, PowerMeasurand
from precise_entropy.states.state import BoundState
from precise_entropy.states.typed import Potential, TypedState, Wave
from precise_entropy.states.waves import WaveSolver

_BITS = 300
_LINE, _HALF_LINE = ("-inf", "inf"), (0, "inf")


class _Problem(NamedTuple):
    typed: TypedState
    level: int = 0
    orbital: int = 0

    def value(self, compute: Callable[[BoundState], arb]) -> arb:
        """From a state of its own, so that no earlier case lends it digits."""
        try:
            if isinstance(self.typed, Wave):
                return compute(BoundState(WaveSolver(self.typed, self.orbital), self.orbital))
            solver = LevelSolver(WaveEquation(self.typed, self.orbital), self.level)
            return compute(BoundState(solver, self.orbital))
        except (PrecisionError, StepError):
            return arb.nan()

    def __str__(self) -> str:
        return f"{self.typed}, level {self.level}, l = {self.orbital}"


def _size(rng: random.Random) -> Fraction:
    return Fraction(rng.randint(2, 30), 7)


def _energy(rng: random.Random) -> Case:
    """Wells whose levels have closed forms: Morse, Pöschl–Teller, Hulthén, Kratzer, and the bouncer."""
    n, l, a, bits = draw_between(rng, 1, 12) - 1, rng.randint(0, 3), _size(rng), rng.randint(-8, 24)
    depth = n + Fraction(1, 2) + _size(rng)
    rate = 1 / (depth + 1) ** 2
    with working_precision(_BITS):
        principal = n + 0.5 + ball((l + Fraction(1, 2)) ** 2 + 2 * a).sqrt()
        formula, support, orbital, witness = rng.choice(
            [
                (f"{depth**2 / 2}*(exp(-2*x)-2*exp(-x))", _LINE, 0, -((ball(depth) - n - 0.5) ** 2) / 2),
                (f"-{depth * (depth + 1) / 2}/cosh(x-{a})^2", _LINE, 0, -(ball(depth - n) ** 2) / 2),
                (
                    f"-{rate}/(exp({rate}*r)-1)",
                    _HALF_LINE,
                    0,
                    -(ball(Fraction(1, n + 1) - (n + 1) * rate / 2) ** 2) / 2,
                ),
                (f"{a}/r^2-1/r", _HALF_LINE, l, -1 / (2 * principal**2)),
                (f"{a}*x", _HALF_LINE, 0, -arb.airy_ai_zero(n + 1) * ball(a * a / 2).root(3)),
            ]
        )
    problem = _Problem(Potential(formula, support), n, orbital)
    return Case(f"{problem}, {bits} bits", n, problem.value(lambda state: state.energy(bits)), witness)


def _solved(rng: random.Random, space: str) -> tuple[_Problem, str, dict[str, Any]]:
    """One of our own systems, typed; and its quantity and parameters."""
    n, l, a = draw_between(rng, 1, 6) - 1, rng.randint(0, 3), _size(rng)
    frequency = a if space == "position" else 1 / a
    hydrogen, shell = f"hydrogen-{space}-radial", {"l": l, "charge": a}
    return rng.choice(
        [
            (_Problem(Potential(f"-{a}/r", _HALF_LINE), n, l), hydrogen, shell | {"n": n + l + 1}),
            (
                _Problem(Wave(f"r^{l}*exp(-{a / (l + 1)}*r)", _HALF_LINE), 0, l),
                hydrogen,
                shell | {"n": l + 1},
            ),
            (
                _Problem(Potential(f"{a / 2}*(x-1)^2", _LINE, mass=a), n),
                "oscillator",
                {"n": n, "frequency": frequency},
            ),
            (
                _Problem(Potential(f"{a * a / 2}*r^2", _HALF_LINE), n, l),
                "oscillator-3d-radial",
                {"nr": n, "l": l, "frequency": frequency},
            ),
            (_Problem(Potential("0", (0, a)), n), f"box-{space}", {"n": n + 1, "width": a}),
            (_Problem(Wave(f"sin({(n + 1) / a}*pi*x)", (0, a))), f"box-{space}", {"n": n + 1, "width": a}),
        ]
    )


def _measure(space: str, rng: random.Random) -> Case:
    (problem, name, parameters), bits = _solved(rng, space), rng.randint(-12, 8)
    order = rng.choice([Fraction(1), Fraction(1), Fraction(rng.randint(5, 24), 7)])
    measurand: Measurand = EntropyMeasurand() if order == 1 else PowerMeasurand(order)
    found = problem.value(lambda state: state.integral(measurand, space == "momentum", bits))
    digits = math.ceil(witness_bits(found) * math.log10(2)) + 4
    with working_precision(_BITS):
        entropy = best_ball(lambda: density(name, **parameters).renyi(order, digits=digits))
        witness = entropy if order == 1 else (entropy * ball(1 - order)).exp()
    return Case(f"{problem}, order {order}, {bits} bits", problem.level, found, witness)


def _parseval(rng: random.Random) -> Case:
    """Any state has the mass 1 in momentum. These lack symmetry, or have kinks, jumps or a singular end."""
    n, l, a, bits = draw_between(rng, 1, 5) - 1, rng.randint(0, 2), _size(rng), rng.randint(-12, 4)
    problem = rng.choice(
        [
            _Problem(Potential(f"x^4-{a}*x^2+x/3", _LINE), n),
            _Problem(Potential(f"abs(x)+{a}*abs(x-1)+sign(x)", _LINE), n),
            _Problem(Potential(f"{a}*x", (0, 2)), n),
            _Problem(Potential("-1/r", (0, a)), n, l),
            _Problem(Potential(f"r^2+{a}/r^2", _HALF_LINE), n, l),
            _Problem(Wave(f"(1-{a}*x)*exp(-abs(x))", _LINE)),
            _Problem(Wave(f"r^({l + a})*(1-r)*exp(-r)", _HALF_LINE), 0, l),
        ]
    )
    found = problem.value(lambda state: state.integral(PowerMeasurand(Fraction(1)), True, bits))
    return Case(f"{problem}, {bits} bits", problem.level, found, arb(1))


STRATA: dict[str, Draw] = {
    "state, an energy": _energy,
    "state in position": partial(_measure, "position"),
    "state in momentum": partial(_measure, "momentum"),
    "state, the mass in momentum": _parseval,
}
