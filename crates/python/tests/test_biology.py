"""Edits, codes, PAMs, circles and mappability. The library's own tests cover what they compute."""

import pytest

from lce_index import TextIndex

SMALL = {"a": "TTCAGGTTGATCANGGAACCGAA", "b": "GGATTACAGGTTTCGATTCAT"}


def rows(table):
    return list(zip(*(column.tolist() for column in table.values()), strict=True))


@pytest.mark.parametrize("kind", ["full", "fm"])
@pytest.mark.parametrize(
    ("pattern", "options", "site"),
    [
        ("GATYAC", {"iupac": True}, ("b", 1, 7, 0)),
        ("GATT", {"pam": "ACRGG"}, ("b", 1, 5, 0)),
        ("GATT", {"pam_before": "TTTV"}, ("b", 14, 18, 0)),
        ("GATTTACAGG", {"edits": 1}, ("b", 1, 10, 1)),
        ("CGAATTCA", {"circular": True}, ("a", 19, 27, 0)),
    ],
)
def test_find_and_count_take_each_option(kind, pattern, options, site):
    index = TextIndex.from_records(SMALL, kind=kind)
    record, start, end, errors = site
    found = index.find(pattern, strand="both", **options)
    assert rows(found) == [(record, start, end, pattern, errors, "+")]
    assert index.count(pattern, strand="both", **options) == 1


@pytest.mark.parametrize("kind", ["full", "fm", "compact"])
def test_edits_and_the_reverse_strand(kind):
    index = TextIndex.from_records({"a": "GATTACAG", "b": "GATACAG", "c": "TGTAATC"}, kind=kind)
    assert index.lce("a:0", "b:0", edits=1) == 8
    assert index.lce([0, 1], "c:6", strand="reverse").tolist() == [7, 0]
    assert "[GAT-ACAG]" in index.show("a:0", "b:0", edits=1)
    assert index.distance("a", "b") == index.distance((0, 8), "b:0-7", max=1) == 1
    assert index.distance("a", "c", max=2) is None


def test_tracks():
    index = TextIndex.from_records({"a": "AAACNAAC", "b": "GTTT"})
    assert rows(index.mappability(3, limit=2)) == [("a", 0, 1, 1 / 2), ("a", 1, 2, 1 / 3)]
    assert rows(index.mappability(4, mismatches=1)) == [("a", 0, 1, 1 / 3), ("b", 0, 1, 1 / 3)]
    unique = TextIndex.from_bytes("AACTTG").unique(strand="both")
    assert unique["value"].tolist() == [3, 2, 3, 2]


def test_refusals():
    index = TextIndex.from_records(SMALL)
    with pytest.raises(ValueError, match="not both"):
        index.find("GATTACA", edits=1, mismatches=1)
    with pytest.raises(ValueError, match="at most 10000"):
        index.lce([0, 1], 2, edits=10**9)
    with pytest.raises(ValueError, match="strand must be"):
        index.lce(0, 1, strand="both")
    with pytest.raises(IndexError, match="within one record"):
        index.distance((20, 30), "b")
