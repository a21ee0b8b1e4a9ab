"""Times the Python package beside pydivsufsort and the Rust batch call.

Install a release build first: pip install . pydivsufsort
"""

import argparse
import subprocess
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydivsufsort import divsufsort, kasai, lcp_query, lcp_segtree

from lce_index import TextIndex

BENCH = Path(__file__).resolve().parent
PAIRS = 1_000_000
QUERY_ROUNDS = 15
LOOP_ROUNDS = 2

T = TypeVar("T")
Array = NDArray[Any]


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def print_row(cells: Iterable[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_header(title: str, cells: list[str]) -> None:
    print(f"\n### {title}\n")
    print_row(cells)
    print_row(["---"] * len(cells))


def build_peer(text: Array) -> tuple[Array, Array, Any]:
    sa = divsufsort(text)
    lcp = kasai(text, sa)
    return sa, lcp, lcp_segtree(text, sa, lcp)


def compare_builds(genome: Path, rounds: int) -> tuple[TextIndex, Any]:
    """Prints the table, and returns our index and the peer's segment tree."""
    own = peer = float("inf")
    for _ in range(rounds):
        index, seconds = timed(partial(TextIndex.from_fasta, genome))
        own = min(own, seconds)
        (sa, lcp, tree), seconds = timed(partial(build_peer, index.text.copy()))
        peer = min(peer, seconds)
        # The peer's entry r is about ranks r and r + 1.
        if not (np.array_equal(index.sa, sa) and np.array_equal(index.lcp[1:], lcp[:-1])):
            raise SystemExit("pydivsufsort has other arrays")

    print_header(f"Building, {genome.name}", ["", "seconds", "times faster"])
    print_row(["pydivsufsort `divsufsort`, `kasai`, `lcp_segtree`", f"{peer:.2f}", "1.0"])
    print_row(["`from_fasta`", f"{own:.2f}", f"{peer / own:.1f}"])
    return index, tree


def choose_pairs(index: TextIndex) -> dict[str, Array]:
    """Uniform pairs, and suffixes that are neighbours and share 100 letters outside runs of N."""
    random = np.random.default_rng(1)
    ranks = np.flatnonzero(index.lcp >= 100)
    ranks = random.choice(ranks[index.text[index.sa[ranks]] != ord("N")], PAIRS)
    return {
        "random": random.integers(0, len(index), (2, PAIRS)),
        "matching": np.stack([index.sa[ranks - 1], index.sa[ranks]]).astype(np.int64),
    }


def compare_queries(index: TextIndex, tree: Any, batch: list[str], directory: Path) -> None:
    index.text.tofile(directory / "text")
    with subprocess.Popen(
        [*batch, directory], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:

        def rust(name: str, threads: str) -> tuple[Array, float]:
            assert process.stdin is not None
            assert process.stdout is not None
            print(name, threads, file=process.stdin, flush=True)
            seconds = float(process.stdout.readline())
            return np.fromfile(directory / "answers", np.intp), seconds

        for name, pairs in choose_pairs(index).items():
            pairs.T.tofile(directory / name)
            print_header(f"A million {name} pairs", ["", "ns a pair", "times faster", "÷ Rust"])
            compare_on_pairs(index, tree, pairs, partial(rust, name))


def compare_on_pairs(
    index: TextIndex, tree: Any, pairs: Array, rust: Callable[[str], tuple[Array, float]]
) -> None:
    i, j = pairs
    # The peer is fastest on a list of tuples, which is made outside its time.
    tuples = list(zip(i.tolist(), j.tolist(), strict=True))
    contenders: dict[str, Callable[[], tuple[Any, float]]] = {
        "Rust `lce_batch`": lambda: rust("one"),
        "`lce` on arrays, one thread": lambda: timed(lambda: index.lce(i, j, threads=1)),
        "Rust `par_lce_batch`": lambda: rust("all"),
        "`lce` on arrays": lambda: timed(lambda: index.lce(i, j)),
    }
    loops: dict[str, Callable[[], tuple[Any, float]]] = {
        "pydivsufsort `lcp_query`": lambda: timed(lambda: lcp_query(tree, tuples)),
        "`lce` in a Python loop": lambda: timed(lambda: [index.lce(i, j) for i, j in tuples]),
    }
    expected = index.lce(i, j)
    best: dict[str, float] = {}
    for turn in range(QUERY_ROUNDS):
        for name, contender in (loops | contenders if turn < LOOP_ROUNDS else contenders).items():
            answers, seconds = contender()
            if not np.array_equal(answers, expected):
                raise SystemExit(f"{name} gives other answers")
            best[name] = min(seconds, best.get(name, seconds))

    twins = {
        "`lce` on arrays, one thread": "Rust `lce_batch`",
        "`lce` on arrays": "Rust `par_lce_batch`",
    }
    for name, seconds in best.items():
        speedup = best["pydivsufsort `lcp_query`"] / seconds
        overhead = f"{seconds / best[twins[name]]:.2f}" if name in twins else ""
        print_row([name, f"{seconds / PAIRS * 1e9:.1f}", f"{speedup:.1f}", overhead])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "genome",
        nargs="?",
        type=Path,
        default=BENCH.parents[1] / "datasets/large/chrx.fa",
        help="a FASTA file of one record, since the peer knows no records",
    )
    parser.add_argument("--rounds", type=int, default=2, help="of each build")
    parser.add_argument("--batch", help="src/bin/batch.rs, if it has been built already")
    options = parser.parse_args()

    index, tree = compare_builds(options.genome, options.rounds)
    batch = [options.batch] if options.batch else [str(BENCH / "run"), "batch"]
    with TemporaryDirectory() as directory:
        compare_queries(index, tree, batch, Path(directory))


if __name__ == "__main__":
    main()
