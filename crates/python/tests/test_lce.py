import itertools

import numpy as np
import pandas as pd
import polars as pl
import pytest

from lce_index import TextIndex


def by_comparison(text, i, j, mismatches=0, backward=False, acgt_only=False):
    step, length = -1 if backward else 1, 0
    while min(i, j) >= 0 and max(i, j) < len(text) and text[i] and text[j]:
        mismatches -= text[i] != text[j]
        if mismatches < 0 or (acgt_only and not {text[i], text[j]} <= set(b"ACGT")):
            break
        i, j, length = i + step, j + step, length + 1
    return length


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize("mismatches", [0, 2, 2**64 - 1])
@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("acgt_only", [False, True])
def test_every_pair_equals_direct_comparison(compact, mismatches, backward, acgt_only):
    records = ["ACACACACACACGNNACAC", "", "ACACACACACGNNT"]
    index = TextIndex.from_records(zip("abc", records, strict=True), compact=compact)
    text, every = "\0".join(records).encode(), range(len(index))
    options = {"mismatches": mismatches, "backward": backward, "acgt_only": acgt_only}
    expected = [[by_comparison(text, i, j, **options) for j in every] for i in every]

    assert index.lce(np.array(every)[:, None], every, **options).tolist() == expected
    for i, j in itertools.product(every[::5], every[::3]):
        length = index.lce(i, j, **options)
        assert (type(length), length) == (int, expected[i][j])


@pytest.mark.parametrize("threads", [None, 1, 3])
def test_a_large_batch_gives_back_the_lcp_array(saved, threads):
    lengths = saved.lce(saved.sa[:-1], saved.sa[1:], threads=threads)
    assert lengths.dtype == np.int64
    assert lengths.max() == 2815
    np.testing.assert_array_equal(lengths, saved.lcp[1:])


def packed(values):
    """A field that is not aligned, and whose stride is not a multiple of its size."""
    return np.array([(0, value) for value in values], "u1, i8")["f1"]


@pytest.mark.parametrize(
    "convert",
    [
        *(lambda v, t=t: np.array(v, t) for t in "i1 u1 i2 u2 i4 u4 i8 u8 >i4 >u8 O U".split()),
        tuple,
        packed,
        lambda values: np.array(values[::-1])[::-1],
        lambda values: np.repeat(values, 3)[::3],
        pd.Series,
        lambda values: pd.Series(values, dtype="Int64"),
        pl.Series,
    ],
)
def test_positions_in_any_container(banana, convert):
    assert banana.lce(convert([1, 0, 4]), convert([3, 6, 4])).tolist() == [3, 3, 6]


def test_shapes(banana):
    assert banana.lce(np.uint32(1), np.array(3)) == 3
    assert banana.lce(1, [3, 5]).tolist() == [3, 1]
    assert banana.lce([], []).shape == (0,)
    assert banana.lce(np.asfortranarray([[1, 0], [2, 4]]), 4).tolist() == [[0, 0], [2, 6]]
    with pytest.raises(ValueError, match="broadcast"):
        banana.lce([1, 2], [1, 2, 3])


@pytest.mark.parametrize("bad", [10, -1, 2**32 + 1, 2**63 - 1, 2**70, -(2**70)])
@pytest.mark.parametrize("mismatches", [0, 1])
def test_a_position_out_of_range(banana, bad, mismatches):
    for i, j in [(bad, 0), (0, bad), ([0, bad], 0), ([0], bad)]:
        with pytest.raises(IndexError, match=f"position {bad} is out of range"):
            banana.lce(i, j, mismatches=mismatches)


def test_a_large_batch_reports_its_first_bad_position(banana):
    positions = np.zeros(200_000, np.int32)
    positions[[90_000, 100_001, 199_999]] = [-7, 11, 12]
    with pytest.raises(IndexError, match="position -7 is out of range for a text of length 10"):
        banana.lce(0, positions)


@pytest.mark.parametrize("bad", [1.0, [1.5], None, [1, None], [True], b"1", pd.array([1, None])])
def test_a_position_that_is_no_integer(banana, bad):
    with pytest.raises(TypeError, match="must be integers"):
        banana.lce(bad, 0)


def test_positions_by_name(three):
    assert three.lce("a:0", "b:0") == 4
    assert three.lce(["b:1", "c:1"], "a:1").tolist() == [3, 2]
    with pytest.raises(IndexError, match="out of range"):
        three.lce("a:4", 0)
    with pytest.raises(ValueError, match="nearest names"):
        three.lce("d:0", 0)


def test_locate_and_position_undo_each_other(three):
    assert three.locate(6) == ("b", 1)
    assert three.position("b", 1) == 6
    every = np.arange(len(three)).reshape(2, 7)
    np.testing.assert_array_equal(three.position(*three.locate(every)), every)
    assert three.position("c", [0, 4]).tolist() == [10, 14]

    for bad in (-1, 14):
        with pytest.raises(IndexError):
            three.locate(bad)
    for bad in (-1, 5):
        with pytest.raises(IndexError):
            three.position("a", bad)
    with pytest.raises(ValueError, match="nearest names"):
        three.position("d", 0)
    with pytest.raises(ValueError, match="2 records are called"):
        TextIndex.from_records([("a", "A"), ("a", "C")]).position("a", 0)


def test_extract(three):
    assert three.extract("c") == b"ACGA"
    assert three.extract("b:1-3") == three.extract(6, 8) == b"CG"
    assert three.extract(14, 14) == b""
    for start, end in [(-1, 2), (0, 15)]:
        with pytest.raises(IndexError):
            three.extract(start, end)
    with pytest.raises(ValueError, match="ends before it starts"):
        three.extract(3, 2)


def test_wide_arrays_are_lent_as_uint64(golden):
    narrow, wide = (TextIndex.open(golden / name) for name in ["v1-full.lce", "v1-full-wide.lce"])
    for name in ["sa", "rank", "lcp"]:
        array = getattr(wide, name)
        assert (array.dtype, array.flags.writeable) == (np.uint64, False)
        assert np.array_equal(array, getattr(narrow, name))
    assert np.array_equal(wide.lce(wide.sa[:-1], wide.sa[1:]), wide.lcp[1:])


def test_extract_on_either_strand_and_from_bed(three, banana, tmp_path):
    assert three.extract("c:1-4", strand="reverse") == b"TCG"
    bed = tmp_path / "x.bed"
    bed.write_text("c\t1\t4\t.\t0\t-\na\t0\t2\n")
    assert three.extract_bed(bed) == [("c:1-4(-)", b"TCG"), ("a:0-2", b"AC")]
    assert three.extract_bed(bed, strand="reverse") == [("c:1-4(+)", b"CGA"), ("a:0-2(-)", b"GT")]
    with pytest.raises(ValueError, match="line 1"):
        banana.extract_bed(bed)
    with pytest.raises(ValueError, match="no reverse strand"):
        banana.extract(0, 3, strand="reverse")
    with pytest.raises(ValueError, match="must be one of"):
        three.extract("a", strand="both")
