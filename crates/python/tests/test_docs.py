"""Every example in the documentation prints what it says."""

import doctest
import shutil
from pathlib import Path

import pytest

import lce_index

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize(
    "page", ["docs/python.md", "docs/cluster.md", "docs/corpora.md", "crates/python/README.md"]
)
def test_page(page, genome, tmp_path, monkeypatch):
    shutil.copy(genome, tmp_path)
    monkeypatch.chdir(tmp_path)
    # A blank line, unlike a fence, ends an example's output.
    text = (ROOT / page).read_text().replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.attempted > 0
    assert result.failed == 0


def test_docstring():
    result = doctest.testmod(lce_index)
    assert result.attempted > 0
    assert result.failed == 0
