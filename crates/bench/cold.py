"""What commands read of a full index that is not cached, beside an earlier version of the command.

Usage: cold.py EARLIER CURRENT GENOME [ROUNDS]

It runs on Linux, and TMPDIR must be on a disk.
"""

import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def output_of(*command: str | Path) -> bytes:
    return subprocess.run(command, check=True, capture_output=True).stdout


def cold_run(index: Path, *command: str | Path) -> tuple[float, float, bytes]:
    """The megabytes that a command reads from disk, its seconds, and what it prints."""
    with index.open("rb") as file:
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
    blocks = resource.getrusage(resource.RUSAGE_CHILDREN).ru_inblock
    started = time.perf_counter()
    printed = output_of(*command, "--index", index)
    seconds = time.perf_counter() - started
    blocks = resource.getrusage(resource.RUSAGE_CHILDREN).ru_inblock - blocks
    return blocks * 512 / 1e6, seconds, printed


def requests(letters: bytes, directory: Path) -> dict[str, list[str | Path]]:
    rng = random.Random(1)

    def file(name: str, contents: bytes) -> Path:
        (directory / name).write_bytes(contents)
        return directory / name

    def place() -> int:
        return rng.randrange(len(letters))

    def piece(length: int) -> bytes:
        while True:
            start = place()
            found = letters[start : start + length]
            if len(found) == length and b"N" not in found:
                return found

    def query(length: int) -> Path:
        """A piece of the genome, with one letter in 100 drawn again."""
        copy = bytearray(piece(length))
        for position in rng.sample(range(length), length // 100):
            copy[position] = rng.choice(b"ACGT")
        return file(f"{length}.fa", b">query\n" + copy)

    def patterns(count: int) -> Path:
        return file(f"{count}.txt", b"\n".join(piece(20) for _ in range(count)))

    pairs = file("pairs", b"".join(b"%d %d\n" % (place(), place()) for _ in range(200_000)))
    return {
        "`query`": ["query", str(place()), str(place())],
        "`find`, 20 letters": ["find", piece(20).decode()],
        "`match`, 2 kb": ["match", query(2000)],
        "`match -l 100`, 2 kb": ["match", "-l", "100", query(2000)],
        "`find -k 3`, 20 letters": ["find", "-k", "3", piece(20).decode()],
        "`find -c`, 500 patterns": ["find", "-c", "-p", patterns(500)],
        "`find -c`, 100,000 patterns": ["find", "-c", "-p", patterns(100_000)],
        "`query`, 200,000 pairs": ["query", "--pairs", pairs],
        "`match -l 40`, 200 kb": ["match", "-l", "40", query(200_000)],
        "`verify`": ["verify"],
    }


def main(earlier: str, current: str, genome: str, rounds: str = "3") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        index = Path(scratch, "index.lce")
        output_of(earlier, "build", genome, "-o", index)
        record = output_of(earlier, "info", "-x", index).splitlines()[-1].split()[0].decode()
        letters = output_of(current, "extract", "--raw", record, "-x", index).strip()
        print("| request | MB before | MB now | seconds before | seconds now |")
        print("|---|---|---|---|---|")
        for name, request in requests(letters, Path(scratch)).items():
            turns = [earlier, current] * int(rounds)
            runs = [cold_run(index, program, *request) for program in turns]
            if len({printed for _, _, printed in runs}) != 1:
                sys.exit(f"the answers to {name} differ")
            old, new = (min(runs[first::2], key=lambda run: run[1]) for first in (0, 1))
            figures = f"{old[0]:.2f} | {new[0]:.2f} | {old[1]:.3f} | {new[1]:.3f}"
            print(f"| {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
