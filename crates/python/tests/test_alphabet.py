import warnings

import pytest

from lce_index import TextIndex

RNA = "GGCAGCCGCGGUAAGACGGAGGGUGCAAGC"


def test_u_is_a_base():
    index = TextIndex.from_records({"a": RNA, "b": RNA})
    assert index.alphabet == "rna"
    assert index.count("GCCGCGGTAAGACGG") == 2
    assert index.repeats(1, longest=True, strand="forward")["length"].tolist() == [30]


def test_searches_warn_of_what_they_leave_out(saved):
    with pytest.warns(UserWarning, match="2 patterns, such as AGAGTTTGATCMTGGCTCAG"):
        saved.count(["AGAGTTTGATCMTGGCTCAG", "GATC", "GANTC"], strand="both")
    with pytest.warns(UserWarning, match="strand='both'"):
        saved.matches(b"GATTACAGATTACAGATTACA")
    with pytest.warns(UserWarning, match="'R'.*all_letters"):
        TextIndex.from_bytes(b"GATTACARGATTACAR").tandems(4)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        saved.matches(b"GATTACAGATTACAGATTACA", strand="forward")
        TextIndex.from_bytes(b"bananana").repeats(2)


@pytest.mark.parametrize("kind", ["fm", "compact"])
def test_long_repeats_need_no_full_index(genome, saved, kind):
    found = TextIndex.from_fasta(genome, kind=kind).repeats(50, strand="both")
    expected = saved.repeats(50, strand="both")
    assert found["start2"].tolist() == expected["start2"].tolist() != []
