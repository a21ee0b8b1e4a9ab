# An integer is array-like too; the first overload that fits is the one meant.
# mypy: disable-error-code="overload-overlap"

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Protocol, SupportsBytes, TypeAlias, TypedDict, final, overload

import numpy as np
from _typeshed import SupportsRead
from numpy.typing import ArrayLike, NDArray
from typing_extensions import Buffer, Self, Unpack

__all__ = [
    "Picture",
    "Rmq",
    "TextIndex",
    "TokenIndex",
    "__version__",
    "assemble",
    "bwt",
    "create_plan",
    "dedup",
    "distinct_substrings",
    "inverse_bwt",
    "lcp_array",
    "least_rotation",
    "longest_previous_factors",
    "lyndon_array",
    "lz77",
    "rank_array",
    "remove_plan",
    "reopen",
    "reopen_tokens",
    "run_command",
    "sa_rank_lcp",
    "sort_bucket",
    "suffix_array",
]

__version__: str

_Path: TypeAlias = str | PathLike[str]
_Letters: TypeAlias = str | Buffer | SupportsBytes | NDArray[np.uint8]
_Patterns: TypeAlias = Iterable[_Letters] | Iterable[tuple[str, _Letters]] | Mapping[str, _Letters]
_Integer: TypeAlias = int | np.integer[Any]
_Position: TypeAlias = _Integer | str
_Region: TypeAlias = str | tuple[_Integer, _Integer]
_Format: TypeAlias = Literal["auto", "fasta", "fastq", "gfa", "jsonl", "raw"]
_Kind: TypeAlias = Literal["full", "fm", "compact"]
_OneStrand: TypeAlias = Literal["forward", "reverse"]
_Strand: TypeAlias = Literal["forward", "reverse", "both"]
_Integers: TypeAlias = NDArray[np.int64]
_Columns: TypeAlias = dict[str, NDArray[Any]]
_Entries: TypeAlias = NDArray[np.uint32 | np.uint64]
_Tokens: TypeAlias = Sequence[int] | NDArray[np.integer[Any]]
_Values: TypeAlias = _Letters | _Tokens | TextIndex | TokenIndex

class _TokenOptions(TypedDict, total=False):
    output: _Path | None
    memory: int | None
    threads: int | None

class _SeqRecord(Protocol):
    @property
    def id(self) -> object: ...
    @property
    def seq(self) -> _Letters: ...

class _Options(TypedDict, total=False):
    output: _Path | None
    kind: _Kind
    compact: bool
    memory: int | None
    tmp_dir: _Path | None
    sorter: Literal["auto", "buckets", "libsais", "suffix-array"]
    threads: int | None

