"""Compressed files: no stream and no byte is passed over."""

import bz2
import gzip
import lzma
import random

import pytest
from support import assert_refused, cli, saved

from precise_entropy.files.source import read_bytes

RIGHT, WRONG = b"n,lambda,value\n3,1,-0.75\n", b"1,1,9.9\n"
each_kind = pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])


@each_kind
@pytest.mark.parametrize("zeros", [0, 4, 10_000])
def test_every_stream_is_read(compress, zeros):
    parts = [RIGHT, b"", random.Random(0).randbytes(20_000), WRONG]
    assert read_bytes(saved(b"".join(compress(part) + bytes(zeros) for part in parts))) == b"".join(parts)
    ran = cli("check gegenbauer", saved(compress(RIGHT) + bytes(zeros) + compress(WRONG)))
    assert ran.code == 1 and "1 pass, 1 fail" in ran.out


def test_streams_may_be_of_several_kinds():
    assert read_bytes(saved(bz2.compress(RIGHT) + gzip.compress(WRONG))) == RIGHT + WRONG


@each_kind
@pytest.mark.parametrize("zeros", [0, 4])
def test_bytes_that_are_no_stream_are_refused(compress, zeros):
    ran = cli("check gegenbauer", saved(compress(RIGHT) + bytes(zeros) + WRONG))
    assert_refused(ran, "8 bytes after its compressed data")


@each_kind
def test_a_later_stream_that_is_cut_or_damaged_is_refused(compress):
    later = compress(WRONG)
    for broken in [*(later[:k] for k in range(1, len(later))), later[:14] + b"??" + later[16:]]:
        with pytest.raises(ValueError, match=r"damaged or unfinished|after its compressed data"):
            read_bytes(saved(compress(RIGHT) + broken))


def test_the_limit_on_size_is_for_all_streams():
    assert_refused(cli("check gegenbauer", saved(gzip.compress(b"1" * 2**20) * 65)), "64 MiB")
