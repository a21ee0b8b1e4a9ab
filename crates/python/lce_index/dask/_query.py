"""LCE queries over the blocks of a Dask array or the partitions of a Dask frame."""

from __future__ import annotations

import math
import pickle
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from distributed import get_worker
from numpy.typing import NDArray

from lce_index import TextIndex, _answer

# These are imported where they are used: a worker that only builds should not pay for them.
if TYPE_CHECKING:
    import dask.array as da
    import dask.dataframe as dd
    import pandas as pd

    from lce_index._native import _Path

# Dask counts the pages of a mapped file as a worker's memory, although the system can take them
# back, and pauses the worker for good at 80% of its limit. So a worker maps an index only up to
# this share of the limit. It keeps up to four.
_SHARE_OF_MEMORY = 1 / 8


@overload
def lce(
    index: TextIndex | _Path,
    pairs: da.Array,
    *,
    mismatches: int = 0,
    backward: bool = False,
    acgt_only: bool = False,
) -> da.Array: ...
@overload
def lce(
    index: TextIndex | _Path,
    pairs: dd.DataFrame,
    *,
    mismatches: int = 0,
    backward: bool = False,
    acgt_only: bool = False,
) -> dd.Series: ...
def lce(
    index: TextIndex | _Path,
    pairs: da.Array | dd.DataFrame,
    *,
    mismatches: int = 0,
    backward: bool = False,
    acgt_only: bool = False,
) -> Any:
    """`index.lce` of each pair, lazily, for whichever scheduler or client computes it.

    Args:
        index: A saved index or its path. Only the path travels.
        pairs: An array whose last axis has length 2, which gives an array without that axis; or a
            frame of two columns, which gives a series called "lce" with the frame's index.
        mismatches: As for `TextIndex.lce`.
        backward: As for `TextIndex.lce`.
        acgt_only: As for `TextIndex.lce`.
    """
    import dask.array as da
    import dask.dataframe as dd

    if not isinstance(index, TextIndex):
        index = TextIndex.open(index)
    pickled_index = pickle.dumps(index)
    size = index.path.stat().st_size if index.path else 0
    options = {"mismatches": mismatches, "backward": backward, "acgt_only": acgt_only}
    query = _Query(pickled_index, size, options)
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


@dataclass(frozen=True, eq=False)
class _Query:
    """What a task needs. The index stays pickled, or the scheduler would have to map it too."""

    pickled_index: bytes
    size: int
    options: dict[str, Any]

    def of_array(self, pairs: NDArray[Any]) -> NDArray[np.int64]:
        return self._answer(pairs[..., 0], pairs[..., 1])

    def of_frame(self, pairs: pd.DataFrame) -> pd.Series[int]:
        import pandas as pd

        lengths = self._answer(pairs.iloc[:, 0].to_numpy(), pairs.iloc[:, 1].to_numpy())
        return pd.Series(lengths, index=pairs.index, name="lce")

    def _answer(self, i: NDArray[Any], j: NDArray[Any]) -> NDArray[np.int64]:
        fits = self.size <= _SHARE_OF_MEMORY * _memory_limit()
        answer = _answer.here if fits else _answer.apart
        return answer(self.pickled_index, i, j, self.options)


def _memory_limit() -> float:
    """That of the worker that runs this task. Other schedulers have none."""
    try:
        return get_worker().memory_manager.memory_limit or math.inf
    except ValueError:
        return math.inf
