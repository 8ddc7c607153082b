"""What the tests share."""

import contextlib
import io
import os
import subprocess
import sys
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
from hypothesis import HealthCheck, settings

from precise_entropy import Enclosure
from precise_entropy.balls.convert import endpoints
from precise_entropy.cli.main import run

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "precise_entropy"]
MULTIPLIER = int(os.environ.get("PRECISE_ENTROPY_TEST_MULTIPLIER", "1"))


def seeded(examples):
    """Hypothesis settings that draw the same cases on every run."""
    return settings(
        max_examples=examples * MULTIPLIER,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def ends(value):
    """Exact ends. A ball that is not finite raises."""
    return (value.lower, value.upper) if isinstance(value, Enclosure) else endpoints(value)


def exact(value):
    if isinstance(value, mpmath.mpf):
        return Fraction(int(mpmath.sign(value)) * int(value.man)) * Fraction(2) ** int(value.exp)
    return Fraction(value)


def assert_near(found, expected, tolerance):
    """Both ends of `found` are within the tolerance of `expected`, so it is right and narrow."""
    lower, upper = ends(found)
    assert abs(lower - exact(expected)) <= Fraction(tolerance) >= abs(upper - exact(expected)), (
        found,
        expected,
    )


def assert_digits(found, text):
    """`text` is good to one unit in its last place."""
    assert_near(found, text, Fraction(10) ** Decimal(text).as_tuple().exponent)


def assert_agree(first, second, width):
    (a, b), (c, d) = ends(first), ends(second)
    assert a <= d and c <= b, (first, second)
    assert max(b - a, d - c) <= Fraction(width), (first, second)


def mp(value):
    value = Fraction(value)
    return mpmath.mpf(value.numerator) / value.denominator


def entropy_integral(density, measure, points):
    """−∫ density·ln(density)·measure by mpmath, between the points."""

    def integrand(x):
        value = density(x)
        return -value * mpmath.log(value) * measure(x) if value > 0 else 0

    return mpmath.quad(integrand, points)


def real_roots(function, degree):
    """The zeros of a polynomial that is given as a function."""
    coefficients = mpmath.taylor(function, 0, degree)[::-1]
    return (
        sorted(mpmath.re(root) for root in mpmath.polyroots(coefficients, maxsteps=500, extraprec=200))
        if degree
        else []
    )


def legendre_beta(k):
    return Fraction(k * k, 4 * k * k - 1) if k else Fraction(2)


@dataclass
class Ran:
    code: int
    out: str
    err: str


def cli(line, *more):
    """Run a command line in this process."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = run([*line.split(), *map(str, more)])
    return Ran(code, out.getvalue(), err.getvalue())


def assert_refused(ran, cause):
    assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1), ran
    assert cause in ran.err, ran


def python(script):
    return subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True, timeout=120
    ).stdout


FAULTS = ROOT / "tests" / "data" / "faults"
GEGENBAUER_ROWS = [
    (1, 0.5, -0.43194562200144304),
    (1, 1.5, -0.5427712457674337),
    (2, 0.5, -0.4898992408353622),
    (2, 1.5, -0.7996515845643993),
    (5, 0.5, -0.5264465478978665),
    (5, 1.5, -1.1187417002491644),
]
"""n, λ and the double nearest to E_n."""


def saved(content, name="file"):
    """Write text or bytes, or call a function that writes, and give the name."""
    if callable(content):
        content(name)
    else:
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name
