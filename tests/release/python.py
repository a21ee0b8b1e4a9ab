"""A program written against the Python package 0.1.0. It never changes.

It runs in a directory that holds a copy of `data`. A table may gain columns.
"""

import copy
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client, LocalCluster

import lce_index
import lce_index.dask
from lce_index import Rmq, TextIndex, __version__

PAIRS = "record1 start1 end1 record2 start2 end2 length strand"


def rows(table, columns):
    assert isinstance(table, dict)
    assert list(table)[: len(columns.split())] == columns.split()
    return list(zip(*(table[column].tolist() for column in columns.split()), strict=True))


def holds(array, dtype, values):
    return array.dtype == dtype and array.tolist() == values


def raises(exception, call, *arguments, **options):
    try:
        call(*arguments, **options)
    except exception:
        return True
    return False


def building():
    banana = TextIndex.from_bytes(data=b"banana", sorter="libsais", threads=1)
    assert (len(banana), banana.path, banana.is_compact) == (6, None, False)
    assert holds(banana.text, np.uint8, list(b"banana"))
    assert holds(banana.sa, np.uint32, [5, 3, 1, 0, 4, 2])
    assert holds(banana.rank, np.uint32, [3, 2, 5, 1, 4, 0])
    assert holds(banana.lcp, np.uint32, [0, 1, 3, 0, 0, 2])
    assert not banana.sa.flags.writeable
    assert "TextIndex" in repr(banana)
    for letters in ["banana", bytearray(b"banana"), memoryview(b"banana"), banana.text]:
        assert TextIndex.from_bytes(letters, sorter="suffix-array").lce(1, 3) == 3

    for records in [{"a": "ACgt", "b": b"ACG"}, [("a", "ACgt"), ("b", b"ACG")]]:
        index = TextIndex.from_records(records=records, compact=True)
        assert index.is_compact
        assert rows(index.records, "record start length") == [("a", 0, 4), ("b", 5, 3)]
        assert index.extract("a") == b"ACgt"

    options = {"compact": False, "memory": 64 << 30, "tmp_dir": ".", "threads": None}
    built = TextIndex.from_fasta(paths="genome.fa", output="built.lce", **options)
    assert built.path == Path("built.lce").resolve()
    cased = TextIndex.from_fasta(Path("genome.fa"), format="fasta", keep_case=True)
    assert (built.extract("two:58-64"), cased.extract("two:58-64")) == (b"AGGAAT", b"AGgaat")
    assert len(TextIndex.from_fasta(["genome.fa", "reads.fq"], format="auto")) == 239
    assert len(TextIndex.from_fasta("reads.fq", format="fastq")) == 21
    assert TextIndex.from_fasta("words.txt", format="raw").lce(0, 27) == 9

    banana.save(path="banana.lce")
    opened = TextIndex.open(path=Path("banana.lce"))
    assert opened.verify() is None
    for twin in [pickle.loads(pickle.dumps(opened)), copy.copy(opened), copy.deepcopy(opened)]:
        assert twin.lce(1, 3) == 3


def querying(index):
    assert index.lce(i=10, j=np.int32(144)) == 24
    assert type(index.lce(10, 144)) is int
    assert index.lce("one:10", "two:32", mismatches=2) == 31
    assert index.lce("one:30", "two:52", mismatches=1, backward=True) == 23
    assert holds(index.lce([10, 90], np.array([144, 91]), threads=2), np.int64, [24, 13])
    assert holds(index.lce([10, 90], [144, 91], acgt_only=True), np.int64, [24, 0])
    assert holds(index.lce([[10], [144]], 10), np.int64, [[101], [24]])
    assert index.extract(0, 5) == index.extract("one:0-5") == b"ACCAT"
    assert index.position(record="two", offset=32) == 144
    assert holds(index.position(["one", "two"], [1, 1]), np.int64, [1, 113])
    assert index.locate(position=144) == index.locate("two:32") == ("two", 32)
    assert [column.tolist() for column in index.locate([1, 113])] == [["one", "two"], [1, 1]]


