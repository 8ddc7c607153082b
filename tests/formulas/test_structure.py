"""What is concluded from the shape of a formula is true."""

import pytest

from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.structure import ratio, sign_of, substituted
from precise_entropy.formulas.tree import ONE, ZERO


@pytest.mark.parametrize(
    ("parity", "texts"),
    [
        (1, ["x^2+1", "1/cosh(pi*x)", "x/sinh(x)", "(1-x)^0.3*(1+x)^0.3", "abs(sin(x))", "x*atan(x)"]),
        (-1, ["x", "sin(x)^3", "x*cos(x)", "tanh(x)"]),
        (0, ["x+1", "exp(x)", "sqrt(x)", "(1-x)^0.3*(1+x)^0.4", "cos(x)+sin(x)", "exp(x)+2*exp(-x)"]),
    ],
)
def test_parity(parity, texts):
    trees = [parse(text)[0] for text in texts]
    assert [ratio(tree, substituted(tree, ZERO, -ONE)) for tree in trees] == [parity] * len(texts)


@pytest.mark.parametrize(
    ("side", "texts"),
    [
        (1, ["1+cos(x)", "1-sin(x)^2", "x^2*exp(x)", "2-sin(x)-cos(x)"]),
        (0, ["1-2*cos(x)", "x^3", "1-x^2", "1-sin(x)^-2"]),
    ],
)
def test_the_sign_by_shape_alone(side, texts):
    assert [sign_of(parse(text)[0], lambda _: 0) for text in texts] == [side] * len(texts)
