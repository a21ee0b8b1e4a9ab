"""Times cover, dedup, tokens and the textbook arrays beside their peers.

Install a release build first: pip install . pydivsufsort tokengrams
The data come from datasets/fetch and datasets/fetch-corpus.
"""

import argparse
import json
import re
import shlex
import string
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pydivsufsort as peer
from numpy.typing import NDArray
from python import print_header, print_row, timed
from tokengrams import InMemoryIndex

import lce_index
from lce_index import TextIndex, TokenIndex

LARGE = Path(__file__).resolve().parents[2] / "datasets/large"
TOKENS = 30_000_000
NGRAMS = 500_000

Options = argparse.Namespace


def run(*command: object) -> tuple[bytes, float, int]:
    """A command's output, its seconds, and its peak memory in bytes."""
    start = time.perf_counter()
    done = subprocess.run(["time", "-f%M", *map(str, command)], capture_output=True, check=True)
    return done.stdout, time.perf_counter() - start, 1024 * int(done.stderr.split()[-1])


def agree(what: str, ours: Any, theirs: Any) -> None:
    if not np.array_equal(ours, theirs):
        raise SystemExit(f"{what}: the answers differ")


def compare(name: str, ours: float, theirs: float) -> None:
    print_row([name, f"{ours:.3f}", f"{theirs:.3f}", f"{theirs / ours:.1f}"])


def cover(options: Options, scratch: Path) -> None:
    (scratch / "a.fa").write_text(">a\n" + "A" * 10_000_000 + "\n")
    print_header("cover -l 50 --strand both", ["text", "s", "first release's build", "ratio"])
    for genome, ranges, letters in [
        (options.genomes / "chrx.fa", 62_554, 7_840_252),
        (scratch / "a.fa", 1, 10_000_000),
    ]:
        index = scratch / "cover.lce"
        _, build, _ = run(options.released, "build", genome, "-o", index)
        bed, seconds, _ = run(*options.command, "cover", "-x", index, "-l50", "--strand=both")
        rows = [line.split() for line in bed.splitlines()[1:]]
        agree(
            "cover", [len(rows), sum(int(end) - int(at) for _, at, end in rows)], [ranges, letters]
        )
        compare(genome.name, seconds, build)
        index.unlink()


def dedup_row(options: Options, name: str, *arguments: object) -> dict[str, int]:
    output, seconds, peak = run(*options.command, "dedup", "-l100", "--json", *arguments)
    summary: dict[str, int] = json.loads(output)
    print_row([name, f"{seconds:.2f}", f"{peak / summary['bytes']:.2f}"])
    return summary


def dedup(options: Options, scratch: Path) -> None:
    lines, text = options.corpus / "corpus.jsonl", options.corpus / "corpus.txt"
    size = text.stat().st_size
    print_header("dedup -l 100", ["", "s", "peak bytes a byte"])
    _, seconds, peak = run(options.released, "build", text, "--format=raw", "-o", scratch / "c.lce")
    (scratch / "c.lce").unlink()
    print_row(["the first release's `build`", f"{seconds:.2f}", f"{peak / size:.2f}"])
    dedup_row(options, "`dedup`", lines, "-o", scratch / "free")
    limit = f"--memory={3 * size}"
    dedup_row(options, "`dedup`, 3 bytes a byte", lines, "-o", scratch / "bounded", limit)
    agree("dedup", *(np.fromfile(scratch / name, np.uint8) for name in ["free", "bounded"]))


def tenfold(lines: Path, output: Path) -> None:
    """Ten copies of the corpus, each in a cipher of its own so that they share no words."""
    letters = string.ascii_lowercase + string.ascii_uppercase
    with output.open("w") as file:
        for shift in range(10):
            cipher = bytes.maketrans(letters.encode(), (letters[shift:] + letters[:shift]).encode())
            for line in lines.open():
                text = json.loads(line)["text"].encode().translate(cipher).decode()
                print(json.dumps({"text": text}), file=file)


def growth(options: Options, scratch: Path) -> None:
    lines, larger = options.corpus / "corpus.jsonl", options.corpus / "corpus-10.jsonl"
    if not larger.exists():
        tenfold(lines, larger)
    size = (options.corpus / "corpus.txt").stat().st_size
    print_header("dedup -l 100 in 2 bytes a byte", ["", "s", "peak bytes a byte"])
    for name, path, times in [("the corpus", lines, 1), ("ten times as much", larger, 10)]:
        dedup_row(options, name, path, "-o", scratch / "out", f"--memory={2 * times * size}")


