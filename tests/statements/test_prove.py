"""`prove`. The true claims and the first failures come from closed forms, unless a test says otherwise."""

import json
import math
import time
from fractions import Fraction

import mpmath
import pytest
from support import cli

import precise_entropy as pe
from precise_entropy import progress

ENDLESS = (0, "inf")


def second_kind_squared(n):
    """E_n at λ = 2."""
    n = mpmath.mpf(n)
    rational = (n**3 - 5 * n**2 - 29 * n - 27) / ((n + 1) * (n + 2) * (n + 3))
    return mpmath.log((n + 3) / (3 * (n + 1))) - rational - ((n + 3) / (n + 1)) ** (n + 2) / (n + 2)


@pytest.mark.parametrize(
    ("text", "ranges"),
    [
        ("gegenbauer(3, 1) < -0.7499", {}),
        ("spherical(l, m-1) + spherical(l, m+1) < 2*spherical(l, m)", {"m": "1..l-1", "l": (2, 6)}),
        (
            "hydrogen_position(n,l,m) + hydrogen_momentum(n,l,m) > 3*(1+log(pi))",
            {"n": "1..2", "l": "0..n-1", "m": "-l..l"},
        ),
        ("hyperspherical(l, m, 0) <= 3", {"l": (0, 2), "m": "0..l/2"}),
        ("fisher_oscillator(n) > 4*n + 1.999", {"n": (0, 4)}),
        ("abs(true_remainder(3, 1/2, N)) ≤ tail_bound(3, 1/2, N)", {"N": (4, 9)}),
        ("gegenbauer(n, 1) > -1", {"n": ENDLESS}),
        ("2^n > gegenbauer(n, 1)", {"n": (999, 1002)}),
        ("(-1)^n*gegenbauer(n, 1) < 0", {"n": 1002}),
        ("gegenbauer(n^2, 1) < gegenbauer(n, 1)", {"n": (2, "inf")}),
        ("gegenbauer(n, 1) < t - 0.4", {"n": (1, "inf"), "t": (0, 1)}),
        ("gegenbauer(1, λ+1/10) < gegenbauer(1, λ)", {"λ": "1..2"}),
        ("gegenbauer(2, s) < gegenbauer(2, t)", {"s": (1, 2), "t": (0, "1/2")}),
        ("gegenbauer(2, pi) < gegenbauer(2, 3)", {}),
        ("laguerre(n, beta) < beta(1, 2)", {"n": (1, 2), "beta": (0, 1)}),
        ("renyi_oscillator(1, q) + renyi_oscillator(1, q/(2*q-1)) > log(pi)", {"q": (1, "5/4")}),
        ("hydrogen_position(1, 0, 0, Z) < 3.001 + log(pi)", {"Z": (1, 2)}),
        ("asymptotic_limit(t) < -0.3068", {"t": ("-1/4", 1)}),
        ("(t^2-2)^2 > -1e-30", {"t": (0, 2)}),
        ("sqrt(1-t^2) < 1.001", {"t": (-1, 1)}),
        ("max(t, 1-t) > 0.499", {"t": (0, 1)}),
        ("exp(x) > 1+x", {"x": ("1/1000", math.inf)}),
    ],
)
def test_true_claims_are_proved(text, ranges):
    found = pe.prove(text, **ranges)
    assert found and (found.verdict, found.counterexample, found.left) == ("proved", None, ())


@pytest.mark.parametrize(
    ("text", "ranges", "first"),
    [
        ("gegenbauer(3, 1) < -3/4", {}, {}),
        ("gegenbauer(n, 1) >= -1 + 1e-20", {"n": ENDLESS}, {"n": 10**20}),
        ("gegenbauer(n, 1) > -1 + 1e-5", {"n": (0, 99_999)}, {"n": 99_999}),
        ("(gegenbauer(n, 1) + 1 - 1/54321)^2 > 0", {"n": ENDLESS}, {"n": 54_320}),
        ("gegenbauer(n, 0) < log(2) - 1", {"n": (1, "inf")}, {"n": 1}),
        ("fisher_oscillator(l) + m < 21", {"l": (0, 9), "m": 3}, {"l": 4, "m": 3}),
        ("gegenbauer(m, 1) > -0.8 + 0*l*hermite(l)", {"l": (0, "inf"), "m": "0..l"}, {"l": 4, "m": 4}),
    ],
)
def test_the_first_failure_is_found_however_late(text, ranges, first):
    found = pe.prove(text, **ranges)
    assert not found and (found.verdict, found.counterexample) == ("refuted", first)
    assert found.is_first == ("1e-20" not in text)  # There the degree before gives equality.


