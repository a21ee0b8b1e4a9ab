"""Dot plots, as files and as a notebook sees them."""

import html
import random
import re
import subprocess
import sys

import pytest

from lce_index import TextIndex

GENOME = "".join(random.Random(1).choices("ACGT", k=6000))


def turned(letters):
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


DRAFT = {"c": GENOME[4000:], 'b"&amp;': turned(GENOME[1000:4000]), "a": GENOME[:1000]}


def test_a_plot_is_the_file_that_the_command_writes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "genome.fa").write_text(f">g\n{GENOME}\n")
    (tmp_path / "draft.fa").write_text("".join(f">{k}\n{v}\n" for k, v in DRAFT.items()))
    index = TextIndex.from_fasta("genome.fa", output="genome.lce")
    for name in ["plot.svg", "plot.png", "plot.html"]:
        command = ["plot", "draft.fa", "--layout", "-l20", "-o", f"command-{name}"]
        subprocess.run([sys.executable, "-m", "lce_index", *command], check=True)
        picture = index.plot("draft.fa", 20, layout=True, output=name)
        expected = (tmp_path / f"command-{name}").read_bytes()
        assert bytes(picture) == (tmp_path / name).read_bytes() == expected


def test_a_layout_turns_reverse_matches_forward():
    index = TextIndex.from_bytes(GENOME)
    as_given, laid_out = (index.plot(DRAFT, 20, layout=layout) for layout in (False, True))
    assert (as_given.forward, as_given.reverse) == (2, 1)
    assert (laid_out.forward, laid_out.reverse, laid_out.min_length) == (3, 0, 20)
    assert laid_out.caption == "3 maximal matches of 20 letters or more"


def test_a_notebook_gets_the_one_format_that_was_drawn():
    index = TextIndex.from_bytes(GENOME)
    still, page = index.plot(DRAFT), index.plot(DRAFT, format="html")
    assert still._repr_svg_().startswith("<svg")
    assert index.plot(DRAFT, format="png")._repr_png_().startswith(b"\x89PNG")
    assert still._repr_html_() is still._repr_png_() is page._repr_svg_() is None
    framed = re.fullmatch(r'<iframe [^>]* srcdoc="([^"]*)"></iframe>', page._repr_html_())
    assert html.unescape(framed[1]).encode() == bytes(page)


def test_wrong_calls_are_refused(tmp_path):
    index = TextIndex.from_bytes(GENOME)
    with pytest.raises(ValueError, match="format='html'"):
        index.plot().save(tmp_path / "plot.html")
    with pytest.raises(ValueError, match="ends in"):
        index.plot(output=tmp_path / "plot.gif")
    with pytest.raises(ValueError, match="needs a query"):
        index.plot(layout=True)
    with pytest.raises(FileNotFoundError):
        index.plot(output=tmp_path / "missing" / "plot.svg")
    assert not list(tmp_path.iterdir())
