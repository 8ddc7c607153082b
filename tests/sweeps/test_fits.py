"""Fits and runs, with so few values that the bounds set the radii; and the plans."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import cuts
import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, real
from flint import arb
from oracles import mp
from support import ends

import precise_entropy as pe
from precise_entropy.errors import PrecisionError
from precise_entropy.statements import remainders
from precise_entropy.statements.remainders import (
    _far_series,
    _near_runs,
    _runs,
    _series,
    _SeriesWithRests,
    _summary,
)
from precise_entropy.sweeps import fits
from precise_entropy.sweeps.fits import DegreeFit

pytestmark = BOUND_TESTS

TWO, FIRST, LAST = Fraction(2), 10**6 - 2, 24 * 10**6 - 2
CRUDE = DegreeFit(TWO, first=FIRST, last=LAST, cut=80, count=4, bits=80)
"""Its error is that of the theorem: the values are far better."""
CRUDE_ERROR = cuts.stretch_error(2, 80, 4, FIRST + 2, LAST + 2)


def entropy(n):
    return mp(pe.gegenbauer_entropy(n, 2, digits=28).midpoint)


def excess(n):
    """E_n − 𝓔_0 at λ = 2."""
    return entropy(n) + 1 + mpmath.log(3)


def test_the_error_of_a_fit_carries_the_bound_through_the_linear_system():
    """Values that are each wrong by R move each of the four coefficients by R to √2·R."""
    coefficients, error = CRUDE.polynomial()
    assert_slack([(error, CRUDE_ERROR)], [6.02735])
    for n in (FIRST, 1_234_567, LAST):
        fitted = sum(real(c) / mpmath.mpf(n + 2) ** (2 * k) for k, c in enumerate(coefficients))
        assert abs(fitted - cuts.even_part(mp(2), n, entropy(n))) < 1e-15


def test_the_stretch_reaches_the_last_value():
    """The bound must hold at each value, and the last lies past `last`."""
    short = DegreeFit(TWO, first=9998, last=9999, cut=40, count=4, bits=60)
    least = cuts.stretch_error(2, 40, 4, 10**4, 51_258)  # 10⁴/cos(7π/16)
    assert_slack([(short.polynomial()[1], least)], [6.02743])


def test_the_far_series_holds_the_drift():
    """d = 8R_0(1 + μ_1)/x_1. The slope is within d·x_1, and the rest within 2d/N³."""
    series, error = _far_series(CRUDE, 1), real(CRUDE.polynomial()[1])
    drift = 8 * error * 33 * (2 * 10**6) ** 2
    (rest, power), _ = series.rests
    assert_slack([(series.coefficients[1].rad(), drift / (2 * 10**6) ** 2), (rest, 2 * drift)], [1, 1])
    assert power == 3 and abs(real(series.coefficients[1]) - (13 - mpmath.e**2)) < 1e-15


def test_a_short_stretch_gives_no_far_series():
    with pytest.raises(PrecisionError, match="could not be bounded"):
        _runs(_far_series(replace(CRUDE, last=LAST - 1), 1), TWO, FIRST, None, 0)


def test_a_stretch_that_the_cut_does_not_serve_gives_no_runs():
    with pytest.raises(PrecisionError, match="could not be bounded"):
        _near_runs(replace(CRUDE, cut=32, last=10**12), [arb(0)], [])


def test_the_runs_of_a_stretch_hold_its_error():
    """N²(E_n − 𝓔_0 − 𝓔_1/N) is near −4, and the fit's error adds N·R to it."""
    known = [arb(0), 13 - arb(2).exp()]
    found = _summary(known, _near_runs(CRUDE, known, []))
    truth = abs(excess(LAST) - real(known[1]) / (LAST + 2)) * (LAST + 2) ** 2
    assert_slack([(mp(found.constant) - truth, (LAST + 2) * real(CRUDE.polynomial()[1]))], [1.01601])
    assert 3.9 < mp(found.least_constant) < truth


