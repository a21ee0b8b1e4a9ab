"""Index a genome or any text once, then ask how far two positions agree in O(1).

>>> from lce_index import TextIndex
>>> index = TextIndex.from_bytes(b"bananaban$")
>>> index.lce(1, 3)
3
>>> index.lce([1, 0, 4], [3, 6, 4])
array([3, 3, 6])

`lce_index.dask` builds and queries on a cluster.
"""

from lce_index._native import (
    Picture,
    Rmq,
    TextIndex,
    TokenIndex,
    __version__,
    bwt,
    dedup,
    distinct_substrings,
    inverse_bwt,
    lcp_array,
    least_rotation,
    longest_previous_factors,
    lyndon_array,
    lz77,
    rank_array,
    sa_rank_lcp,
    suffix_array,
)

__all__ = [
    "Picture",
    "Rmq",
    "TextIndex",
    "TokenIndex",
    "__version__",
    "bwt",
    "dedup",
    "distinct_substrings",
    "inverse_bwt",
    "lcp_array",
    "least_rotation",
    "longest_previous_factors",
    "lyndon_array",
    "lz77",
    "rank_array",
    "sa_rank_lcp",
    "suffix_array",
]
