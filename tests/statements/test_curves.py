import json

import pytest
from support import assert_digits, cli

import precise_entropy as pe
from precise_entropy.statements.functions import Varying


def test_the_maximum_at_degree_200():
    found = pe.curve("gegenbauer", n=200, lam=("-1/20", "1/20"), digits=18)
    assert_digits(found.maximum.value, "-0.306852340085735609")
    assert_digits(found.maximum.at, "-0.000539802931007")


def test_fifteen_digits_take_fewer_than_200_values(monkeypatch):
    points, enclose = [], Varying.enclose
    monkeypatch.setattr(Varying, "enclose", lambda *args: points.append(args[1]) or enclose(*args))
    found = pe.curve("gegenbauer", n=200, lam=(0, 2), digits=15)
    assert len(points) < 200
    assert found("3/2").overlaps(pe.gegenbauer_entropy(200, "3/2"))
    assert found("3/2").radius < 1e-15


@pytest.mark.parametrize(("word", "place"), [("maximum", 1), ("minimum", 2)])
def test_json(word, place):
    document = json.loads(cli("curve gegenbauer --n 3 --lambda 1..2 --digits 8 --json").out)
    assert float(document[word]["at"]["value"]) == place
    assert document[word]["value"]["value"] == str(pe.gegenbauer_entropy(3, place, digits=8))
