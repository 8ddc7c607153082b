"""The index that pandas keeps in a Parquet file's metadata."""

import json

import pandas
import pyarrow.parquet
import pytest
from support import assert_refused, cli, saved

import precise_entropy as pe

INDEX = {"kind": "range", "name": "n", "start": 1, "stop": 5, "step": 2}


def frame(degrees, name="n"):
    """E_n = −n/(n + 1) at λ = 1."""
    values = [-n / (n + 1) for n in degrees]
    return pandas.DataFrame({"lambda": 1, "value": values}, pandas.RangeIndex.from_range(degrees, name))


@pytest.mark.parametrize("degrees", [range(4), range(3, 20, 5), range(9, 0, -3), range(7, 8)])
def test_a_named_range_is_a_column(degrees):
    found = pe.check_file("gegenbauer", saved(frame(degrees).to_parquet()))
    assert found.passed and [row.claim.parameters[0] for row in found.rows] == list(degrees)


def test_a_range_with_no_name_is_not_the_degree():
    assert_refused(cli("check gegenbauer", saved(frame(range(4), None).to_parquet())), "no column n")


@pytest.mark.parametrize("name", ["n", "id"])
def test_an_index_does_not_displace_a_stored_column(name):
    table = frame(range(1, 4)).reset_index().rename_axis(name).rename(columns={"value": "mine"})
    assert pe.check_file("gegenbauer", saved(table.to_parquet())).passed


@pytest.mark.parametrize(
    ("index", "cause"),
    [
        (INDEX | {"stop": 7}, "the index 'n' is for 3 rows, not 2"),
        (INDEX | {"stop": 10**30}, "metadata of pandas"),
        (INDEX | {"step": 0}, "metadata of pandas"),
        (INDEX | {"start": 1.5}, "metadata of pandas"),
        ({"kind": "range", "name": "n"}, "metadata of pandas"),
    ],
)
def test_a_damaged_range_is_refused(index, cause):
    metadata = {"pandas": json.dumps({"index_columns": [index]})}
    pyarrow.parquet.write_table(pyarrow.table({"value": [-0.5, -0.75]}, metadata=metadata), "file")
    assert_refused(cli("check gegenbauer file --set lambda=1"), cause)