@final
class TextIndex:
    @staticmethod
    def from_bytes(data: _Letters, **options: Unpack[_Options]) -> TextIndex: ...
    @staticmethod
    def from_records(
        records: Mapping[str, _Letters] | Iterable[tuple[str, _Letters] | _Letters | _SeqRecord],
        **options: Unpack[_Options],
    ) -> TextIndex: ...
    @staticmethod
    def from_fasta(
        paths: _Path | Iterable[_Path] | SupportsRead[bytes] | SupportsRead[str],
        *,
        format: _Format = "auto",
        keep_case: bool = False,
        prefix_names: bool = False,
        **options: Unpack[_Options],
    ) -> TextIndex: ...
    @staticmethod
    def from_files(
        paths: _Path | Iterable[_Path] | SupportsRead[bytes] | SupportsRead[str],
        *,
        format: _Format = "auto",
        keep_case: bool = False,
        prefix_names: bool = False,
        text_field: str | None = None,
        id_field: str | None = None,
        **options: Unpack[_Options],
    ) -> TextIndex: ...
    @staticmethod
    def from_documents(
        documents: Iterable[Any], *, names: Iterable[Any] | None = None, **options: Unpack[_Options]
    ) -> TextIndex: ...
    def read_patterns(
        self, path: _Path, *, column: str | int | None = None, name_column: str | int | None = None
    ) -> list[tuple[str, bytes]]: ...
    def read_pairs(
        self,
        path: _Path,
        *,
        one_based: bool = False,
        strand: Literal["forward", "reverse"] = "forward",
    ) -> tuple[_Integers, _Integers]: ...
    @staticmethod
    def open(path: _Path, *, on_demand: bool = False) -> TextIndex: ...
    def save(self, path: _Path) -> None: ...
    def verify(self) -> None: ...
    @overload
    def lce(
        self,
        i: _Position,
        j: _Position,
        *,
        mismatches: int = 0,
        edits: int = 0,
        strand: _OneStrand = "forward",
        backward: bool = False,
        acgt_only: bool = False,
        threads: int | None = None,
    ) -> int: ...
    @overload
    def lce(
        self,
        i: ArrayLike,
        j: ArrayLike,
        *,
        mismatches: int = 0,
        edits: int = 0,
        strand: _OneStrand = "forward",
        backward: bool = False,
        acgt_only: bool = False,
        threads: int | None = None,
    ) -> _Integers: ...
    def show(
        self,
        i: _Position,
        j: _Position,
        *,
        mismatches: int = 0,
        edits: int = 0,
        strand: _OneStrand = "forward",
        backward: bool = False,
        acgt_only: bool = False,
    ) -> str: ...
    def distance(self, a: _Region, b: _Region, *, max: int | None = None) -> int | None: ...
    def extract(
        self, start: _Position, end: _Integer | None = None, /, *, strand: _OneStrand = "forward"
    ) -> bytes: ...
    def extract_bed(
        self, path: _Path, *, strand: _OneStrand = "forward"
    ) -> list[tuple[str, bytes]]: ...
    @overload
    def position(self, record: str, offset: _Integer) -> int: ...
    @overload
    def position(self, record: ArrayLike, offset: ArrayLike) -> _Integers: ...
    @overload
    def locate(self, position: _Position) -> tuple[str, int]: ...
    @overload
    def locate(self, position: ArrayLike) -> tuple[NDArray[Any], _Integers]: ...
    def find(
        self,
        patterns: _Letters | _Patterns,
        *,
        strand: _Strand | None = None,
        mismatches: int = 0,
        edits: int = 0,
        iupac: bool = False,
        pam: str | None = None,
        pam_before: str | None = None,
        circular: bool = False,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    @overload
    def count(
        self,
        patterns: str | bytes | bytearray | memoryview | SupportsBytes,
        *,
        strand: _Strand | None = None,
        mismatches: int = 0,
        edits: int = 0,
        iupac: bool = False,
        pam: str | None = None,
        pam_before: str | None = None,
        circular: bool = False,
        threads: int | None = None,
    ) -> int: ...
    @overload
    def count(
        self,
        patterns: _Patterns,
        *,
        strand: _Strand | None = None,
        mismatches: int = 0,
        edits: int = 0,
        iupac: bool = False,
        pam: str | None = None,
        pam_before: str | None = None,
        circular: bool = False,
        threads: int | None = None,
    ) -> _Integers: ...
    def repeats(
        self,
        min_length: int,
        *,
        strand: _Strand | None = None,
        longest: bool = False,
        all_letters: bool = False,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    def matches(
        self,
        query: _Path | Iterable[_Path] | _Letters | Mapping[str, _Letters],
        min_length: int = 20,
        *,
        mode: Literal["mem", "mum", "mum-reference"] = "mem",
        strand: _Strand | None = None,
        all_letters: bool = False,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    def plot(
        self,
        query: _Path | Iterable[_Path] | _Letters | Mapping[str, _Letters] | None = None,
        min_length: int | None = None,
        *,
        mode: Literal["mem", "mum", "mum-reference"] = "mem",
        strand: _Strand | None = None,
        layout: bool = False,
        all_letters: bool = False,
        max_matches: int | None = None,
        format: Literal["svg", "png", "html"] | None = None,
        output: _Path | None = None,
        threads: int | None = None,
    ) -> Picture: ...
    def tandems(
        self,
        min_length: int,
        *,
        min_period: int = 1,
        max_period: int | None = None,
        min_copies: int = 2,
        all_letters: bool = False,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    def palindromes(
        self,
        min_length: int,
        *,
        max_gap: int = 0,
        mismatches: int = 0,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    def unique(
        self,
        *,
        strand: Literal["forward", "both"] | None = None,
        all_letters: bool = False,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    def mappability(
        self,
        length: int,
        *,
        mismatches: int = 0,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    def cover(
        self,
        min_length: int,
        *queries: _Path | Iterable[_Path] | _Letters | Mapping[str, _Letters],
        all: bool = False,
        strand: Literal["forward", "both"] | None = None,
        keep_first: bool = False,
        all_letters: bool = False,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    def kmers(
        self,
        length: int,
        *,
        top: int | None = None,
        histogram: bool = False,
        all_letters: bool = False,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    @property
    def text(self) -> NDArray[np.uint8]: ...
    @property
    def sa(self) -> NDArray[np.uint32 | np.uint64]: ...
    @property
    def rank(self) -> NDArray[np.uint32 | np.uint64]: ...
    @property
    def lcp(self) -> NDArray[np.uint32 | np.uint64]: ...
    @property
    def records(self) -> _Columns: ...
    @property
    def path(self) -> Path | None: ...
    @property
    def kind(self) -> _Kind: ...
    @property
    def alphabet(self) -> Literal["dna", "rna", "protein", "other"]: ...
    @property
    def is_compact(self) -> bool: ...
    def __len__(self) -> int: ...
    def __copy__(self) -> Self: ...
    def __deepcopy__(self, memo: object, /) -> Self: ...

@final
class TokenIndex:
    @staticmethod
    def from_tokens(tokens: _Tokens, **options: Unpack[_TokenOptions]) -> TokenIndex: ...
    @staticmethod
    def from_documents(
        documents: Iterable[_Tokens] | Mapping[str, _Tokens], **options: Unpack[_TokenOptions]
    ) -> TokenIndex: ...
    @staticmethod
    def from_files(
        paths: _Path | Iterable[_Path],
        *,
        format: Literal["u16", "u32"],
        **options: Unpack[_TokenOptions],
    ) -> TokenIndex: ...
    @staticmethod
    def open(path: _Path) -> TokenIndex: ...
    def save(self, path: _Path) -> None: ...
    def verify(self) -> None: ...
    @overload
    def lce(self, i: _Position, j: _Position, *, threads: int | None = None) -> int: ...
    @overload
    def lce(self, i: ArrayLike, j: ArrayLike, *, threads: int | None = None) -> _Integers: ...
    @overload
    def count(self, ngrams: Sequence[int], *, threads: int | None = None) -> int: ...
    @overload
    def count(self, ngrams: Sequence[_Tokens], *, threads: int | None = None) -> _Integers: ...
    @overload
    def count(self, ngrams: NDArray[np.integer[Any]], *, threads: int | None = None) -> Any: ...
    def find(self, ngram: _Tokens) -> _Columns: ...
    def next_counts(self, ngram: _Tokens) -> _Columns: ...
    def cover(
        self,
        min_length: int,
        *queries: Iterable[_Tokens] | Mapping[str, _Tokens],
        all: bool = False,
        keep_first: bool = False,
        limit: int | None = None,
        threads: int | None = None,
    ) -> _Columns: ...
    def extract(self, start: _Position, end: _Integer | None = None, /) -> NDArray[np.uint32]: ...
    @property
    def sa(self) -> _Entries: ...
    @property
    def rank(self) -> _Entries: ...
    @property
    def lcp(self) -> _Entries: ...
    @property
    def records(self) -> _Columns: ...
    @property
    def path(self) -> Path | None: ...
    def __len__(self) -> int: ...
    def __copy__(self) -> Self: ...
    def __deepcopy__(self, memo: object, /) -> Self: ...

@final
class Picture:
    def save(self, path: _Path) -> None: ...
    @property
    def caption(self) -> str: ...
    @property
    def min_length(self) -> int: ...
    @property
    def forward(self) -> int: ...
    @property
    def reverse(self) -> int: ...
    def __bytes__(self) -> bytes: ...
    def _repr_svg_(self) -> str | None: ...
    def _repr_png_(self) -> bytes | None: ...
    def _repr_html_(self) -> str | None: ...

@final
class Rmq:
    def __new__(cls, values: ArrayLike) -> Self: ...
    @property
    def values(self) -> NDArray[Any]: ...
    @overload
    def argmin(
        self, start: _Integer, stop: _Integer, *, threads: int | None = None
    ) -> int | None: ...
    @overload
    def argmin(
        self, start: ArrayLike, stop: ArrayLike, *, threads: int | None = None
    ) -> _Integers: ...
    @overload
    def min(
        self, start: _Integer, stop: _Integer, *, threads: int | None = None
    ) -> np.number[Any] | None: ...
    @overload
    def min(
        self, start: ArrayLike, stop: ArrayLike, *, threads: int | None = None
    ) -> NDArray[Any]: ...
    def __len__(self) -> int: ...

def suffix_array(values: _Values, *, threads: int | None = None) -> _Entries: ...
def rank_array(values: _Values, *, threads: int | None = None) -> _Entries: ...
def lcp_array(values: _Values, *, threads: int | None = None) -> _Entries: ...
def sa_rank_lcp(
    values: _Values, *, threads: int | None = None
) -> tuple[_Entries, _Entries, _Entries]: ...
def longest_previous_factors(values: _Values, *, threads: int | None = None) -> _Entries: ...
def lyndon_array(values: _Values, *, threads: int | None = None) -> _Entries: ...
def lz77(values: _Values, *, threads: int | None = None) -> _Columns: ...
def distinct_substrings(values: _Values, *, threads: int | None = None) -> int: ...
def bwt(values: _Values, *, threads: int | None = None) -> tuple[int, NDArray[Any]]: ...
def inverse_bwt(
    primary: int, values: _Letters | _Tokens, *, threads: int | None = None
) -> NDArray[Any]: ...
def least_rotation(values: _Values) -> int: ...
def dedup(
    paths: _Path | Iterable[_Path],
    min_length: int,
    output: _Path,
    *,
    text_field: str = "text",
    memory: int | None = None,
    threads: int | None = None,
) -> dict[str, int]: ...
def reopen_tokens(path: _Path, checksums: Sequence[int]) -> TokenIndex: ...
def reopen(path: _Path, checksums: Sequence[int]) -> TextIndex: ...
def run_command(arguments: Sequence[str]) -> int: ...
def create_plan(
    directory: _Path,
    paths: Iterable[_Path],
    format: _Format,
    keep_case: bool,
    min_buckets: int,
    **options: Unpack[_Options],
) -> tuple[int, list[str]]: ...
def sort_bucket(directory: _Path, bucket: int, **options: Unpack[_Options]) -> None: ...
def assemble(directory: _Path, path: _Path, **options: Unpack[_Options]) -> None: ...
def remove_plan(directory: _Path) -> None: ...
