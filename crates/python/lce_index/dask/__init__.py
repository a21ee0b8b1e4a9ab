"""Build and query an index on a Dask cluster whose machines share a file system."""

try:
    from lce_index.dask._build import build
    from lce_index.dask._query import lce
except ModuleNotFoundError as error:
    message = f"{error}; install what lce_index.dask needs with: pip install 'lce-index[dask]'"
    raise ModuleNotFoundError(message, name=error.name) from error

__all__ = ["build", "lce"]
