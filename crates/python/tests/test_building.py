import copy
import gc
import gzip
import pickle
import warnings
import weakref

import numpy as np
import pytest

from lce_index import TextIndex


class Sequence:
    def __bytes__(self):
        return b"banana"


@pytest.mark.parametrize("sorter", ["libsais", "suffix-array"])
@pytest.mark.parametrize("length", [0, 1, 2, 300])
def test_arrays_equal_those_of_plain_sorting(rng, sorter, length):
    text = bytes(rng.choice([0, 1, 255], length).tolist())
    index = TextIndex.from_bytes(text, sorter=sorter, threads=2)
    sa = sorted(range(length), key=lambda i: text[i:])
    assert len(index) == length
    assert index.text.tobytes() == text
    assert index.sa.tolist() == sa
    assert index.rank[sa].tolist() == list(range(length))


def test_known_arrays(banana):
    assert banana.rank.tolist() == [6, 4, 9, 3, 8, 1, 5, 2, 7, 0]
    assert banana.lcp.tolist() == [0, 0, 1, 2, 3, 0, 3, 0, 1, 2]


@pytest.mark.parametrize(
    "data",
    [
        "banana",
        bytearray(b"banana"),
        memoryview(b"banana"),
        np.frombuffer(b"b.a.n.a.n.a.", np.uint8)[::2],
        Sequence(),
    ],
)
def test_anything_bytes_like_is_a_text(data):
    assert TextIndex.from_bytes(data).text.tobytes() == b"banana"


@pytest.mark.parametrize(
    ("data", "options", "error", "message"),
    [
        (5, {}, TypeError, "not <class 'int'>"),
        (np.arange(3), {}, TypeError, "single bytes"),
        ("naïve", {}, ValueError, "encode it"),
        (b"a", {"thread": 1}, TypeError, "unexpected keyword argument 'thread'"),
        (b"a", {"threads": 0}, ValueError, "threads must be"),
        (b"a", {"threads": 10**9}, ValueError, "threads must be"),
        (b"a", {"sorter": "quick"}, ValueError, "libsais"),
        (b"a", {"memory": 1}, MemoryError, "needs about"),
    ],
)
def test_bad_arguments(data, options, error, message):
    with pytest.raises(error, match=message):
        TextIndex.from_bytes(data, **options)


def test_records(three):
    assert {name: column.tolist() for name, column in three.records.items()} == {
        "record": ["a", "b", "c"],
        "start": [0, 5, 10],
        "length": [4, 4, 4],
    }
    assert TextIndex.from_records(iter([("a", b"AC"), ("a", "g")])).text.tobytes() == b"AC\0g"
    with pytest.raises(ValueError, match="at least one record"):
        TextIndex.from_records({})
    with pytest.raises(ValueError, match="zero byte"):
        TextIndex.from_records({"a": b"\0", "b": b"A"})


@pytest.mark.parametrize("name", ["text", "sa", "rank", "lcp"])
@pytest.mark.parametrize("mapped", [False, True])
def test_arrays_are_read_only_views_that_keep_the_index_alive(tmp_path, name, mapped):
    index = TextIndex.from_bytes(b"bananaban$", output=tmp_path / "x.lce" if mapped else None)
    array, alive = getattr(index, name), weakref.ref(index)
    expected = array.tolist()
    assert np.shares_memory(array, getattr(index, name))
    with pytest.raises(ValueError, match="read-only"):
        array[0] = 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        array.setflags(write=True)

    del index
    gc.collect()
    assert alive() is not None
    assert array.tolist() == expected
    del array
    gc.collect()
    assert alive() is None


def test_several_files_of_any_kind(tmp_path):
    (tmp_path / "a.fa").write_text(">a first\r\nac\r\ngt\r\n")
    (tmp_path / "b").write_bytes(gzip.compress(b"@b\nGGn\n+\n@II\n"))
    paths = [tmp_path / "a.fa", str(tmp_path / "b")]
    assert TextIndex.from_fasta(paths).text.tobytes() == b"ACGT\0GGN"
    assert TextIndex.from_fasta(paths, keep_case=True).text.tobytes() == b"acgt\0GGn"


def test_prose_is_indexed_only_on_request(tmp_path):
    path = tmp_path / "book.txt"
    path.write_bytes(b"Once, upon a time.\n")
    with pytest.raises(ValueError, match=r"book\.txt: neither FASTA nor FASTQ"):
        TextIndex.from_fasta(path)
    assert TextIndex.from_fasta(path, format="raw").text.tobytes() == path.read_bytes()


