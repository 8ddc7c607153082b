"""A constant is zero only with a proof."""

import subprocess
import sys
from fractions import Fraction

import pytest
from support import assert_digits, cli

import precise_entropy as pe
from precise_entropy.formulas.constants import is_zero, roots_of
from precise_entropy.formulas.identities import is_proved_zero
from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.primitives import call
from precise_entropy.formulas.structure import substituted
from precise_entropy.formulas.tree import ZERO, power

TINY = "exp(-100000)"
"""No ball that is tried sees it beside 1."""
ZEROS = [
    "sin(pi)",
    "cos(1001*pi/2)",
    "exp(log(2))-2",
    "log(4)-2*log(2)",
    "sin(1)^2+cos(1)^2-1",
    "atan(1/2)+atan(1/3)-pi/4",
    "3*tanh(atanh(1/sqrt(3)))^2-1",
    "cosh(acosh(2))-2",
    "abs(1-pi)+1-pi",
    "(2^(1/3))^3-2",
]


def constant(text):
    return parse(text)[0]


def roots(text):
    return list(roots_of(constant(text)))


@pytest.mark.parametrize("text", ZEROS)
def test_a_zero_and_its_nearest_neighbour(text):
    assert is_zero(constant(text)) and not is_zero(constant(f"{text}+{TINY}"))


@pytest.mark.parametrize("size", [60, 1000, 100000])
def test_what_sympy_simplifies_to_zero(size):
    assert not is_zero(constant(f"sin(log(1+exp(-{size})))"))


def test_a_branch_that_is_not_real_proves_nothing():
    assert not is_zero(constant("sqrt(1-pi)^2+pi-1"))


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("2*x^2-2*x-2", ["(1-sqrt(5))/2", "(1+sqrt(5))/2"]),
        ("2*x^3+4", ["-2^(1/3)"]),
        ("x^3-2", ["2^(1/3)"]),
        ("x^4-2", ["-2^(1/4)", "2^(1/4)"]),
        ("x^4-10*x^2+1", ["-sqrt(2)-sqrt(3)", "sqrt(2)-sqrt(3)", "sqrt(3)-sqrt(2)", "sqrt(2)+sqrt(3)"]),
    ],
)
def test_each_root_equals_its_own_value_alone(text, values):
    for k, root in enumerate(roots(text)):
        proved = [is_proved_zero(root - constant(value)) for value in values]
        assert proved == [j == k for j in range(len(values))]
        assert is_zero(constant(values[k]) - root) and not is_zero(root - constant(f"{values[k]}+{TINY}"))


def test_a_root_with_no_radical():
    (root,) = roots("x^3-x-1")
    assert substituted(constant("x^3-x-1"), root, ZERO) == ZERO
    assert is_zero(call("sin", power(root, -1) - root * root + 1))
    assert not is_zero(power(root, 3) - root - constant(f"1+{TINY}"))


def test_a_mass_in_disguise_is_kept():
    """It is 1 − e^-1000/2, so the value is that of a mass of 1."""
    weight = pe.Weight("1", (-1, 1), [(1, "exp(1000)*sin(log(1+exp(-1000)))")])
    assert_digits(pe.weight_entropy(2, weight, digits=14), "-0.477873495020")
    ran = cli("value weight --n 2 --weight 1 --support -1 1 --mass 1 exp(100000)*sin(log(1+exp(-100000)))")
    assert ran.code == 3 and "cancellation" in ran.err


def test_an_end_at_a_node_needs_no_sympy():
    script = (
        "import sys, precise_entropy as pe\n"
        "weight = pe.Weight('(3*tanh(x)^2-1)^2/cosh(x)^2', (0, 'atanh(1/sqrt(3))'))\n"
        "print(pe.weight_entropy(0, weight, digits=12, density=True), 'sympy' in sys.modules)"
    )
    value, is_loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert abs(Fraction(value) - Fraction("-0.7665954012423")) < 1e-11 and is_loaded == "False"
