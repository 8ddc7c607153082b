"""The strata of weights that a formula gives."""

import random
from fractions import Fraction
from functools import partial

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, plus_minus, power_of_two
from precise_entropy.families import Hermite, Jacobi, Laguerre, Polynomial
from precise_entropy.families.moments import rows_from_balls
from precise_entropy.families.polynomial import RecurrencePolynomial
from precise_entropy.formulas.tree import ZERO
from precise_entropy.formulas.values import function_of
from precise_entropy.methods import dispatch
from precise_entropy.methods.integral import ENTROPY, LOG_WEIGHT, Integral, PowerKernel
from precise_entropy.soak.case import Case, Draw, draw_between, entropy_by, witness_bits
from precise_entropy.weights import Weight, WeightPolynomial
from precise_entropy.weights.charted import ChartedWeight
from precise_entropy.weights.moments import chart_moments

_BITS, _TERMS = 300, 1500
_FACTORS = (
    "abs(x-{0})^({1})",
    "2+cos({2}*x)",
    "1/(1+{2}^2*x^2)",
    "-log(x/3)",
    "x/(exp({2}*x)-1)",
    "exp(-1/x)",
    "abs(x-cos({2}*x/9))",
    "min({2}*x,1+sin(x))",
    "1-tanh({2}*x)",
)
_CHARLIER = Weight("a^x/gamma(x+1)", integers=(0, "inf"), parameters="a")
_MEIXNER = Weight("c^x*gamma(x+beta)/gamma(x+1)", integers=(0, "inf"), parameters="c beta")
_KRAWTCHOUK = Weight("binomial(N,x)*p^x*(1-p)^(N-x)", integers=(0, "N"), parameters="N p")


def _exponent(rng: random.Random) -> Fraction:
    return rng.choice([Fraction(rng.randint(-96, 400), 97), Fraction(rng.randint(0, 6)), Fraction(-99, 100)])


def _classical(rng: random.Random, n: int) -> tuple[Polynomial, Weight, Fraction]:
    """A family, its weight moved and stretched, and the stretch."""
    alpha, beta = _exponent(rng), _exponent(rng)
    shift, scale = Fraction(rng.randint(-9, 9), 7), Fraction(rng.randint(1, 30), 7)
    y, ends = f"(x-({shift}))/({scale})", (shift - scale, shift + scale)
    choices = [
        (Jacobi(n, alpha, beta), f"(1-{y})^({alpha})*(1+{y})^({beta})", ends),
        (Jacobi(n, alpha, alpha), f"(1-({y})^2)^({alpha})", ends),
        (Laguerre(n, alpha), f"({y})^({alpha})*exp(-{y})", (shift, "inf")),
        (Hermite(n), f"exp(-({y})^2)", ("-inf", "inf")),
    ]
    polynomial, formula, support = rng.choice(choices)
    return polynomial, Weight(formula, support), scale


def _entropy(method: str, rng: random.Random) -> Case:
    n, bits = draw_between(rng, 1, 30 if method == "product-rule" else 8), rng.randint(-10, 24)
    polynomial, weight, _ = _classical(rng, n)
    found = dispatch.method_named(method).evaluate(Integral(ENTROPY, WeightPolynomial(n, weight)), bits)
    return Case(
        f"{weight}, n = {n}, {bits} bits", n, found, entropy_by("quadrature", polynomial, witness_bits(found))
    )


def _moment(rng: random.Random) -> Case:
    """∫ x^γ (−ln x)^j and ∫ x^γ exp(−x^p) are values of Γ."""
    order, gamma, bits = draw_between(rng, 1, 60) - 1, _exponent(rng), rng.randint(-10, 40)
    other = Fraction(rng.randint(1, 8), 2)
    with working_precision(_BITS):
        if rng.random() < 0.5:
            weight = Weight(f"x^({gamma})*(-log(x))^({other})", (0, 1))
            witness = ball(other + 1).gamma() / ball(gamma + order + 1) ** ball(other + 1)
        else:
            weight = Weight(f"x^({gamma})*exp(-x^({other}))", (0, "inf"))
            witness = ball((gamma + order + 1) / other).gamma() / ball(other)
        found = chart_moments(ChartedWeight(weight).charts, ZERO, order, bits)[order]
    return Case(f"{weight}, order {order}, {bits} bits", order, found, witness)


def _special_moment(rng: random.Random) -> Case:
    """∫ x^(s−1) f(cx) dx for E_ν, K_ν, erfc and Ai is a Mellin transform, which is made of values of Γ."""
    order, bits = draw_between(rng, 1, 30) - 1, rng.randint(-10, 24)
    nu, scale = Fraction(rng.randint(0, 9), 3), Fraction(rng.randint(1, 9), 4)
    gamma = nu + 1 + _exponent(rng)
    with working_precision(_BITS):
        s, v = ball(gamma + order + 1), ball(nu)
        name, transform = rng.choice(
            [
                (f"expint({nu},", s.gamma() / (s + v - 1)),
                (f"besselk({nu},", 2 ** (s - 2) * ((s - v) / 2).gamma() * ((s + v) / 2).gamma()),
                ("erfc(", ((s + 1) / 2).gamma() / (s * arb.pi().sqrt())),
                ("airyai(", s.gamma() / (3 ** ((s + 2) / 3) * ((s + 2) / 3).gamma())),
            ]
        )
        weight = Weight(f"x^({gamma})*{name}{scale}*x)", (0, "inf"))
        witness = transform / ball(scale) ** s
    with working_precision(max(bits, 0) + 64):
        found = chart_moments(ChartedWeight(weight).charts, ZERO, order, bits)[order]
    return Case(f"{weight}, order {order}, {bits} bits", order, found, witness)


