"""Documents, and files of patterns and pairs."""

import gzip
import io
import json

import pytest

from lce_index import TextIndex

DOCUMENTS = ["café au lait", "", "thé au lait"]


def contents(index):
    records = index.records
    places = zip(records["record"], records["start"], records["length"], strict=True)
    return [(name, index.extract(start, start + length).decode()) for name, start, length in places]


def columns():
    yield from (list, iter, lambda values: [value.encode() for value in values])
    yield lambda values: pytest.importorskip("numpy").array(values)
    yield lambda values: pytest.importorskip("pandas").Series(values)
    yield lambda values: pytest.importorskip("polars").Series(values)
    yield lambda values: pytest.importorskip("pyarrow").chunked_array([values[:1], values[1:]])


@pytest.mark.parametrize("column", list(columns()))
def test_any_column_gives_its_strings_as_utf_8(column):
    index = TextIndex.from_documents(column(DOCUMENTS))
    assert contents(index) == list(zip("012", DOCUMENTS, strict=True))
    assert index.count("é au") == 2


def test_documents_take_names():
    expected = list(zip("abc", DOCUMENTS, strict=True))
    assert contents(TextIndex.from_documents(DOCUMENTS, names=["a", "b", "c"])) == expected
    assert contents(TextIndex.from_documents(dict(expected))) == expected
    for names in (["a"], range(4)):
        with pytest.raises(ValueError, match="there are more"):
            TextIndex.from_documents(DOCUMENTS, names=names)


@pytest.mark.parametrize(
    ("documents", "error", "message"),
    [
        ("text", TypeError, "several strings"),
        (["a", None], TypeError, "document 1"),
        (["a", "\ud83d"], ValueError, "document 1"),
        (["a", "b\0"], ValueError, '"1" has a zero byte'),
        ([], ValueError, "at least one"),
    ],
)
def test_a_bad_document_is_named(documents, error, message):
    with pytest.raises(error, match=message):
        TextIndex.from_documents(documents)


def test_a_table_is_not_taken_for_its_labels():
    table = pytest.importorskip("pandas").DataFrame({"text": DOCUMENTS})
    with pytest.raises(TypeError, match="one column"):
        TextIndex.from_documents(table)


def test_json_lines_and_directories(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = json.dumps({"url": "u", "body": "é\n"}) + "\n"
    (tmp_path / "c.jsonl.gz").write_bytes(gzip.compress(lines.encode()))
    for source in ("c.jsonl.gz", io.StringIO(lines)):
        index = TextIndex.from_files(source, text_field="body", id_field="url")
        assert contents(index) == [("u", "é\n")]
    with pytest.warns(UserWarning, match="format='jsonl'"):
        assert contents(TextIndex.from_files(".")) == [("c.jsonl.gz", lines)]
    with pytest.raises(ValueError, match=r"line 1.*text_field"):
        TextIndex.from_files("c.jsonl.gz", format="jsonl")


def test_prefixed_names(tmp_path):
    paths = [tmp_path / "a.fa", tmp_path / "b.fa"]
    for path in paths:
        path.write_text(">c\nAC\n")
    with pytest.warns(UserWarning, match="prefix_names"):
        TextIndex.from_fasta(paths)
    index = TextIndex.from_fasta(paths, prefix_names=True)
    assert contents(index) == [("a.fa#c", "AC"), ("b.fa#c", "AC")]


def test_a_table_of_patterns(three, tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("gene,forward,reverse\nx,ACGT,ACGA\nx,CGT,GA\n")
    with pytest.raises(ValueError, match="column"):
        three.read_patterns(path)
    patterns = three.read_patterns(path, column="reverse")
    assert patterns == three.read_patterns(path, column=3) == [("x", b"ACGA"), ("x", b"GA")]
    assert three.count(patterns).tolist() == [1, 1]
    assert three.find(patterns)["pattern"].tolist() == ["x", "x"]
    path.write_text("name,seq\np,acg\n")
    with pytest.warns(UserWarning, match="column 2"):
        assert three.read_patterns(path) == [("p", b"acg")]


def test_a_file_of_pairs(three, tmp_path):
    path = tmp_path / "pairs"
    path.write_text("a\t1\t4\tc\t1\t4\na:0 b:0\n")
    assert three.lce(*three.read_pairs(path)).tolist() == [2, 4]
    path.write_text("1,6\n")
    with pytest.warns(UserWarning, match="bare number"):
        assert three.lce(*three.read_pairs(path, one_based=True)).tolist() == [4]