def test_a_late_failure_is_found_through_the_expansion():
    found = pe.prove("gegenbauer(n, 2) > asymptotic_limit(2) + 1e-9", n=(10**6, "inf"))
    n = found.counterexample["n"]
    with mpmath.workdps(60):
        level = mpmath.log(mpmath.mpf(1) / 3) - 1 + mpmath.mpf("1e-9")
        assert second_kind_squared(n) < level < second_kind_squared(n - 1) and found.is_first


def test_the_sharp_constant_of_legendre_holds_and_no_smaller_one():
    """With the fitted c_3 = −0.00820603602 and c_4 = −1/64, 1/8 − 10^-10 fails from N = 82,060,362.1 on."""
    text = "abs(gegenbauer(n,1/2) - log(pi/2) + 1 - asymptotic_slope(1/2)/(n+1/2)) <= ({})/(n+1/2)^2"
    assert pe.prove(text.format("1/8"), n=(10**8, "inf"))
    assert pe.prove(text.format("1/8-1e-10"), n=(8 * 10**7, "inf")).counterexample == {"n": 82_060_362}


def test_a_narrow_window_is_found():
    """At n = 10 the greatest value is −0.30665725, and log 2 − 1 is passed only from −0.0217 to 0."""
    found = pe.prove("gegenbauer(10, t) <= log(2) - 1", t=("-1/4", 1))
    point, (left, right) = found.counterexample["t"], found.sides
    assert type(point) is Fraction and -0.03 < point < 0 and not found.is_first
    assert (
        left > right
        and left.radius < 1e-18
        and left.overlaps(pe.gegenbauer_entropy(10, point, method="witness"))
    )
    assert pe.prove("gegenbauer(10, t) <= -0.30665724", t=("-1/4", 1))
    assert pe.prove("gegenbauer(10, t) <= -0.30665726", t=("-1/4", 1)).verdict == "refuted"


def test_a_failure_between_all_simple_points_is_found():
    point = pe.prove("(t^2-2)^2 > 1e-30", t=(0, 2)).counterexample["t"]
    assert (point**2 - 2) ** 2 <= Fraction(1, 10**30)


def test_without_an_expansion_samples_can_still_refute():
    assert pe.prove("fisher_oscillator(n) < 4*10^6", n=ENDLESS).counterexample == {"n": 10**6}


@pytest.mark.parametrize(
    ("text", "ranges", "left", "cause"),
    [
        ("gegenbauer(3, 1) <= -3/4", {}, {}, "are equal"),
        ("gegenbauer(2, 1/3) <= jacobi(2, -1/6, -1/6)", {}, {}, "agree to about 160 digits"),
        ("fisher_shannon_oscillator(n) >= 1", {"n": (0, 3)}, {"n": "0"}, "are equal"),
        ("gegenbauer(n, 1) >= -n/(n+1)", {"n": (0, 5)}, {"n": "0..5"}, "are equal"),
        ("t^2 + t >= 0", {"t": (0, 1)}, {"t": "0..1e-15"}, "are equal"),
        ("(t^2-2)^2 > 0", {"t": (0, 2)}, {"t": "1.414213562373095..1.414213562373096"}, "may be equal"),
        ("fisher_oscillator(n) > 0", {"n": ENDLESS}, {"n": "257..inf"}, "has no expansion"),
        ("gegenbauer_moment(1, t, 1) < 1", {"t": (1, 2)}, {"t": "1..2"}, "has no curve in lambda"),
        ("log(log(t)) < 6", {"t": (3, "inf")}, None, "at infinity is open"),
        ("gegenbauer(1, t) > -2", {"t": (1, "inf")}, None, "only on finite intervals"),
        (
            "gegenbauer(m, 1) < 1 + 0*hermite(0*l)",
            {"l": ENDLESS, "m": "l..l"},
            {"l": "257..inf", "m": "l"},
            "endless",
        ),
    ],
)
def test_what_is_left_is_named_with_its_cause(text, ranges, left, cause):
    found = pe.prove(text, **ranges)
    [part] = found.left
    assert not found and found.verdict == "undecided" and cause in part.cause and cause in str(found)
    assert part.ranges == left if left is not None else part.ranges["t"].endswith("..inf")


