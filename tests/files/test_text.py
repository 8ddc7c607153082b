"""The limit of cells holds for text, and is applied before the cells are built."""

import gzip
import tracemalloc

import pytest
from support import saved

import precise_entropy as pe
from precise_entropy.files import source, table, text
from precise_entropy.files.formats import nested
from precise_entropy.files.table import read_table

SIZES = {"MAX_FILE_BYTES", "MAX_FILE_CELLS", "MAX_FILE_LINES", "_SAMPLE", "_CHUNK"}
MANY = 400_001
PAST_THE_LIMIT = {
    "commas": lambda: ("12," * 9 + "1\n") * 40_001,
    "tabs": lambda: ("12\t" * 9 + "1\n") * 40_001,
    "spaces": lambda: ("12 " * 9 + "1\n") * 40_001,
    "words under a short CSV": lambda: "n,value\n" + ("ab " * 9 + "1\n") * 40_001,
    "one line": lambda: "12;" * MANY,
    "one line amid a CSV": lambda: ("12 " * MANY + "\n").join(["1,2\n" * 5_000] * 2),
    "empty cells": lambda: "," * MANY,
    "empty quoted cells": lambda: '""' * 2 * MANY,
    "JSON": lambda: '{"value": [' + "12," * MANY + "1]}",
    "JSON with no commas": lambda: '{"value": [' + "[[[[]]]]," * 100_001 + "1]}",
    "a list": lambda: "[" + "[1 2 3 4 5 6 7 8 9 10]\n" * 40_001 + "]",
    "a log": lambda: "a=1 b:2 c->3 d=4 e=5\n" * 80_001,
    "LaTeX": lambda: "\\begin{tabular}{c}\n" + ("1&" * 9 + "1\\\\") * 40_001,
    "LaTeX with spans": lambda: "\\multicolumn{9999}{c}{1} & 1 \\\\\n" * 41,
    "blank lines": lambda: "\n" * MANY,
    "blank lines of an old Mac": lambda: "\r" * MANY,
}


@pytest.mark.parametrize("name", PAST_THE_LIMIT)
def test_the_refusal_takes_a_few_copies_of_the_text(name, monkeypatch):
    """The limits, and the sizes in which the text is read, are a tenth of the true ones."""
    for module in (source, table, text, nested):
        for size in SIZES & vars(module).keys():
            monkeypatch.setattr(module, size, getattr(module, size) // 10)
    data = PAST_THE_LIMIT[name]().encode()
    saved(gzip.compress(data, 1))
    tracemalloc.start()
    try:
        with pytest.raises(pe.LimitError, match="lines" if "blank" in name else " 400000 cells"):
            read_table("file")
        assert tracemalloc.get_traced_memory()[1] < 10 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("n,lambda,value,note\n", "3,1,-0.75,a note of rather many words\n"),
        ("n; lambda; value; time\n", "3; 1,0; -0,75; 0,1\n"),
        ("n lambda value time\n", "   3      1   -0.75   0.1\n"),
        ("", "12:00:01 INFO the run gave n = 3 lambda = 1 E = -0.75\n"),
        ("", '{"n": "3", "lambda": "1", "value": "-0.75", "note": "a note of many words"}\n'),
        ("", "$3$ & $1$ & $-7.5 \\times 10^{-1}$ & 0.1 \\\\\n"),
    ],
)
def test_only_cells_count(header, line, monkeypatch):
    for module in (table, text):
        monkeypatch.setattr(module, "MAX_FILE_CELLS", 4000)
    assert sum(len(row.cells) > 2 for row in read_table(saved(header + line * 999))) >= 999
    with pytest.raises(pe.LimitError, match="4000 cells"):
        read_table(saved(header + line * 1400))