def tokenize(text: Path) -> NDArray[np.uint16]:
    """Words, punctuation and runs of spaces, numbered in order of appearance, modulo 65,535."""
    numbers: dict[bytes, int] = {}
    words = re.finditer(rb" ?[A-Za-z]+| ?\d+| ?[^A-Za-z\d\s]+|\s+", text.read_bytes())
    tokens = (numbers.setdefault(word[0], len(numbers)) % 65_535 for word in words)
    return np.fromiter(tokens, np.uint16, TOKENS)


def tokens(options: Options, _: Path) -> None:
    path = options.corpus / "corpus.u16"
    if not path.exists():
        tokenize(options.corpus / "corpus.txt").tofile(path)
    print_header(f"{TOKENS:,} tokens of 16 bits", ["", "s", "tokengrams", "ratio"])
    ours, own = timed(lambda: TokenIndex.from_files(path, format="u16"))
    theirs, other = timed(lambda: InMemoryIndex.from_token_file(str(path)))
    compare("build", own, other)

    starts = np.random.default_rng(1).integers(TOKENS - 5, size=NGRAMS)
    ngrams = np.fromfile(path, np.uint16)[starts[:, None] + np.arange(5)]
    # The peer has no batch call. Its lists are made outside its time.
    lists = ngrams.tolist()
    expected, other = timed(lambda: list(map(theirs.count, lists)))
    for name, threads in [("", None), (", one thread", 1)]:
        counts, own = timed(partial(ours.count, ngrams, threads=threads))
        agree("count", counts, expected)
        compare(f"count {NGRAMS:,} 5-grams{name}", own, other)


def arrays(options: Options, _: Path) -> None:
    path = options.text or options.corpus / "corpus.txt"
    text = np.fromfile(path, np.uint8, options.letters)
    print_header(f"{len(text):,} letters of {path.name}", ["", "s", "pydivsufsort", "ratio"])

    def row(name: str, work: Callable[[], Any], expected: Any, seconds: float) -> None:
        found, own = timed(work)
        agree(name, found, expected)
        compare(f"`{name}`", own, seconds)

    # The peer's steps are timed once each, and added up from the text to each result.
    sa, sorting = timed(lambda: peer.divsufsort(text))
    row("suffix_array", lambda: lce_index.suffix_array(text), sa, sorting)
    lcp, kasai = timed(lambda: peer.kasai(text, sa))
    both = sorting + kasai
    row("lcp_array", lambda: lce_index.lcp_array(text)[1:], lcp[:-1], both)
    lpf, factors = timed(lambda: peer.longest_previous_factor(text, sa, lcp))
    ours = partial(lce_index.longest_previous_factors, text)
    row("longest_previous_factors", ours, lpf, both + factors)
    starts, seconds = timed(lambda: peer.lempel_ziv_factorization(lpf))
    row("lz77", lambda: lce_index.lz77(text)["start"], starts[:-1], both + factors + seconds)
    (_, counts), seconds = timed(lambda: peer.most_frequent_substrings(lcp, 20, limit=10))

    def commonest() -> Any:
        return TextIndex.from_bytes(text).kmers(20, top=10, all_letters=True)["count"]

    row("kmers", commonest, counts, both + seconds)
    (primary, column), seconds = timed(lambda: peer.bw_transform(text))
    row("bwt", lambda: lce_index.bwt(text)[1], column, seconds)
    inverse = timed(lambda: peer.inverse_bw_transform(primary, column))
    row("inverse_bwt", lambda: lce_index.inverse_bwt(primary, column), *inverse)
    rotation = timed(lambda: peer.min_rotation(text))
    row("least_rotation", lambda: lce_index.least_rotation(text), *rotation)


def main() -> None:
    parts = {part.__name__: part for part in [cover, dedup, growth, tokens, arrays]}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=parts)
    parser.add_argument("--released", help="the first release's command, for cover and dedup")
    parser.add_argument("--command", type=shlex.split, default=[sys.executable, "-m", "lce_index"])
    parser.add_argument("--genomes", type=Path, default=LARGE)
    parser.add_argument("--corpus", type=Path, default=LARGE)
    parser.add_argument("--text", type=Path, help="for arrays, in place of the corpus")
    parser.add_argument("--letters", type=int, default=-1, help="for arrays, only the first ones")
    options = parser.parse_args()
    if options.released is None and {"cover", "dedup"} & {*options.parts}:
        parser.error("cover and dedup need --released")
    for part in options.parts:
        with TemporaryDirectory() as scratch:
            parts[part](options, Path(scratch))


if __name__ == "__main__":
    main()