def test_the_budget_leaves_the_rest_in_a_form_that_prove_takes(monkeypatch):
    ticks = iter(range(10**6))
    with monkeypatch.context() as patch:
        patch.setattr(time, "monotonic", lambda: next(ticks))
        found = pe.prove("fisher_oscillator(l) > fisher_oscillator(m) - 1", budget=40, l=(0, 9), m="0..l")
    cases = {(l, m) for l in range(10) for m in range(l + 1)}
    for part in found.left:
        (first, last), (low, high) = ((text.split("..") * 2)[:2] for text in part.ranges.values())
        rest = {
            (l, m)
            for l in range(int(first), int(last) + 1)
            for m in range(int(low), int(high.replace("l", str(l))) + 1)
        }
        assert rest <= cases and "budget of 40 s" in part.cause and pe.prove(found.claim, **part.ranges)
        cases -= rest
    assert (
        0 < len(cases) < 20
        and sorted(cases) == [(l, m) for l in range(10) for m in range(l + 1)][: len(cases)]
    )


def test_a_value_that_would_overrun_the_budget_is_not_started():
    with pytest.raises(progress.BudgetError), progress.budgeted(10):
        progress.expect(21)
    progress.expect(10**9)


@pytest.mark.parametrize(
    ("text", "ranges", "words"),
    [
        ("gegenbauer(5, t) < 1", {"t": ("-1/2", 2)}, "at t = -1/2: lambda must be greater"),
        ("0*gegenbauer(3, t) < 1", {"t": (-1, 1)}, "at t = -1"),
        ("gegenbauer(1, 4*t^2-1/2) < 1", {"t": (-1, 1)}, "at t = 0"),
        ("asymptotic_limit(t) < 1", {"t": ("-1.4", "-1.1")}, "lambda must be greater"),
        ("gegenbauer(n-1, 1) < 1", {"n": ENDLESS}, "at n = 0: n must be at least 0"),
        ("gegenbauer(5000-n, 1) < 1", {"n": (4000, "inf")}, "at n = 5001"),
        ("spherical(l, m+1) < 9", {"l": (0, 2), "m": "0..l"}, "at l = 0, m = 0"),
        ("renyi_oscillator(1, q) < 9", {"q": (0, 1)}, "order must be greater than 0"),
        ("0*log(t^2) < 1", {"t": (-1, 2)}, "at t = 0"),
        ("1/(t-1/3)^2 > 0", {"t": (0, 1)}, "at t = 1/3: the formula divides by zero"),
        ("gegenbauer(n, 1) + 0/(n-77777) < 1", {"n": ENDLESS}, "at n = 77777"),
        ("0*sqrt(hermite(1)) < 1", {}, "a root of a negative number"),
        ("0/sin(pi) < 1", {}, "divides by zero"),
    ],
)
def test_a_point_outside_a_domain_is_an_error(text, ranges, words):
    with pytest.raises(pe.DomainError, match=words.replace("^", r"\^")):
        pe.prove(text, **ranges)


