"""Index a genome or any text once, then ask how far two positions agree in O(1).

>>> from lce_index import TextIndex
>>> index = TextIndex.from_bytes(b"bananaban$")
>>> index.lce(1, 3)
3
>>> index.lce([1, 0, 4], [3, 6, 4])
array([3, 3, 6])

`lce_index.dask` builds and queries on a cluster.
"""

from lce_index._native import Rmq, TextIndex, __version__

__all__ = ["Rmq", "TextIndex", "__version__"]
