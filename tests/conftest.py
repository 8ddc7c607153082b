from functools import cache

import mpmath
import pytest

from precise_entropy.balls.context import working_precision

pytest.register_assert_rewrite("support", "bounding")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@cache
def _shipped_table(name):
    from precise_entropy.tables.shipped import reference_table

    return reference_table(name)


@pytest.fixture
def shipped_tables_read_once(monkeypatch):
    monkeypatch.setattr("precise_entropy.cli.reference.reference_table", _shipped_table)


@pytest.fixture
def high_precision():
    with working_precision(200), mpmath.workdps(30):
        yield


@pytest.fixture
def thirty_digits():
    with mpmath.workdps(30):
        yield


@pytest.fixture
def forty_digits():
    with mpmath.workdps(40):
        yield