@pytest.mark.parametrize(
    ("text", "ranges", "words"),
    [
        ("hermite(2)", {}, "two formulas"),
        ("hermite(2) = 1", {}, "two formulas"),
        ("hermite(2) =< 1", {}, "two formulas"),
        ("-9 < hermite(2) < 1", {}, "two formulas"),
        ("hermite(n) < 1", {}, "n has no range"),
        ("hermite(n) < N", {"n": (0, 1)}, "N has no range"),
        ("hermite(2) < 1", {"n": (0, 1)}, "is not in the claim"),
        ("hermite(2) < e", {"e": (0, 1)}, "is a constant"),
        ("gegenbauer(2) < 1", {}, r"are \(n, lambda\)"),
        ("gegenbauer(2, 0,5) < 1", {}, "given 3"),
        ("gegenbaur(2, 1) < 1", {}, "did you mean gegenbauer"),
        ("hydrogen-position(2, 1, 0) < 1", {}, "write _ for -"),
        ("hermite(n) < n(n+1)", {"n": (0, 1)}, "for a product"),
        ("hermite(n) < 2n", {"n": (0, 1)}, "^the right side, at character 2"),
        ("open('ran', 'w') < 1", {}, "unknown function 'open'"),
        ("hermite(n/2) < 1", {"n": (0, 4)}, "at n = 1: n must be an integer"),
        ("gegenbauer(n/2, 1) < 1", {"n": (10**6, "inf")}, "must be an integer"),
        ("hermite(pi) < 1", {}, "needs an integer"),
        ("hermite(n) < 1", {"n": (3, 0)}, "is empty"),
        ("hermite(n) < 1", {"n": "0..10:2"}, "two ends"),
        ("hermite(n) < 1", {"n": "-inf..0"}, "finite value"),
        ("hermite(m) < 1", {"n": (0, 3), "m": "n+1..n"}, "no case"),
        ("hermite(m) < hermite(n)", {"n": "0..m", "m": "0..n"}, "depends on itself"),
        ("s < t + 1", {"t": (0, 1), "s": "0..t"}, "only on integer variables"),
        ("t < 9", {"t": "0..pi"}, "must be rational"),
        ("t < 9", {"t": (0, 1), "budget": 0}, "budget"),
    ],
)
def test_bad_input_names_its_cause(text, ranges, words):
    with pytest.raises(ValueError, match=words):
        pe.prove(text, **ranges)


def test_a_python_range_is_not_taken_for_its_ends():
    with pytest.raises(TypeError, match="pair"):
        pe.prove("hermite(n) < 1", n=range(2))


def test_the_innermost_quantity_decides_what_is_an_integer():
    found = pe.prove("hermite(gegenbauer_truncation(n, t, 1)) < s", n=1, t=1, s=1)
    assert found.integers == ("n",)


@pytest.mark.parametrize(
    ("claim", "code", "verdict", "point"),
    [
        ("-gegenbauer(n,1)<1", 0, "proved", None),
        ("gegenbauer(n,1)>-0.7", 1, "refuted", {"n": "3"}),
        ("gegenbauer(n,1)<=0", 3, "undecided", None),
    ],
)
def test_the_command_gives_the_verdict_as_its_code_and_in_json(claim, code, verdict, point):
    text, as_json = (cli("prove", claim, "--for", "n=0..9", *flag) for flag in ((), ("--json",)))
    found = json.loads(as_json.out)
    assert (text.code, as_json.code, found["verdict"], found["counterexample"]) == (
        code,
        code,
        verdict,
        point,
    )
    assert text.out.startswith(f"{verdict}: ") and "for every integer n in 0..9" in text.out
    assert found["left"] == [{"ranges": {"n": "0"}, "cause": "the two sides are equal"}] * (code == 3)


@pytest.mark.parametrize("words", [["--for", "n"], ["--for", "n=0", "--for", "n=1"], ["--fro", "n=0"], []])
def test_the_command_refuses_bad_ranges(words):
    ran = cli("prove", "hermite(n)<1", *words)
    assert (ran.code, ran.out) == (2, "") and ran.err.startswith("error: ")


def test_a_range_depends_on_a_name_before_a_parenthesis():
    found = pe.prove("t > -1500 + 0*gegenbauer(n, 1)", n=(1499, 3000), l=1, t="-n..(l)")
    assert found.counterexample == {"n": 1500, "l": 1, "t": -1500}


@pytest.mark.parametrize("text", ["1/t^(-1) < 5", "1/gamma(t) < 5"])
def test_a_pole_of_a_divisor_is_not_folded_away(text):
    with pytest.raises(pe.DomainError, match="t = 0"):
        pe.prove(text, t=("-1/2", 1))


def test_a_step_makes_a_variable_an_integer():
    assert pe.prove("binomial(n, 2) > -0.1", n="0..10:1")
    assert pe.prove("binomial(n, 2) > -0.1", n="0..10").verdict == "refuted"


def test_a_side_within_a_tiny_distance_of_a_rational_is_shown():
    assert pe.prove("erf(t^3) > 1.0000002", t=(40, 41)).sides[0].radius < 1e-30


def test_the_search_does_not_creep_along_the_edge_of_a_failure():
    point = pe.prove("(t-1/3)^2 + (u-1/3)^2 > 1/1000", t=(0, 1), u=(0, 1)).counterexample
    assert max(value.denominator for value in point.values()) < 1000
