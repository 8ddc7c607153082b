"""The moments m_{2k,n} and c_{2k,n} of Gegenbauer polynomials, from explicit formulas."""

from fractions import Fraction

from flint import arb, fmpq

from precise_entropy.balls.convert import Field, ball, to_fmpq, to_fraction
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.balls.special import log_gamma_ratio, rising
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.limits import MAX_TIE_BITS
from precise_entropy.paper.sums import enclose_sum


@documented(DomainError, LimitError)
def density_moment(n: Number, lam: Number, k: Number, *, digits: int = 30) -> Enclosure:
    """The moment m_2k = ∫ T_2k p_n² dμ of a Gegenbauer polynomial, from the explicit formula.

    Parameters
    ----------
    k : int
        Half the degree of Chebyshev's polynomial T_2k.

    Returns
    -------
    Enclosure
        The moment.

    Examples
    --------
    >>> print(pe.density_moment(1, "1/2", 1, digits=3))
    0.200
    """
    polynomial, index = checked_gegenbauer(n, lam), exact_integer(k, "k", minimum=0)
    arguments = polynomial.degree, polynomial.lam, index
    cancelled = 3 * polynomial.degree if index <= polynomial.degree + polynomial.lam else 0
    return enclose_sum(
        polynomial,
        digits,
        lambda: moment_ball(*arguments),
        lambda: moment_rational(*arguments),
        cancelled,
    )


def moment_ball(n: int, lam: Fraction, k: int) -> arb:
    """m_{2k,n} = (n+λ)/n! Σ_j (−1)^j C(n,j) (2λ+j)_n/(j+λ) · (−j−λ)_k/(j+λ+1)_k.

    For k ≤ n + λ the terms alternate, and about 3n bits cancel.
    """
    s = n + lam
    if k == 0 or (lam.denominator == 1 and k > s):
        return arb(k == 0)
    if n == 0 and lam == 0:
        return arb(0)
    if k > s:
        # (−s)_k = −Γ(k−s) Γ(s+1) sin(πs)/π
        last = -ball(s - round(s)).sin_pi() * (-1 if round(s) % 2 else 1) / arb.pi()
        last *= log_gamma_ratio([k - s, s + 1, s + 1], [s + 1 + k]).exp()
    else:
        last = (-1 if k % 2 else 1) * log_gamma_ratio([s + 1, s + 1], [s + 1 - k, s + 1 + k]).exp()
    if n:
        last *= (-1 if n % 2 else 1) * log_gamma_ratio([2 * s], [2 * lam + n, n + 1]).exp()
    return last * _relative_sum(n, lam, k, arb(1))


def moment_rational(n: int, lam: Fraction, k: int) -> Fraction | None:
    """The same moment exactly, or None if its numbers are too long."""
    s = n + lam
    if k == 0 or (lam.denominator == 1 and k > s):
        return Fraction(k == 0)
    if (n + k) * ((k + int(s) + 1) * lam.denominator).bit_length() > MAX_TIE_BITS:
        return None
    last = (-1) ** n * rising(2 * lam + n, n) / rising(1, n) * rising(-s, k) / rising(s + 1, k)
    return to_fraction(last * _relative_sum(n, lam, k, fmpq(1)))


def zero_moments(n: int, lam: Fraction, count: int) -> list[Fraction]:
    """c_{2k,n} for k < count, exactly, by Newton's identities for P = 2F1(−n, λ; 1−n−λ; t)."""
    half = [Fraction(1)]
    for k in range(n // 2):
        half.append(half[-1] * (n - k) * (lam + k) / ((k + 1) * (lam + n - 1 - k)))
    p = half + half[: n + 1 - len(half)][::-1]
    sums = [Fraction(n)]
    for k in range(1, count):
        sums.append(
            -sum((p[i] * (sums[k - i] if i < k else k) for i in range(1, min(k, n) + 1)), Fraction(0))
        )
    return [total / n for total in sums]


def _relative_sum(n: int, lam: Fraction, k: int, one: Field) -> Field:
    """The sum divided by its last term. Going down from there, no ratio is 0/0, even at λ = 0."""
    exact, total = to_fmpq(lam), one
    for j in range(1, n + 1):
        x = exact + j
        shared = 2 if j == 1 else (x + exact - 1) / (x - 1)
        total = total * (j * shared * (k - x) * (k + x) / ((n - j + 1) * (x + exact + n - 1) * x)) + 1
    return total
