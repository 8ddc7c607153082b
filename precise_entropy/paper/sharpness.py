"""A user's own bound on the remainder, tested against the true one."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any, cast

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Numbers, exact_integer, exact_number, value_span
from precise_entropy.balls.ranges import is_several, listed
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, PrecisionError
from precise_entropy.limits import MAX_TABLE_ROWS
from precise_entropy.paper.series_error import true_remainder
from precise_entropy.weights import Weight

Measure = Fraction | Weight
_DIGITS = (10, 40, 160)
_ROLES = (
    dict.fromkeys(("n", "degree"), "n")
    | dict.fromkeys(("lam", "λ", "lambda_", "lmbda", "weight"), "lam")
    | dict.fromkeys(("N", "start"), "N")
)
_GATHERING = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)


@dataclass(frozen=True)
class BoundTrial:
    """A candidate bound at one N, beside the true remainder."""

    start: int
    bound: Enclosure
    remainder: Enclosure
    verdict: str
    """"holds" or "fails" where that is proved, and else "undecided"."""
    n: int | None = None
    lam: Measure | None = None


@documented(DomainError, LimitError)
def try_bound(
    bound: Callable[..., Number],
    n: Numbers,
    lam: Numbers | Weight | Iterable[Weight],
    starts: Numbers | Callable[[int, Any], Numbers],
) -> list[BoundTrial]:
    """Test a bound of your own against the true remainder, at every combination of n, λ and N.

    Parameters
    ----------
    bound : callable
        It returns a number, a ball or an `Enclosure` that should be at least the size of R(N). A float counts
        as its binary value. Parameters named `N`, `n` and `lam` (or `weight`) get those, in any order; N may
        have another name if it has no default. With one n and one λ, a function that can be called as
        `bound(N)` is called so.
    n : Numbers
        A degree, an iterable of them, or text such as "1..20".
    lam : Numbers or Weight
        Values of λ in the same way; or one or more weights, for the series of Algorithm 1.
    starts : Numbers or callable
        Values of N, the first term left out; or a function of n and λ that gives them.

    Returns
    -------
    list of BoundTrial
        One for each combination, with N varying fastest. A verdict of "holds" or "fails" is proved.

    Raises
    ------
    TypeError
        If the names of the bound's parameters do not say which is N.

    Examples
    --------
    >>> [t.verdict for t in pe.try_bound(lambda N: f"200/{N**3}", 10, "1/2", [11, 100])]
    ['fails', 'holds']
    >>> trials = pe.try_bound(pe.tail_bound, "2..4", ["1/2", "3/2"], "10..30:10")
    >>> len(trials), {t.verdict for t in trials}
    (18, {'holds'})
    """
    claim = with_its_arguments(bound, is_several(n) or is_several(lam))
    degrees = list(listed(n, "n", lambda one: exact_integer(cast(Number, one), "n")))
    measures = list(listed(cast(Numbers, lam), "lambda", _measure))
    shared = None if callable(starts) else checked_starts(starts)
    if not degrees or not measures:
        raise ValueError("n or lambda has no values, so there is nothing to test")
    cases: list[tuple[int, Measure, int]] = []
    for degree, measure in product(degrees, measures):
        firsts = checked_starts(starts(degree, measure)) if callable(starts) else shared or []
        cases += [(degree, measure, first) for first in firsts]
        if max(len(cases), len(degrees) * len(measures)) > MAX_TABLE_ROWS:
            raise LimitError(f"the trials are past the limit of {MAX_TABLE_ROWS}")
    return [_trial(claim(*case), *case) for case in cases]


def checked_starts(starts: Numbers) -> list[int]:
    return list(listed(starts, "N", lambda one: exact_integer(cast(Number, one), "N", minimum=1)))


def _measure(given: Numbers | Weight) -> Measure:
    return given if isinstance(given, Weight) else exact_number(cast(Number, given), "lambda")


def with_its_arguments(
    bound: Callable[..., Number], has_ranges: bool
) -> Callable[[int, Measure, int], Number]:
    """The bound as a function of n, λ and N."""
    try:
        signature = inspect.signature(bound)
    except ValueError:  # A built-in function may have none.
        return lambda n, lam, start: bound(start)
    roles = _roles(signature, has_ranges)
    if roles is None:
        return lambda n, lam, start: bound(start)

    def call(n: int, lam: Measure, start: int) -> Number:
        given, arguments = {"n": n, "lam": lam, "N": start}, signature.bind_partial()
        arguments.arguments.update({name: given[role] for name, role in roles.items()})
        return bound(*arguments.args, **arguments.kwargs)

    return call


def _roles(signature: inspect.Signature, has_ranges: bool) -> dict[str, str] | None:
    """Which of n, lam and N each parameter gets; or None, for a function to be called as bound(N)."""
    named = [p for p in signature.parameters.values() if p.kind not in _GATHERING]
    required = [p.name for p in named if p.default is p.empty]
    roles = {p.name: _ROLES[p.name] for p in named if p.name in _ROLES}
    if unnamed := [name for name in required if name not in roles]:
        roles = {name: role for name, role in roles.items() if role != "N" or name in required}
        roles |= dict.fromkeys(unnamed, "N")
    takers = [name for name, role in roles.items() if role == "N"]
    first = [p.name for p in named[:1] if p.kind is not p.KEYWORD_ONLY]
    is_of_start_alone = required in ([], first) and takers in ([], first) and bool(first or not named)
    if is_of_start_alone and not (has_ranges and len(roles) > len(takers)):
        return None
    # With no N, any other parameter might be meant for it, and so might a lone n.
    is_unclear = not takers and (len(roles) < len(named) or list(roles.values()) == ["n"])
    if is_unclear or len(set(roles.values())) < len(roles):
        raise TypeError(
            "the bound must take N, and may take n and lam, under those names; "
            f"it takes {', '.join(p.name for p in named)}"
        )
    return roles


def _trial(claimed: Number, n: int, lam: Measure, start: int) -> BoundTrial:
    claim = value_span(claimed, "the bound", warn=False)
    for digits in _DIGITS:
        try:
            remainder = true_remainder(n, lam, start, digits=digits)
        except PrecisionError as error:  # It may be a short decimal, which no precision rounds.
            if error.best is None:
                raise
            remainder = error.best
        size = abs(remainder)
        verdict = (
            "holds" if size.upper <= claim.lower else "fails" if size.lower > claim.upper else "undecided"
        )
        if verdict != "undecided":
            break
    return BoundTrial(start, Enclosure(claim.lower, claim.upper, "candidate", 10), remainder, verdict, n, lam)
