"""LCE queries over the blocks of a Dask array or the partitions of a Dask frame."""

from __future__ import annotations

import pickle
import threading
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from lce_index import TextIndex

# These are imported where they are used: a worker that only builds should not pay for them.
if TYPE_CHECKING:
    import dask.array as da
    import dask.dataframe as dd
    import pandas as pd


@overload
def lce(
    index: TextIndex,
    pairs: da.Array,
    *,
    mismatches: int = 0,
    backward: bool = False,
    acgt_only: bool = False,
) -> da.Array: ...
@overload
def lce(
    index: TextIndex,
    pairs: dd.DataFrame,
    *,
    mismatches: int = 0,
    backward: bool = False,
    acgt_only: bool = False,
) -> dd.Series: ...
def lce(
    index: TextIndex,
    pairs: da.Array | dd.DataFrame,
    *,
    mismatches: int = 0,
    backward: bool = False,
    acgt_only: bool = False,
) -> Any:
    """`index.lce` of each pair, lazily, for whichever scheduler or client computes it.

    Args:
        index: A saved index. Only its path travels, and each worker process maps it once.
        pairs: An array whose last axis has length 2, which gives an array without that axis; or a
            frame of two columns, which gives a series called "lce" with the frame's index.
        mismatches: As for `TextIndex.lce`.
        backward: As for `TextIndex.lce`.
        acgt_only: As for `TextIndex.lce`.
    """
    import dask.array as da
    import dask.dataframe as dd

    query = _Query(pickle.dumps(index), mismatches, backward, acgt_only)
    if isinstance(pairs, dd.DataFrame):
        if len(pairs.columns) != 2:
            raise ValueError(f"expected two columns of positions, not {list(pairs.columns)}")
        return pairs.map_partitions(query.of_frame, meta=("lce", np.int64))
    if isinstance(pairs, da.Array):
        if pairs.shape[-1:] != (2,):
            raise ValueError(f"expected a last axis of length 2, not the shape {pairs.shape}")
        last = pairs.ndim - 1
        meta = np.empty((0,) * last, np.int64)
        return pairs.map_blocks(query.of_array, drop_axis=last, dtype=np.int64, meta=meta)
    raise TypeError(f"expected a Dask array or frame, not {type(pairs)}; try index.lce(i, j)")


@dataclass(frozen=True)
class _Query:
    """What a task needs. The index stays pickled, or the scheduler would have to map it too."""

    pickled_index: bytes
    mismatches: int
    backward: bool
    acgt_only: bool

    def of_array(self, pairs: NDArray[Any]) -> NDArray[np.int64]:
        return self._answer(pairs[..., 0], pairs[..., 1])

    def of_frame(self, pairs: pd.DataFrame) -> pd.Series[int]:
        import pandas as pd

        lengths = self._answer(pairs.iloc[:, 0].to_numpy(), pairs.iloc[:, 1].to_numpy())
        return pd.Series(lengths, index=pairs.index, name="lce")

    def _answer(self, i: NDArray[Any], j: NDArray[Any]) -> NDArray[np.int64]:
        with _MAPPING:
            index = _mapped(self.pickled_index)
        # Dask runs a task on each of a worker's threads.
        lengths = index.lce(
            i,
            j,
            mismatches=self.mismatches,
            backward=self.backward,
            acgt_only=self.acgt_only,
            threads=1,
        )
        return np.asarray(lengths)


# Without it, every thread that missed the cache would map the file.
_MAPPING = threading.Lock()


@lru_cache(maxsize=4)
def _mapped(pickled_index: bytes) -> TextIndex:
    """The pickle holds checksums too, so a file that is built again is mapped again."""
    index: TextIndex = pickle.loads(pickled_index)
    return index