def _coefficient(rng: random.Random) -> Case:
    n = draw_between(rng, 1, 20)
    (polynomial, weight, scale), bits = _classical(rng, n), rng.randint(16, 40) + 4 * n
    with working_precision(_BITS):
        alphas, betas = rows_from_balls(ChartedWeight(weight).moments(2 * n, bits))
        if not betas:
            found = witness = arb.nan()
        elif n > 1 and not polynomial.is_symmetric and rng.random() < 0.5:
            found = alphas[n - 1] - alphas[0]
            witness = ball((polynomial.recurrence(n - 1)[0] - polynomial.recurrence(0)[0]) * scale)
        else:
            found, witness = betas[n], ball(polynomial.recurrence(n)[1] * scale**2)
    return Case(f"{weight}, row {n}, {bits} bits", n, found, witness)


def _formula(rng: random.Random) -> Case:
    numbers = Fraction(rng.randint(0, 7), 7), _exponent(rng), rng.randint(1, 9)
    formula = "*".join(f"({factor.format(*numbers)})" for factor in rng.sample(_FACTORS, 2))
    kernel, n, bits = (
        rng.choice([ENTROPY, ENTROPY, LOG_WEIGHT]),
        draw_between(rng, 1, 6),
        rng.randint(-10, 10),
    )
    masses = [(Fraction(rng.randint(-4, 12), 4), Fraction(1, 5))] * (kernel == ENTROPY) * rng.randint(0, 1)
    integral = Integral(
        kernel,
        WeightPolynomial(n, Weight(formula, [(0, 1), (Fraction(3, 2), 2)][: rng.randint(1, 2)], masses)),
    )
    found = dispatch.method_named("product-rule").evaluate(integral, bits)
    witness = dispatch.method_named("bisection").evaluate(integral, witness_bits(found))
    return Case(f"{integral}, {bits} bits", n, found, witness)


def _discrete_family(rng: random.Random, n: int) -> tuple[Weight, list[tuple[Fraction, Fraction]]]:
    """The weight of Charlier, Meixner or Krawtchouk, with its monic rows up to n."""
    a, c = Fraction(rng.randint(1, 40), 7), Fraction(rng.randint(1, 7), 9)
    size, degrees = n + rng.randint(0, 12), range(n + 1)
    return rng.choice(
        [
            (_CHARLIER.at(a=a), [(k + a, k * a) for k in degrees]),
            (
                _MEIXNER.at(c=c, beta=a),
                [((k + (k + a) * c) / (1 - c), k * (k + a - 1) * c / (1 - c) ** 2) for k in degrees],
            ),
            (
                _KRAWTCHOUK.at(N=size, p=c),
                [(c * (size - k) + k * (1 - c), k * c * (1 - c) * (size - k + 1)) for k in degrees],
            ),
        ]
    )


def _discrete(rng: random.Random) -> Case:
    """Against a plain sum with the known recurrence. Past its last term, all is far below 2^-100."""
    n, bits = draw_between(rng, 1, 10), rng.randint(-20, 16)
    (weight, rows), order = _discrete_family(rng, n), rng.choice([None, Fraction(rng.randint(2, 8), 4)])
    kernel, method = PowerKernel(order) if order else ENTROPY, rng.choice(["product-rule", "bisection"])
    found = dispatch.method_named(method).evaluate(Integral(kernel, WeightPolynomial(n, weight)), bits)
    polynomial = RecurrencePolynomial(n, tuple(rows))
    with working_precision(_BITS):
        monic, formula, total, mass = polynomial.exact_monic(), function_of(weight.tree), arb(0), arb(0)
        for k in range((weight.ranges[0][1] or _TERMS) + 1):
            square, size = arb(monic(k) ** 2) / ball(polynomial.exact_monic_norm()), formula(arb(k))
            if square > 0:
                total += size * (square ** ball(order) if order else -square * square.log())
            mass += size
        witness = ((total / mass).log() if order else total / mass) + plus_minus(power_of_two(-100))
    return Case(f"{weight}, n = {n}, {kernel!r} by {method}, {bits} bits", n, found, witness)


STRATA: dict[str, Draw] = {
    "weight, a moment": _moment,
    "weight, a coefficient": _coefficient,
    "weight by product-rule": partial(_entropy, "product-rule"),
    "weight by bisection": partial(_entropy, "bisection"),
    "weight, a random formula": _formula,
    "weight, a special function": _special_moment,
    "weight, a discrete measure": _discrete,
}
