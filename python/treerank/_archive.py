"""The `.trk` archive, in the manner of `gzip`."""

import errno
import io
import operator
import threading
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, TYPE_CHECKING, Any, BinaryIO, Literal, TextIO, cast, overload

from treerank import _native
from treerank._errors import Error, warn
from treerank._files import (
    CHUNK_BYTES,
    ChunkFile,
    Path,
    Readable,
    Writable,
    as_bytes,
    chunks_of,
    open_binary,
    peek,
)
from treerank._limits import Limits
from treerank._tree import Tree

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self

BinaryMode = Literal["r", "rb", "w", "wb", "a", "ab", "x", "xb"]
TextMode = Literal["rt", "wt", "at", "xt"]

_PLAIN_FILES = (io.BufferedWriter, io.BufferedRandom, io.BytesIO, io.FileIO)


class _Reader(io.RawIOBase):
    """The text of an archive. As in gzip, seeking reads on, from the start if it must."""

    def __init__(
        self, file: Any, owned: ExitStack, threads: int | None, limits: Limits | None
    ) -> None:
        self._file, self._owned, self._options = file, owned, (threads, limits)
        self._start = file.tell() if hasattr(file, "seekable") and file.seekable() else None
        self._decoder: _native.Decoder | io.BytesIO | None = None
        self._position = 0

    @property
    def name(self) -> object:
        return self._file.name

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self._start is not None

    def tell(self) -> int:
        return self._position

    def _next(self, size: int) -> bytes:
        if self._decoder is None:
            # As in gzip, an empty file holds an empty text.
            start, chunks = peek(chunks_of(self._file))
            decoder = _native.Decoder(ChunkFile(chunks), *self._options)
            self._decoder = decoder if start else io.BytesIO()
        text = self._decoder.read(size)
        self._position += len(text)
        return text

    def readinto(self, buffer: "Buffer", /) -> int:
        with memoryview(buffer) as view, view.cast("B") as target:
            text = self._next(len(target))
            target[: len(text)] = text
        return len(text)

    def readall(self) -> bytes:
        return b"".join(iter(lambda: self._next(CHUNK_BYTES), b""))

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        while whence == io.SEEK_END and self._next(CHUNK_BYTES):
            pass
        target = offset if whence == io.SEEK_SET else self._position + offset
        if target < self._position:
            self._file.seek(self._start)
            self._decoder, self._position = None, 0
        while self._position < target and self._next(target - self._position):
            pass
        return self._position

    def close(self) -> None:
        with self._owned:
            super().close()


class _Writer(io.BufferedIOBase):
    """Takes the text of an archive, which is complete once this is closed."""

    def __init__(self, file: Any, owned: ExitStack, encoder: _native.Encoder) -> None:
        self._file, self._owned, self._encoder = file, owned, encoder
        self._position, self._has_failed, self._lock = 0, False, threading.RLock()

    @property
    def name(self) -> object:
        return self._file.name

    def writable(self) -> bool:
        return True

    def seekable(self) -> bool:
        """As in gzip. Only then does a text file begin UTF-16 with its byte order mark."""
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        if offset != (self._position if whence == io.SEEK_SET else 0):
            raise io.UnsupportedOperation("an archive is written only at its end")
        return self._position

    def tell(self) -> int:
        return self._position

    def _put(self, stored: bytes) -> None:
        while stored:
            # A raw file may take only a part. Other objects with a `write` may give no count.
            taken = self._file.write(stored)
            if taken == 0 or (taken is None and isinstance(self._file, io.RawIOBase)):
                raise BlockingIOError(errno.EAGAIN, "the file takes no more bytes")
            stored = stored[taken:] if isinstance(taken, int) else b""

    def write(self, data: "Buffer", /) -> int:
        text, warnings = as_bytes(data), []
        with self._lock:
            if self.closed:
                raise ValueError("write to closed file")
            if self._has_failed:
                raise OSError("an earlier write to this archive failed")
            self._has_failed = True
            for start in range(0, len(text), CHUNK_BYTES):
                stored, more = self._encoder.write(text[start : start + CHUNK_BYTES])
                self._put(stored)
                warnings += more
            self._has_failed = False
            self._position += len(text)
        warn(warnings)
        return len(text)

    def flush(self) -> None:
        """Flush the blocks that are complete. It does not end the current one."""
        super().flush()
        if hasattr(self._file, "flush"):
            self._file.flush()

    def close(self) -> None:
        warnings: list[str] = []
        with self._lock, self._owned:
            try:
                # After a failure text is missing, and an index would make the archive look whole.
                if self._position and not self._has_failed and not self.closed:
                    stored, warnings = self._encoder.finish()
                    self._put(stored)
            finally:
                super().close()
        warn(warnings)


