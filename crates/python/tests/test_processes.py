"""Ctrl-C, the GIL, fork and the command."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

import lce_index
from lce_index import TextIndex

COMMAND = Path(sys.executable).with_name("lce-index")


def interrupt(process):
    """Press Ctrl-C, and give the standard error of a process that must then end."""
    try:
        process.send_signal(signal.SIGINT)
        process.wait(timeout=60)
    finally:
        process.kill()
    assert process.returncode == -signal.SIGINT
    return process.stderr.read()


# Left alone, each of these would run for hours or for ever.
@pytest.mark.parametrize(
    "call",
    [
        "index.lce(np.zeros(10**7, int), 1, mismatches=10**6)",
        "index.count(['ACGT' * 10] * 10**6, mismatches=30)",
        "index.find(['ACGT' * 25] * 10**6, mismatches=40)",
        "TextIndex.from_fasta('-')",
    ],
)
def test_ctrl_c_ends_a_call_and_the_index_still_works(saved, call):
    script = f"""
import sys, numpy as np
from lce_index import TextIndex
index = TextIndex.open(sys.argv[1])
try:
    print(flush=True)
    {call}
finally:
    print(index.lce(index.sa[:-1], index.sa[1:]).max())
"""
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", script, saved.path], **pipes) as process:
        process.stdout.readline()
        time.sleep(0.5)
        assert interrupt(process).endswith(b"KeyboardInterrupt\n")
        assert process.stdout.read() == b"2815\n"


def test_ctrl_c_in_a_build_leaves_the_old_index_and_nothing_else(tmp_path, banana):
    banana.save(tmp_path / "x.lce")
    script = """
import os, lce_index
text = os.urandom(50_000_000)
print(flush=True)
lce_index.TextIndex.from_bytes(text, output="x.lce", threads=1)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, **pipes) as process:
        process.stdout.readline()
        time.sleep(0.3)
        while len(list(tmp_path.iterdir())) < 2 and process.poll() is None:
            time.sleep(0.01)
        assert interrupt(process).endswith(b"KeyboardInterrupt\n")
    assert [path.name for path in tmp_path.iterdir()] == ["x.lce"]
    assert len(TextIndex.open(tmp_path / "x.lce")) == 10


def test_other_threads_run_during_a_call(tmp_path):
    """The call cannot end until another Python thread has written its input."""
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    writer = threading.Timer(0.2, pipe.write_text, [">a\nACGT\n"])
    writer.start()
    assert len(TextIndex.from_fasta(pipe)) == 4
    writer.join()


def exercise(text):
    """Uses rayon in a build, a batch and a search."""
    index = TextIndex.from_bytes(text, threads=2)
    lengths = index.lce(index.sa[:-1], index.sa[1:])
    return np.array_equal(lengths, index.lcp[1:]), index.count("GATC")


def test_threads_share_the_module(random_dna):
    text = random_dna(70_000)
    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(exercise, [text] * 4)) == {(True, text.count(b"GATC"))}


def test_threads_borrow_the_arrays_of_one_index(saved):
    def neighbours(_):
        return saved.lce(saved.sa[:-1], saved.sa[1:]).max()

    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(neighbours, range(100))) == {2815}


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_child_forked_during_a_save_can_save(banana, tmp_path):
    done = threading.Event()

    def keep_saving():
        while not done.is_set():
            banana.save(tmp_path / "parent.lce")

    with ThreadPoolExecutor() as threads:
        saving = threads.submit(keep_saving)
        try:
            for _ in range(100):
                child = multiprocessing.get_context("fork").Process(
                    target=banana.save, args=[tmp_path / "child.lce"], daemon=True
                )
                child.start()
                child.join(60)
                assert child.exitcode == 0
        finally:
            done.set()
        saving.result()


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_does_not_wait_for_its_parents_threads(random_dna, saved):
    text = random_dna(200_000)
    expected = exercise(text)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(TextIndex.count, [saved, "GATC"]).get(60) == saved.count("GATC")
        assert pool.apply_async(exercise, [text]).get(60) == expected


@pytest.mark.parametrize("command", [[COMMAND], [sys.executable, "-m", "lce_index"]])
def test_the_command(command, genome, tmp_path):
    def run(*arguments):
        result = subprocess.run([*command, *arguments], cwd=tmp_path, capture_output=True)
        return result.returncode, result.stdout.decode()

    assert run("build", genome) == (0, "")
    assert run("query", "6641", "48043") == (0, "2815\n")
    assert run("query", "0", "60000") == (1, "")
    assert run("query") == (2, "")
    assert run("--version") == (0, f"lce-index {lce_index.__version__}\n")
    assert lce_index.__version__ == version("lce-index")


def test_ctrl_c_ends_the_command_quietly(saved):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([COMMAND, "dump", "sa", "-x", saved.path], **pipes) as process:
        # It has started, and will fill the pipe and wait.
        process.stdout.readline()
        assert interrupt(process) == b""
