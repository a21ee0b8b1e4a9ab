"""Real worker processes, on loopback and with no dashboard."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

import lce_index.dask
from lce_index import TextIndex


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=2,
            memory_limit="1GiB",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def fasta(tmp_path, random_dna):
    """Several records, with a long repeat and a run of N."""
    shared = random_dna(50_000)
    records = [shared + random_dna(100_000), b"N" * 20_000 + shared, random_dna(80_000)]
    path = tmp_path / "genome.fa"
    path.write_bytes(b"".join(b">r%d\n%s\n" % record for record in enumerate(records)))
    return path


def assert_equals_a_local_build(index, fasta):
    expected = TextIndex.from_fasta(fasta, output=fasta.with_name("local.lce"))
    for name in ("text", "sa", "rank", "lcp"):
        np.testing.assert_array_equal(getattr(index, name), getattr(expected, name))
    assert index.path.read_bytes() == expected.path.read_bytes()
    assert {path.name for path in fasta.parent.iterdir()} == {"genome.fa", "x.lce", "local.lce"}


def sorted_buckets(directory):
    return {path.name: path.stat().st_ino for path in directory.glob("bucket-*")}


def start_build(threads, client, fasta):
    """A build that has sorted its first buckets."""
    output = fasta.with_name("x.lce")
    build = threads.submit(lce_index.dask.build, fasta, output, client=client, buckets=40)
    while not sorted_buckets(fasta.with_name("x.lce.work")):
        assert not build.done(), build.result()
        time.sleep(0.002)
    return build


def test_an_fm_index_equals_a_local_one(client, fasta):
    output = fasta.with_name("x.lce")
    index = lce_index.dask.build(fasta, output, kind="fm", client=client)
    expected = TextIndex.from_fasta(fasta, output=fasta.with_name("local.lce"), kind="fm")
    assert index.path.read_bytes() == expected.path.read_bytes()
    with pytest.raises(ValueError, match="not 'compact'"):
        lce_index.dask.build(fasta, output, kind="compact", client=client)


def test_a_failed_build_keeps_its_buckets_for_the_next(client, fasta, monkeypatch):
    output, work = fasta.with_name("x.lce"), fasta.with_name("x.lce.work")
    with ThreadPoolExecutor() as threads:
        build = start_build(threads, client, fasta)
        output.write_text("in the way")
        with pytest.raises(FileExistsError):
            build.result()
    output.unlink()
    before = sorted_buckets(work)
    assert len(before) == 40
    (work / "bucket-00007").write_bytes(b"damaged")

    # The index is opened just before the work directory is removed.
    after = {}

    class Spy:
        @staticmethod
        def open(path):
            after.update(sorted_buckets(work))
            return TextIndex.open(path)

    monkeypatch.setattr("lce_index.dask._build.TextIndex", Spy)
    index = lce_index.dask.build(fasta, output, client=client, buckets=40)
    assert [name for name in before if before[name] != after[name]] == ["bucket-00007"]
    assert_equals_a_local_build(index, fasta)


def test_paths_are_relative_to_the_caller_and_not_the_workers(client, fasta, monkeypatch):
    monkeypatch.chdir(fasta.parent)
    assert_equals_a_local_build(lce_index.dask.build("genome.fa", "x.lce", client=client), fasta)


def test_warnings_and_errors_reach_the_caller(client, tmp_path):
    path, output = tmp_path / "odd.fa", tmp_path / "x.lce"
    with pytest.raises(FileNotFoundError):
        lce_index.dask.build(path, output, client=client)
    path.write_text(">a\nacgt\n>empty\n")
    with pytest.raises(MemoryError):
        lce_index.dask.build(path, output, client=client, memory=1)
    with client.as_current(), pytest.warns(UserWarning, match="line 3"):
        index = lce_index.dask.build([path], output, keep_case=True)
    assert index.text.tobytes() == b"acgt\0"


def test_an_array_of_pairs(client, saved):
    pairs = np.column_stack([saved.sa[:-1], saved.sa[1:]])
    lengths = lce_index.dask.lce(saved, da.from_array(pairs, chunks=(5000, 1)))
    assert (lengths.shape, lengths.dtype) == ((len(pairs),), np.int64)
    np.testing.assert_array_equal(lengths.compute(scheduler=client), saved.lcp[1:])

    options = {"mismatches": 2, "backward": True, "acgt_only": True}
    lengths = lce_index.dask.lce(saved, da.from_array(pairs[:60].reshape(6, 10, 2), 4), **options)
    expected = saved.lce(*pairs[:60].T, **options).reshape(6, 10)
    np.testing.assert_array_equal(lengths.compute(scheduler=client), expected)


def test_a_frame_of_pairs(client, three, tmp_path):
    three.save(tmp_path / "x.lce")
    frame = pd.DataFrame({"i": [0, 1, 2, 0], "j": ["b:0", "c:1", "a:2", "c:3"]}, index=[2, 4, 6, 8])
    frame = dd.from_pandas(frame, npartitions=4)
    frame = frame[frame.i != 2]
    frame = frame.assign(lce=lce_index.dask.lce(three, frame))
    assert frame.compute(scheduler=client)["lce"].to_dict() == {2: 4, 4: 2, 8: 1}


def test_each_worker_maps_an_index_once(client, tmp_path):
    def misses():
        from lce_index._answer import _mapped

        return _mapped.cache_info().misses

    path, pairs = tmp_path / "x.lce", da.from_array(np.tile([0, 1], (400, 1)), chunks=(4, 2))
    for length in (5, 9):
        index, before = TextIndex.from_bytes(b"A" * length, output=path), client.run(misses)
        for _ in range(2):
            assert set(lce_index.dask.lce(index, pairs).compute(scheduler=client)) == {length - 1}
        assert max(count - before[worker] for worker, count in client.run(misses).items()) == 1


def test_bad_queries(client, saved, banana):
    with pytest.raises(TypeError, match="save it first"):
        lce_index.dask.lce(banana, da.zeros((3, 2), dtype=int))
    with pytest.raises(TypeError, match="expected a Dask array"):
        lce_index.dask.lce(saved, np.zeros((3, 2), int))
    with pytest.raises(ValueError, match="last axis"):
        lce_index.dask.lce(saved, da.zeros((2, 3), dtype=int))
    with pytest.raises(ValueError, match="two columns"):
        lce_index.dask.lce(saved, dd.from_pandas(pd.DataFrame({"i": [0]})))
    with pytest.raises(IndexError, match="position -1"):
        lce_index.dask.lce(saved, da.full((3, 2), -1)).compute(scheduler=client)


# The last to use the cluster, which is then a worker short.
def test_a_build_outlives_a_worker_that_is_killed(client, fasta):
    workers = client.run(os.getpid)
    with ThreadPoolExecutor() as threads:
        build = start_build(threads, client, fasta)
        address, victim = next(iter(workers.items()))
        # Frozen first, so that what it was doing can be seen before it dies.
        os.kill(victim, signal.SIGSTOP)
        unfinished = client.processing()[address]
        os.kill(victim, signal.SIGKILL)
        assert any(key.startswith("sort_bucket") for key in unfinished)
        assert_equals_a_local_build(build.result(), fasta)
    assert address not in client.nthreads()


def test_the_default_cluster_listens_on_loopback_only():
    with lce_index.dask._build._connect(None) as client:
        processes = [os.getpid(), *client.run(os.getpid).values()]
        sockets = [it for pid in processes for it in psutil.Process(pid).net_connections()]
        assert {it.laddr.ip for it in sockets if it.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_a_worker_answers_from_an_index_as_large_as_its_memory_limit(tmp_path, random_dna, rng):
    index = TextIndex.from_bytes(random_dna(24_000_000), output=tmp_path / "x.lce")
    # Neighbours in suffix order agree for long, so every array is read.
    ranks = rng.integers(1, len(index), 200_000)
    pairs = np.stack([index.sa[ranks - 1], index.sa[ranks]], axis=1)
    with (
        LocalCluster(
            n_workers=1,
            threads_per_worker=2,
            memory_limit=index.path.stat().st_size,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):

        def answer(pairs):
            lengths = lce_index.dask.lce(tmp_path / "x.lce", da.from_array(pairs, (20_000, 2)))
            return client.compute(lengths).result(timeout=200)

        np.testing.assert_array_equal(answer(pairs), index.lcp[ranks])
        mapped = client.run(lambda: [it.path for it in psutil.Process().memory_maps()])
        assert not any(str(index.path) in paths for paths in mapped.values())
        with pytest.raises(IndexError, match="out of range"):
            answer(np.array([[0, len(index)]]))
