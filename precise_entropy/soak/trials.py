"""The strata in turn, and the verdict on a case."""

import random
from dataclasses import dataclass

from precise_entropy.balls.convert import endpoints
from precise_entropy.errors import StepError
from precise_entropy.soak import (
    curves,
    expansions,
    methods,
    powers,
    quantities,
    recurrences,
    remainders,
    states,
    weights,
)
from precise_entropy.soak.case import Case

STRATA = (
    methods.STRATA
    | quantities.STRATA
    | recurrences.STRATA
    | remainders.STRATA
    | weights.STRATA
    | powers.STRATA
    | curves.STRATA
    | expansions.STRATA
    | states.STRATA
)
OUTCOMES = ("ok", "unwitnessed", "refused", "wrong")
_NARROWER_BY = 16


@dataclass(frozen=True)
class Trial:
    """One case of the stratum `kind`.

    `outcome` is "ok" only if the witness is at least 16 times narrower than the ball and meets it. It is
    "unwitnessed" if the witness is wider than that, "refused" if a method gives no ball, and else "wrong".
    """

    kind: str
    description: str
    outcome: str
    degree: int = 0


def run_trial(seed: int, index: int) -> Trial:
    """Case number `index` of a seed. It depends on nothing else, so it can be run again alone."""
    kind = list(STRATA)[index % len(STRATA)]
    try:
        case = STRATA[kind](random.Random(f"{seed}/{index}"))
    except StepError as error:
        return Trial(kind, str(error), "refused")
    return Trial(kind, case.description, outcome_of(case), case.degree)


def outcome_of(case: Case) -> str:
    if not (case.found.is_finite() and case.witness.is_finite()):
        return "unwitnessed" if case.found.is_finite() else "refused"
    (low, high), (true_low, true_high) = endpoints(case.found), endpoints(case.witness)
    if high < true_low or true_high < low:
        return "wrong"
    return "ok" if _NARROWER_BY * (true_high - true_low) < high - low else "unwitnessed"