def searching(index):
    hits = "record start end pattern mismatches strand"
    found = index.find(patterns={"p": "TCCGTAATC"}, strand="both", mismatches=1, threads=1)
    assert rows(found, hits) == [("one", 75, 84, "p", 1, "+"), ("two", 72, 81, "p", 1, "-")]
    assert rows(index.find("GAATTC", limit=1), hits) == [("one", 42, 48, "GAATTC", 0, "+")]
    assert index.count(patterns=b"GAATTC", strand="both", mismatches=1, threads=1) == 8
    assert holds(index.count(["GAATTC", b"CAG", "GGGGGG"]), np.int64, [2, 5, 0])
    assert holds(index.count({"p": "TCCGTAATG"}, strand="reverse"), np.int64, [1])

    direct = ("one", 9, 34, "two", 31, 56, 25, "+")
    inverted = ("one", 73, 90, "two", 66, 83, 17, "-")
    assert rows(index.repeats(min_length=16, strand="both", threads=1), PAIRS) == [direct, inverted]
    assert rows(index.repeats(1, longest=True, strand="forward"), PAIRS) == [direct]
    assert len(rows(index.repeats(12, all_letters=True, limit=3), PAIRS)) == 3

    found = index.matches(query="other.fa", strand="reverse", threads=1)
    assert rows(found, PAIRS) == [("two", 2, 29, "right", 3, 30, 27, "-")]
    for mode, count in [("mem", 4), ("mum", 2), ("mum-reference", 2)]:
        assert len(rows(index.matches([Path("other.fa")], 14, mode=mode), PAIRS)) == count
    found = index.matches({"gap": "N" * 14}, min_length=14, all_letters=True)
    assert rows(found, PAIRS) == [("one", 90, 104, "gap", 0, 14, 14, "+")]
    assert index.matches(index.extract("one:10-34"), limit=1)["start1"].tolist() == [10]

    runs = "record start end period"
    assert rows(index.tandems(min_length=10, min_period=3, threads=1), runs) == [("one", 53, 68, 3)]
    assert rows(index.tandems(10, min_copies=6), runs) == [("two", 90, 102, 2)]
    found = index.tandems(10, max_period=2, all_letters=True, limit=1)
    assert rows(found, runs) == [("one", 90, 104, 1)]

    stems = "record start end arm gap mismatches"
    found = index.palindromes(min_length=8, max_gap=3, mismatches=1, threads=1)
    assert rows(found, stems) == [("two", 6, 27, 9, 3, 0), ("two", 88, 104, 8, 0, 1)]
    assert rows(index.palindromes(5, limit=1), stems) == [("two", 90, 100, 5, 0, 0)]

    spans = "record start end value"
    found = TextIndex.from_bytes("ACGAN").unique(all_letters=True, limit=2, threads=1)
    assert rows(found, spans) == [("text", 0, 1, 2), ("text", 1, 3, 1)]
    assert rows(TextIndex.from_fasta("reads.fq").unique(), spans)[-1] == ("r2", 7, 8, 3)


def range_minima():
    rmq = Rmq(values=[31, 41, 59, 26, 53, 26, 97, 93])
    assert (len(rmq), rmq.values[2]) == (8, 59)
    assert (rmq.argmin(start=2, stop=8), rmq.min(start=0, stop=3)) == (3, 31)
    assert (rmq.argmin(4, 4), rmq.min(4, 4)) == (None, None)
    assert holds(rmq.argmin([0, 4], [3, 8], threads=1), np.int64, [0, 5])
    floats = Rmq(np.array([0.5, -1.5, 2], np.float32))
    assert holds(floats.min([0, 2], 3, threads=1), np.float32, [-1.5, 2])


def errors(index):
    assert raises(IndexError, index.lce, 0, 1000)
    assert raises(IndexError, index.lce, -1, 0)
    assert raises(TypeError, index.lce, 0.5, 0)
    assert raises(OverflowError, index.lce, 0, 0, mismatches=-1)
    assert raises(ValueError, index.lce, "three:0", 0)
    assert raises(ValueError, index.count, "A", strand="sideways")
    assert raises(ValueError, TextIndex.open, "genome.fa")
    assert raises(ValueError, Rmq, [float("nan")])
    assert raises(FileNotFoundError, TextIndex.open, "absent.lce")
    assert raises(FileExistsError, index.save, "genome.fa")
    Path("odd.fa").write_text(">a\nACGT\n>empty\n")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert raises(UserWarning, TextIndex.from_fasta, "odd.fa")


def on_a_cluster(local):
    with (
        LocalCluster(
            n_workers=1,
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        index = lce_index.dask.build(
            paths="genome.fa",
            output="cluster.lce",
            client=client,
            work_dir="work",
            buckets=3,
            memory=64 << 30,
            threads=1,
            format="fasta",
            keep_case=False,
        )
    assert index.sa.tolist() == local.sa.tolist()

    pairs = np.array([[30, 164], [90, 91]])
    lazy = lce_index.dask.lce(index=index, pairs=da.from_array(pairs), mismatches=1, backward=True)
    expected = local.lce(*pairs.T, mismatches=1, backward=True).tolist()
    assert holds(lazy.compute(scheduler="sync"), np.int64, expected)
    frame = dd.from_pandas(pd.DataFrame(pairs, columns=["i", "j"]), npartitions=2)
    series = lce_index.dask.lce(index, frame, acgt_only=True).compute(scheduler="sync")
    assert (series.name, series.tolist()) == ("lce", [4, 0])


def the_command():
    call = [sys.executable, "-m", "lce_index", "query", "-x", "banana.lce", "1", "3"]
    assert subprocess.run(call, check=True, capture_output=True).stdout == b"3\n"
    assert {"Rmq", "TextIndex", "__version__"} <= set(lce_index.__all__)
    assert __version__[0].isdigit()


if __name__ == "__main__":
    genome = TextIndex.from_fasta("genome.fa")
    building()
    querying(genome)
    searching(genome)
    range_minima()
    errors(genome)
    on_a_cluster(genome)
    the_command()
    print("ok")
