"""The soak counts only what it has confirmed, and notices a wrong bound."""

import pytest
from flint import arb
from support import cli

from precise_entropy.soak import STRATA, run_trial
from precise_entropy.soak.case import Case
from precise_entropy.soak.trials import outcome_of


@pytest.mark.parametrize("position", range(len(STRATA)), ids=list(STRATA))
def test_each_stratum(position):
    trials = [run_trial(2, position + k * len(STRATA)) for k in range(3)]
    assert {(trial.kind, trial.outcome) for trial in trials} == {(list(STRATA)[position], "ok")}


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
    position = list(STRATA).index("constant tail")
    assert "wrong" in {run_trial(2, position + k * len(STRATA)).outcome for k in range(4)}


def test_the_command_counts_each_path():
    ran = cli("soak --cases 2 --seed 2")
    assert ran.code == 0 and ran.out.count("1 ok, 0 unwitnessed, 0 refused, 0 wrong; degrees to") == 2
