"""The textbook arrays, tokens, cover and dedup."""

import collections
import json
import os
import pickle

import numpy as np
import pytest

import lce_index
from lce_index import TextIndex, TokenIndex

DTYPES = ["u1", "i1", "u2", "i2", ">i2", "u4", "i4", "u8", "i8"]


@pytest.fixture(scope="module")
def peer():
    if "LCE_REQUIRE_PEERS" in os.environ:
        return __import__("pydivsufsort")
    return pytest.importorskip("pydivsufsort")


def rows(table):
    return list(zip(*(column.tolist() for column in table.values()), strict=True))


def repetitive(rng, dtype):
    limits = np.iinfo(dtype)
    alphabet = np.array([limits.min, limits.max, 0, 1, limits.max // 2], dtype)
    block = alphabet[rng.integers(5, size=200)]
    return np.concatenate([block, block[50:120], block[::-1], block[:9]]).astype(dtype)


@pytest.mark.parametrize("dtype", DTYPES)
def test_arrays_of_any_integers(rng, dtype):
    values = repetitive(rng, dtype)
    plain = values.tolist()
    expected = sorted(range(len(plain)), key=lambda i: plain[i:])
    assert lce_index.suffix_array(values).tolist() == expected
    assert lce_index.suffix_array(values[::-1].copy()[::-1]).tolist() == expected
    assert lce_index.rank_array(values)[expected].tolist() == list(range(len(plain)))
    primary, column = lce_index.bwt(values)
    assert column.tolist() == [plain[-1]] + [plain[i - 1] for i in expected if i]
    assert lce_index.inverse_bwt(primary, column).tolist() == plain


def test_arrays_agree_with_pydivsufsort(peer, genome, rng):
    for values in [np.fromfile(genome, np.uint8), repetitive(rng, "i4"), repetitive(rng, "u8")]:
        sa = peer.divsufsort(values)
        lcp = peer.kasai(values, sa)
        ours = lce_index.sa_rank_lcp(values)
        assert np.array_equal(ours[0], sa)
        assert np.array_equal(ours[2][1:], lcp[:-1])
        primary, column = peer.bw_transform(values)
        assert lce_index.bwt(values)[0] == primary
        assert np.array_equal(lce_index.bwt(values)[1], column)
        assert np.array_equal(lce_index.inverse_bwt(primary, column), values)
        lpf = peer.longest_previous_factor(values, sa, lcp)
        assert np.array_equal(lce_index.longest_previous_factors(values), lpf)
        starts = peer.lempel_ziv_factorization(lpf)
        assert [*lce_index.lz77(values)["start"], len(values)] == list(starts)
        assert lce_index.least_rotation(values) == peer.min_rotation(values)


def test_arrays_of_other_arguments(three):
    for values in [b"banana", "banana", bytearray(b"banana"), [2, 1, 9, 1, 9, 1]]:
        assert lce_index.lcp_array(values).tolist() == [0, 1, 3, 0, 0, 2]
        assert lce_index.least_rotation(values) == 5
    for index in [TextIndex.from_bytes(b"bab", kind="fm"), TokenIndex.from_tokens([1, 0, 1])]:
        assert lce_index.lyndon_array(index).tolist() == [1, 2, 1]
        assert lce_index.distinct_substrings(index) == 5
        assert lce_index.least_rotation(index) == 1
        assert rows(lce_index.lz77(index)) == [(0, 1, -1), (1, 1, -1), (2, 1, 0)]
    assert lce_index.suffix_array([]).tolist() == []
    with pytest.raises(TypeError, match="float64"):
        lce_index.suffix_array([0.5])
    with pytest.raises(ValueError, match="one dimension"):
        lce_index.suffix_array([[1, 2]])
    with pytest.raises(ValueError, match="masked"):
        lce_index.suffix_array(np.ma.array([1, 2], mask=[0, 1]))
    with pytest.raises(ValueError, match="not the BWT"):
        lce_index.inverse_bwt(1, b"ab")
    with pytest.raises(ValueError, match="several records"):
        lce_index.least_rotation(three)


@pytest.mark.parametrize("dtype", ["u2", "u4", "i8"])
def test_tokens_agree_with_counting(rng, dtype):
    alphabet = np.array([0, 1, min(np.iinfo(dtype).max, 2**32 - 1)], dtype)
    documents = [alphabet[rng.integers(3, size=size)] for size in [300, 0, 2, 500]]
    index = TokenIndex.from_documents(iter(documents))
    lists = [document.tolist() for document in documents]
    counts = collections.Counter(tuple(d[i : i + 4]) for d in lists for i in range(len(d) - 3))
    assert index.count(np.array(list(counts), dtype)).tolist() == list(counts.values())
    assert index.count([*map(list, counts), [5]]).tolist() == [*counts.values(), 0]
    ngram = lists[0][:4]
    assert index.count(ngram) == counts[tuple(ngram)]
    for record, start, end in rows(index.find(ngram)):
        assert lists[int(record)][start:end] == ngram
    following = sorted((key[3], n) for key, n in counts.items() if list(key[:3]) == ngram[:3])
    assert rows(index.next_counts(ngram[:3])) == following
    assert index.extract("3").tolist() == lists[3]
    assert np.array_equal(index.lce(index.sa[:-1], index.sa[1:]), index.lcp[1:])
    assert index.lce("0:10", "0:10") == 290


def test_tokens_in_files(tmp_path):
    array = np.array([[5, 0, 9, 9], [1, 5, 0, 9]])
    np.save(tmp_path / "rows.npy", array)
    index = TokenIndex.from_files(tmp_path / "rows.npy", format="u16", output=tmp_path / "t.lce")
    assert np.array_equal(index.sa, TokenIndex.from_documents(array).sa)
    index.verify()
    assert pickle.loads(pickle.dumps(index)).count([5, 0, 9]) == 2
    with pytest.raises(ValueError, match="index of tokens"):
        TextIndex.open(tmp_path / "t.lce")


def test_wrong_tokens():
    for tokens in [[1, -1], [2**32]]:
        with pytest.raises(ValueError, match="a token must be"):
            TokenIndex.from_documents([[1], tokens])
    with pytest.raises(ValueError, match="one dimension"):
        TokenIndex.from_documents([1, 2])
    with pytest.raises(TypeError, match="expected integers"):
        TokenIndex.from_tokens([1.0])
    with pytest.raises(IndexError):
        TokenIndex.from_tokens([1]).lce(0, 1)


def test_cover(three):
    assert rows(three.cover(4, strand="forward", keep_first=True)) == [("b", 0, 4)]
    assert rows(three.cover(3, b"TCG", strand="both")) == [("c", 1, 4)]
    shared = three.cover(2, b"CGT", {"q": "GTT"}, all=True, strand="forward")
    assert rows(shared) == [("a", 2, 4), ("b", 2, 4)]
    tokens = TokenIndex.from_documents({"x": [4, 0, 0, 4, 0], "y": [0, 0]})
    assert rows(tokens.cover(2, keep_first=True)) == [("x", 3, 5), ("y", 0, 2)]
    assert rows(tokens.cover(2, [[9], [0, 4]])) == [("x", 2, 4)]


def test_kmers(three):
    assert rows(three.kmers(3)) == [("ACG", 3), ("CGA", 1), ("CGT", 2)]
    assert rows(three.kmers(3, limit=1)) == [("ACG", 3)]
    assert rows(three.kmers(3, top=2)) == [("ACG", 3), ("CGT", 2)]
    assert rows(three.kmers(2, histogram=True)) == [(1, 1), (2, 1), (3, 2)]
    assert rows(TextIndex.from_bytes("xé".encode()).kmers(2)) == [("x\\xc3", 1), ("é", 1)]


def test_dedup(tmp_path):
    source, output = tmp_path / "in.jsonl", tmp_path / "out.jsonl"
    source.write_text('{"body": "one café"}\n{"body": "two cafés", "n": 2}\n', encoding="utf-8")
    summary = lce_index.dedup(source, 4, output, text_field="body")
    assert (summary["removed_bytes"], summary["changed_documents"]) == (6, 1)
    assert json.loads(output.read_bytes().splitlines()[1]) == {"body": "twos", "n": 2}
    with pytest.raises(OSError, match="it is an input"):
        lce_index.dedup([source], 4, source)
