"""The soak counts only what it has confirmed, and notices a wrong bound."""

import random

import pytest
from flint import arb
from support import cli

from precise_entropy.soak import STRATA, run_trial
from precise_entropy.soak.case import Case
from precise_entropy.soak.trials import outcome_of

SEED = 8


def outcomes(kind, count):
    """The cases stay the same when a stratum is added."""
    return (outcome_of(STRATA[kind](random.Random(f"{SEED}/{kind}/{k}"))) for k in range(count))


@pytest.mark.parametrize("kind", STRATA)
def test_each_stratum(kind):
    assert set(outcomes(kind, 1 if kind.startswith(("large degree", "state")) else 3)) == {"ok"}


def test_the_strata_take_turns():
    assert [run_trial(2, k + len(STRATA)).kind for k in range(2)] == list(STRATA)[:2]


@pytest.mark.parametrize(
    ("found", "witness", "outcome"),
    [
        (arb(0, 1), arb(0.5, 0.01), "ok"),
        (arb(0, 1), arb(0.5, 0.1), "unwitnessed"),
        (arb(0), arb(0), "unwitnessed"),
        (arb(0, 1), arb.nan(), "unwitnessed"),
        (arb.nan(), arb(0), "refused"),
        (arb(0, 1), arb(4, 2), "wrong"),
        (arb(0, 1), arb(-1.5, 0.01), "wrong"),
    ],
)
def test_a_case_counts_only_if_its_witness_is_narrower(found, witness, outcome):
    assert outcome_of(Case("", 1, found, witness)) == outcome


def test_a_wrong_bound_is_found(monkeypatch):
    monkeypatch.setattr(
        "precise_entropy.recurrence.constant_tail.quotient_error", lambda residual, *_: residual / 100
    )
    assert "wrong" in outcomes("constant tail", 4)


def test_the_command_counts_each_path():
    ran = cli("soak --cases 2 --seed 2")
    assert ran.code == 0 and ran.out.count("1 ok, 0 unwitnessed, 0 refused, 0 wrong; degrees to") == 2