@overload
def open(
    filename: Path | Readable | Writable,
    mode: BinaryMode = "rb",
    *,
    encoding: None = None,
    errors: None = None,
    newline: None = None,
    fast: bool = False,
    strict: bool = False,
    threads: int | None = None,
    limits: Limits | None = None,
) -> BinaryIO: ...
@overload
def open(
    filename: Path | Readable | Writable,
    mode: TextMode,
    *,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    fast: bool = False,
    strict: bool = False,
    threads: int | None = None,
    limits: Limits | None = None,
) -> TextIO: ...
def open(
    filename: Path | Readable | Writable,
    mode: str = "rb",
    *,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    fast: bool = False,
    strict: bool = False,
    threads: int | None = None,
    limits: Limits | None = None,
) -> IO[Any]:
    """Open an archive as a file of its text, as `gzip.open` does.

    `filename` is a path, or a binary file object, which is left open. `mode` is "r", "w", "a" or
    "x", and then "b" for bytes, the default, or "t" for text, which is UTF-8 unless `encoding` says
    otherwise. `fast` writes several times as fast, and somewhat larger. `strict` refuses a
    malformed tree, which is otherwise kept as text with a warning. `threads` is one for each core
    by default.
    """
    access, kind = mode[:1], mode[1:]
    if access not in ("r", "w", "a", "x") or kind not in ("", "b", "t"):
        raise Error(f"invalid mode: {mode!r}")
    if kind != "t" and (encoding, errors, newline) != (None, None, None):
        raise Error("encoding, errors and newline are only for text mode")
    # Every argument is tried before a file is emptied.
    encoding = encoding or "utf-8"
    io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)
    encoder = _native.Encoder(fast, strict, threads, limits)

    with ExitStack() as owned:
        file = open_binary(filename, access, owned)
        if access == "r":
            reader = _Reader(file, owned.pop_all(), threads, limits)
            binary = cast(BinaryIO, io.BufferedReader(reader, CHUNK_BYTES))
        else:
            binary = cast(BinaryIO, _Writer(file, owned.pop_all(), encoder))
    outer = io.TextIOWrapper(binary, encoding, errors, newline) if kind == "t" else binary
    # The collector finalizes a cycle in any order, but the outermost file must be closed first.
    # Other objects are not anchored: one that leads back to this file would never be collected.
    if access != "r" and type(file) in _PLAIN_FILES:
        vars(outer)["_anchor"] = _native.Anchor(file if outer is binary else binary)
    return outer


def compress(
    data: "Buffer",
    *,
    fast: bool = False,
    strict: bool = False,
    threads: int | None = None,
    limits: Limits | None = None,
) -> bytes:
    """The archive of a text that holds Newick trees. The options are those of `open`."""
    stored = io.BytesIO()
    with open(stored, "wb", fast=fast, strict=strict, threads=threads, limits=limits) as file:
        file.write(as_bytes(data))
    return stored.getvalue()


def decompress(
    data: "Buffer", *, threads: int | None = None, limits: Limits | None = None
) -> bytes:
    """The text of an archive, byte for byte."""
    with open(io.BytesIO(as_bytes(data)), threads=threads, limits=limits) as file:
        return file.read()


class Archive:
    """The trees of an archive by index, from 0. Reading one decodes just its block.

    A tree comes as it was written. Only `read` fills in the names of a NEXUS TRANSLATE table.
    """

    def __init__(self, filename: Path | IO[bytes], *, limits: Limits | None = None) -> None:
        self._lock = threading.RLock()
        with ExitStack() as owned:
            file = open_binary(filename, "r", owned)
            self._archive: _native.Archive | None = _native.Archive(file, limits)
            self._count = self._archive.tree_count()
            self._owned = owned.pop_all()

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> list[Tree]: ...
    def __getitem__(self, index: int | slice) -> Tree | list[Tree]:
        if isinstance(index, slice):
            return [self[number] for number in range(self._count)[index]]
        if not -self._count <= (index := operator.index(index)) < self._count:
            raise IndexError(f"there is no such tree: the archive holds {self._count}")
        with self._lock:
            if self._archive is None:
                raise Error("the archive is closed")
            return Tree._of(self._archive.tree(index % self._count))

    def __iter__(self) -> Iterator[Tree]:
        return (self[number] for number in range(self._count))

    def close(self) -> None:
        """Close the file, if it was opened from a path."""
        with self._lock, self._owned:
            self._archive = None

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
