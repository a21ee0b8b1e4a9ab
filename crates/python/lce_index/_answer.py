"""Answering pairs from a pickled index, in this process or in one apart from it.

Run as a module, it reads pickled requests from standard input until that is closed.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lce_index import TextIndex

# Without it, every thread that missed the cache would map the file.
_MAPPING = threading.Lock()

# Processes that wait for a request. There are never more than threads have asked at once.
_IDLE: list[subprocess.Popen[bytes]] = []


def here(
    pickled_index: bytes, i: NDArray[Any], j: NDArray[Any], options: dict[str, Any]
) -> NDArray[np.int64]:
    """`index.lce(i, j, **options)`, on this thread."""
    with _MAPPING:
        index = _mapped(pickled_index)
    return np.asarray(index.lce(i, j, threads=1, **options))


def apart(
    pickled_index: bytes, i: NDArray[Any], j: NDArray[Any], options: dict[str, Any]
) -> NDArray[np.int64]:
    """As `here`, in a child process, so that the index's pages do not count as this one's."""
    try:
        child = _IDLE.pop()
    except IndexError:
        child = subprocess.Popen(
            [sys.executable, "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        )
    assert child.stdin
    assert child.stdout
    try:
        pickle.dump((pickled_index, i, j, options), child.stdin, pickle.HIGHEST_PROTOCOL)
        child.stdin.flush()
        answer: NDArray[np.int64] | Exception = pickle.load(child.stdout)
    except BaseException as error:
        child.kill()
        status = child.wait()
        if isinstance(error, EOFError | BrokenPipeError):
            message = f"the process that maps the index ended with status {status}"
            raise RuntimeError(message) from error
        raise
    _IDLE.append(child)
    if isinstance(answer, Exception):
        raise answer
    return answer


@lru_cache(maxsize=4)
def _mapped(pickled_index: bytes) -> TextIndex:
    """The pickle holds checksums too, so a file that is built again is mapped again."""
    index: TextIndex = pickle.loads(pickled_index)
    return index


def _serve() -> None:
    answer: NDArray[np.int64] | Exception
    while True:
        try:
            answer = here(*pickle.load(sys.stdin.buffer))
        except (EOFError, KeyboardInterrupt):
            return
        except Exception as error:
            answer = error
        pickle.dump(answer, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
