import io
import subprocess
import sys

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from lce_index import TextIndex


def rows(table):
    return list(zip(*(column.tolist() for column in table.values()), strict=True))


def reverse_complement(letters):
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


@pytest.fixture
def records(random_dna):
    return {name: random_dna(150).decode() for name in ("x", "y", "z")}


@pytest.mark.parametrize("mismatches", [0, 1])
def test_find_equals_a_scan(records, mismatches):
    patterns = {"one": "ACG", "absent": "A" * 20, "two": "GATC"}
    expected = [
        (record, start, start + len(pattern), name, differences, strand)
        for name, pattern in patterns.items()
        for record, text in records.items()
        for start in range(len(text) - len(pattern) + 1)
        for strand, letters in [("+", pattern), ("-", reverse_complement(pattern))]
        if (differences := sum(map(str.__ne__, letters, text[start:]))) <= mismatches
    ]
    index = TextIndex.from_records(records)
    options = {"strand": "both", "mismatches": mismatches}
    assert rows(index.find(patterns, **options)) == expected
    assert rows(index.find(patterns, limit=3, **options)) == expected[:3]
    counts = [sum(row[3] == name for row in expected) for name in patterns]
    assert index.count(patterns, **options).tolist() == counts


def test_many_patterns_keep_their_order(saved):
    text = saved.text.tobytes()
    patterns = [text[start : start + 30] for start in range(0, 40_000, 2)]
    found = saved.find(iter(patterns), threads=2)
    assert all(text[start:end].decode() == name for _, start, end, name, _, _ in rows(found))
    assert list(dict.fromkeys(found["pattern"])) == [p.decode() for p in dict.fromkeys(patterns)]
    assert saved.count(patterns).sum() == len(found["start"])
    assert saved.count("gatc") == text.count(b"GATC")


@pytest.mark.parametrize(
    ("search", "command"),
    [
        (lambda index: index.find("GAATTC", mismatches=1), "find GAATTC -k 1"),
        (lambda index: index.repeats(14, strand="both"), "repeats -l 14 --strand both"),
        (lambda index: index.repeats(1, longest=True), "repeats --longest"),
        (lambda index: index.tandems(9, min_period=2), "tandems -l 9 --min-period 2"),
        (lambda index: index.tandems(8, max_period=3), "tandems -l 8 --max-period 3"),
        (lambda index: index.tandems(8, min_copies=3), "tandems -l 8 --min-copies 3"),
        (lambda index: index.palindromes(7, max_gap=3, mismatches=1), "palindromes -l7 -g3 -k1"),
        (lambda index: index.unique(), "unique"),
    ],
)
def test_tables_equal_the_commands(saved, search, command):
    arguments = [sys.executable, "-m", "lce_index", *command.split(), "--json", "-x", saved.path]
    printed = subprocess.run(arguments, check=True, capture_output=True, text=True).stdout
    expected = pd.read_json(io.StringIO(printed), lines=True)
    expected = expected.drop(columns=["name", "strand1"], errors="ignore")
    expected = expected.rename(columns={"strand2": "strand"})
    assert len(expected) > 0
    assert pd.DataFrame(search(saved)).to_dict("list") == expected.to_dict("list")


def test_matches_of_any_kind_of_query(records, tmp_path):
    path = tmp_path / "reference.fa"
    path.write_text("".join(f">{name}\n{text}\n" for name, text in records.items()))
    index = TextIndex.from_fasta(path)
    query = f"NN{records['y'][10:50]}N{reverse_complement(records['z'][5:35])}".lower()
    expected = [
        ("y", 10, 50, "query", 2, 42, 40, "+"),
        ("z", 5, 35, "query", 43, 73, 30, "-"),
    ]
    path = tmp_path / "query.fa"
    path.write_text(f">query\n{query}\n")
    for form in (path, str(path), [path], query.encode(), {"query": query}):
        assert rows(index.matches(form, strand="both")) == expected
    assert rows(index.matches(path, 31, strand="both")) == expected[:1]
    assert rows(index.matches(path, strand="reverse")) == expected[1:]


def test_modes_of_matching(records):
    once, twice = records["x"], records["y"]
    index = TextIndex.from_bytes(f"{once}N{twice}N{twice}")
    query = f"{once}N{once}N{twice}".encode()
    found = [len(rows(index.matches(query, mode=mode))) for mode in ("mem", "mum-reference", "mum")]
    assert found == [4, 2, 0]
    assert index.matches(query, all_letters=True)["length"].max() == 301


@pytest.mark.parametrize(("pattern", "count"), [("CG", 3), ("TT", 0)])
def test_frames_take_a_table_as_it_is(three, pattern, count):
    table = three.find(pattern)
    assert pd.DataFrame(table).shape == (count, 6)
    text, number = pl.String, pl.Int64
    assert pl.DataFrame(table).dtypes == [text, number, number, text, number, text]
    assert pa.table(table).schema.field("record").type == pa.string()


@pytest.mark.parametrize(
    ("search", "error", "message"),
    [
        (lambda index: index.find(["a", ""]), ValueError, "at least 1"),
        (lambda index: index.count([1]), TypeError, "expected a str"),
        (lambda index: index.find("a", strand="+"), ValueError, "must be one of"),
        (lambda index: index.find("a", strand="both"), ValueError, "not DNA"),
        (lambda index: index.repeats(0), ValueError, "at least 1"),
        (lambda index: index.matches(b"a", mode="best"), ValueError, "must be one of"),
        (lambda index: index.matches("missing.fa"), FileNotFoundError, "missing.fa"),
    ],
)
def test_bad_searches(banana, search, error, message):
    with pytest.raises(error, match=message):
        search(banana)


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS and /proc")
def test_too_many_rows_are_a_memory_error(saved):
    script = """
import resource, sys, numpy, lce_index
index = lce_index.TextIndex.open(sys.argv[1])
index.repeats(20, threads=1)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (200 << 20),) * 2)
index.repeats(1, threads=1)
"""
    result = subprocess.run([sys.executable, "-c", script, saved.path], capture_output=True)
    assert b"MemoryError: out of memory after" in result.stderr
