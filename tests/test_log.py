"""A step that fails says why, and `--verbose` shows the work."""

import ast
import logging
import subprocess
from collections import Counter

import pytest
from support import COMMAND, ROOT, cli

import precise_entropy as pe

TREES = [ast.parse(path.read_text("utf-8")) for path in (ROOT / "precise_entropy").rglob("*.py")]
NODES = [node for tree in TREES for node in ast.walk(tree)]


@pytest.mark.parametrize(
    ("limit", "line", "reason"),
    [
        ("methods.phase.march.MAX_EDGE_STEPS", "hermite --method phase", "an edge needs too many steps"),
        ("integration.pieces.MAX_PIECE_NODES", "hermite --method phase", "a piece needs too many nodes"),
        (
            "integration.halving.MAX_DISC_HALVINGS",
            "hermite --measure renyi --order 1/3 --method arches",
            "pieces",
        ),
        (
            "methods.quadrature.method.MAX_QUADRATURE_STEPS",
            "hermite --method quadrature",
            "split an interval",
        ),
    ],
)
def test_the_reason_reaches_the_message(limit, line, reason, monkeypatch):
    monkeypatch.setattr(f"precise_entropy.{limit}", 0)
    monkeypatch.setattr("precise_entropy.balls.refine.MAX_PRECISION_ATTEMPTS", 2)
    monkeypatch.setattr("precise_entropy.methods.combination.PRECISION_HEADROOM_BITS", 0)
    ran = cli(f"value {line} --n 3 --digits 3 --verbose")
    *log, message = ran.err.splitlines()
    assert ran.code == 3 and f"the method {line.split()[-1]} failed" in message and reason in message
    assert any(step.startswith("  retry:") and reason in step for step in log)


def test_verbose_changes_only_standard_error():
    line = "value jacobi --n 40 --alpha 1/3 --beta 2 --method phase"
    before, after, quiet = cli(f"--verbose {line}"), cli(f"{line} --verbose"), cli(line)
    assert before == after and after.out == quiet.out and quiet.err == ""
    assert "pass 1: aiming at 110 bits" in after.err and "method phase: entropy at the degree 40" in after.err


def test_python_logs_each_retry(caplog):
    with caplog.at_level(logging.INFO, "precise_entropy"):
        pe.gegenbauer_entropy(3, "1.00000000000000000001", digits=1)  # Next to a tie
    assert "retry: the rounding is undecided" in caplog.messages and "pass 2" in caplog.text


def test_workers_are_verbose_too():
    line = ["table", "hermite", "--n", "1..2", "--jobs", "2", "--verbose"]
    ran = subprocess.run([*COMMAND, *line], capture_output=True, text=True, check=True)
    assert "row n = 2" in ran.stderr and "method " in ran.stderr


def test_no_error_is_raised_without_a_reason():
    raised = [node.exc for node in NODES if isinstance(node, ast.Raise)]
    assert not [error.lineno for error in raised if isinstance(error, ast.Name) and error.id == "StepError"]


def test_no_two_classes_share_a_name():
    names = Counter(node.name.lstrip("_") for node in NODES if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
