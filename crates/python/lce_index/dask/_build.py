"""A bounded build as Dask tasks: one plan, a task for each bucket, and one assembly.

The tasks meet in a work directory and pass only paths. Each may be repeated, so Dask's own
rescheduling is all the recovery that a lost worker needs.
"""

from __future__ import annotations

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from distributed import Client, Future, LocalCluster, get_worker

from lce_index import TextIndex, _native

if TYPE_CHECKING:
    from lce_index._native import _Format, _Path

# Dask pauses a worker at 80% of its limit, and the interpreter needs some of that.
_SHARE_OF_MEMORY = 0.6

# Enough to even out the load. Each bucket costs a scan of the text, so more is not better.
_BUCKETS_PER_WORKER = 4

# A step uses all of its worker's threads and memory, so a worker runs one at a time.
_TURN = threading.Lock()


def build(
    paths: _Path | Iterable[_Path],
    output: _Path,
    *,
    kind: Literal["full", "fm"] = "full",
    client: Client | None = None,
    work_dir: _Path | None = None,
    buckets: int | None = None,
    memory: int | None = None,
    threads: int | None = None,
    format: _Format = "auto",
    keep_case: bool = False,
) -> TextIndex:
    """Index FASTA or FASTQ files on a cluster, and map the result.

    The file at `output` is the one that `TextIndex.from_fasta` would save. If the build fails or
    is interrupted, the same call again keeps the buckets that were sorted.

    Args:
        paths: One file or several. Every path must mean the same here and on the workers.
        output: Where the index goes.
        kind: "full", or "fm" for a much smaller index that gives the same answers.
        client: By default the current one or, with none, a `LocalCluster` for this call.
        work_dir: For the plan and the buckets, and removed on success. By default `output` plus
            ".work". Two builds must not share one.
        buckets: The least number of buckets; by default 4 for each worker, and at least 8.
        memory: The bytes that a worker may use; by default 60% of its memory limit.
        threads: The threads that a worker uses; by default as many as Dask gave it.
        format: As for `TextIndex.from_fasta`.
        keep_case: As for `TextIndex.from_fasta`.
    """
    if kind not in ("full", "fm"):
        message = f"a cluster builds the kinds 'full' and 'fm', not {kind!r}"
        raise ValueError(message)
    paths = [paths] if isinstance(paths, str | os.PathLike) else paths
    files = [Path(path).absolute() for path in paths]
    output = Path(output).absolute()
    directory = Path(f"{output}.work" if work_dir is None else work_dir).absolute()

    with _connect(client) as client:
        if buckets is None:
            buckets = _BUCKETS_PER_WORKER * max(len(client.nthreads()), 2)

        def submit(step: Callable[..., Any], *arguments: Any, **options: Any) -> Future[Any]:
            options |= {"memory": memory, "threads": threads}
            key = f"{step.__name__}-{os.urandom(16).hex()}"
            return client.submit(_run_step, step, (directory, *arguments), options, key=key)

        planning = submit(_native.create_plan, files, format, keep_case, buckets, output=output)
        [(count, oddities)] = _finish(client, [planning])
        for message in oddities:
            warnings.warn(message, stacklevel=2)
        _finish(client, [submit(_native.sort_bucket, bucket) for bucket in range(count)])
        _finish(client, [submit(_native.assemble, output, kind=kind)])
        index = TextIndex.open(output)
        _finish(client, [client.submit(_native.remove_plan, directory, pure=False)])
    return index


@contextmanager
def _connect(client: Client | None) -> Iterator[Client]:
    """The client given, the current one, or that of a cluster that lasts as long as the context."""
    client = client or _current_client()
    if client is not None:
        yield client
        return
    # Even with no dashboard the scheduler serves a few pages, by default on a fixed port.
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(host="127.0.0.1", dashboard_address=None, scheduler_kwargs=quiet) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def _current_client() -> Client | None:
    try:
        client: Client = Client.current()
    except ValueError:
        return None
    return client


def _finish(client: Client, tasks: list[Future[Any]]) -> list[Any]:
    """The tasks' results. Afterwards Dask forgets them, and so does not run them again later."""
    try:
        results: list[Any] = client.gather(tasks)
    finally:
        client.cancel(tasks)
    return results


def _run_step(step: Callable[..., Any], arguments: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """On a worker, run a step with the worker's resources unless the options name others."""
    worker = get_worker()
    limit = worker.memory_manager.memory_limit
    memory = int(limit * _SHARE_OF_MEMORY) if limit else None
    own = {"threads": worker.state.nthreads, "memory": memory}
    given = {name: value for name, value in options.items() if value is not None}
    with _TURN:
        return step(*arguments, **(own | given))
