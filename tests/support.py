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

import precise_entropy as pe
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


def saved(content, name="file"):
    """Write text or bytes, or call a function that writes, and give the name."""
    if callable(content):
        content(name)
    else:
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def threshold(is_above, low, high):
    assert not is_above(low) and is_above(high)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if is_above(middle) else (middle, high)
    return low, high


MODES = dict(
    zip(
        pe.ROUNDING_MODES,
        ["ROUND_HALF_EVEN", "ROUND_FLOOR", "ROUND_CEILING", "ROUND_DOWN", "ROUND_UP"],
        strict=True,
    )
)