def test_the_series_holds_the_rest_of_the_digammas():
    """With f = 0 and a wide rest, the digammas are cut after two terms: 2λ[…] = 2/N + 4/(N + 1) at λ = 2."""
    series = _series(replace(CRUDE, first=8), [], arb(10**6), 2)
    dropped, power = series.rests[1]
    assert [real(c) for c in series.coefficients] == [0, 6, -4] and power == 3
    assert_slack([(dropped, (mp(2) / 10 + mp(4) / 11 - mp("0.56")) * 10**3)], [72.2485])


@pytest.mark.parametrize(("last", "scale"), [(None, 0), (10**6, 0), (10**6, 3)])
def test_runs_find_a_peak_between_their_ends(last, scale):
    """1 + 4000/N − 4·10⁶/N² has its greatest modulus, 2, at N = 2000."""
    series = _SeriesWithRests([*[arb(0)] * scale, arb(1), arb(4000), arb(-4 * 10**6)], [])
    found = _summary([], _runs(series, TWO, 898, last, scale))
    assert Fraction("1.995") < found.least_constant <= 2 <= found.constant < Fraction("2.005")


@pytest.mark.parametrize("last", [None, 5000])
def test_runs_leave_no_degree_out(last, monkeypatch):
    over, spans = _SeriesWithRests.over, {}

    def noted(self, first, last, scale):
        found = over(self, first, last, scale)
        spans[id(found)] = found, first, last
        return found

    monkeypatch.setattr(_SeriesWithRests, "over", noted)
    runs = _runs(_SeriesWithRests([arb(1), arb(40), arb(-400)], []), Fraction(0), 10, last, 0)
    reached = 9
    for first, end in sorted((spans[id(run)][1:] for run in runs), key=lambda span: span[0]):
        assert first <= reached + 1
        reached = max(reached, end or 10**100)
    assert reached == (last or 10**100)


def test_a_run_holds_each_rest_at_its_worse_end():
    series = _SeriesWithRests([arb(0)], [(arb(3), 1), (arb(5000), 4)])
    lower, upper = ends(series.over(Fraction(10), Fraction(20), 2))
    assert lower == -upper and 110 <= upper < Fraction("110.001")


@pytest.mark.parametrize(("lam", "start"), [(TWO, 0), (Fraction(3), 2000)])
def test_the_parts_leave_no_degree_out(lam, start, monkeypatch):
    covered = []

    def singles(lam, degrees, *_):
        covered.extend((n, n) for n in degrees)
        return [arb(1)]

    def runs(series, lam, first, last, *_):
        covered.append((first, last))
        return [arb(1)]

    monkeypatch.setattr(remainders, "_singles", singles)
    monkeypatch.setattr(remainders, "_runs", runs)
    request = remainders.Request(lam, 3, start, 5)
    request.remainder(request.far_fit())
    covered.sort(key=lambda span: span[0])
    assert covered[0][0] == start and covered[-1][1] is None and len(covered) > 2
    assert all(after[0] in (before[0], before[1] + 1) for before, after in pairwise(covered))


def test_a_guess_that_is_too_large_is_followed_by_a_finer_fit(monkeypatch):
    monkeypatch.setattr(remainders.Request, "_size", lambda *_: 60)
    found = pe.expansion("gegenbauer", lam=2, terms=2, start=10**9, digits=5)
    assert 3.98 <= found.least_constant <= 4 <= found.constant <= 4.011


def test_the_degrees_of_a_crowded_fit_are_distinct():
    degrees = DegreeFit(Fraction(-1, 4), first=300, last=400, cut=80, count=60, bits=20).degrees()
    assert degrees[0] == 300 and len(set(degrees)) == 60


def test_no_fit_starts_near_its_cut_or_past_the_greatest_degree():
    assert fits.planned(TWO, 150, 1000, 20) is None and fits.planned(TWO, 10**100, 10**100, 20) is None
    assert fits.planned(TWO, 1000, 2000, 20).polynomial()[1] < 2.0**-20
