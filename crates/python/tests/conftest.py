from pathlib import Path

import numpy as np
import pytest

from lce_index import TextIndex

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="session")
def genome():
    return ROOT / "datasets" / "genome.fa"


@pytest.fixture(scope="session")
def golden():
    return ROOT / "tests" / "golden"


@pytest.fixture(scope="session")
def saved(genome, tmp_path_factory):
    """The genome's index, mapped from a file."""
    return TextIndex.from_fasta(genome, output=tmp_path_factory.mktemp("saved") / "genome.lce")


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture
def random_dna(rng):
    return lambda length: rng.choice(np.frombuffer(b"ACGT", np.uint8), length).tobytes()


@pytest.fixture
def banana():
    return TextIndex.from_bytes(b"bananaban$")


@pytest.fixture
def three():
    return TextIndex.from_records({"a": "ACGT", "b": "ACGT", "c": "ACGA"})