def test_the_readers_warnings_are_pythons(tmp_path):
    path = tmp_path / "odd.fa"
    path.write_text(">a\nACGT\n>empty\n>b\nAC\n")
    with pytest.warns(UserWarning, match=r"odd\.fa, line 3.*empty") as caught:
        assert len(TextIndex.from_fasta(path)) == 8
    assert [warning.filename for warning in caught] == [__file__]

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(UserWarning):
            TextIndex.from_fasta(path, output=tmp_path / "odd.lce")
    assert list(tmp_path.iterdir()) == [path]


def test_files_that_are_refused(tmp_path):
    path = tmp_path / "bad.fa"
    with pytest.raises(FileNotFoundError) as caught:
        TextIndex.from_fasta(path)
    assert caught.value.filename == str(path)
    with pytest.raises(FileNotFoundError):
        TextIndex.open(path)
    with pytest.raises(ValueError, match="no input"):
        TextIndex.from_fasta([])

    path.write_bytes(b">a\nAC\nG\x01T\n")
    with pytest.raises(ValueError, match=r"bad\.fa, line 3: a control byte.*format='raw'"):
        TextIndex.from_fasta(path)
    with pytest.raises(ValueError, match="not an index"):
        TextIndex.open(path)
    with pytest.raises(FileExistsError):
        TextIndex.from_fasta(path, output=path)


def test_a_bounded_build_writes_the_same_file(tmp_path, random_dna):
    text, memory = random_dna(1_000_000), 32 << 20
    with pytest.raises(MemoryError):
        TextIndex.from_bytes(text, memory=memory)
    bounded = TextIndex.from_bytes(text, output=tmp_path / "a", memory=memory, tmp_dir=tmp_path)
    TextIndex.from_bytes(text).save(tmp_path / "b")
    assert bounded.path.read_bytes() == (tmp_path / "b").read_bytes()


def test_the_kind_is_chosen_by_name():
    for kind in ("full", "compact"):
        assert TextIndex.from_bytes(b"ACGT", kind=kind, compact=False).kind == kind
    with pytest.raises(ValueError, match="kind must be one of"):
        TextIndex.from_bytes(b"ACGT", kind="small")
    with pytest.raises(ValueError, match="only one"):
        TextIndex.from_bytes(b"ACGT", kind="full", compact=True)
    with pytest.raises(ValueError, match="use kind='"):
        _ = TextIndex.from_bytes(b"ACGT", kind="compact").sa


def test_a_compact_index_has_queries_and_no_arrays(genome):
    index = TextIndex.from_fasta(genome, compact=True)
    assert index.is_compact
    assert index.lce([6641], [48043]).tolist() == [2815]
    assert index.extract(6641, 6641 + 2815) == index.extract(48043, 48043 + 2815)
    for use in (lambda: index.sa, lambda: index.text, lambda: index.find("A")):
        with pytest.raises(ValueError, match="needs a full index"):
            use()


def test_verify_finds_damage(tmp_path, saved):
    saved.verify()
    damaged = bytearray(saved.path.read_bytes())
    damaged[len(damaged) // 2] ^= 1
    (tmp_path / "x.lce").write_bytes(damaged)
    with pytest.raises(ValueError, match="damaged"):
        TextIndex.open(tmp_path / "x.lce").verify()


def test_opening_says_if_the_source_has_changed(tmp_path):
    source = tmp_path / "a.fa"
    source.write_text(">a\nACGT\n")
    TextIndex.from_fasta(source).save(tmp_path / "a.lce")
    source.write_text(">a\nACGTT\n")
    with pytest.warns(UserWarning, match=r"a\.fa has changed"):
        assert len(TextIndex.open(tmp_path / "a.lce")) == 4


def test_a_saved_index_pickles_as_its_path(genome, tmp_path, monkeypatch):
    index = TextIndex.from_fasta(genome)
    assert index.path is None
    assert copy.deepcopy(index) is copy.copy(index) is index
    with pytest.raises(TypeError, match="save it first"):
        pickle.dumps(index)

    monkeypatch.chdir(tmp_path)
    index.save("x.lce")
    pickled = pickle.dumps(index)
    monkeypatch.chdir(tmp_path.parent)
    assert len(pickled) < 500
    assert pickle.loads(pickled).path == tmp_path / "x.lce"
    assert pickle.loads(pickled).lce(6641, 48043) == 2815

    TextIndex.from_bytes(b"another").save(tmp_path / "x.lce")
    with pytest.raises(ValueError, match="no longer holds"):
        pickle.loads(pickled)
