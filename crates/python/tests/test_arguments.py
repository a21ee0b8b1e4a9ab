"""What NumPy, pandas and Biopython users pass."""

import gzip
import io
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from lce_index import Rmq, TextIndex


def contents(index):
    return {name: index.extract(name) for name in index.records["record"]}


def test_masked_entries_are_refused(banana):
    masked = np.ma.array([1, 2], mask=[False, True])
    letters = np.ma.array(list(b"an"), mask=[False, True], dtype=np.uint8)
    for call in (
        lambda: banana.lce(masked, 3),
        lambda: banana.lce(np.ma.array(1, mask=True), 3),
        lambda: banana.locate(masked),
        lambda: banana.count(letters),
        lambda: banana.count(np.ma.array(["a", "n"], mask=[False, True])),
        lambda: TextIndex.from_bytes(letters),
        lambda: Rmq(masked),
        lambda: Rmq([1, 2, 3]).argmin(0, masked),
    ):
        with pytest.raises(ValueError, match="masked entries"):
            call()
    assert list(banana.lce(np.ma.array([1, 2]), 3)) == [3, 0]


def test_each_row_of_an_array_is_a_pattern(banana):
    assert list(banana.count(np.array(["a", "n"], "S1"))) == [4, 3]
    assert list(banana.count(np.array([list(b"an"), list(b"ba")], np.uint8))) == [3, 2]
    assert banana.count(np.frombuffer(b"an", np.uint8)) == 3


def test_a_pattern_is_searched_as_utf_8():
    index = TextIndex.from_bytes("café, café".encode())
    assert index.count("café") == 2
    assert list(index.count(["é", "e"])) == [2, 0]
    assert list(index.find({"x": "é"})["start"]) == [3, 10]


@pytest.mark.parametrize(
    ("records", "names"),
    [
        (["AC", "GT"], "01"),
        (pd.Series(["AC", "GT"]), "01"),
        (pd.Series({"a": "AC", "b": "GT"}), "ab"),
        (pd.Series([("a", "AC"), ("b", "GT")]), "ab"),
        ([SimpleNamespace(id="a", seq="AC"), SimpleNamespace(id="b", seq=b"GT")], "ab"),
    ],
)
def test_records_in_any_form(records, names):
    expected = dict(zip(names, [b"AC", b"GT"], strict=True))
    assert contents(TextIndex.from_records(records)) == expected


def test_one_text_is_not_taken_for_records():
    with pytest.raises(TypeError, match="from_bytes"):
        TextIndex.from_records("ACGT")


def test_an_open_file(genome, saved):
    data = genome.read_bytes()
    with genome.open() as text, genome.open("rb") as binary:
        for file in (text, binary, io.StringIO(data.decode()), io.BytesIO(gzip.compress(data))):
            assert contents(TextIndex.from_fasta(file)) == contents(saved)
    with pytest.raises(OSError, match="closed file"):
        TextIndex.from_fasta(text)
    long = "ACGT" * 700_000
    assert TextIndex.from_fasta(io.StringIO(f">é\n{long}"), compact=True).lce("é:0", 0) == len(long)
