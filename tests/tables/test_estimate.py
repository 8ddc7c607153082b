"""The estimate of a table's work."""

import pytest
from support import cli

import precise_entropy as pe
from precise_entropy.methods import dispatch
from precise_entropy.quantities import Quantity
from precise_entropy.tables.workers import Workers


@pytest.fixture
def costs(monkeypatch):
    """Each estimate that is asked for is n seconds."""
    asked = []

    def choose(name, integral, bits):
        asked.append(integral.polynomial.degree)
        return "quadrature", float(asked[-1])

    monkeypatch.setattr(dispatch, "choose", choose)
    return asked


@pytest.fixture
def no_run(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Workers, "run", interrupt)
    monkeypatch.setattr("os.cpu_count", lambda: 4)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--n 1..10", "55 s for 10 rows"),
        ("--n 1..100 --jobs 2", "84 minutes for 100 rows, or 42 minutes on 2 cores"),
        ("--n 1..200 --jobs 50", "6 hours for 200 rows, or 84 minutes on 4 cores"),
        ("--n 5,2000,6", "11 s for 3 rows"),
    ],
)
def test_it_is_the_sum_and_comes_before_the_run(options, said, costs, no_run):
    ran = cli(f"table hermite {options}")
    assert (ran.out, ran.err.splitlines()[0]) == ("", f"estimated work: about {said}")


def test_a_large_table_is_sampled(costs, no_run):
    ran = cli("table laguerre --alpha 1..20 --n 1..200")
    assert "about 5 days for 4000 rows" in ran.err and len(costs) < 300


def test_finished_rows_do_not_count(costs, monkeypatch):
    enclose = Quantity.enclose

    def failing(self, values, *options):
        if values[0] > 8:
            raise pe.PrecisionError("too wide")
        return enclose(self, values, *options)

    monkeypatch.setattr(Quantity, "enclose", failing)
    line = "table hermite --n 1..10 --digits 3 --output t.csv"
    assert "about 55 s for 10 rows" in cli(line).err and "about 19 s for 2 rows" in cli(line).err


def test_a_quick_table_gets_none():
    assert cli("table hermite --n 0..3").err == "4 rows\n"
